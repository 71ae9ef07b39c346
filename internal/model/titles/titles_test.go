package titles_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spellrank/spellrank/internal/model/titles"
)

func titleOf(words []string) titles.Title {
	t := titles.Title{Text: []byte(strings.Join(words, " "))}
	for i, word := range words {
		start := len(t.Key) + i
		t.Key = append(t.Key, word...)
		t.Words = append(t.Words, titles.Word{Start: uint8(start), End: uint8(start + len(word)), KeyEnd: uint8(len(t.Key))})
	}
	return t
}

func TestAgreesWithAScan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		all := rapid.SliceOfN(rapid.SliceOfN(rapid.StringMatching(`[ab]{1,3}`), 1, 4), 1, 60).Draw(t, "titles")
		key, count := rapid.StringMatching(`[ab]{1,4}`).Draw(t, "key"), rapid.IntRange(1, 20).Draw(t, "count")
		var builder titles.Builder
		var weights []float64
		var total float64
		starting := 0
		for _, words := range all {
			weight := float64(rapid.SampledFrom([]int{1, 2, 500}).Draw(t, "weight"))
			builder.Add(titleOf(words), weight)
			for i := range words {
				if strings.HasPrefix(strings.Join(words[i:], ""), key) {
					weights, total, starting = append(weights, weight), total+weight, starting+1-min(i, 1)
				}
			}
		}
		index := builder.Build()
		r := index.Find([]byte(key))
		if index.Validate() != nil || r.Len() != len(weights) || math.Abs(float64(index.Weight(r))-total) > 0.01*total ||
			r.Len() > 0 && index.Starting(r).Len() != starting {
			t.Fatalf("got %+v of weight %g, want %d places of weight %g", r, index.Weight(r), len(weights), total)
		}
		sample := index.Sample(nil, r, count)
		heavy := len(slices.DeleteFunc(weights, func(weight float64) bool { return weight < 500 || weight <= total/float64(count) }))
		for _, m := range sample {
			if !strings.HasPrefix(string(m.Key[m.KeyStart(m.Word):]), key) {
				t.Fatalf("word %d of %q does not match", m.Word, m.Text)
			}
			if m.Weight > 400 {
				heavy--
			}
		}
		if heavy > 0 || len(sample) > count || r.Len() <= count && len(sample) != r.Len() {
			t.Fatalf("%d of %d places were sampled, and %d heavy ones missed", len(sample), r.Len(), heavy)
		}
	})
}

func TestProseIsLeftOut(t *testing.T) {
	var builder titles.Builder
	builder.Add(titleOf(slices.Repeat([]string{"word"}, 60)), 1)
	if index := builder.Build(); index.Len() != 0 || index.Find([]byte("word")).Len() != 0 {
		t.Errorf("got %d titles", index.Len())
	}
}
