package knowledge

import (
	"bytes"
	"slices"

	"github.com/golangci/misspell"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/errormodel"
)

// OpenTypos returns the real misspellings of a language that are open to ship.
func OpenTypos(pack *lang.Pack) []errormodel.Typo {
	var typos []errormodel.Typo
	for i := 0; pack.OpenLists == corpus.OpenListsOfMisspell && i+1 < len(misspell.DictMain); i += 2 {
		typos = append(typos,
			errormodel.Typo{Typed: pack.Alphabet.Encode(misspell.DictMain[i]),
				Meant: pack.Alphabet.Encode(misspell.DictMain[i+1])})
	}
	for _, typo := range pack.Misspellings() {
		typos = append(typos, errormodel.Typo{Typed: typo.Typed, Meant: typo.Meant})
	}
	return typos
}

// wellKnownTypos returns the open misspellings of the corpus's words, but for those that its catalog stands by.
// Word lists and logs hold the commonest of them so often that they would pass for words.
func wellKnownTypos(c *corpus.Corpus) []errormodel.Typo {
	return slices.DeleteFunc(OpenTypos(c.Pack), func(t errormodel.Typo) bool {
		meant, catalog := c.Lexicon.ID(t.Meant), c.Tallies[lm.Catalog]
		return meant == lexicon.Unknown || leastCatalogLead*catalog.Count(c.Lexicon.ID(t.Typed)) > catalog.Count(meant)
	})
}

// DefaultErrors returns the error model of a language before any of the user's data.
func DefaultErrors(pack *lang.Pack) *errormodel.Estimates {
	// Lists of misspellings hold mostly long words, and few slips of the finger. So the keyboard keeps a fixed share.
	const openErrorsPrior, keyboardShare = 60, 0.35
	prior := errormodel.Prior(pack)
	typos := OpenTypos(pack)
	if len(typos) == 0 {
		return prior
	}
	errors := prior.Learn(typos, openErrorsPrior).Blend(prior, keyboardShare)
	if pack.OpenLists == "" { // a pack's own list has no swapped letters, which are a sixth of real typos
		errors = errors.WithSwaps()
	}
	return errors
}

// TyposOf returns what a labeller changed in a pair: the stretches as typed and as meant.
func TyposOf(pack *lang.Pack, pair input.Pair) []errormodel.Typo {
	if slices.ContainsFunc(pair.Accepted[1:], func(other string) bool {
		return text.Plain(other) == text.Plain(pair.Query)
	}) {
		return nil
	}
	var typos []errormodel.Typo
	for _, edit := range text.Diff(pair.Query, pair.Accepted[0]) {
		typo := errormodel.Typo{Typed: pack.Alphabet.Encode(pair.Query[edit.Start:edit.End]),
			Meant: pack.Alphabet.Encode(edit.To)}
		if comparable(typo.Typed) && comparable(typo.Meant) && !otherScript(pack, typo) && plausible(typo) {
			typos = append(typos, typo)
		}
	}
	return typos
}

func comparable(codes []byte) bool {
	return len(codes) > 0 && len(codes) <= lexicon.MaxWordLength && !slices.Contains(codes, alphabet.Foreign) &&
		codes[0] != ' ' && codes[len(codes)-1] != ' '
}

func otherScript(pack *lang.Pack, t errormodel.Typo) bool {
	return slices.ContainsFunc(t.Typed, pack.Alphabet.IsNonLatin) != slices.ContainsFunc(t.Meant,
		pack.Alphabet.IsNonLatin)
}

// plausible rules out labels that reword the query, which no corrector should learn.
func plausible(t errormodel.Typo) bool {
	longer := max(len(t.Typed), len(t.Meant))
	share := 0.75
	if bytes.IndexByte(t.Meant, ' ') >= 0 {
		share = 0.5
	}
	return float64(distance.Damerau(t.Typed, t.Meant)) <= max(share*float64(longer), 1)
}

// publicTypos returns a view's typos, less those whose answer only a few visitors gave. A rewrite spells its answer
// out.
func (b *Base) publicTypos(v View) []errormodel.Typo {
	c, private := b.Corpus, map[string]bool{}
	for _, pair := range v.Pairs {
		if pair.Origin == input.Mined && pair.Query != pair.Accepted[0] {
			for _, typo := range TyposOf(c.Pack, pair) {
				private[string(typo.Meant)] = !c.Public(c.Pack.Alphabet.Decode(typo.Meant))
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(v.Typos), func(t errormodel.Typo) bool { return private[string(t.Meant)] })
}

func learnRewrites(typos []errormodel.Typo) dictionary.Rewrites {
	counts := map[string]map[string]int{}
	for _, typo := range typos {
		if bytes.Count(typo.Typed, []byte(" ")) >= dictionary.MaxRewriteWords {
			continue
		}
		if counts[string(typo.Typed)] == nil {
			counts[string(typo.Typed)] = map[string]int{}
		}
		counts[string(typo.Typed)][string(typo.Meant)]++
	}
	return dictionary.NewRewrites(counts)
}
