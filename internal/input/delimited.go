package input

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

// cellReader splits lines into cells. A line in which a quote opens a cell goes to encoding/csv.
// In any other, a quote is an inch mark.
type cellReader struct {
	lines     *lineReader
	separator string
	quotes    bool
	csv       *csv.Reader
}

func newCellReader(lines *lineReader, separator string, quotes bool) *cellReader {
	r := &cellReader{lines: lines, separator: separator, quotes: quotes}
	r.csv = csv.NewReader(r)
	r.csv.Comma, r.csv.FieldsPerRecord, r.csv.TrimLeadingSpace = []rune(separator)[0], -1, separator != "\t"
	return r
}

// Read feeds encoding/csv, and counts the memory of each cell towards the limit of a row.
func (r *cellReader) Read(p []byte) (int, error) {
	n, err := r.lines.Read(p)
	r.lines.itemBytes += cellOverhead * bytes.Count(p[:n], []byte(r.separator))
	return n, err
}

func (r *cellReader) opensCell(text string) bool {
	if !r.quotes || !strings.Contains(text, `"`) {
		return false
	}
	for cell := range strings.SplitSeq(text, r.separator) {
		if strings.HasPrefix(strings.TrimLeft(cell, " "), `"`) {
			return true
		}
	}
	return false
}

// next reads the row that starts with the line l, at which the caller has peeked.
func (r *cellReader) next(l line) (row, error) {
	if !r.opensCell(l.text) {
		r.lines.next()
		if problem := r.lines.problem(l); problem != "" {
			return row{line: l.number, problem: problem}, nil
		}
		return row{line: l.number, cells: splitPlain(l.text, r.separator)}, nil
	}
	r.lines.itemBytes = 0
	cells, err := r.csv.Read()
	if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
		err = syntax.Err
	}
	return row{line: l.number, cells: cells}, err
}

func splitPlain(text, separator string) []string {
	switch separator {
	case " ":
		return strings.Fields(text)
	case countFirst:
		count, rest, _ := strings.Cut(strings.TrimSpace(text), " ")
		return []string{rest, count}
	}
	return strings.Split(text, separator)
}

// splitSample returns the filled rows of a sample. One that is not valid CSV has no cells, and a problem.
func splitSample(sample []line, separator string) (rows []row) {
	r := newCellReader(&lineReader{source: &source{}, ahead: sample}, separator, separator != " ")
	for len(r.lines.ahead) > 0 {
		next, err := r.next(r.lines.ahead[0])
		if next.fields, next.cells = len(next.cells), tidy(next.cells); err != nil {
			rows = append(rows, row{line: next.line, problem: err.Error()})
		} else if len(next.cells) > 0 {
			rows = append(rows, next)
		}
	}
	return rows
}

func (t *table) delimitedRows(lines *lineReader, kind tableKind, emit func(row) error) (err error) {
	if t.separator, err = chooseSeparator(lines, kind); err != nil {
		return err
	}
	cells := newCellReader(lines, t.separator, t.Quotes != no)
	if t.separator == " " || t.separator == countFirst || t.separator == noSeparator && !t.hasExtension(".csv") {
		cells.quotes = false
	}
	unsettled := t.separator == "\t" && t.Quotes == ""
	for len(lines.peek(1)) > 0 {
		l := lines.ahead[0]
		if unsettled && strings.Contains(l.text, `"`) {
			unsettled, cells.quotes = false, tabsAreQuoted(lines)
		}
		r, err := cells.next(l)
		// Only a catalog's text has both line breaks and separators in it. Elsewhere, a stray quote swallowed rows.
		if err == nil && lines.number > l.number && t.role != asCatalog && swallowsRows(r, t.separator) {
			err = errors.New("a quoted cell runs on over other rows")
		}
		if err != nil {
			return cmp.Or(lines.err,
				t.errorAt(l.number, "not valid CSV: %w (--quotes no reads quotation marks as text)", err))
		}
		if err := emit(r); err != nil {
			return err
		}
	}
	return lines.err
}

func swallowsRows(r row, separator string) bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool {
		return strings.Contains(cell, "\n") && (strings.Contains(cell, separator) || len(r.cells) == 1)
	})
}

var (
	// wrappedLine has quotes around every cell that is no number.
	wrappedLine = regexp.MustCompile(`^(?:(?:"(?:[^"]|"")*"|[\d.,-]*)(?:\t|$))+$`)
	// wrappedCell holds nothing that a tab-separated file has to wrap.
	wrappedCell = regexp.MustCompile(`(?:^|\t)"[^"\t]*"(?:\t|$)`)
)

// tabsAreQuoted tells a spreadsheet's TSV, which wraps cells in quotes, from plain TSV, where a quote is text.
// Wrapping is believed only when it is flawless and has a reason: every text cell is wrapped, or each wrapped
// cell needs it. lines has come to the first quote.
func tabsAreQuoted(lines *lineReader) bool {
	sample := lines.peek(sampleSize)
	strict := newCellReader(&lineReader{ahead: sample}, "\t", true).csv
	for rows := 0; rows < sampleSize/10; rows++ { // so few that the sample does not end inside a cell
		cells, err := strict.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil || swallowsRows(row{cells: cells}, "\t") {
			return false
		}
	}
	allWrapped := len(sample) > 1 && sample[0].number <= titleLines && lineShare(sample, wrappedLine.MatchString) == 1
	return allWrapped || lineShare(sample, func(text string) bool {
		// On Windows, Excel also wraps a cell with a comma or a semicolon.
		needless := func(cell string) bool { return !lines.sawCR || !strings.ContainsAny(cell, ",;") }
		return slices.ContainsFunc(wrappedCell.FindAllString(text, -1), needless)
	}) == 0
}
