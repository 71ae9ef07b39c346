package input

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

//go:embed columns.txt
var columnsFile string

// The usual names of columns, as foldName leaves them, likeliest first.
var (
	queryNames        = usualNames("query")
	correctionNames   = usualNames("correction")
	alternativeNames  = usualNames("alternative")
	preprocessedNames = usualNames("preprocessed")
	typoFlagNames     = usualNames("typo-flag")
	kindNames         = usualNames("kind")
	annotatorNames    = usualNames("annotator")
	eventNames        = usualNames("event")
	weightNames       = usualNames("weight")
	countNames        = usualNames("count")
	wordNames         = usualNames("word")
)

func usualNames(kind string) (names []string) {
	kind += " "
	for line := range strings.Lines(columnsFile) {
		if rest, found := strings.CutPrefix(line, kind); found {
			for _, name := range strings.Fields(rest)[1:] {
				names = append(names, foldName(name))
			}
		}
	}
	return names
}

// unaccented are the letters that have no accent to take off, but are typed as if they had.
var unaccented = strings.NewReplacer("ı", "i", "ł", "l")

// foldName is fold without accents, and without the prefix of Google Merchant's attributes.
func foldName(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return name
	}
	return unaccented.Replace(fold(norm.NFD.String(strings.TrimPrefix(name, "g:"))))
}

// titleRows is how far down a header may stand.
const titleRows = 20

// titleLines is how many lines a title may take if they look like data. Further down, such a line is data.
const titleLines = 3

// fold makes "Search_Term " and "search term" the same name.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// isNamed also accepts a numbered name, such as "correction 2", and the last part of a JSON path.
func isNamed(cell string, usual []string) bool {
	cell = cell[strings.LastIndexByte(cell, '.')+1:]
	return slices.Contains(usual, strings.TrimRight(foldName(cell), "0123456789"))
}

// lastParts names nested keys by their own name alone.
func lastParts(paths []string) (names []string) {
	for _, path := range paths {
		names = append(names, path[strings.LastIndexByte(path, '.')+1:])
	}
	return names
}

// findUsual returns the column with the likeliest of the usual names, or -1.
func findUsual(header, usual []string, except ...int) int {
	best, bestRank := -1, len(usual)
	for column, cell := range header {
		rank := slices.Index(usual, strings.TrimSuffix(foldName(cell), "1"))
		if rank >= 0 && rank < bestRank && !slices.Contains(except, column) {
			best, bestRank = column, rank
		}
	}
	return best
}

// columnNumber reads a flag's value as a column counted from 1.
func columnNumber(wanted string) (column int, ok bool) {
	n, err := strconv.Atoi(strings.TrimSpace(wanted))
	return n - 1, err == nil && n > 0
}

func isColumnName(wanted string) bool {
	_, isNumber := columnNumber(wanted)
	return wanted != "" && !isNumber
}

// findColumn returns the column that a flag names or, without the flag, a usual one; or -1.
func findColumn(header []string, wanted string, usual []string, except ...int) int {
	if wanted == "" {
		return findUsual(header, usual, except...)
	}
	if column, ok := columnNumber(wanted); ok {
		return column
	}
	if column := slices.Index(header, wanted); column >= 0 {
		return column
	}
	name := foldName(wanted)
	return slices.IndexFunc(header, func(cell string) bool { return name != "" && foldName(cell) == name })
}

// takeHeader looks for the header among the first rows, and removes it and any title above it from the sample.
// The search ends at a row that isData.
func (t *table) takeHeader(isHeader func([]string) bool, isData func(row) bool) {
	if t.keyed || t.Header == no {
		return
	}
	for i, r := range t.sample[:min(titleRows, len(t.sample))] {
		if isHeader(r.cells) {
			t.headerAt(i)
			return
		}
		if isData(r) {
			break
		}
	}
	if t.Header == yes {
		t.headerAt(t.firstFullRow())
	}
}

// firstFullRow passes over a title, which has one cell where the table has more.
func (t *table) firstFullRow() int {
	if t.width() < 2 {
		return 0
	}
	return slices.IndexFunc(t.sample, func(r row) bool { return len(r.cells) > 1 })
}

func (t *table) headerAt(index int) {
	t.names, t.fields, t.sample = t.sample[index].cells, t.sample[index].fields, t.sample[index+1:]
}

// columnError says that a column is missing, and lists those that there are.
func (t *table) columnError(what, flag, wanted string) error {
	cells, found := t.names, "the columns are"
	if cells == nil && len(t.sample) > 0 {
		first := t.sample[t.firstFullRow()]
		cells, found = first.cells, fmt.Sprintf("line %d has", first.line)
	}
	flag = t.worded(flag)
	var list []string
	for i, cell := range cells[:min(maxListed, len(cells))] {
		list = append(list, fmt.Sprintf("%d %q", i+1, shorten(cell)))
	}
	if wanted != "" {
		return t.errorf("no column %q for %s; %s %s", wanted, flag, found, strings.Join(list, ", "))
	}
	return t.errorf("cannot tell which column holds %s: name it with %s; %s %s", what, flag, found,
		strings.Join(list, ", "))
}

// hasColumn reports whether the header or any sampled row reaches the column.
func (t *table) hasColumn(column int) bool {
	return column >= 0 && (column < len(t.names) ||
		slices.ContainsFunc(t.sample, func(r row) bool { return column < len(r.cells) }))
}
