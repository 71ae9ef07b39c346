package train

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/fit"
)

const (
	// A loss is shared out between the gates of the searches, that of the edits, and the thinning of the index.
	searchShare, editShare, reachShare = 0.75, 0.22, 0.03
	// leastChoices is how many sure corrections the gates need to learn from. With fewer, a model gets none.
	leastChoices = 400
	// gatePrior draws the weights to 0, as by so many queries. So a search that was seldom seen stays open.
	gatePrior = 0.5
)

// fittedGates have their weights, and the yields from which their thresholds follow for any loss.
type fittedGates struct {
	*traces
	searchGates              map[string]candidates.Gate
	editGate                 candidates.Gate
	searchYields, editYields []yield
	// gain is that of all the traced choices.
	gain float64
}

// fit returns nil if the examples are too few.
func (l *traces) fit() *fittedGates {
	g := &fittedGates{traces: l, searchGates: map[string]candidates.Gate{}}
	var choices float64
	for _, edit := range l.edits {
		g.gain, choices = g.gain+edit.gain, choices+gainOf(edit.chance, true)
	}
	if choices < leastChoices {
		return nil
	}
	names := slices.Sorted(maps.Keys(l.searches))
	fitted, yields := make([]candidates.Gate, len(names)), make([][]yield, len(names))
	parallel.Each(len(names), func(i int) { fitted[i], yields[i] = fitGate(l.searches[names[i]]) })
	for i, name := range names {
		g.searchGates[name] = fitted[i]
	}
	g.searchYields = slices.Concat(yields...)
	g.editGate, g.editYields = fitGate(l.edits)
	return g
}

// shortcuts returns those that lose this share of the gain of the traced choices.
func (g *fittedGates) shortcuts(loss float64) (s shortcuts, err error) {
	// A search runs where its chance is high enough for its time, by one cutoff for all.
	cutoff := highestCutoff(g.searchYields, searchShare*loss*g.gain)
	searches, edits := map[string]candidates.Gate{}, g.editGate
	for name, gate := range g.searchGates {
		gate.Least = float32(cutoff + math.Log(g.searches[name][0].cost))
		searches[name] = gate
	}
	edits.Least = float32(highestCutoff(g.editYields, editShare*loss*g.gain))
	for kind, far := range g.far {
		s.reach[kind] = math.MaxUint8 - uint8(highestCutoff(far, reachShare*loss*g.gain))
	}
	s.gates, err = candidates.NewGates(searches, edits)
	return s, err
}

// fitGate returns the mean of two gates, each fitted to half of the examples, and the yields that each estimates for
// the other half. A gate knows its own few corrections by heart, and would seem to lose none.
func fitGate(list []gateExample) (mean candidates.Gate, yields []yield) {
	const halves = 2
	mean.Weights = make([]float32, len(list[0].inputs))
	for half := range halves {
		var inputs [][]float32
		var chances, counts []float64
		for _, l := range list {
			if l.half == half {
				inputs, chances, counts = append(inputs, l.inputs), append(chances, l.chance), append(counts, l.count)
			}
		}
		var gate candidates.Gate
		if len(inputs) > 0 {
			gate.Weights = fit.Logistic(inputs, chances, counts, gatePrior)
		}
		for i, weight := range gate.Weights {
			mean.Weights[i] += weight / halves
		}
		for _, l := range list {
			if l.half != half {
				yields = append(yields, yield{float64(gate.LogOdds(l.inputs)) - math.Log(l.cost), l.gain})
			}
		}
	}
	return mean, yields
}

// yield is the log odds of a correction for each unit of time that some work takes, and what the work adds to F1.
type yield struct{ rate, gain float64 }

// highestCutoff returns the highest rate under which the skipped work gains no more than loss.
func highestCutoff(yields []yield, loss float64) (cutoff float64) {
	slices.SortFunc(yields, func(a, b yield) int {
		return cmp.Or(cmp.Compare(a.rate, b.rate), cmp.Compare(a.gain, b.gain))
	})
	for _, b := range yields {
		cutoff, loss = b.rate, loss-b.gain
		if loss < 0 {
			break
		}
	}
	return cutoff
}
