package input

import (
	"slices"
	"strconv"
	"strings"
)

// pairLayout says which column holds what; -1 is none.
type pairLayout struct {
	query, correction, kind, annotator, weight, event, preprocessed, hasTypo int
	// evidence is nil unless the pairs are mined.
	evidence []int
	// alternatives are named columns of other accepted answers. So is every column from openFrom on.
	alternatives []int
	openFrom     int
	// checkOpen is true where such a column may as well be a note, or a cell that an unquoted comma cut in two.
	checkOpen bool
}

func (l *pairLayout) isAlternative(column int) bool {
	return l.openFrom >= 0 && column >= l.openFrom || slices.Contains(l.alternatives, column)
}

func newPairLayout(t *table) (*pairLayout, error) {
	l := &pairLayout{kind: -1, annotator: -1, weight: -1, event: -1, preprocessed: -1, hasTypo: -1, openFrom: -1}
	l.query, l.correction = t.pairColumns(t.names)
	switch {
	case t.QueryColumn != "" && !t.hasColumn(l.query):
		return nil, t.columnError("", "--query-column", t.QueryColumn)
	case t.CorrectionColumn != "" && !t.hasColumn(l.correction):
		return nil, t.columnError("", "--correction-column", t.CorrectionColumn)
	case l.query >= 0 && l.query == l.correction:
		return nil, t.errorf("--query-column and --correction-column name the same column")
	}
	if (l.query < 0 || l.correction < 0) && !t.keyed {
		if err := l.byPosition(t); err != nil {
			return nil, err
		}
	}
	if l.query < 0 {
		return nil, t.columnError("the query", "--query-column", "")
	}
	if l.correction < 0 {
		return nil, t.newError("%w%s", t.columnError("the correction", "--correction-column", ""), t.logHint())
	}
	if t.CorrectionColumn == "" && l.correctionIsFlag(t) {
		return nil, t.columnError("the correction, as "+strconv.Quote(t.names[l.correction])+" holds yes or no",
			"--correction-column", "")
	}
	if t.QueryColumn == "" && l.query < len(t.names) && slices.ContainsFunc(t.names[l.query+1:], func(name string) bool {
		return name != "" && fold(name) == fold(t.names[l.query])
	}) {
		return nil, t.columnError("the query", "--query-column", "")
	}
	if t.names != nil && !t.keyed {
		l.openFrom = max(len(t.names), l.query+1, l.correction+1)
	}
	l.findOptional(t)
	if column := findUsual(t.names, weightNames, l.query, l.correction); column >= 0 && l.weight < 0 {
		t.warnf("the column %q does not hold numbers, so it is not read as weights", t.names[column])
	}
	// "typo" beside "query" and "correction" is the flag of the four-field form, under a name of the query.
	if l.hasTypo < 0 && l.weight < 0 && len(t.names) == 4 && l.correction == 2 && isFourField(t) {
		l.preprocessed, l.hasTypo, l.alternatives = 1, 3, nil
	}
	l.checkOpen = t.separator != "\t" && !slices.Contains(l.alternatives, l.openFrom-1)
	if t.separator == "\t" && t.names != nil && len(t.sample) >= titleRows {
		if filled, alike := resemblance(t.sample, l.query, l.openFrom); filled > 0.5 && alike < filled/2 {
			return nil, t.errorf(
				"column %d has no name, and does not look like corrections of column %d: name it in the header",
				l.openFrom+1, l.query+1)
		}
	}
	return l, nil
}

// logHint ends the error for pairs without corrections, if they look like a log.
func (t *table) logHint() string {
	if t.SettingNames != nil || t.width() > 1 && !t.isNumeric(1) {
		return ""
	}
	return "; queries with no corrections go to --log"
}

// correctionIsFlag catches a column such as "correct" or "label" that says whether a query is right, and not what is.
func (l *pairLayout) correctionIsFlag(t *table) bool {
	if l.correction >= len(t.names) || fold(t.names[l.correction]) == "correction" {
		return false
	}
	flags := share(t.sample, func(r row) bool {
		_, isFlag := parseFlag(r.cell(l.correction))
		return isFlag && !isPlausible(r.cell(l.query), r.cell(l.correction))
	})
	return flags > share(t.sample, func(r row) bool { return r.cell(l.correction) != "" })/2
}

// strayCell returns the first unnamed column whose cell is no likely answer, or -1.
func (l *pairLayout) strayCell(r row) int {
	if !l.checkOpen || l.openFrom < 0 {
		return -1
	}
	for column := l.openFrom; column < len(r.cells); column++ {
		if r.cells[column] != "" && !isPlausible(r.cell(l.query), r.cells[column]) {
			return column
		}
	}
	return -1
}

func (l *pairLayout) findOptional(t *table) {
	names := t.names
	if names == nil {
		return
	}
	l.kind = findUsual(names, kindNames, l.query, l.correction)
	l.evidence = evidenceColumns(names)
	l.event = findUsual(names, eventNames, l.query, l.correction)
	l.annotator = findUsual(names, annotatorNames, l.query, l.correction)
	if column := findUsual(names, weightNames, l.query, l.correction); holdsWeights(t, column) {
		l.weight = column
	}
	if l.hasTypo < 0 {
		l.preprocessed = findUsual(names, preprocessedNames, l.query, l.correction)
		l.hasTypo = findUsual(names, typoFlagNames, l.query, l.correction)
	}
	l.alternatives = nil
	stem := func(name string) string { return strings.TrimRight(fold(name), "0123456789") }
	for column, name := range names {
		sameName := l.correction < len(names) && name != "" && stem(name) == stem(names[l.correction]) &&
			isNamed(name, correctionNames)
		if column != l.query && column != l.correction && (sameName || isNamed(name, alternativeNames)) {
			l.alternatives = append(l.alternatives, column)
		}
	}
}

func isFourFieldRow(r row) bool {
	_, isFlag := parseFlag(r.cell(3))
	return len(r.cells) == 4 && isFlag
}

func isFourField(t *table) bool {
	const mostRows = 0.6 // a bad flag in some rows must not change the layout of all
	return share(t.sample, isFourFieldRow) > mostRows*share(t.sample, func(r row) bool { return len(r.cells) > 1 })
}

// byPosition fills in the columns that no name gave.
func (l *pairLayout) byPosition(t *table) error {
	first := 0 // a sheet's table may start some columns in
	for t.hasColumn(first+2) && (first >= len(t.names) || t.names[first] == "") && share(t.sample, func(r row) bool {
		return r.cell(first) != ""
	}) == 0 {
		first++
	}
	switch {
	case l.query <= 0 && (l.correction < 0 || l.correction == 2) && isFourField(t):
		l.query, l.preprocessed, l.correction, l.hasTypo = 0, 1, 2, 3
		return nil
	case !t.hasColumn(1):
		return t.errorf("only one column was found, expected a query and its correction "+
			"(--separator names an unusual separator)%s", t.logHint())
	case len(t.names) > first+2:
		return nil
	case l.query < 0 && l.correction == first:
		l.query = first + 1
	case l.query < 0 && (l.correction < 0 || l.correction == first+1):
		l.query, l.correction = first, first+1
	case l.query == first:
		l.correction = first + 1
	case l.query == first+1 && !t.hasColumn(first+2):
		l.correction = first
	}
	if t.QueryColumn != "" && t.CorrectionColumn != "" || l.query < 0 || l.correction < 0 {
		return nil
	}
	if t.names != nil {
		// A known name beside an unknown one may be a log's "query" and "hits".
		if filled, alike := resemblance(t.sample, l.query, l.correction); alike < filled/2 {
			l.query, l.correction = t.pairColumns(t.names)
		}
		// Beside "typo", "query" is what was meant.
		if misspelt := findUsual(t.names, misspeltNames); misspelt >= 0 && misspelt == l.correction &&
			t.QueryColumn == "" && t.CorrectionColumn == "" {
			l.query, l.correction = l.correction, l.query
		}
		return nil
	}
	if t.QueryColumn != "" || t.CorrectionColumn != "" {
		return nil
	}
	// Without a header, further columns are other answers, and so must resemble the query; an id, a date or a note does
	// not.
	for column := first + 1; t.hasColumn(column) && column <= first+MaxAccepted; column++ {
		filled, alike := resemblance(t.sample, first, column)
		numbers := t.isNumeric(column) != t.isNumeric(first)
		if alike < filled/2 && (numbers || filled > 0.5 && (column > first+1 || len(t.sample) >= titleRows)) {
			return t.errorf("there is no header, and column %d does not look like corrections of column %d: "+
				"name the columns with --query-column and --correction-column%s", column+1, first+1, t.logHint())
		}
	}
	l.openFrom = first + 2
	return nil
}
