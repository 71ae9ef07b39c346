package input

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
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

// holdsWeights tells a column of weights from one of that name that holds "2 kg" or "high".
func holdsWeights(t *table, column int) bool {
	filled := share(t.sample, func(r row) bool { return r.cell(column) != "" })
	numbers := share(t.sample, func(r row) bool {
		_, isNumber := parseNumber(r.cell(column))
		return isNumber
	})
	return numbers >= filled/2
}

// evidenceColumns returns nil unless the header has them all.
func evidenceColumns(header []string) (columns []int) {
	for _, name := range evidenceNames {
		columns = append(columns, findUsual(header, []string{name}))
	}
	if slices.Contains(columns, -1) {
		return nil
	}
	return columns
}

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

// Degrees of likeness, each with a pair of texts that has about that much.
const (
	// unrelatedLikeness is what two words share by chance: "Eingabe", "Korrektur".
	unrelatedLikeness = 0.3
	// plausibleLikeness is the least of a correction: "shuz", "shoes".
	plausibleLikeness = 0.4
	// looseLikeness is reached by nearly every misspelt word: "nife", "knives".
	looseLikeness = 0.5
	// respellingLikeness is surely a correction: "fone", "phone".
	respellingLikeness = 0.6
)

// resemblance returns the shares of the rows that have an answer, and that have a plausible one.
func resemblance(rows []row, queryColumn, answerColumn int) (filled, alike float64) {
	return share(rows, func(r row) bool { return r.cell(answerColumn) != "" }),
		share(rows, func(r row) bool { return isPlausible(r.cell(queryColumn), r.cell(answerColumn)) })
}

func isPlausible(query, answer string) bool {
	otherLayout := hasLetter(query) && hasLetter(answer) && isCyrillic(query) != isCyrillic(answer)
	return answer != "" && (otherLayout || likeness(query, answer) >= plausibleLikeness)
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

func isCyrillic(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Cyrillic, r) })
}

// likeness is the share of the longer text's letters that both have in the same order, from 0 to 1.
func likeness(a, b string) float64 {
	if a == b {
		return 1
	}
	const most = 40 // letters, which tell enough; the cost is their square
	x, y := []rune(fold(a)), []rune(fold(b))
	x, y = x[:min(len(x), most)], y[:min(len(y), most)]
	var common [most + 1]int
	for _, letter := range x {
		diagonal := 0
		for j, other := range y {
			above := common[j+1]
			if letter == other {
				common[j+1] = diagonal + 1
			} else {
				common[j+1] = max(above, common[j])
			}
			diagonal = above
		}
	}
	return float64(common[len(y)]) / float64(max(len(x), len(y), 1))
}
