package train

import (
	"math"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/sys/parallel"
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
	far []yield
}

// gainOf returns what an edit of this probability adds to F1, where a sure one adds 1. An even bet adds little, and a
// worse one is not taken, though it may be suggested.
func gainOf(probability float64) float64 {
	const breakEven, suggested = 0.4, 0.1
	return (1-suggested)*max(probability-breakEven, 0)/(1-breakEven) + suggested*probability*probability
}

// traceExamples decodes each example with a model that has not seen it. Each stands for its count of them.
func traceExamples(examples []*example, counts []float64, unseen []*models.Model) *traces {
	steps := make([][]decode.Traced, len(examples))
	parallel.For(len(examples), func(engine *decode.Engine, i int) {
		steps[i] = []decode.Traced{engine.Trace(unseen[i], examples[i].Query)}
		if correction := steps[i][0].Correction; correction != "" {
			steps[i] = append(steps[i], engine.Trace(unseen[i], correction))
		}
	})
	// Synthetic typos are easier than real ones, so where there are both they count for little in what is lost.
	const leastWeight = 0.1
	all := &traces{searches: map[string][]gateExample{}}
	for i, x := range examples {
		for _, step := range steps[i] {
			all.add(step, counts[i]*max(x.Trust, leastWeight), gateExample{count: counts[i], half: i % 2})
		}
	}
	return all
}

// add files the examples of a step. They are like the given one, and their gain is multiplied by weight.
func (l *traces) add(step decode.Traced, weight float64, like gateExample) {
	// A search's gate learns a little from the unlikely edits too, which are many.
	const listed = 0.1
	bySerial := map[int32]decode.TracedEdit{}
	for _, e := range step.Edits {
		bySerial[e.Serial] = e
		l.edits = append(l.edits, gateExample{e.Inputs, e.Probability, weight * gainOf(e.Probability), 1, like.count,
			like.half})
	}
	for _, search := range step.Searches {
		var gain, chance float64
		for _, serial := range search.Found {
			e := bySerial[serial]
			gain, chance = gain+gainOf(e.Probability), chance+listed*e.Probability
			if search.Gate == candidates.FarSearch && e.Probability > 0 {
				l.far = append(l.far, yield{math.MaxUint8 - float64(e.Rarity), weight * gainOf(e.Probability)})
			}
		}
		example := gateExample{search.Inputs, min(gain+chance, 1), weight * gain, search.Cost, like.count, like.half}
		l.searches[search.Gate] = append(l.searches[search.Gate], example)
	}
}
