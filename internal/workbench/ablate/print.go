package ablate

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spellrank/spellrank/internal/workbench/compare"
)

// Write prints rows as "json", "tsv", "markdown", or else as a table for people.
func Write(w io.Writer, rows []Row, format string) error {
	var b strings.Builder
	switch format {
	case "json":
		return json.NewEncoder(w).Encode(rows)
	case "tsv":
		writeTSV(&b, rows)
	case "markdown":
		for i, line := range cells(rows) {
			b.WriteString("| " + strings.ReplaceAll(strings.Join(line, " | "), "*", `\*`) + " |\n")
			if i == 0 {
				b.WriteString("|---" + strings.Repeat("|--:", len(line)-1) + "|\n")
			}
		}
		b.WriteString("\n\\" + footnote)
	default:
		writeAligned(&b, cells(rows))
		b.WriteString("\n" + footnote)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

const footnote = "* The 95% interval of the change from the base leaves out 0.\n"

func writeTSV(b *strings.Builder, rows []Row) {
	b.WriteString("variant\tf1\tf1_change\tf1_low\tf1_high\tword_f1\tword_f1_change\tword_f1_low\tword_f1_high\t" +
		"false_alarms\tcandidate_recall\tmean_us\tp99_us\n")
	for _, r := range rows {
		b.WriteString(r.Variant)
		for _, d := range []compare.Difference{r.F1, r.WordF1} {
			fmt.Fprintf(b, "\t%.2f\t%.2f\t%.2f\t%.2f", d.New, d.Change, d.Low, d.High)
		}
		fmt.Fprintf(b, "\t%.2f\t%.2f\t%.1f\t%.1f\n", r.FalseAlarms.New, r.CandidateRecall, r.Mean, r.P99)
	}
}

func cells(rows []Row) [][]string {
	lines := [][]string{{"variant", "F1", "change", "by word", "change", "false alarms", "candidate recall",
		"mean µs", "p99 µs"}}
	for _, r := range rows {
		change := func(d compare.Difference) string {
			switch {
			case r.Variant == BaseName:
				return ""
			case d.Low > 0 || d.High < 0:
				return fmt.Sprintf("%+.1f*", d.Change)
			}
			return fmt.Sprintf("%+.1f ", d.Change)
		}
		share := func(value float64) string { return fmt.Sprintf("%.1f", value) }
		lines = append(lines, []string{
			r.Variant, share(r.F1.New), change(r.F1), share(r.WordF1.New), change(r.WordF1),
			share(r.FalseAlarms.New), share(r.CandidateRecall), fmt.Sprintf("%.0f", r.Mean), fmt.Sprintf("%.0f", r.P99),
		})
	}
	return lines
}

// writeAligned sets the figures to the right. It pads the names, to keep them at the left.
func writeAligned(b *strings.Builder, lines [][]string) {
	longest := slices.MaxFunc(lines, func(a, b []string) int { return len(a[0]) - len(b[0]) })[0]
	table := tabwriter.NewWriter(b, 0, 0, 0, ' ', tabwriter.AlignRight)
	for _, line := range lines {
		fmt.Fprintf(table, "%-*s\t  %s\t\n", len(longest), line[0], strings.Join(line[1:], "\t  "))
	}
	_ = table.Flush() // a Builder takes all
}
