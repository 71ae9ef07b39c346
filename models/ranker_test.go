package models_test

import (
	"math"
	"slices"
	"testing"

	"github.com/spellrank/spellrank/models"
)

func TestLinearByHand(t *testing.T) {
	linear := &models.Linear{Kinds: []int{0, 1}, Terms: [][]models.Term{
		{{Column: 0, Weight: -1}, {Column: 2, Weight: 2, Knot: 3, Bend: -1.5}},
		{{Column: 2, Weight: 0.5}},
	}}
	scores, parts := make([]float32, 3), make([]float64, 3)
	linear.Score([]float32{1, 0, 2, 1, 0, 5, 0, 1, 5}, scores)
	linear.Explain([]float32{1, 0, 5}, parts)
	if !slices.Equal(scores, []float32{-1 + 4, -1 + 10 - 3, 2.5}) || !slices.Equal(parts, []float64{-1, 0, 7}) {
		t.Errorf("got %v and %v", scores, parts)
	}
}

func TestPolicy(t *testing.T) {
	policy := models.Policy{Confidence: models.PlainConfidence, Correct: 0.8, Leniency: 1}
	for edits := range 3 {
		if got := policy.Believe(models.Evidence{Probability: 0.3, Edits: edits, Words: 4, Unknown: 1}); math.Abs(got-0.3) > 1e-9 {
			t.Errorf("%d edits: plain confidence is %g", edits, got)
		}
	}
	for _, row := range []struct {
		confidence float64
		edits      int
		want       bool
	}{{1, 0, false}, {0.8, 1, true}, {0.79, 1, false}, {0.65, 2, true}, {0.63, 2, false}} {
		if got := policy.Corrects(row.confidence, row.edits); got != row.want {
			t.Errorf("%+v: got %t", row, got)
		}
	}
}
