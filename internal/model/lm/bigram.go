// Package lm holds the language models: Kneser-Ney word bigrams with each source apart,
// a character model for unseen words, and associations between classes of words.
package lm

import (
	"errors"
	"math"

	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/sys/prefetch"
)

// Source is a kind of text. Their noise differs, so their counts are kept apart.
type Source int

// The sources. Labelled is the corrections of the labelled pairs.
const (
	Catalog Source = iota
	Log
	Reference
	Counts
	Labelled
	Sources
)

// String returns the source's name, as it stands in feature names.
func (s Source) String() string {
	return [Sources]string{"catalog", "log", "reference", "counts", "labelled"}[s]
}

// Flags mark special words.
type Flags uint8

const (
	// Noise is a word that only the log knows and that looks like a typo of another.
	Noise Flags = 1 << iota
	// Offensive is a word that is never offered.
	Offensive
	// Unconfirmed is a word that only the log holds, and that may be a typo. It is known when typed, but never offered.
	Unconfirmed
)

// Packed holds a word's statistics as they are stored: see PackCount and PackProbability.
type Packed struct {
	Count, Continuation, Backoff [Sources]uint8
	Prior                        uint8
}

// Word is what the sources say of one word.
type Word struct {
	Packed Packed
	Flags  Flags
	// Lists is the number of count files that hold the word.
	Lists uint8
}

// Seen reports whether any source holds the word.
func (w *Word) Seen() bool { return w.Packed.Count != [Sources]uint8{} }

// In reports whether a source holds the word.
func (w *Word) In(s Source) bool { return w.Packed.Count[s] != 0 }

// Trusted reports whether a source other than the raw log holds the word.
func (w *Word) Trusted() bool {
	return w.Packed.Count[Catalog]|w.Packed.Count[Reference]|w.Packed.Count[Counts]|w.Packed.Count[Labelled] != 0
}

const (
	// DefaultMinCount is how many visitors make a text public that only searchers gave.
	DefaultMinCount = 3
	// PersonalDigits in a row may be a phone or card number, which no number of visitors makes public.
	PersonalDigits = 7
)

// Private reports whether a word is known only from fewer searches than minCount. Labelled queries are searches too,
// and mostly the log's own, so the two counts do not add up.
func (w *Word) Private(minCount float32) bool {
	count := &w.Packed.Count
	return count[Catalog]|count[Reference]|count[Counts] == 0 && Under(counts[max(count[Log], count[Labelled])], minCount)
}

// Count returns about how often a source holds the word. For Counts it is per billion words.
func (w *Word) Count(s Source) float64 { return float64(counts[w.Packed.Count[s]]) }

// LogCount returns ln(1 + Count).
func (w *Word) LogCount(s Source) float32 { return logCounts[w.Packed.Count[s]] }

// Prior returns the word's probability out of context, over all sources.
func (w *Word) Prior() float32 { return probabilities[w.Packed.Prior] }

// Rarity returns Prior on the stored scale, or 0 for a word that may not be offered.
func (w *Word) Rarity() uint8 {
	if w.Flags != 0 {
		return 0
	}
	return w.Packed.Prior
}

// Pair is a bigram: its second word, above a byte of discounted probability for each source.
type Pair uint64

const pairWordShift = 8 * uint(Sources)

// NewPair returns the bigram that ends in a word, with each source's packed share.
func NewPair(second uint32, shares [Sources]uint8) Pair {
	pair := Pair(second) << pairWordShift
	for s, share := range shares {
		pair |= Pair(share) << (8 * s)
	}
	return pair
}

// Next returns the second word.
func (p Pair) Next() uint32 { return uint32(p >> pairWordShift) }

// Share returns the discounted probability of the second word after the first, in one source.
func (p Pair) Share(s Source) float32 { return probabilities[uint8(p>>(8*uint(s)))] }

// Term is a word in a text: its id, and its probability out of context, which for an
// unknown word comes from the character model.
type Term struct {
	ID    uint32
	Prior float32
}

// PriorShare of each source's lowest order goes to the prior, so that no source rules a word out.
const PriorShare = 0.1

// Model is the word bigram models of all sources. It is read-only and safe to share.
type Model struct {
	Words []Word
	// weights mixes the sources, and has one more entry: the share of unknown words.
	weights []float32
	// The pairs that start with a word lie together, sorted by their second word.
	starts []uint32
	pairs  []Pair
	// private holds the shares of the log and the labels for the pairs that must not be listed, by their hashes.
	private table.Table
	// The listed pairs by their second word; derived, and only for short lists.
	beforeStarts, before []uint32
	// filter is a Bloom filter of all pairs. Most that are asked for do not exist, and it says so in one read.
	// It can be derived only if no pair is private.
	filter []uint64
}

// New returns the model of these arrays. The pairs that start with word id lie from starts[id] to starts[id+1].
// Those of private, which is by PairKey, can be looked up but not listed.
func New(words []Word, weights []float32, starts []uint32, pairs []Pair, private map[uint64]Pair) *Model {
	m := &Model{Words: words, weights: weights, starts: starts, pairs: pairs}
	m.buildFilter(len(private))
	shares := make(map[uint64]uint64, len(private))
	for key, pair := range private {
		m.addToFilter(uint32(key>>32), uint32(key))
		shares[table.Mix(key)] = uint64(uint8(pair>>(8*Log))) | uint64(uint8(pair>>(8*Labelled)))<<8
	}
	if len(shares) > 0 {
		m.private = table.New(shares)
	}
	m.Index()
	return m
}

// Weight returns a source's share of the mixture, which is 0 if the source is empty.
func (m *Model) Weight(s Source) float32 { return m.weights[s] }

// UnknownShare returns the probability that a correct word is not in the lexicon.
func (m *Model) UnknownShare() float32 { return m.weights[Sources] }

// After returns the public pairs that start with word.
func (m *Model) After(word uint32) []Pair { return m.pairs[m.starts[word]:m.starts[word+1]] }

// Before returns the words seen before word, or nothing if there are more than MaxNeighbours.
func (m *Model) Before(word uint32) []uint32 {
	return m.before[m.beforeStarts[word]:m.beforeStarts[word+1]]
}

// MaxNeighbours bounds the lists that are scanned for a word in context. A word with more
// neighbours than this says little about them.
const MaxNeighbours = 600

// Pair returns the bigram, or 0 if no source holds it.
func (m *Model) Pair(first, second uint32) Pair {
	if !m.MayPair(first, second) {
		return 0
	}
	if pair := m.search(first, second); pair != 0 {
		return pair
	}
	if shares, ok := m.private.Get(table.Mix(PairKey(first, second))); ok {
		return NewPair(second, [Sources]uint8{Log: uint8(shares), Labelled: uint8(shares >> 8)})
	}
	return 0
}

// MayPair is false for nearly all bigrams that no source holds, and for no other.
func (m *Model) MayPair(first, second uint32) bool {
	cell, bits := m.filterBits(first, second)
	return m.filter[cell]&bits == bits
}

// PrefetchPair announces a call of Pair or MayPair.
func (m *Model) PrefetchPair(first, second uint32) {
	cell, _ := m.filterBits(first, second)
	prefetch.At(m.filter, cell)
}

// PrefetchWord announces reads of a word's statistics, and of the pairs that it starts.
func (m *Model) PrefetchWord(id uint32) {
	prefetch.At(m.Words, int(id))
	prefetch.At(m.starts, int(id))
}

// pairsPerCell gives each pair eight bits of the filter, so that about one absent pair in thirty passes it.
const pairsPerCell = 8

func (m *Model) filterBits(first, second uint32) (cell int, bits uint64) {
	key := PairKey(first, second) * 0x9e3779b97f4a7c15
	key = (key ^ key>>32) * 0x9e3779b97f4a7c15
	return int(key >> 32 * uint64(len(m.filter)) >> 32), 1<<(key>>26&63) | 1<<(key>>20&63) | 1<<(key>>14&63)
}

// pairsPerLine fill a line of the processor's cache.
const pairsPerLine = 8

func (m *Model) search(first, second uint32) Pair {
	list := m.After(first)
	if len(list) == 0 {
		return 0
	}
	at := 0
	for size := len(list); size > 1; size -= size / 2 {
		if size > 2*pairsPerLine { // the next step reads one of these
			prefetch.At(list, at+size/4)
			prefetch.At(list, at+size/2+size/4)
		}
		// All ones where the middle pair is not past the wanted one: a branch here would be mispredicted half the time.
		notPast := (int(list[at+size/2].Next()) - int(second) - 1) >> 63
		at += size / 2 & notPast
	}
	if list[at].Next() != second {
		return 0
	}
	return list[at]
}

// BySource sets P(next | previous) for each source, and returns their mixture and the bigram.
func (m *Model) BySource(previous uint32, next Term, each *[Sources]float32) (float32, Pair) {
	pair := m.Pair(previous, next.ID)
	from, to, weights := &m.Words[previous], &m.Words[next.ID], (*[Sources]float32)(m.weights)
	var mixture float32
	for s := range Sources {
		lowest := (1-PriorShare)*probabilities[to.Packed.Continuation[s]] + PriorShare*next.Prior
		each[s] = pair.Share(s) + probabilities[from.Packed.Backoff[s]]*lowest
		mixture += weights[s] * each[s]
	}
	return mixture, pair
}

// LogProbability returns ln P(next | previous) under the mixture of the sources.
func (m *Model) LogProbability(previous uint32, next Term) float32 {
	return m.LogProbabilityOf(m.Pair(previous, next.ID), previous, next)
}

// LogProbabilityOf is LogProbability for one who has the Pair of the two words.
func (m *Model) LogProbabilityOf(pair Pair, previous uint32, next Term) float32 {
	from, to, weights := &m.Words[previous].Packed.Backoff, &m.Words[next.ID].Packed.Continuation,
		(*[Sources]float32)(m.weights)
	prior := PriorShare * next.Prior
	// This is BySource, unrolled: no sum is taken more often.
	term := func(s Source) float32 {
		return weights[s] * (pair.Share(s) + probabilities[from[s]]*((1-PriorShare)*probabilities[to[s]]+prior))
	}
	return Ln(term(Catalog) + term(Log) + term(Reference) + term(Counts) + term(Labelled))
}

// Frequency returns about how often the sources hold a word, counts files as per million words.
func (m *Model) Frequency(id uint32) int64 {
	w := &m.Words[id]
	return int64(math.Ceil(math.Round(w.Count(Catalog)+w.Count(Log)+w.Count(Reference)+w.Count(Labelled)) +
		w.Count(Counts)/1000))
}

// Bind ties the model to its sections.
func (m *Model) Bind(s *section.Set) {
	section.Bind(s, "lm.words", &m.Words)
	section.Bind(s, "lm.weights", &m.weights)
	section.Bind(s, "lm.starts", &m.starts)
	section.Bind(s, "lm.pairs", &m.pairs)
	if section.BindTable(s, "lm.private", &m.private); len(m.private) > 0 {
		section.Bind(s, "index.pairs.filter", &m.filter)
	}
}

// BindIndexes ties the derived index to its sections.
func (m *Model) BindIndexes(s *section.Set) {
	section.Bind(s, "index.before.starts", &m.beforeStarts)
	section.Bind(s, "index.before", &m.before)
	section.Bind(s, "index.pairs.filter", &m.filter)
}

// Indexed reports whether the derived index is there.
func (m *Model) Indexed() bool { return len(m.beforeStarts) == len(m.starts) && len(m.filter) > 0 }

// Validate checks a model that came from a file against the size of its lexicon.
func (m *Model) Validate(words int) error {
	if len(m.Words) != words || len(m.starts) != words+1 || len(m.weights) != int(Sources)+1 ||
		int(m.starts[words]) != len(m.pairs) {
		return errors.New("the language model does not match the word list")
	}
	for id := range words {
		if m.starts[id] > m.starts[id+1] {
			return errors.New("the language model's pairs are out of order")
		}
	}
	for _, pair := range m.pairs {
		if int(pair.Next()) >= words {
			return errors.New("the language model names a word that is not in the word list")
		}
	}
	return nil
}

// Index derives the lists behind Before, and the filter.
func (m *Model) Index() {
	sizes := make([]uint32, len(m.Words))
	for _, pair := range m.pairs {
		sizes[pair.Next()]++
	}
	m.beforeStarts = make([]uint32, len(m.Words)+1)
	for id := range sizes {
		if sizes[id] > MaxNeighbours {
			sizes[id] = 0
		}
		m.beforeStarts[id+1] = m.beforeStarts[id] + sizes[id]
	}
	m.before = make([]uint32, m.beforeStarts[len(m.Words)])
	if len(m.filter) == 0 {
		m.buildFilter(0)
	}
	for first := range uint32(len(m.Words)) {
		for _, pair := range m.After(first) {
			if second := pair.Next(); sizes[second] > 0 {
				m.before[m.beforeStarts[second+1]-sizes[second]] = first
				sizes[second]--
			}
		}
	}
}

// buildFilter files the listed pairs, with room for so many more.
func (m *Model) buildFilter(more int) {
	m.filter = make([]uint64, (len(m.pairs)+more)/pairsPerCell+1)
	for first := range uint32(len(m.Words)) {
		for _, pair := range m.After(first) {
			m.addToFilter(first, pair.Next())
		}
	}
}

func (m *Model) addToFilter(first, second uint32) {
	cell, bits := m.filterBits(first, second)
	m.filter[cell] |= bits
}

// PairKey returns the key of a bigram. Keys sort by first word, then second.
func PairKey(first, second uint32) uint64 { return uint64(first)<<32 | uint64(second) }
