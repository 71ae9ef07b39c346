package corpus

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/packs"
)

// While the sources are read, the alphabet may still be unknown. So each spelling is counted apart, and those of one
// word are added up at the end.

// asText starts the key of a spelling that its codes would not give back. Any other key is the codes.
const asText = "\x00"

// spellingID returns the id of a token's spelling. line is the text that it was cut from.
func (r *reader) spellingID(line string, token *text.Token) uint32 {
	typed, letters := line[token.Start:token.End], r.pack.Alphabet
	switch {
	case letters.Casing() != nil && strings.Contains(typed, "I"):
		return r.id([]byte(asText + typed))
	case token.Han: // it shows the script of the sources, and is then left out of the lexicon
		return r.id([]byte(asText + typed))
	case token.Foreign && text.IsUnspaced([]rune(typed)[0]):
		r.unspaced++
		return lexicon.Unknown
	case token.Foreign || token.Reading != 0 && token.Reading&alphabet.Lookalike == 0:
		return r.id([]byte(asText + letters.Surface(typed)))
	}
	return r.id(token.Codes)
}

// spelling is one way in which the sources write a word.
type spelling struct {
	text string
	id   uint32
}

// spellings returns all that were counted, in an order that does not depend on the lines'.
func (r *reader) spellings() []spelling {
	list := make([]spelling, 0, len(r.ids))
	for _, key := range slices.Sorted(maps.Keys(r.ids)) {
		written, ok := strings.CutPrefix(key, asText)
		if !ok {
			written = r.pack.Alphabet.Decode([]byte(key))
		} else if strings.Contains(written, "I") {
			written = r.lowerDotless(written)
		}
		list = append(list, spelling{written, r.ids[key]})
	}
	return list
}

// lowerDotless reads the capital I of a language in which it is ı. In IKEA it is i: so it is, unless the word is also
// seen with ı, or has other letters that no foreign name has.
func (r *reader) lowerDotless(word string) string {
	letters := r.pack.Alphabet
	native := letters.Surface(word)
	_, seen := r.ids[string(letters.Encode(native))]
	if seen || strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxASCII }) {
		return native
	}
	return strings.ToLower(word)
}

// ownWords returns the spellings that the user's sources hold.
func (r *reader) ownWords(spellings []spelling) []packs.Word {
	var totals [lm.Sources]float64
	for _, s := range spellings {
		for source, count := range r.entries[s.id].counts {
			totals[source] += count
		}
	}
	var words []packs.Word
	for _, s := range spellings {
		if e := &r.entries[s.id]; e.own {
			word := packs.Word{Text: s.text}
			for source, count := range e.counts {
				word.Share += count / max(totals[source], 1)
			}
			words = append(words, word)
		}
	}
	return words
}

// gather groups the spellings by their word in the pack's codes. It leaves out those that have none.
func gather(pack *lang.Pack, spellings []spelling) map[string][]spelling {
	words := make(map[string][]spelling, len(spellings))
	for i, s := range spellings {
		codes := pack.Alphabet.Encode(s.text)
		if slices.ContainsFunc(codes, pack.Alphabet.IsLatin) {
			if folded, mixed := pack.FoldLookalikes(nil, codes); mixed {
				codes, spellings[i].text = folded, pack.Alphabet.Decode(folded)
			}
		}
		if len(codes) == 0 || len(codes) > lexicon.MaxWordLength || slices.Contains(codes, alphabet.Foreign) {
			continue
		}
		if others, ok := words[string(codes)]; ok {
			words[string(codes)] = append(others, spellings[i])
		} else {
			words[string(codes)] = spellings[i : i+1 : i+1]
		}
	}
	return words
}

// usualSpelling returns how the catalog mostly writes a word, or else the other sources.
func (r *reader) usualSpelling(spellings []spelling) string {
	return slices.MaxFunc(spellings, func(a, b spelling) int {
		one, other := &r.entries[a.id].counts, &r.entries[b.id].counts
		for _, source := range [...]lm.Source{lm.Catalog, lm.Labelled, lm.Counts, lm.Reference, lm.Log} {
			if one[source] != other[source] {
				return cmp.Compare(one[source], other[source])
			}
		}
		return cmp.Compare(len(b.text), len(a.text))
	}).text
}

// spellingsOf returns the usual spellings that differ from what the codes spell.
func (r *reader) spellingsOf(pack *lang.Pack, words map[string][]spelling) dictionary.Spellings {
	unusual := map[string]string{}
	for codes, spellings := range words {
		if usual := r.usualSpelling(spellings); usual != pack.Alphabet.Decode([]byte(codes)) {
			unusual[codes] = strings.ReplaceAll(usual, "’", "'")
		}
	}
	return dictionary.NewSpellings(unusual)
}
