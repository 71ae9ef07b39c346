package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
)

// table is a Markdown table with a row for each system.
type table struct {
	title, method string
	// pairs hold the queries that are sent, and their right answers.
	pairs   []input.Pair
	rows    []row
	columns []column
}

// row names a system. prepare builds, trains or indexes what it needs.
type row struct {
	name    string
	prepare func(*bench) (system, error)
	// base is the name of the row that it is compared with.
	base string
}

// column gives a figure of a system, which may be relative to its base. The base is nil if there is none.
type column struct {
	title string
	value func(r, base *result) float64
}

// noFigure is printed as a dash.
var noFigure = math.NaN()

func (r *result) median(f figure) float64 { return quantile(r.runs[f], 0.5) }

func medianOf(title string, f figure) column {
	return column{title, func(r, _ *result) float64 { return r.median(f) }}
}

// against returns the median of what compare makes of each run's figure and the base's of the same run.
func against(title string, f figure, compare func(own, base float64) float64) column {
	return column{title, func(r, base *result) float64 {
		if base == nil {
			return noFigure
		}
		each := make([]float64, len(r.runs[f]))
		for run := range each {
			each[run] = compare(r.runs[f][run], base.runs[f][run])
		}
		return quantile(each, 0.5)
	}}
}

func ratio(own, base float64) float64      { return own / base }
func difference(own, base float64) float64 { return own - base }

// print prepares the systems, measures them and prints the table.
func (b *bench) print(t table) error {
	fmt.Fprintf(b.stdout, "\n## %s\n\n%s\n\n", t.title, t.method)
	var systems []system
	baseOf := map[string]string{}
	for _, r := range t.rows {
		s, err := r.prepare(b)
		if why, skip := errors.AsType[unavailable](err); skip {
			fmt.Fprintf(b.stdout, "Skipped %s: %s.\n\n", r.name, why)
			continue
		}
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		s.name, baseOf[r.name] = r.name, r.base
		systems = append(systems, s)
	}
	results, err := b.measure(systems, t.pairs)
	if err != nil || len(results) == 0 {
		return err
	}
	text, byName := "| System |", map[string]*result{}
	for _, c := range t.columns {
		text += " " + c.title + " |"
	}
	text += "\n|---|" + strings.Repeat("--:|", len(t.columns))
	for _, r := range results {
		byName[r.name] = r
	}
	for _, r := range results {
		text += "\n| " + r.name + " |"
		for _, c := range t.columns {
			text += " " + rounded(c.value(r, byName[baseOf[r.name]])) + " |"
		}
	}
	_, err = fmt.Fprintln(b.stdout, text)
	return err
}

// rounded keeps three digits, or all that stand before the point.
func rounded(value float64) string {
	if math.IsNaN(value) {
		return "–"
	}
	decimals := 0
	if value != 0 && math.Abs(value) < 100 {
		decimals = min(2, 2-int(math.Floor(math.Log10(math.Abs(value)))))
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}
