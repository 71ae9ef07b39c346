package compare

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spellrank/spellrank/internal/train"
)

// Records judges by what each training measured on labels that it had held out. It serves where all labels are trained
// on, so that to run the models on them would only show which has the better memory. It prints the figures, and
// returns why the roll-out check fails.
func (l PairLimits) Records(w io.Writer, older, newer train.Record) (failures []string, err error) {
	if older.MeasuredOn != "labelled" || newer.MeasuredOn != "labelled" {
		_, err := fmt.Fprintln(w, "\nNot judged on labels: all are trained on, and a training had too few to measure on.")
		return nil, err
	}
	// The two figures are of different pairs and folds, so it takes a wide margin to be sure of a difference.
	const standardErrors = 3
	margin := func(variance func(train.Record) float64) float64 {
		return standardErrors * math.Sqrt(variance(older)+variance(newer))
	}
	// F1 rests on the pairs that need a change, and false alarms on the others.
	ofShare := func(percent, percentOfPairs float64, r train.Record) float64 {
		return percent * (100 - percent) / max(1, float64(r.MeasuredPairs)*percentOfPairs/100)
	}
	f1Margin := margin(func(r train.Record) float64 { return ofShare(r.Quality.F1, 100-r.Quality.DoNothing, r) })
	alarmMargin := margin(func(r train.Record) float64 { return ofShare(r.Quality.FalseAlarms, r.Quality.DoNothing, r) })
	was, is := older.Quality, newer.Quality
	if was.F1-is.F1 > l.Tolerance+f1Margin {
		failures = append(failures, fmt.Sprintf("F1 fell by %.1f points", was.F1-is.F1))
	}
	if is.FalseAlarms-was.FalseAlarms > l.AlarmTolerance+alarmMargin {
		failures = append(failures, fmt.Sprintf("false alarms rose by %.1f points", is.FalseAlarms-was.FalseAlarms))
	}
	var b strings.Builder
	fmt.Fprintf(&b, "\nOn the labels that each training held out:\n%-14s %6s %6s %7s\n", "", "old", "new", "margin")
	fmt.Fprintf(&b, "%-14s %6d %6d\n", "pairs", older.MeasuredPairs, newer.MeasuredPairs)
	fmt.Fprintf(&b, "%-14s %6.1f %6.1f %7.1f\n", "F1", was.F1, is.F1, f1Margin)
	fmt.Fprintf(&b, "%-14s %6.1f %6.1f %7.1f\n", "false alarms", was.FalseAlarms, is.FalseAlarms, alarmMargin)
	return failures, finish(w, &b, len(failures) == 0)
}
