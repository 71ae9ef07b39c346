package train

import (
	"slices"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/models"
)

// A loss is the percentage of a model's corrections that its gates may lose.
const (
	// What a loss costs in F1 differs tenfold between sites: on some, the corrections that are hardest to find are also
	// the least sure. So labels measure it at trialLoss, where it stands out from chance, and the loss is set to cost
	// gateCost points, within leastLoss and mostLoss.
	trialLoss, gateCost, leastLoss, mostLoss = 2.0, 0.25, 0.4, 1.4
	// With fewer than enoughLabels pairs it is fewLabelsLoss: synthetic typos are found more easily than real ones.
	enoughLabels, fewLabelsLoss = 5000, 0.2
	// mostTraced and mostTracedWords bound the held-out queries that the gates learn from, where the trie search is no
	// wider than cheapWidth. A wider one is slow, and gets as many times fewer, down to a part in mostSlowdown.
	mostTraced, mostTracedWords = 40_000, 160_000
	cheapWidth, mostSlowdown    = 16, 3
)

// shortcuts spare a model the work that seldom changes an answer.
type shortcuts struct {
	gates *candidates.Gates
	reach general.Reach
}

// chooseShortcuts learns them from the examples that the rankers have not seen.
func (p *Prepared) chooseShortcuts(header models.Header, r rankers, o Options) (shortcuts, error) {
	// A skipped search also hides rivals, which makes the ranker a little bolder with unknown words. In a language that
	// makes compounds freely, or that takes a Hunspell dictionary to know, many of those are right.
	openVocabulary := p.final.HasHunspell() || len(p.final.Pack.Links) > 0
	if openVocabulary && o.GateLoss == 0 {
		return shortcuts{}, nil
	}
	o.Progress.Stage("learning what work to spare", 0)
	heldOut := slices.DeleteFunc(slices.Clone(p.examples), func(x *example) bool { return r.unseen[x.fold] == nil })
	traced, counts := sampleToTrace(heldOut, min(max(p.settings.SearchWidth/cheapWidth, 1), mostSlowdown))
	unseen, err := p.unseenModels(header, r, traced)
	if err != nil {
		return shortcuts{}, err
	}
	gates := traceExamples(traced, counts, unseen).fit()
	if gates == nil {
		return shortcuts{}, nil
	}
	loss := o.GateLoss
	if loss == 0 {
		if loss, err = p.affordableLoss(header, r, gates); err != nil {
			return shortcuts{}, err
		}
	}
	return gates.shortcuts(loss / 100)
}

// affordableLoss takes the cost in F1 to grow evenly with the loss.
func (p *Prepared) affordableLoss(header models.Header, r rankers, gates *fittedGates) (float64, error) {
	if p.record.LabelledPairs < enoughLabels {
		return fewLabelsLoss, nil
	}
	trial, err := gates.shortcuts(trialLoss / 100)
	if err != nil {
		return 0, err
	}
	heldOut := thinned(p.measurable(r, false), mostMeasured)
	header.Decoder = models.Decoder{Kind: models.FixedPoint}
	without, err := p.measure(header, r, heldOut)
	if err != nil {
		return 0, err
	}
	header.Gates = trial.gates
	with, err := p.measure(header, r, heldOut)
	return min(max(trialLoss*gateCost/max(without.F1-with.F1, gateCost), leastLoss), mostLoss), err
}

// sampleToTrace gives half its room to the examples with a likely edit, which teach the most and may be few.
// It returns how many examples each stands for.
func sampleToTrace(examples []*example, slowdown int) (sample []*example, counts []float64) {
	const likely = -1 // in log odds
	var strata [2][]*example
	for _, x := range examples {
		if len(x.scores) > 0 && slices.Max(x.scores) > likely {
			strata[0] = append(strata[0], x)
		} else {
			strata[1] = append(strata[1], x)
		}
	}
	for _, stratum := range strata {
		kept := thinned(stratum, min(mostTraced, mostTracedWords*len(stratum)/countWords(stratum)+1)/slowdown/2)
		for _, x := range kept {
			sample, counts = append(sample, x), append(counts, float64(len(stratum))/float64(len(kept)))
		}
	}
	return sample, counts
}
