package corpus

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// finish settles the pack, numbers the words, and lays the counts out.
func (r *reader) finish() (*Corpus, error) {
	if len(r.ids) > maxWords {
		r.pruneWords(len(r.ids) - maxWords)
	}
	c := &Corpus{Pack: r.pack, MinCount: r.sources.MinCount, Files: r.files, Pruned: r.pruned, standIns: r.standIns,
		HanWords: r.hanWords}
	spellings := r.spellings()
	own := r.ownWords(spellings)
	if len(own) == 0 && r.unspaced > 0 {
		return nil, errors.New("the sources hold no word in a script with spaces; for Chinese, give --lang zh")
	}
	if len(own) == 0 {
		return nil, errors.New("the sources hold no word")
	}
	if r.sources.Complete != nil {
		var err error
		if c.Pack, err = r.sources.Complete(own); err != nil {
			return nil, err
		}
	}
	byWord := gather(c.Pack, spellings)
	c.Lexicon = r.lexiconOf(byWord)
	renumbered := make([]uint32, len(r.entries))
	for id := range lexicon.FirstWord {
		renumbered[id] = id
	}
	for id := lexicon.FirstWord; int(id) < c.Lexicon.Len(); id++ {
		for _, s := range byWord[string(c.Lexicon.Word(id))] {
			renumbered[s.id] = id
		}
		if c.Private(id) {
			delete(byWord, string(c.Lexicon.Word(id)))
		}
	}
	c.Spellings = r.spellingsOf(c.Pack, byWord)
	r.layOutWords(c, renumbered)
	for s := range c.Tallies {
		c.Tallies[s].Pairs, r.pairs[s] = layOutPairs(r.pairs[s], renumbered), nil
	}
	c.Hyphenated, c.Elided = layOutPairs(r.hyphenated, renumbered), layOutPairs(r.elided, renumbered)
	for s, lines := range r.samples {
		c.Lines[s] = lines.sorted()
	}
	if err := r.items.index(c); err != nil {
		return nil, err
	}
	outcomes := newOutcomes(c, r.sources.Searches)
	outcomes.limitLog()
	c.labelled = c.CountAnswers(r.sources.Pairs)
	c.Mined = slices.DeleteFunc(r.sources.Mined, func(pair input.Pair) bool {
		if IsUndone(pair) { // the model's header spells it out
			return pair.Evidence.Undone < c.MinCount && !c.Public(pair.Query)
		}
		return outcomes.displaces(pair.Accepted[0])
	})
	c.ModelNumbers = r.modelNumbers.Table(c.Pack)
	return c, nil
}

// lexiconOf puts the public words in sorted order, and the private ones in that of their hashes.
func (r *reader) lexiconOf(byWord map[string][]spelling) *lexicon.Lexicon {
	var public, private []string
	words := slices.Sorted(maps.Keys(byWord))
	for _, word := range words[:min(len(words), lexicon.MaxWords-int(lexicon.FirstWord))] {
		if r.isPrivate(byWord[word]) {
			private = append(private, word)
		} else {
			public = append(public, word)
		}
	}
	slices.SortStableFunc(private, func(a, b string) int { return cmp.Compare(lineHash(a), lineHash(b)) })
	return lexicon.WithPrivate(public, private)
}

func (r *reader) layOutWords(c *Corpus, renumbered []uint32) {
	c.Lists = make([]uint8, c.Lexicon.Len())
	for old, id := range renumbered {
		if id == lexicon.Unknown {
			continue
		}
		c.Lists[id] = max(c.Lists[id], r.entries[old].lists)
		for s, count := range r.entries[old].counts[:lm.Labelled] {
			if count > 0 && c.Tallies[s].Words == nil {
				c.Tallies[s].Words = make([]float64, c.Lexicon.Len())
			}
			if count > 0 {
				c.Tallies[s].Words[id] += count
			}
		}
	}
}

func layOutPairs(counts map[uint64]float64, renumbered []uint32) []ngram.PairCount {
	pairs := make([]ngram.PairCount, 0, len(counts))
	for key, count := range counts {
		first, second := ngram.PairCount{Key: key}.Words()
		first, second = renumbered[first], renumbered[second]
		if first != lexicon.Unknown && second != lexicon.Unknown {
			pairs = append(pairs, ngram.PairCount{Key: lm.PairKey(first, second), Count: count})
		}
	}
	return ngram.SumPairs(pairs)
}
