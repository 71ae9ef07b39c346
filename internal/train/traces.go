package train

import (
	"math"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/models"
)

// lesson is one question to a gate, and what came of the work.
type lesson struct {
	inputs []float32
	// chance is what the gate should estimate. If it says no, worth is lost and cost is saved.
	chance, worth, cost float64
	// count is how many like it the lesson stands for, and half is 0 or 1, by its query.
	count float64
	half  int
}

// lessons is what queries teach that are decoded with no work spared.
type lessons struct {
	searches map[string][]lesson
	edits    []lesson
	// far holds a bid for each edit that the search for two edits was the first to find. The commoner its word, the more
	// it offers.
	far []bid
}

// worthOf returns what an edit of this probability adds to F1, where a sure one adds 1. An even bet adds little, and a
// worse one is not taken, though it may be suggested.
func worthOf(probability float64) float64 {
	const breakEven, suggested = 0.4, 0.1
	return (1-suggested)*max(probability-breakEven, 0)/(1-breakEven) + suggested*probability*probability
}

// traceExamples decodes each example with a model that has not seen it. Each stands for its count of them.
func traceExamples(examples []*example, counts []float64, unseen []*models.Model) *lessons {
	steps := make([][]decode.Traced, len(examples))
	parallel.For(len(examples), func(engine *decode.Engine, i int) {
		steps[i] = []decode.Traced{engine.Trace(unseen[i], examples[i].Query)}
		if correction := steps[i][0].Correction; correction != "" {
			steps[i] = append(steps[i], engine.Trace(unseen[i], correction))
		}
	})
	// Synthetic typos are easier than real ones, so where there are both they have little say in what is lost.
	const leastSay = 0.1
	all := &lessons{searches: map[string][]lesson{}}
	for i, x := range examples {
		for _, step := range steps[i] {
			all.add(step, counts[i]*max(x.Trust, leastSay), lesson{count: counts[i], half: i % 2})
		}
	}
	return all
}

// add files the lessons of a step. They are like the given one, and their worth is multiplied by say.
func (l *lessons) add(step decode.Traced, say float64, like lesson) {
	// A search's gate learns a little from the unlikely edits too, which are many.
	const listed = 0.1
	bySerial := map[int32]decode.TracedEdit{}
	for _, e := range step.Edits {
		bySerial[e.Serial] = e
		l.edits = append(l.edits, lesson{e.Inputs, e.Probability, say * worthOf(e.Probability), 1, like.count, like.half})
	}
	for _, search := range step.Searches {
		var worth, chance float64
		for _, serial := range search.Found {
			e := bySerial[serial]
			worth, chance = worth+worthOf(e.Probability), chance+listed*e.Probability
			if search.Gate == candidates.FarSearch && e.Probability > 0 {
				l.far = append(l.far, bid{math.MaxUint8 - float64(e.Rarity), say * worthOf(e.Probability)})
			}
		}
		taught := lesson{search.Inputs, min(worth+chance, 1), say * worth, search.Cost, like.count, like.half}
		l.searches[search.Gate] = append(l.searches[search.Gate], taught)
	}
}
