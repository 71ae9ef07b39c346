// Package word2vec learns the word vectors that package embed serves.
package word2vec

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/embed"
)

// Corpus is sentences of word ids, back to back.
type Corpus struct {
	Words []uint32
	// Ends gives, for each sentence, the index in Words just past it.
	Ends []int32
}

func (c Corpus) sentence(i int) []uint32 {
	if i == 0 {
		return c.Words[:c.Ends[0]]
	}
	return c.Words[c.Ends[i-1]:c.Ends[i]]
}

// eachInCompany visits each use of a word beside others.
func (c Corpus) eachInCompany(visit func(word uint32)) {
	for i := range c.Ends {
		if sentence := c.sentence(i); len(sentence) > 1 {
			for _, word := range sentence {
				visit(word)
			}
		}
	}
}

const (
	// minCount leaves out words seen once, whose vector would only echo one sentence.
	minCount = 2
	// maxWords is the most words that get a vector: the most frequent ones. Rarer words would be met too seldom.
	maxWords = 100_000
	// maxPairs of words take a few seconds on one core. Of a corpus too large for one pass, an even sample is read.
	maxPairs = 8_000_000
	// maxPasses stops a small corpus from being learnt by heart.
	maxPasses = 20
)

// Train learns vectors for the word ids below words, by skip-gram with negative sampling. It trains on each stage in
// turn, going on from the vectors of the one before. The same input and seed give the same vectors, bit for bit.
func Train(words int, seed uint64, stages ...Corpus) embed.Vectors {
	return train(words, seed, stages, maxPairs)
}

func train(words int, seed uint64, stages []Corpus, budget float64) embed.Vectors {
	rows, rowCount := assignRows(stages, words)
	samplers := make([]*sampler, len(stages))
	var pairs float64
	for i, corpus := range stages {
		samplers[i] = newSampler(corpus, rows, rowCount)
		pairs += samplers[i].pairs
	}
	net := newNetwork(rowCount, seed)
	for _, s := range samplers {
		net.train(s, min(budget/max(pairs, 1), maxPasses))
	}
	return net.vectors(rows)
}

// assignRows gives a row to each word that is frequent enough, and -1 to the others.
func assignRows(stages []Corpus, words int) (rows []int32, rowCount int) {
	counts, least := make([]int, words), minCount
	for _, corpus := range stages {
		corpus.eachInCompany(func(word uint32) { counts[word]++ })
	}
	if words > maxWords {
		least = max(least, slices.Sorted(slices.Values(counts))[words-maxWords-1]+1)
	}
	rows = slices.Repeat([]int32{-1}, words)
	for word, count := range counts {
		if count >= least {
			rows[word] = int32(rowCount)
			rowCount++
		}
	}
	return rows, rowCount
}

// vectors turns the network into the stored table. Words that training never met get no vector.
//
// Input vectors are close for words that replace each other; adding the output vectors also draws
// together words that occur together. Taking off the mean removes a direction that all words share.
// With a shop catalog, the right word of a query fits the others better than a word one edit away
// in 71.6% of cases by input vectors, 85.8% by sums, and 86.5% by sums less the mean.
func (n *network) vectors(rows []int32) embed.Vectors {
	var v embed.Vectors
	var mean vector
	var met float32
	for row := range n.input {
		addScaled(&n.input[row], &n.output[row], 1)
		if n.met[row] {
			addScaled(&mean, &n.input[row], 1)
			met++
		}
	}
	for word, row := range rows {
		if row < 0 || !n.met[row] {
			continue
		}
		x := &n.input[row]
		addScaled(x, &mean, -1/met)
		length := math.Sqrt(float64(dot(x, x)))
		if length == 0 {
			continue
		}
		v.Rows.Add(uint32(word))
		for _, value := range x {
			v.Data = append(v.Data, int8(math.Round(float64(value)*embed.Unit/length)))
		}
	}
	return v
}
