package input

import (
	"regexp"
	"slices"
	"strconv"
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

// takePairHeader also catches a header of unknown names, which would otherwise become a label.
func takePairHeader(t *table) error {
	t.takeHeader(t.isPairHeader, func(r row) bool {
		return len(r.cells) > 1 && likeness(r.cells[0], r.cells[1]) >= respellingLikeness
	})
	at := t.firstFullRow()
	if t.names != nil || t.Header == no || len(t.sample[at].cells) < 2 || isFourFieldRow(t.sample[at]) {
		return nil
	}
	first, below := t.sample[at], t.sample[at+1:]
	query, correction := max(findColumn(nil, t.QueryColumn, nil), 0), findColumn(nil, t.CorrectionColumn, nil)
	if correction < 0 {
		correction = 1
	}
	typed, meant := first.cell(query), first.cell(correction)
	isNamed := findUsual(first.cells, slices.Concat(queryNames, correctionNames)) >= 0 ||
		isColumnName(t.QueryColumn) || isColumnName(t.CorrectionColumn)
	if isNamed && likeness(typed, meant) < respellingLikeness {
		t.headerAt(at)
		return nil
	}
	if i, j := describedColumns(first.cells, below); i >= 0 && t.QueryColumn == "" && t.CorrectionColumn == "" {
		query, correction, t.QueryColumn, t.CorrectionColumn = i, j, strconv.Itoa(i+1), strconv.Itoa(j+1)
	} else if !numberedNames.MatchString(fold(typed) + " " + fold(meant)) {
		return t.doubtFirstPair(first, query, correction, below)
	}
	t.headerAt(at)
	t.warnf("line %d is read as a header, with queries under %q and corrections under %q "+
		"(--header no reads it as a pair)", first.line, shorten(first.cell(query)), shorten(first.cell(correction)))
	return nil
}

// numberedNames are those that a program gives to columns, once folded.
var numberedNames = regexp.MustCompile(
	`^(?:(?:(?:column|col|field|unnamed|var|spalte|columna|colonne|столбец|колонка|поле)(?:\d|[a-d])|[cv]\d)(?: |$)){2}$`)

// doubtFirstPair refuses a first row whose cells have nothing in common, unlike those below, and warns of one whose
// cells differ by whole words. Text typed in the wrong keyboard layout is unlike its correction, but in another script.
func (t *table) doubtFirstPair(first row, query, correction int, below []row) error {
	const mostRows, longestSlip = 0.7, 3 // in so short a word, one typo leaves little alike
	typed, meant := first.cell(query), first.cell(correction)
	a, b := strings.Join(ownWords(typed, meant), ""), strings.Join(ownWords(meant, typed), "")
	switch filled, plausible := resemblance(below, query, correction); {
	case isCyrillic(typed) != isCyrillic(meant):
	case likeness(typed, meant) < unrelatedLikeness && plausible > mostRows*filled:
		return t.errorAt(first.line, "%q, %q may be a header or a pair: say which with --header yes or --header no",
			shorten(typed), shorten(meant))
	case hasLetter(a) && hasLetter(b) && len([]rune(a+b)) > 2*longestSlip && likeness(a, b) < looseLikeness:
		t.warnf("line %d, %q, %q, is read as a pair; if it is a header, say so with --header yes", first.line,
			shorten(typed), shorten(meant))
	}
	return nil
}

// Words that describe a column, beside the usual names themselves.
var (
	typedWords = slices.Concat(queryNames, usualNames("typed"))
	meantWords = slices.Concat(correctionNames, usualNames("meant"))
)

// describedColumns finds a header such as "What they typed", "What they meant", in any order and among other columns,
// or returns -1. No correction turns a word for a query into a word for a correction. The rows below decide a tie.
func describedColumns(header []string, below []row) (query, correction int) {
	header = header[:min(len(header), maxListed)]
	query, correction, best := -1, -1, -1.0
	holds := func(words, list []string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(list, foldName(word)) })
	}
	for i, typed := range header {
		for j, meant := range header {
			onlyTyped, onlyMeant := ownWords(typed, meant), ownWords(meant, typed)
			if len(onlyTyped) == 0 && len(onlyMeant) == 1 { // "Query", "Query (corrected)"
				onlyTyped = wordsOf(typed)
			}
			if !holds(onlyMeant, meantWords) || !holds(onlyTyped, typedWords) || holds(onlyTyped, meantWords) {
				continue
			}
			if filled, alike := resemblance(below, i, j); alike >= filled/2 && alike > best {
				query, correction, best = i, j, alike
			}
		}
	}
	return query, correction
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
