// Package compare tells whether one model does better than another on the same pairs, or only luckier,
// and what it would change for the searches of a log.
package compare

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/assess"
)

// PairLimits says what a new model must do to replace an old one.
// The tags let a program embed it in its kong flags.
type PairLimits struct {
	Tolerance      float64 `range:"0" placeholder:"POINTS" help:"Fail on labels only if F1 surely fell by more than this."`
	AlarmTolerance float64 `range:"0" placeholder:"POINTS" help:"Fail on labels only if false alarms surely rose by more than this."`
	Better         bool    `help:"Fail unless F1 on held-out labels surely rose."`
	ByWord         bool    `help:"Judge F1 on held-out labels by word."`
	MostBroken     *int    `name:"max-broken" range:"0" placeholder:"N" help:"Fail if more labelled queries than this are broken."`
}

// Flip is a query that one model gets right and the other wrong.
type Flip struct {
	Query    string `json:"query"`
	Expected string `json:"expected"`
	Old      string `json:"old"`
	New      string `json:"new"`
	Kind     string `json:"kind"`
}

func (f Flip) String() string { return fmt.Sprintf("%q: was %q, now %q", f.Query, f.Old, f.New) }

// Check is the verdict of the roll-out check.
type Check struct {
	Passed bool `json:"passed"`
	// Failures says why it failed.
	Failures []string `json:"failures"`
}

func newCheck() Check { return Check{Passed: true, Failures: []string{}} }

func (c *Check) failIf(failed bool, format string, args ...any) {
	if failed {
		c.Passed, c.Failures = false, append(c.Failures, fmt.Sprintf(format, args...))
	}
}

// Result is the comparison of two models.
type Result struct {
	Pairs     int                   `json:"pairs"`
	Bootstrap Bootstrap             `json:"bootstrap"`
	Measures  map[string]Difference `json:"measures"`
	Check
	Mended []Flip `json:"mended"`
	Broken []Flip `json:"broken"`
}

// Cases compares how an old and a new model did on the same pairs, of which there must be at least one.
func Cases(before, after []assess.Case, bootstrap Bootstrap, limits PairLimits) Result {
	r := Result{Pairs: len(before), Bootstrap: bootstrap, Measures: bootstrap.Differences(before, after),
		Check: newCheck(), Mended: []Flip{}, Broken: []Flip{}}
	for i, old := range before {
		flip := Flip{Query: old.Query, Expected: old.Accepted[0], Old: old.Output, New: after[i].Output, Kind: old.Kind}
		switch was, is := old.Tally.Right(), after[i].Tally.Right(); {
		case is && !was:
			r.Mended = append(r.Mended, flip)
		case was && !is:
			r.Broken = append(r.Broken, flip)
		}
	}
	title, f1, alarms := "F1", r.Measures[F1], r.Measures[FalseAlarms]
	if limits.ByWord {
		title, f1 = "F1 by word", r.Measures[WordF1]
	}
	r.failIf(f1.High < -limits.Tolerance, "%s fell by %.1f points", title, -f1.Change)
	r.failIf(r.Passed && limits.Better && f1.Low <= 0, "%s is not clearly better", title)
	r.failIf(alarms.Low > limits.AlarmTolerance, "false alarms rose by %.1f points", alarms.Change)
	if most := limits.MostBroken; most != nil {
		r.failIf(len(r.Broken) > *most, "it breaks %d of the queries, and the limit is %d", len(r.Broken), *most)
	}
	return r
}

// RecordResult is the comparison of what two trainings measured.
type RecordResult struct {
	Old, New train.Record
	// Measured is false if a training had too few labels to measure on. The check then passes.
	Measured              bool
	F1Margin, AlarmMargin float64
	Check
}

// Records judges by what each training measured on labels that it had held out. It serves where all labels are trained
// on, so that to run the models on them would only show which has the better memory.
func Records(older, newer train.Record, limits PairLimits) RecordResult {
	// The two figures are of different pairs and folds, so it takes a wide margin to be sure of a difference.
	const standardErrors = 3
	var f1Variance, alarmVariance float64
	for _, r := range []train.Record{older, newer} {
		// F1 rests on the pairs that need a change, and false alarms on the others.
		q, pairs := r.Quality, float64(r.MeasuredPairs)
		f1Variance += q.F1 * (100 - q.F1) / max(1, pairs*(100-q.DoNothing)/100)
		alarmVariance += q.FalseAlarms * (100 - q.FalseAlarms) / max(1, pairs*q.DoNothing/100)
	}
	r := RecordResult{older, newer, older.MeasuredOn == "labelled" && newer.MeasuredOn == "labelled",
		standardErrors * math.Sqrt(f1Variance), standardErrors * math.Sqrt(alarmVariance), newCheck()}
	fall, rise := older.Quality.F1-newer.Quality.F1, newer.Quality.FalseAlarms-older.Quality.FalseAlarms
	r.failIf(r.Measured && fall > limits.Tolerance+r.F1Margin, "F1 fell by %.1f points", fall)
	r.failIf(r.Measured && rise > limits.AlarmTolerance+r.AlarmMargin, "false alarms rose by %.1f points", rise)
	return r
}

// The names of the measures, as in eval's JSON.
const (
	F1          = "f1"
	WordF1      = "word_f1"
	FalseAlarms = "false_alarms"
	Accuracy    = "accuracy"
)

// DefaultBootstrap is what `trainer compare` uses unless told otherwise.
var DefaultBootstrap = Bootstrap{Resamples: 2000, Level: 95, Seed: 1}

func measures(s eval.Scores) map[string]float64 {
	return map[string]float64{F1: s.F1, WordF1: s.WordF1, "precision": s.Precision, "recall": s.Recall,
		FalseAlarms: s.FalseAlarms, Accuracy: s.Accuracy}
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
	scores := func(pick func(i int) int) (was, is map[string]float64) {
		var first, second eval.Tally
		for i := range before {
			at := pick(i)
			first.Add(before[at].Tally)
			second.Add(after[at].Tally)
		}
		return measures(first.Scores()), measures(second.Scores())
	}
	was, is := scores(func(i int) int { return i })
	changes := map[string][]float64{}
	for name := range was {
		changes[name] = make([]float64, b.Resamples)
	}
	parallel.Each(b.Resamples, func(k int) {
		// A stream for each resample makes the result the same on any number of cores.
		random := rand.New(rand.NewPCG(b.Seed, uint64(k)))
		was, is := scores(func(int) int { return random.IntN(len(before)) })
		for name := range was {
			changes[name][k] = is[name] - was[name]
		}
	})
	differences, tail := map[string]Difference{}, (100-b.Level)/200
	for name, resampled := range changes {
		slices.Sort(resampled)
		differences[name] = Difference{was[name], is[name], is[name] - was[name],
			stat.Quantile(tail, stat.Empirical, resampled, nil), stat.Quantile(1-tail, stat.Empirical, resampled, nil)}
	}
	return differences
}
