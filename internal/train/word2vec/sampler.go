package word2vec

import "math"

const (
	// window is the farthest that a word's context reaches on either side.
	window = 5
	// frequentShare is the share of a corpus above which a word is thinned out.
	frequentShare = 1e-3
	// minFrequent keeps thinning from emptying a small corpus, where every word has a large share.
	minFrequent = 10
	// noisePerRow is the mean number of entries that a word has in the table of negative samples.
	noisePerRow = 8
)

// sampler draws the training examples of one stage.
type sampler struct {
	corpus Corpus
	rows   []int32   // by word id
	keep   []float32 // by row: the chance that an occurrence survives thinning
	noise  []int32   // rows, each repeated in proportion to its count to the power 0.75
	pairs  float64   // about how many one pass gives
}

func newSampler(corpus Corpus, rows []int32, rowCount int) *sampler {
	s := &sampler{corpus: corpus, rows: rows, keep: make([]float32, rowCount)}
	counts := make([]float64, rowCount)
	var total float64
	corpus.eachInCompany(func(word uint32) {
		if row := rows[word]; row >= 0 {
			counts[row]++
			total++
		}
	})
	frequent := max(frequentShare*total, minFrequent)
	for row, count := range counts {
		rarity := frequent / max(count, 1)
		s.keep[row] = float32(min(1, math.Sqrt(rarity)+rarity))
	}
	s.noise = noiseTable(counts)
	s.pairs = s.countPairs()
	return s
}

func noiseTable(counts []float64) []int32 {
	weight := func(count float64) float64 { return math.Sqrt(count * math.Sqrt(count)) }
	var total, sum float64
	for _, count := range counts {
		total += weight(count)
	}
	size := noisePerRow * len(counts)
	table := make([]int32, 0, size)
	for row, count := range counts {
		sum += weight(count)
		for float64(len(table))*total < sum*float64(size) {
			table = append(table, int32(row))
		}
	}
	return table
}

// thin appends to dst the rows of the words of sentence that survive.
func (s *sampler) thin(dst []int32, sentence []uint32, r *random) []int32 {
	for _, word := range sentence {
		if row := s.rows[word]; row >= 0 && r.fraction() < s.keep[row] {
			dst = append(dst, row)
		}
	}
	return dst
}

// countPairs estimates the pairs of a pass by thinning the corpus once.
func (s *sampler) countPairs() float64 {
	var r random
	var kept []int32
	weighted := 0
	for i := range s.corpus.Ends {
		kept = s.thin(kept[:0], s.corpus.sentence(i), &r)
		for gap := 1; gap <= window && gap < len(kept); gap++ {
			weighted += 2 * (len(kept) - gap) * (window - gap + 1) // the reach is drawn from 1 to window
		}
	}
	return float64(weighted) / window
}

// random is the SplitMix64 generator, which is small enough to inline in the training loop.
type random uint64

func (r *random) next() uint64 {
	*r += 0x9E3779B97F4A7C15
	x := uint64(*r)
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

// below returns a number from 0 to n-1, for n under 2³².
func (r *random) below(n int) int { return int(r.next() >> 32 * uint64(n) >> 32) }

// fraction returns a number from 0 up to 1.
func (r *random) fraction() float32 { return float32(r.next()>>40) / (1 << 24) }
