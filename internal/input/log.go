package input

import (
	"slices"
	"strings"
)

// Log reads raw queries: a line each, `query TAB count`, a table with a query column and perhaps a count,
// or the searches in a web server's or Solr's log.
// A query that stands on several lines is visited for each.
func Log(path string, o Options, visit func(query string, count int64) error) error {
	return eachSource(path, o, asLog, "a query a line, or query TAB count", func(s *source) error {
		return readTable(s, tableKind{isHeader: s.isLogHeader, separator: logSeparator}, func(t *table) error {
			isRepeat := useUBI(t)
			queryColumn, countColumn, err := logLayout(t)
			if err != nil {
				return err
			}
			if err := t.checkQueryColumn(queryColumn); err != nil {
				return err
			}
			var total runningTotal
			surplus := t.surplus()
			return t.each(func(r row) error {
				query, count, ok := oneLine(r.cell(queryColumn)), int64(1), true
				if cell := r.cell(countColumn); cell != "" {
					count, ok = parseCount(cell)
				}
				switch {
				case isRepeat(r), t.isForeign(r):
				case r.runOn:
					t.skip(r.line, "%s", t.runOnProblem(r))
				case surplus(r) > 0:
					t.skip(r.line, "%d cells under a header of %d: put quotes around a cell that holds the separator",
						len(r.cells), t.fields)
				case query == "":
					t.skip(r.line, "the query is empty")
				case isLoggedRequest(query):
					t.skip(r.line, "a line of a server's log, not a query")
				case !ok:
					t.skip(r.line, "the count %q is not a whole number", shorten(r.cell(countColumn)))
				case t.names == nil && t.QueryColumn == "" && len(r.cells) > 2:
					t.skip(r.line, "%d columns, expected a query and a count", len(r.cells))
				case count > 0 && !total.isRepeatedBy(query, count):
					t.tally.used++
					return visit(query, count)
				}
				return nil
			})
		})
	})
}

func (s *source) isLogHeader(cells []string) bool {
	column := findUsual(cells, queryNames)
	if isColumnName(s.QueryColumn) {
		if named := findColumn(cells, s.QueryColumn, nil); named >= 0 {
			column = named
		}
	}
	// "search TAB 120" is a popular query, not a header.
	for _, cell := range cells {
		if _, isCount := parseCount(cell); isCount {
			return false
		}
	}
	return column >= 0
}

// logSeparator splits at commas only in a file named as a table or with a count in every line,
// since plain queries hold them too.
func logSeparator(s *source, sample []line) (string, error) {
	if isCountFirst(sample) {
		return countFirst, nil
	}
	if s.hasExtension(".csv", ".tsv") {
		if separator := countSeparator(sample, usualSeparators); separator != "" {
			return separator, nil
		}
	}
	if s.hasExtension(".csv") {
		return regularSeparator(s, sample)
	}
	const enoughLines = 3
	for _, separator := range usualSeparators {
		if len(sample) >= enoughLines && countedShare(sample, separator) == 1 {
			return separator, nil
		}
	}
	return "\t", nil
}

func logLayout(t *table) (query, count int, err error) {
	wide := t.width() > 1
	plainText := !wide && !t.hasExtension(".csv", ".tsv", ".xlsx")
	if t.Header == yes && (plainText || t.width() == 2 && endsInCount(t.sample[0].cells)) {
		t.Header = "" // meant for another file of the run
	}
	t.takeHeader(
		func(cells []string) bool {
			if len(cells) == 1 && (wide || plainText && fold(cells[0]) != fold(t.QueryColumn)) {
				return false
			}
			return t.isLogHeader(cells)
		},
		func(r row) bool {
			if !wide {
				return r.line > titleLines && !strings.HasPrefix(r.cell(0), "#")
			}
			_, isCount := parseCount(r.cell(1))
			return isCount && len(r.cells) == 2 && r.line > titleLines
		})

	query = findColumn(t.names, t.QueryColumn, queryNames)
	count = findColumn(t.names, t.CountColumn, countNames, query)
	isSearchARow := slices.Contains(t.names, "hits_from") || findUsual(t.names, slices.Concat(userNames, visitNames)) >= 0
	if t.CountColumn == "" && count >= 0 && isSearchARow && isNamed(t.names[count], hitsNames) {
		count = -1 // hits is then what a search found, not how often it was made
	}
	// The flags may be meant for another file of the same run, and a plain log has no names to match.
	unnamed := t.names == nil && t.width() <= 2
	if unnamed && query == 1 && (!wide || t.isNumeric(1) && !t.isNumeric(0)) {
		query = -1
	}
	switch {
	case t.CountColumn != "" && !t.hasColumn(count) && !unnamed:
		return 0, 0, t.columnError("", "--count-column", t.CountColumn)
	case t.hasColumn(query):
	case t.QueryColumn != "" && !unnamed && findUsual(t.names, queryNames) < 0:
		return 0, 0, t.columnError("", "--query-column", t.QueryColumn)
	case findUsual(t.names, queryNames) >= 0:
		query = findUsual(t.names, queryNames)
	case t.width() <= 1 && len(t.names) <= 2, t.width() == 2 && t.isNumeric(1):
		query = 0
	case t.width() == 2 && t.isNumeric(0) && t.CountColumn != "":
		query = 1
	default:
		return 0, 0, t.columnError("the query", "--query-column (and a count with --count-column)", "")
	}
	if count < 0 && query == 0 && t.width() <= 2 && (t.names == nil && (!wide || t.isNumeric(1)) || len(t.names) < 2 ||
		t.isNumeric(1) && findUsual(t.names, queryNames) < 0) {
		count = 1
	}
	return query, count, nil
}

// oneLine replaces the tabs and line breaks that a cell may hold, and that no query does.
func oneLine(text string) string {
	if !strings.ContainsAny(text, "\t\r\n"+valueSeparator) {
		return text
	}
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return strings.ContainsRune("\t\r\n"+valueSeparator, r)
	}), " ")
}
