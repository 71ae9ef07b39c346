package compare

import (
	"fmt"
	"io"
	"strings"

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

// Result is the comparison of two models.
type Result struct {
	Pairs     int                   `json:"pairs"`
	Bootstrap Bootstrap             `json:"bootstrap"`
	Measures  map[string]Difference `json:"measures"`
	Passed    bool                  `json:"passed"`
	// Failures says why the roll-out check failed.
	Failures []string `json:"failures"`
	Mended   []Flip   `json:"mended"`
	Broken   []Flip   `json:"broken"`
}

// Cases compares how an old and a new model did on the same pairs, of which there must be at least one.
func Cases(before, after []assess.Case, bootstrap Bootstrap, limits PairLimits) Result {
	r := Result{Pairs: len(before), Bootstrap: bootstrap, Measures: bootstrap.Differences(before, after),
		Mended: []Flip{}, Broken: []Flip{}}
	for i, old := range before {
		flip := Flip{Query: old.Query, Expected: old.Accepted[0], Old: old.Output, New: after[i].Output, Kind: old.Kind}
		switch was, is := old.Tally.Right(), after[i].Tally.Right(); {
		case is && !was:
			r.Mended = append(r.Mended, flip)
		case was && !is:
			r.Broken = append(r.Broken, flip)
		}
	}
	r.Failures = limits.failures(r)
	r.Passed = len(r.Failures) == 0
	return r
}

func (l PairLimits) failures(r Result) []string {
	failures := []string{}
	title, f1, alarms := "F1", r.Measures[F1], r.Measures[FalseAlarms]
	if l.ByWord {
		title, f1 = "F1 by word", r.Measures[WordF1]
	}
	if f1.High < -l.Tolerance {
		failures = append(failures, fmt.Sprintf("%s fell by %.1f points", title, -f1.Change))
	} else if l.Better && f1.Low <= 0 {
		failures = append(failures, title+" is not clearly better")
	}
	if alarms.Low > l.AlarmTolerance {
		failures = append(failures, fmt.Sprintf("false alarms rose by %.1f points", alarms.Change))
	}
	if l.MostBroken != nil && len(r.Broken) > *l.MostBroken {
		failures = append(failures,
			fmt.Sprintf("it breaks %d of the queries, and the limit is %d", len(r.Broken), *l.MostBroken))
	}
	return failures
}

// WriteText prints the result for people, with up to so many mended queries and as many broken ones.
func (r Result) WriteText(w io.Writer, shown int) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%-14s %6s %6s %7s   %g%% interval\n", fmt.Sprint(r.Pairs, " pairs"), "old", "new", "change",
		r.Bootstrap.Level)
	for _, m := range measures {
		d := r.Measures[m.name]
		fmt.Fprintf(&b, "%-14s %6.1f %6.1f %+7.1f   %+.1f to %+.1f\n", m.title, d.Old, d.New, d.Change, d.Low, d.High)
	}
	writeList(&b, "mended", r.Mended, shown)
	writeList(&b, "broken", r.Broken, shown)
	return finish(w, &b, r.Passed)
}

func (f Flip) String() string { return fmt.Sprintf("%q: was %q, now %q", f.Query, f.Old, f.New) }

func writeList[T fmt.Stringer](b *strings.Builder, title string, items []T, shown int) {
	fmt.Fprintf(b, "\n%s: %d\n", title, len(items))
	for _, item := range items[:min(len(items), shown)] {
		fmt.Fprintf(b, "  %s\n", item)
	}
	if shown > 0 && len(items) > shown {
		fmt.Fprintf(b, "  and %d more\n", len(items)-shown)
	}
}

// finish prints the text, and the roll-out check's verdict under it.
func finish(w io.Writer, b *strings.Builder, passed bool) error {
	if passed {
		b.WriteString("\nroll-out check: passed\n")
	} else {
		b.WriteString("\nroll-out check: failed\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}
