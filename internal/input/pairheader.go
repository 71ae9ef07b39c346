package input

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

func (o Options) pairColumns(header []string) (query, correction int) {
	correction = findColumn(header, o.CorrectionColumn, correctionNames)
	query = findColumn(header, o.QueryColumn, queryNames, correction)
	if query == correction && o.CorrectionColumn == "" {
		correction = findUsual(header, correctionNames, query)
	}
	return query, correction
}

func (o Options) isPairHeader(cells []string) bool {
	query, correction := o.pairColumns(cells)
	// A column given by number matches any row, so some name must show as well.
	return query >= 0 && correction >= 0 && (isColumnName(o.QueryColumn) || isColumnName(o.CorrectionColumn) ||
		findUsual(cells, queryNames) >= 0 && findUsual(cells, correctionNames) >= 0)
}

// takePairHeader takes a row with even one usual name for the header, so that an error can ask for the other column.
func takePairHeader(t *table) {
	isPair := func(r row) bool { return len(r.cells) > 1 && likeness(r.cells[0], r.cells[1]) >= respellingLikeness }
	t.takeHeader(t.isPairHeader, isPair)
	if t.names != nil || t.Header == no {
		return
	}
	first := t.sample[t.firstFullRow()]
	if len(first.cells) > 1 && !isPair(first) && !isFourFieldRow(first) && findUsual(first.cells, pairNames) >= 0 {
		t.headerAt(t.firstFullRow())
	}
}

var (
	pairNames = slices.Concat(queryNames, correctionNames)
	// headerWords describe a column of pairs, as in "What they typed" and "What they meant".
	headerWords = slices.Concat(pairNames, usualNames("typed"), usualNames("meant"))
	// numberedName is one that a program gives to a column, once folded.
	numberedName = regexp.MustCompile(
		`^(?:(?:column|col|field|unnamed|var|spalte|columna|colonne|столбец|колонка|поле)(?:\d|[a-d])|[cv]\d)$`)
)

// checkFirstPair refuses a first row that may be a header of unusual names, which would otherwise become a label.
// Cells that only differ by whole words get a warning, since those of many pairs do.
func (l *pairLayout) checkFirstPair(t *table) error {
	if t.names != nil || t.Header == no || l.hasTypo >= 0 {
		return nil
	}
	const mostRows, longestSlip = 0.7, 3 // in so short a word, one typo leaves little alike
	at := t.firstFullRow()
	line, typed, meant := t.sample[at].line, t.sample[at].cell(l.query), t.sample[at].cell(l.correction)
	onlyTyped, onlyMeant := ownWords(typed, meant), ownWords(meant, typed)
	a, b := strings.Join(onlyTyped, ""), strings.Join(onlyMeant, "")
	switch filled, plausible := resemblance(t.sample[at+1:], l.query, l.correction); {
	// Text typed in the wrong keyboard layout is unlike its correction, but in another script.
	case a == b, meant == "", isCyrillic(typed) != isCyrillic(meant):
	case mayNameColumn(onlyTyped) && mayNameColumn(onlyMeant),
		numberedName.MatchString(fold(typed)) && numberedName.MatchString(fold(meant)),
		likeness(typed, meant) < unrelatedLikeness && plausible > mostRows*filled:
		return t.errorAt(line, "%q, %q may be a header or a pair: say which with --header yes or --header no; the query "+
			"comes first, unless --query-column and --correction-column say otherwise", shorten(typed), shorten(meant))
	case hasLetter(a) && hasLetter(b) && len([]rune(a+b)) > 2*longestSlip && likeness(a, b) < looseLikeness:
		t.warnf("line %d, %q, %q, is read as a pair; if it is a header, say so with --header yes", line,
			shorten(typed), shorten(meant))
	}
	return nil
}

// mayNameColumn also holds for no words, as "Query" has none of its own beside "Query (fixed)".
func mayNameColumn(words []string) bool {
	return len(words) == 0 ||
		slices.ContainsFunc(words, func(word string) bool { return slices.Contains(headerWords, foldName(word)) })
}

func wordsOf(cell string) []string {
	// A longer cell is no header, and comparing its words would be slow.
	return strings.FieldsFunc(strings.ToLower(cell[:min(len(cell), maxPathBytes)]), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// ownWords are those that the other cell lacks.
func ownWords(cell, other string) []string {
	shared := wordsOf(other)
	return slices.DeleteFunc(wordsOf(cell), func(word string) bool { return slices.Contains(shared, word) })
}
