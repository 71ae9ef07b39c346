package corpus

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// Anyone can send searches, each with a new visit id. So a word or a pair that finds nothing must gain nothing by them
// over a rival: a near spelling that does find something.
const (
	// generalBoost is how much more frequent than in general text such a word or pair may be in the log.
	generalBoost = 3
	// From farRivalLength letters on, a rival may be two edits away, as a typo of one may be a typo of both.
	farRivalLength = 5
)

// outcomes knows which words and pairs find something: by the catalog, and by the hits of events.
type outcomes struct {
	*Corpus
	// found counts the searches with hits, empty those with none, and alone those of found that are one word.
	found, empty, alone ngram.Tally
	totals              [lm.Sources]float64
	searcher            lexicon.Searcher
	counter             hits.Counter
	// catalog holds only the postings, and is built when first needed.
	catalog *dictionary.Dictionary
	rivals  map[uint32][]uint32
}

func newOutcomes(c *Corpus, searches []Search) *outcomes {
	var found, empty, alone []Line
	for _, s := range searches {
		switch {
		case s.Hits == 0:
			empty = append(empty, s.Line)
		case s.Hits > 0 && !strings.Contains(s.Text, " "):
			alone = append(alone, s.Line)
			fallthrough
		case s.Hits > 0:
			found = append(found, s.Line)
		}
	}
	o := &outcomes{Corpus: c, found: c.Count(lm.Log, found), empty: c.Count(lm.Log, empty),
		alone: c.Count(lm.Log, alone), rivals: map[uint32][]uint32{}}
	for s, tally := range c.Tallies {
		o.totals[s] = tally.Total()
	}
	return o
}

func (o *outcomes) hasCatalog() bool { return o.totals[lm.Catalog] > 0 }

// finds prefers the catalog to a longer query's hits, which an engine may give for the other words.
func (o *outcomes) finds(id uint32) bool {
	return o.Tallies[lm.Catalog].Count(id)+o.alone.Count(id) > 0 || !o.hasCatalog() && o.found.Count(id) > 0
}

func (o *outcomes) pairFinds(first, second uint32) bool {
	key := lm.PairKey(first, second)
	return o.Tallies[lm.Catalog].PairCount(key)+o.found.PairCount(key) > 0
}

// shareItem reports whether an item holds both words, side by side or not.
func (o *outcomes) shareItem(first, second uint32) bool {
	if o.catalog == nil {
		o.catalog = &dictionary.Dictionary{Pack: o.Pack, Postings: o.Postings(nil)}
	}
	both := slices.Concat(o.Lexicon.Word(first), []byte{' '}, o.Lexicon.Word(second))
	return o.counter.Text(o.catalog, o.Pack.Alphabet.Decode(both), false, 1) > 0
}

// rivalsOf returns the near words that find something. Another form of the word is no rival, and if that finds
// something, a word that the catalog lacks has none.
func (o *outcomes) rivalsOf(id uint32) []uint32 {
	rivals, known := o.rivals[id]
	if known {
		return rivals
	}
	word := o.Lexicon.Word(id)
	for _, match := range o.searcher.Near(o.Lexicon, word, 1+min(len(word)/farRivalLength, 1)) {
		other := o.Lexicon.Word(match.ID)
		if !o.finds(match.ID) {
			continue
		}
		if !bytes.Equal(word[:o.Pack.Stem(word)], other[:o.Pack.Stem(other)]) {
			rivals = append(rivals, match.ID)
		} else if !o.finds(id) {
			rivals = nil
			break
		}
	}
	o.rivals[id] = rivals
	return rivals
}

// allowance returns how many searches count for what has a rival: one, or more if general text has it often.
func (o *outcomes) allowance(count func(ngram.Tally) float64) float64 {
	var share float64
	for _, s := range [...]lm.Source{lm.Reference, lm.Counts} {
		share = max(share, count(o.Tallies[s])/max(o.totals[s], 1))
	}
	return max(math.Floor(generalBoost*share*o.totals[lm.Log]), 1)
}

// wordLimit returns the most searches for a word that count.
func (o *outcomes) wordLimit(id uint32) float64 {
	if id < lexicon.FirstWord || o.finds(id) || !o.hasCatalog() && o.empty.Count(id) == 0 || len(o.rivalsOf(id)) == 0 {
		return math.Inf(1)
	}
	return o.allowance(func(t ngram.Tally) float64 { return t.Count(id) })
}

// pairLimit is wordLimit for a pair, whose rival has one of its words.
func (o *outcomes) pairLimit(first, second uint32) float64 {
	key := lm.PairKey(first, second)
	if min(first, second) < lexicon.FirstWord || o.pairFinds(first, second) ||
		!o.hasCatalog() && o.empty.PairCount(key) == 0 {
		return math.Inf(1)
	}
	rivalled := slices.ContainsFunc(o.rivalsOf(first), func(rival uint32) bool { return o.pairFinds(rival, second) }) ||
		slices.ContainsFunc(o.rivalsOf(second), func(rival uint32) bool { return o.pairFinds(first, rival) })
	if !rivalled || o.shareItem(first, second) {
		return math.Inf(1)
	}
	return o.allowance(func(t ngram.Tally) float64 { return t.PairCount(key) })
}

// limitLog cuts the log's counts to their limits. The pairs on either side of a word that is cut share what it keeps.
func (o *outcomes) limitLog() {
	log := &o.Tallies[lm.Log]
	before := slices.Repeat([]float64{math.Inf(1)}, len(log.Words))
	for id, count := range log.Words {
		if count > 1 && count > o.wordLimit(uint32(id)) {
			log.Words[id] = o.wordLimit(uint32(id))
			before[id] = log.Words[id]
		}
	}
	after := slices.Clone(before)
	for i := range log.Pairs {
		pair := &log.Pairs[i]
		first, second := pair.Words()
		if pair.Count = min(pair.Count, after[first], before[second]); pair.Count > 1 {
			pair.Count = min(pair.Count, o.pairLimit(first, second))
		}
		after[first], before[second] = after[first]-pair.Count, before[second]-pair.Count
	}
	log.Pairs = ngram.SumPairs(log.Pairs)
}

// displaces reports whether a mined answer holds a word or a pair for which only one search counts.
func (o *outcomes) displaces(answer string) bool {
	return o.AnyPair(answer, func(first, second uint32) bool {
		return min(o.wordLimit(second), o.pairLimit(first, second)) == 1
	})
}
