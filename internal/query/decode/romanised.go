package decode

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/query/text"
)

// suggestRomanised puts the query's reading in the language's own script first, if that is likelier than all the other
// candidates together. It is only ever suggested: whoever types Latin letters may want just those.
func (e *Engine) suggestRomanised(r *Request, step *Step, edits []text.Edit, odds float64, best Path) {
	others := float64(best.Score) - math.Log(e.beam.Probability(best))
	share := 1 / (1 + math.Exp(others-odds))
	// Several words may be written alike, and only the likeliest was weighed.
	const surest = 0.95
	confidence := min(share, surest)
	if !(odds > others) {
		return
	}
	change := Candidate{Text: text.Apply(e.lattice.Query, edits), Edits: edits, Probability: share,
		confidence: confidence}
	if r.Explain {
		e.explain(&change, nil)
	}
	change.charge(r, chargeRomanised, odds)
	step.Action, step.Change, step.Confidence, step.ChangeConfidence = Suggest, change, confidence, confidence
	if confidence < r.policy(e.model).Suggest {
		step.Action, step.Change, step.ChangeConfidence = Keep, Candidate{}, 0
	}
	for i := range step.Candidates {
		step.Candidates[i].Probability *= 1 - share
		step.Candidates[i].confidence *= 1 - share
	}
	step.Candidates = slices.Insert(step.Candidates, 0, change)[:min(len(step.Candidates)+1, r.Top)]
}
