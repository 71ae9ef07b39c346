package mine

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/distance"
)

const (
	// retypedWithin is the most milliseconds between a typo and its mending. Later, it is a new search.
	retypedWithin = 60_000
	// mostSearchesADay is more than a person makes.
	mostSearchesADay = 300
	// mostRetypings is how often a person mends one and the same query. A script does so without end.
	mostRetypings = 2
)

// conduct is all that one visitor did with one query.
type conduct struct {
	searched, counted, clicked, undone bool
	// shown is the correction whose results the visitor was given, if any.
	shown, retyped, taken queryID
	retypings             int
}

// count adds one visitor's steps, which are in order.
func (l *Log) count(steps []step) {
	l.visitors++
	conducts := conductsOf(steps)
	robot := isRobot(steps)
	if robot {
		l.Robots++
	} else {
		l.findRetypings(steps, conducts)
	}
	verdicts := map[string]bool{} // true where the visitor undid a correction of the text
	for id, c := range conducts {
		q := &l.queries[id]
		if c.counted {
			q.searchers = append(q.searchers, l.visitors)
		}
		if c.shown != 0 || c.undone {
			q.corrected++
		}
		if !robot && c.retypings <= mostRetypings {
			l.vote(id, c, verdicts)
		}
	}
	for text, undone := range verdicts {
		if undone {
			l.undone[text]++
			l.undoneWithID[text] += int32(one(!steps[0].anonymous))
		} else {
			l.upheld[text]++
		}
	}
}

func conductsOf(steps []step) map[queryID]conduct {
	conducts := make(map[queryID]conduct, 1)
	for _, s := range steps {
		c := conducts[s.query]
		c.clicked = c.clicked || s.clicked
		if s.corrected {
			c.shown = s.correction
		}
		switch s.kind {
		case input.Search:
			c.searched, c.counted = c.searched || s.clicked || !s.anonymous, !s.anonymous
		case input.SuggestionTaken:
			c.taken = s.correction
		case input.CorrectionUndone:
			c.undone = true
		}
		conducts[s.query] = c
	}
	return conducts
}

func isRobot(steps []step) bool {
	const millisecondsADay = 24 * 60 * 60 * 1000
	day, searches := int64(0), 0
	for _, s := range steps {
		if s.kind != input.Search || s.anonymous {
			continue
		}
		if s.milliseconds/millisecondsADay != day {
			day, searches = s.milliseconds/millisecondsADay, 0
		}
		searches++
		if searches > mostSearchesADay {
			return true
		}
	}
	return false
}

// findRetypings leads each try of a run of respellings to the run's last, which is the one that the visitor settled on.
func (l *Log) findRetypings(steps []step, conducts map[queryID]conduct) {
	var next, last step
	for i := len(steps) - 1; i >= 0; i-- {
		s := steps[i]
		if s.kind != input.Search || s.anonymous {
			continue
		}
		c, typed := conducts[s.query], l.queries[s.query].key
		soon := next.query != 0 && next.milliseconds-s.milliseconds <= retypedWithin
		switch {
		case soon && s.query == next.query: // another page
		case !soon || c.clicked || !isRespelling(typed, l.queries[next.query].key):
			last = s
		case !last.corrected && isRespelling(typed, l.queries[last.query].key):
			c.retyped, c.retypings = last.query, c.retypings+1
			conducts[s.query] = c
		}
		next = s
	}
}

// vote adds what a visitor's conduct says of a query.
func (l *Log) vote(id queryID, c conduct, verdicts map[string]bool) {
	q := &l.queries[id]
	judge := func(correction queryID, undone bool) {
		verdicts[q.key] = verdicts[q.key] || undone
		if stretch := changedStretch(q.key, l.queries[correction].key); stretch != "" {
			verdicts[stretch] = verdicts[stretch] || undone
		}
	}
	mended := func(meant queryID, retyped, taken int32) {
		s := l.changes[change{id, meant}]
		l.changes[change{id, meant}] = support{s.retyped + retyped, s.taken + taken}
		q.changed++
		judge(meant, false)
	}
	switch {
	case c.taken != 0:
		mended(c.taken, 0, 1)
	case c.retyped != 0:
		mended(c.retyped, 1, 0)
	case c.undone:
		judge(c.shown, true)
	case c.clicked && c.shown != 0:
		judge(c.shown, false)
	case c.clicked && c.searched:
		q.clicks++
	case c.clicked:
		q.blindClicks++
	}
}

// A retyped query mends a typo only within these edits. Past them it is more often another thought.
const mostEdits, lettersPerEdit = 4, 4

// isRespelling tells a query that may mend another from one that refines it: few edits, the same numbers, some word in
// place of another, and no mere typing on, which a search box that asks at each key would log.
func isRespelling(typed, retyped string) bool {
	if strings.HasPrefix(retyped, typed) {
		return false
	}
	most := min(mostEdits, (utf8.RuneCountInString(typed)+lettersPerEdit-1)/lettersPerEdit)
	return distance.Within([]rune(typed), []rune(retyped), most) && digitsOf(typed) == digitsOf(retyped) &&
		len(ownWords(typed, retyped)) > 0 && len(ownWords(retyped, typed)) > 0
}

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
}

// wordsOf returns each word of a query once.
func wordsOf(query string) []string {
	words := strings.Fields(query)
	slices.Sort(words)
	return slices.Compact(words)
}

// ownWords returns the words of a query that the other lacks.
func ownWords(query, other string) []string {
	shared := strings.Fields(other)
	return slices.DeleteFunc(wordsOf(query), func(word string) bool { return slices.Contains(shared, word) })
}

// changedStretch returns a query from the first word that a correction changes to the last.
func changedStretch(query, correction string) string {
	a, b := strings.Fields(query), strings.Fields(correction)
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return strings.Join(a, " ")
}
