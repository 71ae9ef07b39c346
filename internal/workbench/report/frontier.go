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

// frontier moves the model's own threshold, as training does. It leaves out the thresholds at which nothing
// is changed, which have no precision.
func frontier(model *models.Model, liveRules *rules.Set, pairs []input.Pair) []Point {
	const step = 2 // percent, for a smooth curve
	request := assess.Request(liveRules, model)
	points := measure(thresholdsEvery(step, model.Policy.Correct), pairs, func(threshold float64) decode.Request {
		moved := *model // a threshold in the request would also turn the model's leniency off
		if threshold != model.Policy.Correct {
			moved.Policy.Correct, moved.Decoder.Alpha = threshold, threshold
		}
		request.Models = []*models.Model{&moved}
		return request
	})
	return slices.DeleteFunc(points, func(p Point) bool { return p.Changed == 0 })
}

// thresholdTable has what a caller gets by sending each threshold with its requests.
func thresholdTable(model *models.Model, liveRules *rules.Set, pairs []input.Pair) []Point {
	const step = 10 // percent
	request := assess.Request(liveRules, model)
	return measure(thresholdsEvery(step), pairs, func(threshold float64) decode.Request {
		request.Correct = &threshold
		return request
	})
}

// thresholdsEvery adds two near the top, since precision is decided there.
func thresholdsEvery(step int, thresholds ...float64) []float64 {
	for percent := step; percent < 100; percent += step {
		thresholds = append(thresholds, float64(percent)/100)
	}
	return slices.Compact(slices.Sorted(slices.Values(append(thresholds, 0.95, 0.99))))
}

// measure decodes for real at each threshold, since a threshold also decides where the iterations stop.
func measure(thresholds []float64, pairs []input.Pair, requestAt func(threshold float64) decode.Request) []Point {
	var requests []decode.Request
	for _, threshold := range thresholds {
		requests = append(requests, requestAt(threshold))
	}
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
