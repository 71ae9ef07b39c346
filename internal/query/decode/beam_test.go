package decode

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// allScores lists the score of every set of arcs that do not overlap, from a slot onward.
func allScores(arcs []Arc, from int32) []float64 {
	scores := []float64{0}
	for _, arc := range arcs {
		if arc.First >= from {
			for _, rest := range allScores(arcs, arc.Last) {
				scores = append(scores, float64(arc.Score)+rest)
			}
		}
	}
	return scores
}

func TestBeamAgreesWithListingEveryPath(t *testing.T) {
	var beam Beam
	rapid.Check(t, func(t *rapid.T) {
		slots, width := rapid.Int32Range(0, 6).Draw(t, "slots"), rapid.IntRange(1, 12).Draw(t, "width")
		var arcs []Arc
		for first := range slots {
			// Quarters add up exactly, and often tie.
			for _, quarters := range rapid.SliceOfN(rapid.IntRange(-20, 20), 0, 3).Draw(t, "scores") {
				arcs = append(arcs, Arc{First: first, Last: rapid.Int32Range(first+1, min(first+3, slots)).Draw(t, "last"),
					Score: float32(quarters) / 4})
			}
		}
		want, total := allScores(arcs, 0), 0.0
		slices.Sort(want)
		slices.Reverse(want)
		for _, score := range want {
			total += math.Exp(score)
		}
		paths := beam.Search(int(slots), arcs, width)
		if len(paths) != min(width, len(want)) {
			t.Fatalf("got %d paths of %d", len(paths), len(want))
		}
		// The paths that hold an arc are all paths, less those of the other arcs.
		for i := range arcs {
			share := 1.0
			for _, score := range allScores(slices.Delete(slices.Clone(arcs), i, i+1), 0) {
				share -= math.Exp(score) / total
			}
			if got := beam.Marginal(i); math.Abs(got-share) > 1e-6 {
				t.Fatalf("arc %d has the probability %g, want %g", i, got, share)
			}
		}
		var seen [][]int
		for i, path := range paths {
			chosen := beam.Arcs(nil, path)
			var score float32
			for k, arc := range chosen {
				if score += arcs[arc].Score; k > 0 && arcs[chosen[k-1]].Last > arcs[arc].First {
					t.Fatalf("path %d overlaps itself: %v", i, chosen)
				}
			}
			if float64(path.Score) != want[i] || score != path.Score || len(chosen) != path.Arcs ||
				math.Abs(beam.Probability(path)-math.Exp(want[i])/total) > 1e-6 {
				t.Fatalf("path %d is %+v through %v, want the score %g", i, path, chosen, want[i])
			}
			if slices.ContainsFunc(seen, func(other []int) bool { return slices.Equal(other, chosen) }) {
				t.Fatalf("path %d is repeated", i)
			}
			seen = append(seen, chosen)
		}
	})
}
