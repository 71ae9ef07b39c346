package report

import (
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/models"
)

// Point is how the model would do with another threshold for correcting.
type Point struct {
	Threshold float64
	// Changed counts the queries that are corrected.
	Changed int
	eval.Scores
}

// The thresholds that are tried, in percent: close enough for a smooth curve, and few enough for a table.
const (
	curveStep = 2
	tableStep = 10
)

// highThresholds are added to the steps, since precision is decided near the top.
var highThresholds = []float64{0.95, 0.99}

func thresholdsEvery(step int, more ...float64) []float64 {
	thresholds := slices.Concat(highThresholds, more)
	for percent := step; percent < 100; percent += step {
		thresholds = append(thresholds, float64(percent)/100)
	}
	slices.Sort(thresholds)
	return slices.Compact(thresholds)
}

// frontier moves the model's own threshold, as training does. It leaves out the thresholds at which nothing
// is changed, which have no precision.
func frontier(model *models.Model, liveRules *rules.Set, pairs []input.Pair) []Point {
	thresholds := thresholdsEvery(curveStep, model.Policy.Correct)
	requests := slices.Repeat([]decode.Request{assess.Request(liveRules, model)}, len(thresholds))
	for i, threshold := range thresholds {
		moved := *model // a threshold in the request would also turn the model's leniency off
		if threshold != model.Policy.Correct {
			moved.Policy.Correct, moved.Decoder.Alpha = threshold, threshold
		}
		requests[i].Models = []*models.Model{&moved}
	}
	return slices.DeleteFunc(measure(thresholds, requests, pairs), func(p Point) bool { return p.Changed == 0 })
}

// thresholdTable has what a caller gets by sending each threshold with its requests.
func thresholdTable(model *models.Model, liveRules *rules.Set, pairs []input.Pair) []Point {
	thresholds := thresholdsEvery(tableStep)
	requests := slices.Repeat([]decode.Request{assess.Request(liveRules, model)}, len(thresholds))
	for i := range thresholds {
		requests[i].Correct = &thresholds[i]
	}
	return measure(thresholds, requests, pairs)
}

// measure decodes for real at each threshold, since a threshold also decides where the iterations stop.
func measure(thresholds []float64, requests []decode.Request, pairs []input.Pair) []Point {
	stretches := make([][]stretch, len(pairs))
	parallel.For(len(pairs), func(engine *decode.Engine, i int) { stretches[i] = sweep(engine, requests, pairs[i]) })

	totals := make([]eval.Tally, len(thresholds))
	for _, list := range stretches {
		for k := range totals {
			if len(list) > 1 && list[1].from == k {
				list = list[1:]
			}
			totals[k].Add(list[0].tally)
		}
	}
	points := make([]Point, len(thresholds))
	for k, total := range totals {
		points[k] = Point{Threshold: thresholds[k], Changed: total.Changes, Scores: total.Scores()}
	}
	return points
}

// stretch is how a pair fares from one threshold on, up to the next stretch.
type stretch struct {
	from  int
	tally eval.Tally
}

// sweep finds by bisection where a pair's output changes. A higher threshold only
// stops the iterations sooner, so an output that two thresholds share holds between them.
func sweep(engine *decode.Engine, requests []decode.Request, pair input.Pair) []stretch {
	output := func(k int) string { return assess.Output(engine, &requests[k], pair.Query) }
	var list []stretch
	start := func(k int, text string) {
		list = append(list, stretch{k, eval.Judge(eval.Row{Query: pair.Query, Accepted: pair.Accepted, Output: text})})
	}
	var bisect func(low, high int, atLow, atHigh string)
	bisect = func(low, high int, atLow, atHigh string) {
		switch middle := (low + high) / 2; {
		case atLow == atHigh:
		case middle == low:
			start(high, atHigh)
		default:
			atMiddle := output(middle)
			bisect(low, middle, atLow, atMiddle)
			bisect(middle, high, atMiddle, atHigh)
		}
	}
	first, last := output(0), len(requests)-1
	start(0, first)
	bisect(0, last, first, output(last))
	return list
}
