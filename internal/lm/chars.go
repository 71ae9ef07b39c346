package lm

import (
	"iter"

	"github.com/spellrank/spellrank/internal/table"
)

// Chars is a character 4-gram model of word spellings, with Witten-Bell smoothing.
// It tells an unseen name, which is spelt like a word, from a slip of the finger, which is not.
type Chars struct {
	// Table maps an n-gram to its backoff weight above its probability, both quantised.
	Table table.Table
}

const (
	charOrder      = 4
	wordEdge       = 0x01
	unseenCharProb = 1e-5
)

// gramKey is the key of the last n codes of history, which holds the newest in its lowest byte.
func gramKey(history uint64, n int) uint64 {
	return table.Mix(history&(1<<(8*n)-1) | uint64(n)<<56)
}

// Score returns the log probability of word, and that of its least expected letter.
func (c Chars) Score(word []byte) (total, worst float32) {
	history := uint64(wordEdge)
	for i := 0; i <= len(word); i++ {
		history = history<<8 | charAt(word, i)
		p := float32(1)
		for n := min(i+2, charOrder); ; n-- {
			if n == 0 {
				p *= unseenCharProb
				break
			}
			if value, ok := c.Table.Get(gramKey(history, n)); ok && uint8(value) != 0 {
				p *= probabilities[uint8(value)]
				break
			}
			if value, ok := c.Table.Get(gramKey(history>>8, n-1)); ok && uint8(value>>8) != 0 {
				p *= probabilities[uint8(value>>8)]
			}
		}
		logP := Ln(p)
		total, worst = total+logP, min(worst, logP)
	}
	return total, worst
}

func charAt(word []byte, i int) uint64 {
	if i == len(word) {
		return wordEdge
	}
	return uint64(word[i])
}

// BuildChars learns from each distinct word once: unseen words are spelt like rare words, not like frequent ones.
func BuildChars(words iter.Seq[[]byte]) Chars {
	type context struct{ total, kinds float64 }
	var counts [charOrder + 1]map[uint64]float64
	var contexts [charOrder + 1]map[uint64]context
	for n := range counts {
		counts[n], contexts[n] = map[uint64]float64{}, map[uint64]context{}
	}
	for word := range words {
		history := uint64(wordEdge)
		for i := 0; i <= len(word); i++ {
			history = history<<8 | charAt(word, i)
			for n := min(i+2, charOrder); n > 0; n-- {
				counts[n][history&(1<<(8*n)-1)]++
			}
		}
	}
	entries := map[uint64]uint64{}
	for n := 1; n <= charOrder; n++ {
		for gram, count := range counts[n] {
			before := contexts[n][gram>>8]
			contexts[n][gram>>8] = context{before.total + count, before.kinds + 1}
		}
		// Counts become probabilities in place, for the next order to interpolate with.
		for gram, count := range counts[n] {
			lower, before := unseenCharProb, contexts[n][gram>>8]
			if n > 1 {
				lower = counts[n-1][gram&(1<<(8*(n-1))-1)]
			}
			counts[n][gram] = (count + before.kinds*lower) / (before.total + before.kinds)
			entries[gramKey(gram, n)] |= uint64(packProbability(counts[n][gram]))
		}
		for gram, before := range contexts[n] {
			entries[gramKey(gram, n-1)] |= uint64(packProbability(before.kinds/(before.total+before.kinds))) << 8
		}
	}
	return Chars{table.New(entries)}
}
