package input

import (
	"fmt"
	"io"
	"slices"
	"strconv"
)

// Evidence counts the visitors behind a mined pair.
type Evidence struct {
	// Visitors made the query. Retyped went on to type the correction, and Taken chose it when it was suggested.
	Visitors, Retyped, Taken int
	// Clicked chose a result of the query as typed, and Undone refused a correction of it.
	Clicked, Undone int
}

// evidenceNames are the columns that mark a file's pairs as mined, in the order of Evidence.fields.
var evidenceNames = []string{"visitors", "retyped", "taken", "clicked", "undone"}

func (e *Evidence) fields() []*int {
	return []*int{&e.Visitors, &e.Retyped, &e.Taken, &e.Clicked, &e.Undone}
}

// evidenceColumns returns nil unless the header has them all.
func evidenceColumns(header []string) (columns []int) {
	for _, name := range evidenceNames {
		columns = append(columns, findUsual(header, []string{name}))
	}
	if slices.Contains(columns, -1) {
		return nil
	}
	return columns
}

func readEvidence(r row, columns []int) (e *Evidence, problem string) {
	e = new(Evidence)
	for i, field := range e.fields() {
		cell := r.cell(columns[i])
		count, ok := parseCount(cell)
		if !ok && cell != "" {
			return nil, fmt.Sprintf("%q under %q is not a whole number", shorten(cell), evidenceNames[i])
		}
		*field = int(count)
	}
	return e, ""
}

// WriteMined writes pairs with their weights and evidence, so that Pairs reads them back as mined.
// The format is as for WriteSheet.
func WriteMined(w io.Writer, format string, pairs []Pair) error {
	rows := [][]string{append([]string{"query", "correction", "weight"}, evidenceNames...)}
	for _, p := range pairs {
		cells := []string{p.Query, p.Accepted[0], strconv.FormatFloat(p.Weight, 'f', 2, 64)}
		for _, count := range p.Evidence.fields() {
			cells = append(cells, strconv.Itoa(*count))
		}
		rows = append(rows, cells)
	}
	return WriteSheet(w, format, rows)
}
