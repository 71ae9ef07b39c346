package knowledge

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/model/wordforms"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/errormodel"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// This file picks the words to test as typos, and reads the sources without those that are.

const (
	// Between these log odds of a typo, a word is doubtful. Under leastLookalike, even one that was searched for once
	// passes for a name.
	surelyName, surelyTypo, leastLookalike = -3, 1, -8
	// mostListedShare is the frequency in the trusted sources under which a word's uses in the log may still be typos, as
	// with `dinning`.
	mostListedShare = 3e-6
)

// trustedShare returns how frequent a word is in the count files, or 1 if the catalog or the reference text holds it.
func (b *Base) trustedShare(id uint32) float64 {
	t := &b.Corpus.Tallies
	if t[lm.Catalog].Count(id)+t[lm.Reference].Count(id) > 0 {
		return 1
	}
	return t[lm.Counts].Count(id) / max(b.totals[lm.Counts], 1)
}

// judgeWords returns the likeliest reading of each word that no source vouches for, or that is a known misspelling.
func (b *Base) judgeWords() map[uint32]Reading {
	words, t, readings := b.Corpus.Lexicon, &b.Corpus.Tallies, map[uint32]Reading{}
	onlyInCatalog := func(id uint32) bool {
		return t[lm.Catalog].Count(id) > 0 && t[lm.Reference].Count(id)+t[lm.Counts].Count(id) == 0
	}
	unvouched := func(id uint32) bool {
		return id >= lexicon.FirstWord && b.flags[id] == 0 && (b.trustedShare(id) < mostListedShare || onlyInCatalog(id)) &&
			b.shared.Form(words.Word(id)).Kind != wordforms.Simple
	}
	j, in := judge{b, b.shared}, b.modelInput(View{})
	mixtures, _ := evenMixtures(in)
	in.Prior, in.InContext = mixtures.Prior, mixtures.InContext
	j.dict.LM, j.dict.Channel = ngram.Build(in), b.Errors.Compile()
	all := make([]Reading, words.Len())
	parallel.For(len(all), func(s *scratch, i int) {
		if id := uint32(i); onlyInCatalog(id) && unvouched(id) {
			all[i] = j.inCatalog(s, id)
		} else if t[lm.Log].Count(id) > 0 && unvouched(id) {
			all[i] = j.inLog(s, id)
		}
	})
	for _, typo := range b.wellKnown {
		typed, meant := words.ID(typo.Typed), words.ID(typo.Meant)
		if unvouched(typed) && j.dict.LM.Words[typed].Prior() < mostTypoShare*j.dict.LM.Words[meant].Prior() {
			all[typed] = Reading{First: meant, Odds: surelyTypo}
		}
	}
	for id, reading := range all {
		if meant, listed := b.listTypos[uint32(id)]; listed {
			readings[uint32(id)] = Reading{First: meant, Odds: surelyTypo}
		} else if reading.First != lexicon.Unknown {
			readings[uint32(id)] = reading
		}
	}
	return readings
}

// findNoise marks the typos among the words, and lets the error model learn from them.
func (b *Base) findNoise() {
	const minedErrorsPrior = 1000 // more than for labels, since these are biased to what the model expects
	words, readings := b.Corpus.Lexicon, b.judgeWords()
	b.Noise, b.Doubtful, b.lookalikes = noiseOf(readings, b.trustedShare), map[uint32]bool{}, map[uint32]bool{}
	corrections := map[uint64]uint64{}
	var mined []errormodel.Typo
	for _, id := range slices.Sorted(maps.Keys(readings)) {
		b.Doubtful[id] = surelyName < readings[id].Odds && readings[id].Odds < surelyTypo
		if readings[id].Second == lexicon.Unknown && readings[id].Odds > leastLookalike {
			b.lookalikes[id] = true
		}
		if reading, noise := b.Noise[id]; noise && reading.Second == lexicon.Unknown {
			corrections[table.Mix(uint64(id))] = uint64(reading.First)
			mined = append(mined, errormodel.Typo{Typed: words.Word(id), Meant: words.Word(reading.First)})
		}
	}
	if len(mined) > 0 {
		b.shared.LogTypos, b.Errors = table.New(corrections), b.Errors.Learn(mined, minedErrorsPrior)
	}
}

// noiseOf returns the readings that are likelier than not. A typo of a typo leads on to the word behind both. Where
// words are taken for typos of each other, the one that is trusted most stays a word.
func noiseOf(readings map[uint32]Reading, trust func(id uint32) float64) map[uint32]Reading {
	noise := map[uint32]Reading{}
	follow := func(r Reading) Reading {
		for next, chained := noise[r.First]; chained && r.Second == lexicon.Unknown; next, chained = noise[r.First] {
			r.First, r.Second = next.First, next.Second
		}
		return r
	}
	byTrust := func(one, other uint32) int {
		return cmp.Or(cmp.Compare(trust(one), trust(other)), cmp.Compare(other, one))
	}
	for _, id := range slices.SortedFunc(maps.Keys(readings), byTrust) {
		if reading := readings[id]; reading.Odds > 0 && follow(reading).First != id {
			noise[id] = reading
		}
	}
	for id, reading := range noise {
		noise[id] = follow(reading)
	}
	return noise
}

// markUnconfirmed keeps the typos that cleaning missed from becoming answers. It marks the words that only the log
// holds, if they are doubtful, or look like a commoner word and were searched for once.
func (b *Base) markUnconfirmed(in *ngram.Input) {
	t := &in.Tallies
	for id := range b.lookalikes {
		searches := t[lm.Log].Count(id)
		elsewhere := t[lm.Catalog].Count(id) + t[lm.Reference].Count(id) + t[lm.Counts].Count(id) + t[lm.Labelled].Count(id)
		if in.Flags[id] == 0 && elsewhere == 0 && (searches == 1 || searches > 0 && b.Doubtful[id]) {
			in.Flags[id] = lm.Unconfirmed
		}
	}
}

// cleaned returns the log's counts with each noise word read as what it stands for.
func (b *Base) cleaned(log ngram.Tally, mistyped []bool) ngram.Tally {
	if len(b.Noise) == 0 || log.Words == nil {
		return log
	}
	ends := func(id uint32) (first, last uint32) {
		if !mistyped[id] {
			return id, id
		}
		reading := b.Noise[id]
		if reading.Second == lexicon.Unknown {
			return reading.First, reading.First
		}
		return reading.First, reading.Second
	}
	clean := ngram.Tally{Words: make([]float64, len(log.Words)), Pairs: make([]ngram.PairCount, 0, len(log.Pairs))}
	for id, count := range log.Words {
		first, last := ends(uint32(id))
		clean.Words[first] += count
		if mistyped[id] && b.Noise[uint32(id)].Second != lexicon.Unknown {
			clean.Words[last] += count
			clean.Pairs = append(clean.Pairs, ngram.PairCount{Key: lm.PairKey(first, last), Count: count})
		}
	}
	for _, pair := range log.Pairs {
		left, right := pair.Words()
		_, left = ends(left)
		right, _ = ends(right)
		clean.Pairs = append(clean.Pairs, ngram.PairCount{Key: lm.PairKey(left, right), Count: pair.Count})
	}
	clean.Pairs = ngram.SumPairs(clean.Pairs)
	return clean
}

// appendTo appends the words of a reading.
func (r Reading) appendTo(codes []byte, words *lexicon.Lexicon) []byte {
	codes = append(codes, words.Word(r.First)...)
	if r.Second != lexicon.Unknown {
		codes = append(append(codes, ' '), words.Word(r.Second)...)
	}
	return codes
}

// Meant returns what cleaning takes a line of a source to stand for, and whether it is sure.
func (b *Base) Meant(source lm.Source, line string) (meant string, sure bool) {
	if source == lm.Log && b.doubtfulLines[line] {
		return "", false
	}
	line = b.asMended(source, []corpus.Line{{Text: line}})[0].Text
	var edits []text.Edit
	words := b.Corpus.Lexicon
	for _, token := range b.Corpus.Tokenizer().SplitQuery(line) {
		id := words.ID(token.Codes)
		if source != lm.Reference && b.Doubtful[id] {
			return "", false
		}
		if reading, noise := b.Noise[id]; noise && !token.Protected {
			edits = append(edits, text.Edit{Start: token.Start, End: token.End,
				To: b.Corpus.Pack.Alphabet.Decode(reading.appendTo(nil, words))})
		}
	}
	return text.Apply(line, edits), true
}
