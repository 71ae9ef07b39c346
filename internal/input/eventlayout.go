package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	hashes "github.com/spellrank/spellrank/internal/model/table"
)

// The usual names of the columns of events, and of the values of the column that says what happened.
var (
	userNames, visitNames         = usualNames("user"), usualNames("visit")
	timeNames, dayNames           = usualNames("time"), usualNames("day")
	hitsNames, correctedHitsNames = usualNames("hits"), usualNames("corrected-hits")
	hitListNames, searchIDNames   = usualNames("hit-list"), usualNames("search-id")
	clickNames, clickedItemNames  = usualNames("click"), usualNames("clicked-item")
	happeningNames, repeatNames   = usualNames("happening"), usualNames("repeats")
	correctedNames                = usualNames("corrected")
	searchValues, clickValues     = usualNames("search-value"), usualNames("click-value")

	eventColumnNames = slices.Concat(userNames, visitNames, timeNames, dayNames, hitsNames, correctedHitsNames,
		hitListNames, searchIDNames, clickNames, clickedItemNames, happeningNames, repeatNames, correctedNames,
		[]string{"action", "suggestion", "model", "application"})
)

// eventLayout holds the column of each field of an event, or -1.
type eventLayout struct {
	table *table

	query, correction, suggestion, action, happening, model   int
	user, visit, search, time, day, index, application        int
	hits, correctedHits, hitList, clicked, clickedItem, count int

	clock clock
}

func (o Options) isEventHeader(cells []string) bool {
	return o.isLogHeader(cells) || len(cells) > 1 && findUsual(cells, eventColumnNames) >= 0 &&
		!slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") })
}

func newEventLayout(t *table) (*eventLayout, error) {
	wide := t.width() > 1
	t.takeHeader(func(cells []string) bool { return (len(cells) > 1 || !wide) && t.isEventHeader(cells) },
		func(r row) bool { return !wide && r.line > titleLines })
	l := &eventLayout{table: t}
	l.find()
	for flag, column := range map[string]struct {
		wanted string
		found  int
	}{
		"--visit-column": {t.Event.VisitColumn, l.visit}, "--time-column": {t.Event.TimeColumn, l.time},
		"--hits-column": {t.Event.HitsColumn, l.hits}, "--click-column": {t.Event.ClickColumn, l.clicked},
	} {
		// In JSON the flag may be meant for another file, and a key may come later.
		if column.wanted != "" && !t.hasColumn(column.found) && !t.keyed {
			return nil, t.columnError("", flag, column.wanted)
		}
	}
	switch {
	case len(t.sample) == 0:
		return l, nil
	case t.hasColumn(l.query), l.search >= 0 && l.happening >= 0:
	case t.names == nil && !wide:
		l.query = 0
	case t.names == nil && t.width() == 2 && t.isNumeric(1):
		l.query, l.count = 0, 1
	default:
		return nil, t.columnError("the query", "--query-column", t.QueryColumn)
	}
	l.clock.settle(t, l.timeCell)
	return l, t.checkQueryColumn(l.query)
}

// find looks the columns up by name. JSON gains some as it is read.
func (l *eventLayout) find() {
	t := l.table
	column := func(wanted string, usual ...string) int {
		if found := findColumn(t.names, wanted, usual); found >= 0 {
			return found
		}
		if found := findUsual(t.names, usual); found >= 0 {
			return found
		}
		return findUsual(lastParts(t.names), usual)
	}
	l.query, l.search = column(t.QueryColumn, queryNames...), column("", searchIDNames...)
	l.happening = column("", happeningNames...)
	// In User Behavior Insights, "query" is what the engine was sent.
	if typed := findUsual(t.names, []string{"userquery"}); !slices.Contains(t.names, t.QueryColumn) &&
		(typed >= 0 || l.search >= 0 && slices.Contains(t.names, "action_name")) {
		l.query = typed
	}
	l.correction, l.suggestion = column(t.CorrectionColumn, correctedNames...), column("", "suggestion")
	l.action, l.model = column("", "action"), column("", "model")
	l.application, l.index = column("", "application"), -1
	if t.isOwnLog { // elsewhere it numbers the rows
		l.index = slices.Index(t.names, "index")
	}
	l.user, l.visit = column("", userNames...), column(t.Event.VisitColumn, visitNames...)
	if findColumn(t.names, t.Event.VisitColumn, nil) >= 0 {
		l.user = -1
	}
	l.time, l.day = column(t.Event.TimeColumn, timeNames...), column("", dayNames...)
	l.hits, l.correctedHits = column(t.Event.HitsColumn, hitsNames...), column("", correctedHitsNames...)
	l.hitList, l.count = column("", hitListNames...), column(t.CountColumn, repeatNames...)
	l.clicked, l.clickedItem = column(t.Event.ClickColumn, clickNames...), column("", clickedItemNames...)
}

// absentValues are how exports write a missing value.
var absentValues = []string{"", "-", "null", "none", "nan", "na", "n/a", `\n`, "undefined", "(not set)", "[]", "<na>"}

// filled returns a cell that is no query, or nothing if it stands for a missing value.
func filled(r row, column int) string {
	const longestAbsent = len("undefined")
	cell := r.cell(column)
	if len(cell) <= longestAbsent && slices.Contains(absentValues, strings.ToLower(cell)) {
		return ""
	}
	return cell
}

// timeCell joins the day to the time, where they stand apart.
func (l *eventLayout) timeCell(r row) string {
	day, at := filled(r, l.day), filled(r, l.time)
	if day != "" && timeOfDay.MatchString(at) {
		return day + " " + at
	}
	return cmp.Or(at, day)
}

func hashID(id string) uint64 {
	if id == "" {
		return 0
	}
	return max(hashes.Hash([]byte(id)), 1)
}

func (l *eventLayout) text(r row, column int) string { return l.table.text(r.cell(column)) }

func (l *eventLayout) record(r row) (e eventRecord, problem string) {
	user := filled(r, l.user)
	if (user == "0" || strings.EqualFold(user, "anonymous") || strings.EqualFold(user, "guest")) && l.visit >= 0 {
		user = ""
	}
	e.Query, e.Model, e.Index = l.text(r, l.query), r.cell(l.model), r.cell(l.index)
	e.keystroke = l.table.isKeystroke(r, l.application)
	e.Visitor, e.search = hashID(cmp.Or(user, filled(r, l.visit))), hashID(filled(r, l.search))
	l.readKind(r, &e)
	if (e.Query == "" || e.Query == emptyList) && !e.sighting && (e.Kind == Search || e.search == 0) {
		return e, "the query is empty"
	}
	var ok bool
	if e.Time, ok = l.clock.parse(l.timeCell(r)); !ok {
		return e, fmt.Sprintf("%q is not a time, such as 2026-03-01T14:05:09Z", shorten(l.timeCell(r)))
	}
	return e, cmp.Or(textProblem(e.Query, e.Correction), l.readNumbers(r, &e.Event), l.readClick(r, &e.Event))
}

// readKind settles what happened, and whose results the visitor saw.
func (l *eventLayout) readKind(r row, e *eventRecord) {
	action := fold(filled(r, l.action))
	happening := fold(filled(r, l.happening))
	if happening == "" && slices.Contains(clickValues, action) {
		happening = action
	}
	switch {
	case happening == "", slices.Contains(searchValues, happening) && e.Query != "":
	case happening == "suggestiontaken":
		e.Kind = SuggestionTaken
	case happening == "correctionundone":
		e.Kind = CorrectionUndone
	case slices.Contains(clickValues, happening), strings.HasSuffix(happening, "click"):
		e.Kind = Click
	default:
		e.sighting = true
	}
	if filled(r, l.correction) != "" && l.text(r, l.correction) != e.Query {
		e.Correction = l.text(r, l.correction)
		e.Corrected = e.Kind != SuggestionTaken && action != "suggest" && action != "keep"
	} else if filled(r, l.suggestion) != "" {
		e.Correction = l.text(r, l.suggestion)
	}
}

func (l *eventLayout) readNumbers(r row, e *Event) (problem string) {
	number := func(column int, what string, missing int64) int64 {
		cell := filled(r, column)
		if cell == "" || cell == "-1" {
			return missing
		}
		n, ok := parseCount(strings.TrimSuffix(cell, "+"))
		if !ok {
			problem = fmt.Sprintf("the %s %q is not a whole number", what, shorten(cell))
		}
		return n
	}
	e.Hits, e.Count = number(l.hits, "number of hits", UnknownHits), number(l.count, "count", 1)
	// An empty list is no hits, while a missing one tells nothing.
	if list := filled(r, l.hitList); e.Hits == UnknownHits && e.Kind == Search && list != "" {
		e.Hits = int64(1 + strings.Count(list, valueSeparator) + strings.Count(list, ","))
	} else if e.Hits == UnknownHits && e.Kind == Search && r.cell(l.hitList) == emptyList {
		e.Hits = 0
	}
	switch e.TypedHits = e.Hits; {
	case e.Corrected && (l.correctedHits >= 0 || r.cell(l.action) == "correct"): // as in serve's log
		e.Hits = number(l.correctedHits, "number of hits", UnknownHits)
	case e.Corrected:
		e.TypedHits = UnknownHits
	}
	if e.Count == 0 && problem == "" {
		return "the count is 0"
	}
	return problem
}

var trueValues, falseValues = usualNames("true"), usualNames("false")

func (l *eventLayout) readClick(r row, e *Event) (problem string) {
	cell, item := filled(r, l.clicked), filled(r, l.clickedItem)
	clicks, isNumber := parseNumber(cell)
	e.Clicked = e.Kind == Click || item != "" && item != "-1" || isNumber && clicks > 0
	if cell == "" || isNumber {
		return ""
	}
	isTrue, isFlag := parseFlag(cell)
	if !isFlag {
		return fmt.Sprintf("the click %q is not yes, no or a number", shorten(cell))
	}
	e.Clicked = e.Clicked || isTrue
	return ""
}
