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
	l := &pairLayout{weight: -1, hasTypo: -1, openFrom: -1}
	l.query, l.correction = t.pairColumns(t.names)
	first := maxCells // a sheet's table may start some columns in
	for _, r := range t.sample {
		first = min(first, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	fourFields := !t.keyed && isFourField(t) &&
		(len(t.names) == 4 && l.correction == 2 || l.query <= 0 && l.correction < 0)
	byPosition := !t.keyed && l.query < 0 && l.correction < 0 && (t.names == nil || len(t.names) == first+2)
	switch {
	case t.QueryColumn != "" && !t.hasColumn(l.query):
		return nil, t.columnError("", "--query-column", t.QueryColumn)
	case t.CorrectionColumn != "" && !t.hasColumn(l.correction):
		return nil, t.columnError("", "--correction-column", t.CorrectionColumn)
	case fourFields:
		l.query, l.correction = max(l.query, 0), 2
	case byPosition && !t.hasColumn(first+1):
		return nil, t.errorf("only one column was found, expected a query and its correction " +
			"(--separator names an unusual separator)")
	case byPosition:
		l.query, l.correction, l.openFrom = first, first+1, first+2
	case l.query < 0, t.QueryColumn == "" && isRepeatedName(t.names, l.query):
		return nil, t.columnError("the query", "--query-column", "")
	case l.correction < 0:
		return nil, t.columnError("the correction", "--correction-column", "")
	case l.query == l.correction:
		return nil, t.errorf("--query-column and --correction-column name the same column")
	case t.CorrectionColumn == "" && l.correctionIsFlag(t):
		return nil, t.columnError("the correction, as "+strconv.Quote(t.names[l.correction])+" holds yes or no",
			"--correction-column", "")
	case t.names != nil && !t.keyed:
		l.openFrom = max(len(t.names), l.query+1, l.correction+1)
	}
	l.findOptional(t)
	if column := findUsual(t.names, weightNames, l.query, l.correction); column >= 0 && l.weight < 0 {
		t.warnf("the column %q does not hold numbers, so it is not read as weights", t.names[column])
	}
	if fourFields && l.hasTypo < 0 && l.weight < 0 {
		l.preprocessed, l.hasTypo, l.alternatives = 1, 3, nil
	}
	isOpen := l.openFrom >= 0 && !slices.Contains(l.alternatives, l.openFrom-1)
	l.checkOpen = isOpen && t.separator != "\t"
	for column := l.correction; isOpen && t.hasColumn(column) && column < l.openFrom+MaxAccepted; column++ {
		if (byPosition || column >= l.openFrom) && !l.holdsAnswers(t, column) {
			return nil, t.errorf("column %d has no name, and does not look like corrections of column %d: name it in a "+
				"header, or give --query-column and --correction-column", column+1, l.query+1)
		}
	}
	return l, l.checkFirstPair(t)
}

func isRepeatedName(names []string, column int) bool {
	return slices.ContainsFunc(names[column+1:], func(name string) bool { return fold(name) == fold(names[column]) })
}

// holdsAnswers is false for a column of ids, dates or notes, which do not resemble the query. A few rows tell only
// numbers from corrections, and under a header they tell nothing.
func (l *pairLayout) holdsAnswers(t *table, column int) bool {
	filled, alike := resemblance(t.sample, l.query, column)
	isClear := len(t.sample) >= titleRows ||
		t.names == nil && (column != l.correction || t.isNumeric(column) != t.isNumeric(l.query))
	return !isClear || filled <= 0.5 || alike >= filled/2
}

// correctionIsFlag catches a column such as "correct" or "label" that says whether a query is right, and not what is.
func (l *pairLayout) correctionIsFlag(t *table) bool {
	if fold(t.names[l.correction]) == "correction" {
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
	for column := l.openFrom; l.checkOpen && column < len(r.cells); column++ {
		if r.cells[column] != "" && !isPlausible(r.cell(l.query), r.cells[column]) {
			return column
		}
	}
	return -1
}

func (l *pairLayout) findOptional(t *table) {
	names := t.names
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
