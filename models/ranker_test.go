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
	policy := models.Policy{Confidence: models.PlainConfidence, Correct: 0.8}
	for edits := range 3 {
		if got := policy.Believe(models.Evidence{Probability: 0.3, Edits: edits, Words: 4, Unknown: 1}); math.Abs(
			got-0.3) > 1e-9 {
			t.Errorf("%d edits: plain confidence is %g", edits, got)
		}
	}
	// The fifth and the seventh weight are those of further edits and of further words, which one edit is not judged by.
	policy.Confidence[2], policy.Confidence[4], policy.Confidence[6] = math.Log(3), 5, 5
	if got := policy.BelieveEdit(0.5); math.Abs(got-0.75) > 1e-9 {
		t.Errorf("even odds times 3 give %g", got)
	}
}

func TestTreesAddTheirRegressionAndStoreIt(t *testing.T) {
	m, err := models.Read("testdata/v1-lambdamart-plain.spellrank")
	if err != nil {
		t.Fatal(err)
	}
	row := make([]float32, len(m.Features))
	row[0], row[9] = 1, 3
	judge := func(r models.Ranker) (score, explained float64) {
		scores, parts := make([]float32, 1), make([]float64, len(row))
		r.Score(row, scores)
		r.Explain(row, parts)
		for _, part := range parts {
			explained += part
		}
		return float64(scores[0]), explained
	}
	trees := m.Ranker.(*models.Trees)
	trees.Linear = nil
	alone, _ := judge(trees)
	trees.Linear = &models.Linear{Kinds: []int{0}, Terms: [][]models.Term{{{Column: 9, Weight: 2, Knot: 1, Bend: 1}}}}
	trees.Linear.Scale(0.5)
	stored, err := models.Load("blend", encode(t, m, false))
	if err != nil {
		t.Fatal(err)
	}
	if score, explained := judge(stored.Ranker); math.Abs(score-alone-(2*3+2)*0.5) > 1e-5 ||
		math.Abs(explained-score) > 1e-4 {
		t.Errorf("the trees give %g; blended, %g, explained as %g", alone, score, explained)
	}
}
