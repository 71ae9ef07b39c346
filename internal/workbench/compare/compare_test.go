package compare

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/assess"
)

// outcomes returns 200 typos, of which the first so many are mended, then 200 correct queries, of which so many are
// spoilt.
func outcomes(mended, spoilt int) (cases []assess.Case) {
	for i := range 400 {
		row := eval.Row{Query: "dril", Accepted: []string{"drill"}, Output: "drip"}
		switch {
		case i < mended:
			row.Output = "drill"
		case i >= 200+spoilt:
			row.Query, row.Output = "drill", "drill"
		case i >= 200:
			row.Query = "drill"
		}
		cases = append(cases, assess.Case{Row: row, Tally: eval.Judge(row)})
	}
	return cases
}

var usual = Bootstrap{Resamples: 2000, Level: 95, Seed: 1}

func TestIntervalIsPairedAndSeeded(t *testing.T) {
	before, after := outcomes(100, 0), outcomes(140, 0)
	got := usual.Differences(before, after)
	// 40 of 400 pairs flip, so the change in accuracy is binomial: 10 ± 1.96 × 1.5 points. Unpaired, it would be ± 5.7.
	if d := got[Accuracy]; math.Abs(d.Change-10) > 1e-9 || math.Abs(d.Low-7.06) > 0.4 || math.Abs(d.High-12.94) > 0.4 {
		t.Errorf("accuracy: %+v", d)
	}
	if !reflect.DeepEqual(got, usual.Differences(before, after)) {
		t.Error("the same seed gave other intervals")
	}
	if reflect.DeepEqual(got, Bootstrap{2000, 95, 2}.Differences(before, after)) {
		t.Error("the seed is not used")
	}
	if d := usual.Differences(before, before)[F1]; d.Low != 0 || d.High != 0 {
		t.Errorf("a model against itself: %+v", d)
	}
}

func TestGate(t *testing.T) {
	for _, c := range []struct {
		name           string
		mended, spoilt int
		limits         PairLimits
		failure        string
	}{
		{"the same", 100, 0, PairLimits{}, ""},
		{"worse within noise", 99, 0, PairLimits{}, ""},
		{"worse", 80, 0, PairLimits{}, "F1 fell by 10.0"},
		{"worse by word", 80, 0, PairLimits{ByWord: true}, "F1 by word fell"},
		{"worse within the tolerance", 80, 0, PairLimits{Tolerance: 10}, ""},
		{"better, with more alarms", 160, 20, PairLimits{}, "false alarms rose by 10.0"},
		{"alarms within the tolerance", 160, 20, PairLimits{AlarmTolerance: 10}, ""},
		{"better within noise", 101, 0, PairLimits{Better: true}, "not clearly better"},
		{"clearly better", 140, 0, PairLimits{Better: true}, ""},
		{"one broken", 99, 0, PairLimits{MostBroken: new(0)}, "breaks 1"},
		{"one broken and allowed", 99, 0, PairLimits{MostBroken: new(1)}, ""},
	} {
		r := Cases(outcomes(100, 0), outcomes(c.mended, c.spoilt), usual, c.limits)
		if r.Passed != (c.failure == "") || !strings.Contains(strings.Join(r.Failures, ";"), c.failure) {
			t.Errorf("%s: passed %v, failures %q", c.name, r.Passed, r.Failures)
		}
		if len(r.Mended) != max(c.mended-100, 0) || len(r.Broken) != max(100-c.mended, 0)+c.spoilt {
			t.Errorf("%s: %d mended, %d broken", c.name, len(r.Mended), len(r.Broken))
		}
	}
}
