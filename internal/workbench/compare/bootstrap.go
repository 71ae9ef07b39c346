// Package compare tells whether one model does better than another on the same pairs, or only luckier,
// and what it would change for the searches of a log.
package compare

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/assess"
)

// The names of the measures, as in eval's JSON.
const (
	F1          = "f1"
	WordF1      = "word_f1"
	Precision   = "precision"
	Recall      = "recall"
	FalseAlarms = "false_alarms"
	Accuracy    = "accuracy"
)

// DefaultBootstrap is what `trainer compare` uses unless told otherwise.
var DefaultBootstrap = Bootstrap{Resamples: 2000, Level: 95, Seed: 1}

var measures = []struct {
	name, title string
	of          func(eval.Scores) float64
}{
	{F1, "F1", func(s eval.Scores) float64 { return s.F1 }},
	{WordF1, "F1 by word", func(s eval.Scores) float64 { return s.WordF1 }},
	{Precision, "precision", func(s eval.Scores) float64 { return s.Precision }},
	{Recall, "recall", func(s eval.Scores) float64 { return s.Recall }},
	{FalseAlarms, "false alarms", func(s eval.Scores) float64 { return s.FalseAlarms }},
	{Accuracy, "accuracy", func(s eval.Scores) float64 { return s.Accuracy }},
}

// Bootstrap says how intervals are estimated.
type Bootstrap struct {
	Resamples int     `json:"resamples" default:"2000" range:"100,1e6" placeholder:"N" help:"Bootstrap resamples. Default: 2000."`
	Level     float64 `json:"level" default:"95" range:"50,99.999" placeholder:"PERCENT" help:"Confidence of the intervals. Default: 95."`
	Seed      uint64  `json:"seed" default:"1" help:"The same seed gives the same intervals."`
}

// Difference is one measure of both models, in percent. Low and High bound Change.
type Difference struct {
	Old    float64 `json:"old"`
	New    float64 `json:"new"`
	Change float64 `json:"change"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
}

// Differences returns each measure by name, with its percentile interval. Both lists must be of the same pairs, and not
// empty. A resample takes the same pairs from both, so what the models agree on adds almost no noise.
func (b Bootstrap) Differences(before, after []assess.Case) map[string]Difference {
	scores := func(pick func(i int) int) (eval.Scores, eval.Scores) {
		var first, second eval.Tally
		for i := range before {
			at := pick(i)
			first.Add(before[at].Tally)
			second.Add(after[at].Tally)
		}
		return first.Scores(), second.Scores()
	}
	resampled := make([][2]eval.Scores, b.Resamples)
	parallel.Each(b.Resamples, func(k int) {
		// A stream for each resample makes the result the same on any number of cores.
		random := rand.New(rand.NewPCG(b.Seed, uint64(k)))
		resampled[k][0], resampled[k][1] = scores(func(int) int { return random.IntN(len(before)) })
	})

	first, second := scores(func(i int) int { return i })
	differences, changes, tail := map[string]Difference{}, make([]float64, b.Resamples), (100-b.Level)/200
	for _, m := range measures {
		for k, both := range resampled {
			changes[k] = m.of(both[1]) - m.of(both[0])
		}
		slices.Sort(changes)
		differences[m.name] = Difference{
			Old: m.of(first), New: m.of(second), Change: m.of(second) - m.of(first),
			Low: stat.Quantile(tail, stat.Empirical, changes, nil), High: stat.Quantile(1-tail, stat.Empirical, changes, nil),
		}
	}
	return differences
}
