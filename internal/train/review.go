package train

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/train/fit"
)

// labelNoise passes a few more typos than the 9% that a second reading found in a shop's labels, as that measures best.
// It is not estimated from the user's labels: a ranker learns their habits, and then sees a third of their mistakes.
var labelNoise = fit.Noise{Passed: 0.12, Wrong: 0.0002}

// fittingNoise allows for many more wrong edits than there are, so that the hardest typos do not bend the line either.
var fittingNoise = fit.Noise{Passed: labelNoise.Passed, Wrong: 0.005}

const (
	// leastToReview is how many labelled typos a ranker needs before its word counts against a label's.
	leastToReview = 200
	// likelyMistaken is the doubt from which a label counts as doubted, and vouches for nothing.
	likelyMistaken = 0.5
)

// doubt is what a ranker that has not seen a label makes of it, in one group of edits.
type doubt struct {
	// chance is the probability that the label is mistaken.
	chance float64
	// passed is true where the label leaves the word as typed.
	passed bool
}

func worthReview(groups []fit.Group) bool {
	typos := 0
	for _, group := range groups {
		if group.Fallible && slices.Contains(group.Right, true) {
			typos++
		}
	}
	return typos >= leastToReview
}

// canDoubt is false where the label changes the word to something that is no candidate: the ranker cannot weigh that.
func (x *example) canDoubt(edits []int) bool {
	return x.fallible && slices.ContainsFunc(edits, func(k int) bool {
		return x.Edits[k].Right || !x.Edits[k].relabelled
	})
}

// review weighs the label of an example against its held-out scores.
func (x *example) review() {
	if !x.fallible {
		return
	}
	x.eachGroup(func(edits []int) {
		scores, right := make([]float32, len(edits)), make([]bool, len(edits))
		for i, k := range edits {
			scores[i], right[i] = x.scores[k], x.Edits[k].Right
		}
		var d doubt
		if x.canDoubt(edits) {
			d = doubt{chance: labelNoise.Doubt(scores, right), passed: !slices.Contains(right, true)}
		}
		x.doubts = append(x.doubts, d)
	})
}

// doubt returns the probability that the label is mistaken, where that is greatest.
func (x *example) doubt() (chance float64) {
	for _, d := range x.doubts {
		chance = max(chance, d.chance)
	}
	return chance
}

func countDoubted(examples []*example) (count int) {
	for _, x := range examples {
		if x.doubt() >= likelyMistaken {
			count++
		}
	}
	return count
}

// believed returns copies of the examples whose weight in calibration is cut by the doubt of their labels.
func believed(examples []*example) []*example {
	const steps = 10 // tuning sums its tallies for each distinct weight
	copies := make([]*example, len(examples))
	for i, x := range examples {
		c := *x
		c.Trust *= math.Round(steps*(1-x.doubt())) / steps
		copies[i] = &c
	}
	return copies
}

// withoutPassedTypos returns the final dictionary, less the answers that likely hold a typo. They would vouch for it.
func (p *Prepared) withoutPassedTypos(examples []*example) *dictionary.Dictionary {
	passed := map[string]bool{}
	for _, x := range examples {
		if slices.ContainsFunc(x.doubts, func(d doubt) bool { return d.passed && d.chance >= likelyMistaken }) {
			passed[x.Query] = true
		}
	}
	if len(passed) == 0 {
		return p.final
	}
	view := p.finalView
	view.Pairs = slices.DeleteFunc(slices.Clone(view.Pairs), func(pair input.Pair) bool {
		return passed[pair.Query] && pair.Fallible()
	})
	return p.base.Dictionary(view)
}
