package input

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Counts reads `word count` and `word word count`, parted by spaces, tabs, commas or semicolons.
// visit may keep the slice.
func Counts(path string, o Options, visit func(words []string, count int64) error) error {
	kind := tableKind{
		isHeader: func(cells []string) bool {
			return findUsual(cells, countNames) >= 0 && findUsual(cells, wordNames) >= 0
		},
		separator: func(_ *source, sample []line) (string, error) {
			return cmp.Or(countSeparator(sample, []string{"\t", ";", " ", ",", "|"}, 0.5), " "), nil
		},
	}
	return readTables(path, o, asCounts, "`word count` or `word word count`", kind, func(t *table) error {
		if endsInCount(t.sample[0].cells) {
			t.Header = "" // a flag was meant for another file of the run
		}
		t.takeHeader(func(cells []string) bool { return !endsInCount(cells) && kind.isHeader(cells) },
			func(r row) bool { return endsInCount(r.cells) && len(r.cells) <= 3 && r.line > titleLines })
		countColumn := findUsual(t.names, countNames)
		var wordColumns []int
		for column, name := range t.names {
			if isNamed(name, wordNames) {
				wordColumns = append(wordColumns, column)
			}
		}
		// Under "word count", a row may still have two words before its count.
		byName := countColumn >= 0 && len(wordColumns) > 0 &&
			(t.keyed || countColumn != len(t.names)-1 || len(wordColumns) != countColumn)
		if t.keyed && !byName {
			return t.errorf(`expected the keys "word" and "count", found %s`, listed(t.names))
		}
		var total runningTotal
		return t.each(nil, func(r row) error {
			cells, number := r.cells[:len(r.cells)-1], r.cells[len(r.cells)-1]
			if byName {
				cells, number = nil, r.cell(countColumn)
				for _, column := range wordColumns {
					cells = append(cells, r.cell(column))
				}
			}
			words := splitWords(cells)
			switch count, ok := parseCount(number); {
			case !ok:
				t.skip(r.line, "the count %q is not a whole number", shorten(number))
			case len(words) == 0 || len(words) > 2:
				t.skip(r.line, "%d words before the count, expected one or two", len(words))
			case count > 0 && !total.isRepeatedBy(words[0], count):
				t.tally.used++
				return visit(words, count)
			}
			return nil
		})
	})
}

// runningTotal finds the row with which a spreadsheet sums its counts, and which would outweigh them all.
type runningTotal struct{ sum, rows int64 }

var totalNames = strings.Fields(`total totals grand grandtotal sum итого всего общийитог`)

func isTotalName(text string) bool { return slices.Contains(totalNames, fold(text)) }

func (t *runningTotal) isRepeatedBy(text string, count int64) bool {
	if t.rows > 1 && count == t.sum && isTotalName(text) {
		return true
	}
	t.sum, t.rows = t.sum+count, t.rows+1
	return false
}

func splitWords(cells []string) []string {
	if !slices.ContainsFunc(cells, func(cell string) bool {
		return cell == "" || strings.ContainsAny(cell, " \t\n"+valueSeparator)
	}) {
		return cells
	}
	return strings.Fields(oneLine(strings.Join(cells, " ")))
}

func endsInCount(cells []string) bool { return len(cells) > 1 && isCount(cells[len(cells)-1]) }

func isCount(text string) bool {
	_, ok := parseCount(text)
	return ok
}

var (
	groupedNumber = regexp.MustCompile(
		`^([1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:[ '’\x{a0}\x{202f}]\d{3})+))(?:[.,]00?)?$`)
	decimalNumber = regexp.MustCompile(`^\d+(?:[.,]\d+)?(?:[eE]\+?\d+)?$`)
)

// parseCount reads a whole number, also as a spreadsheet shows it: 1,234 or 1 234,00 or 12.0 or 1.2E+10.
// A count has no fraction, so 1.234 is a thousand and more.
func parseCount(text string) (int64, bool) {
	if text == "" || text[0] < '0' || text[0] > '9' {
		return 0, false
	}
	if strings.Trim(text, "0123456789") != "" {
		if match := groupedNumber.FindStringSubmatch(text); match != nil {
			text = fold(match[1])
		}
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return n, true
	}
	if !decimalNumber.MatchString(text) {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || x != math.Trunc(x) || x >= math.MaxInt64 {
		return 0, false
	}
	return int64(x), true
}

// parseNumber reads a number as a spreadsheet may show it: 0.5, 0,5 or 50%.
func parseNumber(cell string) (float64, bool) {
	digits, isPercent := strings.CutSuffix(cell, "%")
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(digits), ",", ".", 1), 64)
	if isPercent {
		value /= 100
	}
	return value, err == nil
}
