package report

import (
	"slices"
	"sort"
	"sync"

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
	totals := make([]eval.Tally, len(thresholds))
	var adding sync.Mutex
	parallel.For(len(pairs), func(engine *decode.Engine, i int) {
		tallies := sweep(engine, requests, pairs[i])
		adding.Lock()
		defer adding.Unlock()
		for k, tally := range tallies {
			totals[k].Add(tally)
		}
	})
	points := make([]Point, len(thresholds))
	for k, total := range totals {
		points[k] = Point{Threshold: thresholds[k], Changed: total.Changes, Scores: total.Scores()}
	}
	return points
}

// sweep tells how a pair fares under each request. A higher threshold only stops the iterations sooner, so an output
// that two thresholds share holds between them, and bisection finds where it changes.
func sweep(engine *decode.Engine, requests []decode.Request, pair input.Pair) (tallies []eval.Tally) {
	output := func(k int) string { return assess.Output(engine, &requests[k], pair.Query) }
	for last := output(len(requests) - 1); len(requests) > 0; {
		text, count := output(0), len(requests)
		if text != last {
			count = sort.Search(count, func(k int) bool { return output(k) != text })
		}
		tally := eval.Judge(eval.Row{Query: pair.Query, Accepted: pair.Accepted, Output: text})
		tallies, requests = append(tallies, slices.Repeat([]eval.Tally{tally}, count)...), requests[count:]
	}
	return tallies
}
