package inspect

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/train/mine"
	"github.com/spellrank/spellrank/internal/workbench/explain"
	"github.com/spellrank/spellrank/models"
)

// Fact is one line of a description.
type Fact struct{ Name, Value string }

// Facts lists the header, the settings, the sources and the recorded quality, for people.
func (d Description) Facts() []Fact {
	var facts []Fact
	add := func(name, format string, values ...any) {
		facts = append(facts, Fact{name, fmt.Sprintf(format, values...)})
	}
	add("id", "%s, format version %d", d.ID, d.FormatVersion)
	add("language", "%s, %d words", d.Language, d.Words)
	if d.Items > 0 {
		add("hits", "postings of %d items", d.Items)
	} else {
		add("hits", "%s", decode.NoPostings)
	}
	switch {
	case d.Trees == 0:
		add("ranker", "%s, %d features", d.Ranker, len(d.Features))
	case d.Ranker == models.KindLinear:
		add("ranker", "%s, added to the general ranker's %d trees, over %d features", d.Ranker, d.Trees, len(d.Features))
	case len(d.Regression) > 0:
		add("ranker", "%s, %d trees and a regression over %d features", d.Ranker, d.Trees, len(d.Features))
	default:
		add("ranker", "%s, %d trees over %d features", d.Ranker, d.Trees, len(d.Features))
	}
	record := d.Training
	if len(record.Without) > 0 {
		add("without", "%q", record.Without)
	}
	if d.Decoder.Kind == models.RandomWalk {
		add("decoder", "%s, %d steps, gamma %g, alpha %g", d.Decoder.Kind, d.Decoder.Steps, d.Decoder.Gamma,
			d.Decoder.Alpha)
	} else {
		add("decoder", "%s", d.Decoder.Kind)
	}
	add("thresholds", "correct from %.2f, suggest from %.2f", d.Policy.Correct, d.Policy.Suggest)
	if record.Precision > 0 {
		add("tuned for", "a precision of %g%%", record.Precision)
	}
	add("generators", "%s", strings.Join(d.Candidates.Generators.Names(), ", "))
	if off := candidates.AllGenerators &^ d.Candidates.Generators; off != 0 {
		add("turned off", "%s", strings.Join(off.Names(), ", "))
	}
	add("candidates", "beam %d, search width %d, cascade %t", d.Candidates.PerWord, d.Candidates.SearchWidth,
		d.Candidates.Cascade)
	for _, source := range record.Sources {
		add("source", "%s %q, %d lines", source.Kind, source.Name, source.Lines)
	}
	add("training", "%d labelled and %d synthetic pairs, %d noise words, seed %d", record.LabelledPairs,
		record.SyntheticPairs,
		record.NoiseWords, record.Seed)
	if record.Mined != (mine.Tally{}) {
		add("mined", "%s", record.Mined)
	}
	if q := record.Quality; record.MeasuredPairs > 0 {
		add("quality", "F1 %.1f, by word %.1f, precision %.1f, recall %.1f, false alarms %.1f%%", q.F1, q.WordF1,
			q.Precision, q.Recall, q.FalseAlarms)
		add("measured on", "%d %s pairs that training held out", record.MeasuredPairs, record.MeasuredOn)
	}
	return facts
}

// Label names a weight for people.
func (w Weight) Label() string {
	if w.Kind == "" {
		return w.Feature
	}
	return w.Feature + " (" + w.Kind + ")"
}

// WriteText prints the description, with so many of the largest sections and weights.
func (d Description) WriteText(w io.Writer, top int) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, fact := range d.Facts() {
		fmt.Fprintf(table, "%s\t%s\n", fact.Name, fact.Value)
	}
	// The recipe is not among the facts, since a report shows those, and its paths are no business of a report's readers.
	for _, flag := range d.Recipe {
		fmt.Fprintf(table, "recipe\t%s\n", flag)
	}
	if len(d.Protected) > 0 {
		fmt.Fprintf(table, "protected\t%d texts: %q\n", len(d.Protected), d.Protected[:min(top, len(d.Protected))])
	}
	total, rest := 0, 0
	for _, s := range d.Sections {
		total += s.Bytes
	}
	fmt.Fprintf(table, "\nsections, %s as loaded\n", size(total))
	for i, s := range d.Sections {
		if i < top {
			fmt.Fprintf(table, "  %9s\t%s\n", size(s.Bytes), s.Name)
		} else {
			rest += s.Bytes
		}
	}
	if len(d.Sections) > top {
		fmt.Fprintf(table, "  %9s\t%d more\n", size(rest), len(d.Sections)-top)
	}
	list := func(title string, weights []Weight) {
		fmt.Fprintf(table, "\n%s\n", title)
		for _, weight := range largest(weights, top) {
			fmt.Fprintf(table, "  %9.2f\t%s\t%s\n", weight.Weight, weight.Label(), explain.About(weight.Feature))
		}
	}
	linear := d.Weights
	if d.Trees > 0 {
		list("features by their share of the trees' gain, in percent", d.Weights)
		linear = d.Regression
	}
	if len(linear) > 0 {
		list("largest weights, in log odds for each unit of the feature, with the kind of edit where each is largest",
			linear)
	}
	return table.Flush()
}

func size(bytes int) string {
	if bytes >= 1e6 {
		return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
	}
	return fmt.Sprintf("%.1f kB", float64(bytes)/1e3)
}
