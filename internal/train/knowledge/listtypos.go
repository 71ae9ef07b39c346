package knowledge

import (
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/wordforms"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/errormodel"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// Word lists from the web hold typos as if they were words, above all words without their accents.

// share returns a word's probability, with every source that has any text trusted alike.
func (b *Base) share(id uint32) float64 {
	var sum, sources float64
	for s, tally := range b.Corpus.Tallies {
		if b.totals[s] > 0 {
			sum, sources = sum+tally.Count(id)/b.totals[s], sources+1
		}
	}
	return sum / max(sources, 1)
}

// soundWord reports whether a word is in the lexicon, and is neither a known typo nor offensive.
func (b *Base) soundWord(id uint32) bool {
	_, typo := b.listTypos[id]
	return id >= lexicon.FirstWord && !typo && b.flags[id] == 0 &&
		(b.trusted(id) || b.Corpus.Tallies[lm.Log].Count(id) >= repeatedInLog || b.vouched(id))
}

// findListTypos returns the word behind each typo of the count files and the log that is plain to see: the pack lists
// it, its accents are off, or a dictionary refuses it and has a far commoner word one slip away.
func (b *Base) findListTypos() map[uint32]uint32 {
	c, typos := b.Corpus, map[uint32]uint32{}
	// A catalog or a dictionary overrules the pack, and so does a word's being common, as it may be in a model's other
	// language.
	for _, typo := range c.Pack.Misspellings() {
		typed, meant := c.Lexicon.ID(typo.Typed), c.Lexicon.ID(typo.Meant)
		if min(typed, meant) >= lexicon.FirstWord && c.Tallies[lm.Catalog].Count(typed) == 0 && !b.vouched(typed) &&
			b.share(typed) < mostTypoShare*b.share(meant) {
			typos[typed] = meant
		}
	}
	if !c.Pack.HasAccents && !b.shared.HasHunspell() {
		return typos
	}
	byBareForm := map[string][]uint32{}
	for id := lexicon.FirstWord; int(id) < c.Lexicon.Len() && c.Pack.HasAccents; id++ {
		for _, bare := range bareForms(c.Pack, c.Lexicon.Word(id)) {
			byBareForm[bare] = append(byBareForm[bare], id)
		}
	}
	j, meant := judge{b, b.shared}, make([]uint32, c.Lexicon.Len())
	j.dict.Channel = DefaultErrors(c.Pack).Compile()
	parallel.For(len(meant), func(s *scratch, i int) {
		id := uint32(i)
		if id < lexicon.FirstWord || b.flags[id] != 0 || c.Tallies[lm.Catalog].Count(id) > 0 ||
			b.shared.Form(c.Lexicon.Word(id)).Kind == wordforms.Simple {
			return
		}
		for _, bare := range bareForms(c.Pack, c.Lexicon.Word(id)) {
			for _, other := range byBareForm[bare] {
				if b.share(other) > b.share(meant[id]) && typoOdds(b.accentSlips(id, other), b.share(id), 0) >= 0 {
					meant[id] = other
				}
			}
		}
		if meant[id] == lexicon.Unknown && b.shared.HasHunspell() {
			meant[id] = j.inList(s, id)
		}
	})
	for id, word := range meant {
		if word != lexicon.Unknown && meant[word] == lexicon.Unknown && typos[word] == lexicon.Unknown &&
			typos[uint32(id)] == lexicon.Unknown {
			typos[uint32(id)] = word
		}
	}
	return typos
}

// ListTyposOf returns the word behind each typo that can be found in a corpus's count files without a dictionary.
func ListTyposOf(c *corpus.Corpus) map[uint32]uint32 {
	b := &Base{Corpus: c, flags: make([]lm.Flags, c.Lexicon.Len())}
	for s, tally := range c.Tallies {
		b.totals[s] = tally.Total()
	}
	return b.findListTypos()
}

// bareForms returns a word with its accents left off, and with its letters spelt out if that is another.
func bareForms(pack *lang.Pack, word []byte) []string {
	var plain, speltOut []byte
	for _, code := range word {
		plain = append(plain, pack.Alphabet.Plain(code))
		if letters := pack.SpeltOut(code); letters != nil {
			speltOut = append(speltOut, letters...)
		} else {
			speltOut = append(speltOut, pack.Alphabet.Plain(code))
		}
	}
	return slices.Compact([]string{string(plain), string(speltOut)})
}

// accentSlips returns the greatest share that a word may have as a typo of another, which differs only in its accents.
func (b *Base) accentSlips(typed, meant uint32) float64 {
	// An accent is left off up to mostBareShare times for each time that it is typed, and seldom is one needless or
	// wrong.
	const mostBareShare, seldom = 1.5, 0.05
	c, reference := b.Corpus, b.Corpus.Tallies[lm.Reference]
	accents := func(id uint32) int {
		word := c.Lexicon.Word(id)
		return len(word) - len(slices.DeleteFunc(slices.Clone(word), c.Pack.IsAccented))
	}
	switch {
	case typed == meant || b.flags[meant] != 0 || reference.Count(typed) > seldom*reference.Count(meant)+1:
	case b.vouched(meant) && !b.vouched(typed):
		return mostBareShare * b.share(meant)
	case b.shared.HasHunspell() || reference.Count(typed) > 0:
	case accents(typed) < accents(meant): // no dictionary says that the bare form is no word
		return mostTypoShare * b.share(meant)
	default:
		return seldom * mostTypoShare * b.share(meant)
	}
	return 0
}

// inList returns the word of the dictionary whose slips would be about as common as a word that it refuses.
func (j *judge) inList(s *scratch, id uint32) uint32 {
	// One misspelling is at most mostShare of a word's uses on the web. A list holds those that happen to be common, so
	// one may be selection times what the error model expects.
	const mostShare, selection = 0.15, 10
	typed := j.Corpus.Lexicon.Word(id)
	if len(typed) < shortestTypo || j.Corpus.Tallies[lm.Reference].Count(id) > 1 || j.vouched(id) ||
		j.dict.LoanPrior(typed) > 0 {
		return lexicon.Unknown
	}
	best := j.likeliest(s, typed, 1, func(match lexicon.Match, meant []byte) float32 {
		slips := mostShare * j.share(match.ID)
		if slips < j.share(id) || !j.vouched(match.ID) {
			return noTypo
		}
		if !j.soundsAlike(typed, meant) { // a spelling by ear can be nearly as common as the right one
			slips *= min(selection*chance(s.scorer.Score(j.dict.Channel, typed, meant, channel.Impossible).Sum), 1)
		}
		return typoOdds(slips, j.share(id), 0)
	})
	if best.Odds <= 0 {
		return lexicon.Unknown
	}
	return best.First
}

// WithoutTypos returns the counts of the words that are sure enough to make correct queries of.
func (b *Base) WithoutTypos(tally ngram.Tally) ngram.Tally {
	doubtful := map[uint32]bool{}
	for id := lexicon.FirstWord; int(id) < len(tally.Words); id++ {
		reading, noise := b.Noise[id]
		refused := b.shared.HasHunspell() && len(b.Corpus.Lexicon.Word(id)) >= shortestTypo && !b.vouched(id)
		if noise && !reading.Listed || refused {
			doubtful[id] = true
		}
	}
	if rest := without(tally, doubtful); rest.Total() > 0 {
		return rest
	}
	return tally
}

// ListTypos returns the typos that the count files hold, in the order of their words. They are real, and synthetic
// pairs need some: else the ranker never meets a typo that a source knows.
func (b *Base) ListTypos() (typos []errormodel.Typo) {
	for _, id := range slices.Sorted(maps.Keys(b.listTypos)) {
		words := b.Corpus.Lexicon
		typos = append(typos, errormodel.Typo{Typed: words.Word(id), Meant: words.Word(b.listTypos[id])})
	}
	return typos
}

// withListTypos lets an error model learn from the count files' typos, which are the only real ones there may be.
// Those that only lack accents are so many that they would leave no probability for the rest.
func (b *Base) withListTypos(errors *errormodel.Estimates) *errormodel.Estimates {
	const fewest, prior, share = 200, 200, 0.4
	pack := b.Corpus.Pack
	slips := slices.DeleteFunc(b.ListTypos(), func(t errormodel.Typo) bool {
		return slices.Contains(bareForms(pack, t.Meant), string(pack.AppendPlain(nil, t.Typed)))
	})
	if len(slips) < fewest {
		return errors
	}
	return errors.Blend(errors.Learn(slips, prior), share)
}
