package input

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// Log reads raw queries: a line each, `query TAB count`, a table with a query column and perhaps a count,
// or the searches in a web server's or Solr's log.
// A query that stands on several lines is visited for each.
func Log(path string, o Options, visit func(query string, count int64) error) error {
	kind := tableKind{isHeader: o.isLogHeader, separator: logSeparator}
	return readTables(path, o, asLog, "a query a line, or query TAB count", kind, func(t *table) error {
		isRepeat := useUBI(t)
		queryColumn, countColumn, err := logLayout(t)
		if err != nil {
			return err
		}
		var total runningTotal
		return t.each(nil, func(r row) error {
			query := oneLine(r.cell(queryColumn))
			switch count, ok := parseCount(cmp.Or(r.cell(countColumn), "1")); {
			case isRepeat(r), t.isForeign(r):
			case query == "" || hasNUL(query):
				t.skip(r.line, "the query is empty, or holds a NUL character")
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
}

// useUBI points a table of User Behavior Insights at the searcher's words, since there "query" is the engine's.
// The test that it returns finds a row that is no new search. In other tables, none is.
func useUBI(t *table) (isRepeat func(row) bool) {
	query, id := slices.Index(t.names, "user_query"), slices.Index(t.names, "query_id")
	if !t.keyed || query < 0 || id < 0 || t.QueryColumn != "" && t.QueryColumn != t.names[query] {
		return func(row) bool { return false }
	}
	t.QueryColumn = t.names[query]
	return func(r row) bool {
		isKeystroke := t.isKeystroke(r, slices.Index(t.names, "application"))
		if r.cell(query) == "" || r.cell(id) == "" {
			return isKeystroke || r.cell(query) == "" && r.cell(slices.Index(t.names, "action_name")) != ""
		}
		_, seen := t.tally.searches.swap(hashOf(r.cell(id)+valueSeparator+r.cell(query)), search{})
		return seen || isKeystroke
	}
}

func (o Options) isLogHeader(cells []string) bool {
	// "search TAB 120" is a popular query, not a header.
	return !slices.ContainsFunc(cells, isCount) &&
		(findUsual(cells, queryNames) >= 0 || isColumnName(o.QueryColumn) && findColumn(cells, o.QueryColumn, nil) >= 0)
}

// logSeparator splits at commas only in a file named as a table or with a count in every line,
// since plain queries hold them too.
func logSeparator(s *source, sample []line) (string, error) {
	const enoughLines = 3
	separators, least := usualSeparators, 1.0
	if s.hasExtension(".csv", ".tsv") {
		least = 0.5
	} else if len(sample) < enoughLines {
		separators = nil
	}
	separator := countSeparator(sample, separators, least)
	if separator == "" && s.hasExtension(".csv") {
		return regularSeparator(s, sample)
	}
	return cmp.Or(separator, "\t"), nil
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
			return isCount(r.cell(1)) && len(r.cells) == 2 && r.line > titleLines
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
	return query, count, t.checkQueryColumn(query)
}

// HasVisits reports whether a log is one of events: its rows name their visitor, or serve wrote it. Its counts then do
// not stand for visitors. A fault in the file is left for its reader to report.
func HasVisits(path string, o Options) bool {
	if IsPipe(path) {
		return false
	}
	found, stop := false, errors.New("the header is enough")
	o.Warn, o.Report = nil, nil
	_ = readTables(path, o, asLog, "", tableKind{isHeader: o.isLogHeader, separator: logSeparator}, func(t *table) error {
		if _, _, err := logLayout(t); err != nil {
			return err
		}
		found = slices.Contains(t.names, "model_id") || findUsual(t.names, slices.Concat(userNames, visitNames)) >= 0
		return stop
	})
	return found
}
