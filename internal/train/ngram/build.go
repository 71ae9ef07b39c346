// Package ngram estimates the language models that package lm serves.
package ngram

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// Input is what a Model is built from.
type Input struct {
	Size    int // of the lexicon
	Tallies [lm.Sources]Tally
	// RawLog is the log's word counts before cleaning.
	RawLog []float64
	// Prior mixes the sources out of context, and InContext after another word.
	Prior, InContext Mixture
	// Flags and Lists are by id, and may be nil.
	Flags []lm.Flags
	Lists []uint8
	// Public, if set, says which pairs of the log and the labels may be listed. The others are kept by their hashes.
	Public func(first, second uint32) bool
}

// builder holds the arrays of an lm.Model while they are filled.
type builder struct {
	words  []lm.Word
	starts []uint32
	pairs  []lm.Pair
	// private is by lm.PairKey.
	private map[uint64]lm.Pair
}

// Build estimates the models of all sources.
func Build(in Input) *lm.Model {
	m := &builder{words: make([]lm.Word, in.Size), starts: make([]uint32, in.Size+1), private: map[uint64]lm.Pair{}}
	var weights []float32
	for _, weight := range in.InContext {
		weights = append(weights, float32(weight))
	}
	priors := make([]float64, in.Size)
	var shares [lm.Sources][]uint8
	for s, tally := range in.Tallies {
		total := tally.Total()
		for id, count := range tally.Words {
			m.words[id].Packed.Count[s] = lm.PackCount(count)
			if count > 0 {
				priors[id] += in.Prior[s] * count / total
			}
		}
		if lm.Source(s) == lm.Counts {
			shares[s] = m.estimateFromLists(tally)
		} else {
			shares[s] = m.estimateKneserNey(lm.Source(s), tally)
		}
	}
	for id := range m.words {
		w := &m.words[id]
		w.Packed.Prior = lm.PackProbability(priors[id])
		if in.RawLog != nil {
			w.Packed.Count[lm.Log] = lm.PackCount(in.RawLog[id])
		}
		if in.Flags != nil {
			w.Flags = in.Flags[id]
		}
		if in.Lists != nil && w.In(lm.Counts) {
			w.Lists = in.Lists[id]
		}
	}
	m.describeClasses(in)
	m.mergePairs(in, shares)
	return lm.New(m.words, weights, m.starts, m.pairs, m.private)
}

// describeClasses gives the ids that are not words the statistics that no text supplies.
func (m *builder) describeClasses(in Input) {
	// A boundary or a number is about one token in fifty. A word that a live rule adds is taken as a common one, so
	// that its typos find it.
	const classPrior, addedPrior, addedCount = 0.02, 2e-4, 30
	for _, id := range []uint32{lexicon.Boundary, lexicon.Number} {
		if m.words[id].Packed.Prior == 0 {
			m.words[id].Packed.Prior = lm.PackProbability(classPrior)
		}
	}
	added := &m.words[lexicon.Added]
	added.Packed.Prior = lm.PackProbability(addedPrior)
	for s, tally := range in.Tallies {
		if total := tally.Total(); total > 0 {
			added.Packed.Count[s], added.Packed.Continuation[s] = lm.PackCount(max(total*addedPrior, addedCount)),
				added.Packed.Prior
		}
	}
}

// estimateKneserNey fills one source's word statistics, and returns the discounted share of each of its pairs.
func (m *builder) estimateKneserNey(s lm.Source, tally Tally) []uint8 {
	discounts := estimateDiscounts(tally.Pairs)
	discount := func(count float64) float64 { return min(discounts[min(max(int(count), 1), 3)-1], count) }
	totals, freed, contexts := make([]float64, len(m.words)), make([]float64, len(m.words)), make([]float64, len(m.words))
	for _, pair := range tally.Pairs {
		first, second := pair.Words()
		totals[first] += pair.Count
		freed[first] += discount(pair.Count)
		contexts[second]++
	}
	for id := range m.words {
		w := &m.words[id]
		w.Packed.Backoff[s] = lm.PackProbability(1)
		if totals[id] > 0 {
			w.Packed.Backoff[s] = lm.PackProbability(freed[id] / totals[id])
		}
		if contexts[id] > 0 {
			w.Packed.Continuation[s] = lm.PackProbability(contexts[id] / float64(len(tally.Pairs)))
		}
	}
	shares := make([]uint8, len(tally.Pairs))
	for i, pair := range tally.Pairs {
		first, _ := pair.Words()
		shares[i] = lm.PackProbability((pair.Count - discount(pair.Count)) / totals[first])
	}
	return shares
}

// estimateDiscounts returns Chen and Goodman's discounts for counts of 1, 2, and 3 or more.
func estimateDiscounts(pairs []PairCount) [3]float64 {
	// Odd counts of counts, as of a catalog of near copies, must leave something both to a pair and to the back-off.
	const leastDiscount, leastLeft = 0.3, 0.1
	seen := [5]float64{0, 8, 3, 1.5, 1} // a little typical data steadies a tiny source
	for _, pair := range pairs {
		if pair.Count < 5 {
			seen[int(pair.Count)]++
		}
	}
	y := seen[1] / (seen[1] + 2*seen[2])
	var discounts [3]float64
	for i := range discounts {
		k := float64(i + 1)
		discounts[i] = min(max(k-(k+1)*y*seen[i+2]/seen[i+1], leastDiscount), k-leastLeft)
	}
	return discounts
}

// estimateFromLists does for count files what estimateKneserNey does for text. Such files are cut
// off at some count, and their words and pairs may be on different scales, so nothing can be read from
// their rare pairs. The share of a word's occurrences that its listed pairs do not cover backs off.
func (m *builder) estimateFromLists(tally Tally) []uint8 {
	const mostCovered = 0.85 // some probability is always left for the pairs that the file lacks
	covered := make([]float64, len(m.words))
	for _, pair := range tally.Pairs {
		first, _ := pair.Words()
		covered[first] += pair.Count
	}
	var ratios []float64
	for id, count := range tally.Words {
		if count > 0 && covered[id] > 0 {
			ratios = append(ratios, covered[id]/count)
		}
	}
	scale := 0.0
	if slices.Sort(ratios); len(ratios) > 0 {
		scale = ratios[len(ratios)*9/10]
	}
	totals, total := make([]float64, len(m.words)), tally.Total()
	for id := range m.words {
		w := &m.words[id]
		w.Packed.Backoff[lm.Counts] = lm.PackProbability(1)
		if covered[id] > 0 {
			totals[id] = max(covered[id], scale*tally.Count(uint32(id))) / mostCovered
			w.Packed.Backoff[lm.Counts] = lm.PackProbability(1 - covered[id]/totals[id])
		}
		if total > 0 {
			w.Packed.Continuation[lm.Counts] = lm.PackProbability(tally.Words[id] / total)
		}
	}
	shares := make([]uint8, len(tally.Pairs))
	for i, pair := range tally.Pairs {
		first, _ := pair.Words()
		shares[i] = lm.PackProbability(pair.Count / totals[first])
	}
	return shares
}

// mergePairs walks the sources' sorted pairs side by side, into one list.
func (m *builder) mergePairs(in Input, shares [lm.Sources][]uint8) {
	const none = ^uint64(0)
	tallies := in.Tallies
	var at [lm.Sources]int
	for {
		key := none
		for s, tally := range tallies {
			if at[s] < len(tally.Pairs) {
				key = min(key, tally.Pairs[at[s]].Key)
			}
		}
		if key == none {
			break
		}
		first, second := PairCount{Key: key}.Words()
		var packed [lm.Sources]uint8
		for s, tally := range tallies {
			if at[s] < len(tally.Pairs) && tally.Pairs[at[s]].Key == key {
				packed[s] = shares[s][at[s]]
				at[s]++
			}
		}
		if packed[lm.Catalog]|packed[lm.Reference]|packed[lm.Counts] == 0 && in.Public != nil && !in.Public(first, second) {
			m.private[key] = lm.NewPair(second, packed)
			continue
		}
		m.pairs = append(m.pairs, lm.NewPair(second, packed))
		m.starts[first+1]++
	}
	for id := range m.words {
		m.starts[id+1] += m.starts[id]
	}
}
