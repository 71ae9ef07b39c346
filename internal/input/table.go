package input

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// sampleSize is the number of rows that decide a table's dialect and layout.
const sampleSize = 1000

// valueSeparator parts the values of a list inside one cell.
const valueSeparator = "\x1f"

// maxCells is the width of a spreadsheet.
const maxCells = 16_384

// cellOverhead is the memory of a cell beside its text.
const cellOverhead = 16

// row is one record. A table's reader gets it with trimmed cells, and no empty ones at its end.
type row struct {
	line  int
	cells []string
	// problem makes it a skipped row.
	problem string
	// fields counts the cells with the empty ones at the end.
	fields int
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func tidy(cells []string) []string {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// rowSource is all that a format has to provide: it passes each row to emit, and returns any error of emit's.
// A format whose values have names sets table.keyed, and makes its rows with table.keyedRow.
type rowSource func(emit func(row) error) error

// table is a stream of rows from any format, with its first rows at hand.
type table struct {
	*source
	sample []row
	// more returns the rows after the sample. Once it is false, err says whether the table was whole.
	more func() (row, bool)
	err  error
	// names is the header, or nil. In a keyed table it holds the keys, and grows with each new one.
	names []string
	keyed bool
	// columns finds the keys in names. keysCut is true once one has been left out.
	columns map[string]int
	keysCut bool
	// separator is empty for all but delimited text.
	separator string
	// fields is the header's.
	fields int
}

// tableKind tells the formats what a reader expects, for choosing a separator or a sheet.
type tableKind struct {
	isHeader func(cells []string) bool
	// separator picks one when no header does.
	separator func(s *source, sample []line) (string, error)
}

// readTables opens each file at path in its format and passes it to read, unless it has no rows.
func readTables(path string, o Options, as role, wanted string, kind tableKind, read func(*table) error) error {
	return eachSource(path, o, as, wanted, func(s *source) error {
		t := &table{source: s}
		return t.start(func(emit func(row) error) error {
			switch {
			case s.isWorkbook():
				return t.workbookRows(kind, emit)
			case s.isParquet():
				return t.parquetRows(emit)
			}
			lines := s.lines()
			switch file, err := recognise(lines, kind.isHeader); {
			case err != nil:
				return err
			case file.rows != nil:
				return file.rows(t, lines, emit)
			}
			return t.delimitedRows(lines, kind, emit)
		}, read)
	})
}

// errStopped ends a rowSource whose reader has given up.
var errStopped = errors.New("stopped")

// start takes the sample, and passes the table to read unless it has no rows.
func (t *table) start(rows rowSource, read func(*table) error) error {
	var stop func()
	t.more, stop = iter.Pull(func(yield func(row) bool) {
		defer func() {
			if cause := recover(); cause != nil { // the libraries trust some of the sizes that a file states
				t.err = t.errorf("the file is damaged: %v", cause)
			}
		}()
		t.err = rows(func(r row) error {
			r.fields, r.cells = len(r.cells), tidy(r.cells)
			if len(r.cells) > maxCells {
				r.problem = fmt.Sprintf("the row has more than %d cells", maxCells)
			}
			if r.problem != "" {
				t.skip(r.line, "%s", r.problem)
			} else if len(r.cells) > 0 && !yield(r) {
				return errStopped
			}
			return nil
		})
	})
	defer stop()
	for size := 0; len(t.sample) < sampleSize && size < maxItemBytes; {
		r, ok := t.more()
		if !ok {
			break
		}
		t.sample = append(t.sample, r)
		size += r.fields * cellOverhead
		for _, cell := range r.cells {
			size += len(cell)
		}
	}
	if len(t.sample) == 0 || t.err != nil {
		return t.err
	}
	return read(t)
}

// each visits the rows below the header, without the repeated headers of joined files.
// widened, if any, is called before a row that brings new columns, as a later item of JSON may.
func (t *table) each(widened func(), visit func(row) error) error {
	known := len(t.names)
	// An unquoted comma pushes a row's text into other columns. When every sampled row is too wide, the header just
	// lacks a name. Pairs and counts may have further cells.
	isTooWide := func(r row) bool { return len(r.cells) > t.fields }
	checkWidth := t.role&(asPairs|asCounts) == 0 && t.fields > 1 && t.separator != "\t" && share(t.sample, isTooWide) < 1
	for i := 0; ; i++ {
		var r row
		var ok bool
		if i < len(t.sample) {
			r = t.sample[i]
		} else if r, ok = t.more(); !ok {
			return t.err
		}
		if len(t.names) > known && widened != nil {
			known = len(t.names)
			widened()
		}
		if !t.keyed && len(t.names) > 1 && slices.EqualFunc(r.cells, t.names, strings.EqualFold) {
			continue
		}
		if checkWidth && isTooWide(r) {
			t.skip(r.line, "%d cells under a header of %d: put quotes around a cell that holds the separator",
				len(r.cells), t.fields)
		} else if err := visit(r); err != nil {
			return err
		}
	}
}

// maxKeys bounds the columns of a file whose keys are data, such as product numbers.
// As many again are let in if a reader may want them.
const maxKeys = 2000

// keyedRow makes a row of the values that fill puts. A new key becomes a column.
func (t *table) keyedRow(line int, fill func(put func(key, value string))) row {
	if t.columns == nil {
		t.keyed, t.columns = true, map[string]int{}
	}
	cells := make([]string, len(t.names))
	var later map[int][]string // the values of a list after its first
	fill(func(key, value string) {
		column, known := t.columns[key]
		if !known && (len(t.names) < maxKeys || len(t.names) < 2*maxKeys && t.mayWant(key)) {
			column, cells = len(t.names), append(cells, "")
			t.columns[key], t.names = column, append(t.names, key)
		} else if !known {
			if !t.keysCut {
				t.warnf("line %d brings the keys to more than %d, of which only the usual ones are read", line, maxKeys)
			}
			t.keysCut = true
			return
		}
		switch value = strings.TrimSpace(strings.ReplaceAll(value, valueSeparator, " ")); {
		case cells[column] == "":
			cells[column] = value
		case later == nil:
			later = map[int][]string{column: {value}}
		default:
			later[column] = append(later[column], value)
		}
	})
	for column, values := range later {
		cells[column] += valueSeparator + strings.Join(values, valueSeparator)
	}
	return row{line: line, cells: cells}
}

func (t *table) mayWant(key string) bool {
	return rankName(key) >= detailName || isNamed(key, recordNames) || slices.Contains(t.Columns, key) ||
		key == t.PopularityColumn
}

// share is the part of the items that pass the test.
func share[T any](items []T, test func(T) bool) float64 {
	passed := 0
	for _, item := range items {
		if test(item) {
			passed++
		}
	}
	return float64(passed) / float64(max(len(items), 1))
}

// width is the commonest number of cells in the sample; the larger one in a tie.
func (t *table) width() int {
	rows := map[int]int{}
	best := 0
	for _, r := range t.sample {
		n := len(r.cells)
		rows[n]++
		if rows[n] > rows[best] || rows[n] == rows[best] && n > best {
			best = n
		}
	}
	return best
}

func (t *table) isNumeric(column int) bool {
	return share(t.sample, func(r row) bool { return isCount(r.cell(column)) }) > 0.5
}

// text returns a cell on one line. In delimited text, it loses the apostrophe that guards a formula.
func (t *table) text(cell string) string {
	if t.separator != "" {
		cell = unguard(cell)
	}
	return oneLine(cell)
}

// oneLine replaces the tabs and line breaks that a cell may hold, and that no query does.
func oneLine(text string) string {
	const breaks = "\t\r\n" + valueSeparator
	if !strings.ContainsAny(text, breaks) {
		return text
	}
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(breaks, r) }), " ")
}
