package train

import (
	"math"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/models"
)

// gateExample is one question to a gate, and what came of the work.
type gateExample struct {
	inputs []float32
	// chance is what the gate should estimate. If it says no, gain is lost and cost is saved.
	chance, gain, cost float64
	// count is how many like it the example stands for, and half is 0 or 1, by its query.
	count float64
	half  int
}

// traces holds the gates' examples, from queries that were decoded with no work skipped.
type traces struct {
	searches map[string][]gateExample
	edits    []gateExample
	// far holds a yield for each edit that the search for two edits was the first to find. The commoner its word, the
	// higher its rate.
	far [len(general.Reach{})][]yield
}

// gainOf returns what an edit of this probability adds to F1, where a sure one adds 1. An even bet adds little, and a
// worse or a wrong one nothing, though it may be suggested, or keep a rival from being taken.
func gainOf(probability float64, right bool) float64 {
	const breakEven, suggested = 0.4, 0.2
	gain := suggested * probability * probability
	if right {
		gain += (1 - suggested) * max(probability-breakEven, 0) / (1 - breakEven)
	}
	return gain
}

// tracedStep is a step with whether each of its edits is right.
type tracedStep struct {
	decode.Traced
	right     []bool
	reachKind int
}

func traceStep(engine *decode.Engine, m *models.Model, x *example, query string) tracedStep {
	step := tracedStep{Traced: engine.Trace(m, query), reachKind: general.ReachKind(m.Dictionary)}
	judged := example{Query: query, Accepted: x.Accepted}
	for _, e := range step.Edits {
		judged.Edits = append(judged.Edits, edit{Change: e.Change})
	}
	judged.label(m.Dictionary.Pack.HyphensMatter)
	for i := range step.Edits {
		// Where a label may have passed a typo, the ranker is believed.
		step.right = append(step.right, judged.Edits[i].Right || x.doubt() >= likelyMistaken)
	}
	return step
}

// traceExamples decodes each example with a model that has not seen it. Each stands for its count of them.
func traceExamples(examples []*example, counts []float64, unseen []*models.Model) *traces {
	steps := make([][]tracedStep, len(examples))
	parallel.For(len(examples), func(engine *decode.Engine, i int) {
		steps[i] = []tracedStep{traceStep(engine, unseen[i], examples[i], examples[i].Query)}
		if correction := steps[i][0].Correction; correction != "" {
			steps[i] = append(steps[i], traceStep(engine, unseen[i], examples[i], correction))
		}
	})
	// Synthetic typos are unlike real ones, so where there are both they count for little.
	const leastWeight = 0.1
	all := &traces{searches: map[string][]gateExample{}}
	for i, x := range examples {
		for _, step := range steps[i] {
			all.add(step, gateExample{count: counts[i] * max(x.Trust, leastWeight), half: i % 2})
		}
	}
	return all
}

// add files the examples of a step. They have the count and the half of the given one.
func (l *traces) add(step tracedStep, like gateExample) {
	// A search's gate learns a little from the unlikely edits too, which are many.
	const listed = 0.02
	places, gains := map[int32]int{}, make([]float64, len(step.Edits))
	for i, e := range step.Edits {
		places[e.Serial], gains[i] = i, gainOf(e.Probability, step.right[i])
		l.edits = append(l.edits, gateExample{e.Inputs, e.Probability, like.count * gains[i], 1, like.count, like.half})
	}
	for _, search := range step.Searches {
		var gain, chance float64
		for _, serial := range search.Found {
			i, kept := places[serial]
			if !kept {
				continue
			}
			gain, chance = gain+gains[i], chance+listed*step.Edits[i].Probability
			if search.Gate == candidates.FarSearch {
				far := &l.far[step.reachKind]
				*far = append(*far, yield{math.MaxUint8 - float64(step.Edits[i].Rarity), like.count * gains[i]})
			}
		}
		example := gateExample{search.Inputs, min(gain+chance, 1), like.count * gain, search.Cost, like.count, like.half}
		l.searches[search.Gate] = append(l.searches[search.Gate], example)
	}
}
