package input

import (
	"errors"
	"fmt"
	"time"

	hashes "github.com/spellrank/spellrank/internal/model/table"
)

// EventKind says what a visitor did.
type EventKind uint8

// The kinds of event. All but Search follow a search, which is an event of its own, perhaps in another file.
const (
	Search EventKind = iota
	Click
	SuggestionTaken
	CorrectionUndone
)

func (k EventKind) String() string {
	return [...]string{"search", "click", "suggestion_taken", "correction_undone"}[k]
}

// UnknownHits stands for a number of results that was not recorded.
const UnknownHits = -1

// Event is a search, or what a visitor did with one.
type Event struct {
	Kind EventKind
	// Query is as typed, on one line. It is never empty.
	Query string
	// Correction is the other text that was searched for or offered, if any. With Corrected, the results that the
	// visitor saw were its results.
	Correction string
	Corrected  bool
	// Visitor is the hash of the user's id or, failing that, of the visit's. It is 0 if there is neither.
	Visitor uint64
	// Time is zero if it was not recorded.
	Time time.Time
	// Hits counts the results that the visitor saw, and TypedHits those of the query as typed. Either may be UnknownHits.
	Hits, TypedHits int64
	// Clicked is true for a Click, and for a Search whose own row says that a result was clicked.
	Clicked bool
	// Count is how many searches the row stands for: 1, unless a table has added them up.
	Count int64
	Model string
	// Index is the one that a search at the gateway named. Only serve's log has it.
	Index string
	// Path is the one of Events that was being read.
	Path string
}

// Voter tells visitors apart where each may count once. Events with no id could all be one robot's, so those of one
// hour are one voter.
func (e Event) Voter() uint64 {
	if e.Visitor != 0 {
		return e.Visitor
	}
	return hashes.Mix(uint64(e.Time.Truncate(time.Hour).Unix()))
}

// EventColumns name the columns of a table of events that have no usual name, and the rows to read.
type EventColumns struct {
	VisitColumn string `help:"Column of the visitor's or the visit's id, by name or number from 1." placeholder:"COLUMN"`
	TimeColumn  string `help:"Column of the time of a search." placeholder:"COLUMN"`
	HitsColumn  string `help:"Column of the number of results." placeholder:"COLUMN"`
	ClickColumn string `help:"Column that says whether a result was clicked." placeholder:"COLUMN"`
	EventsOf    string `help:"In a search log of several models, read only this one's events. Commas part several names." placeholder:"NAME"`

	OldGatewayLines bool `help:"Also read the searches that an older gateway logged without their index."`
}

// errNoRows is wrapped by the error for a file that holds nothing but perhaps a header.
var errNoRows = errors.New("empty")

// Events reads searches and what followed them: tables, User Behavior Insights, and serve's search log and feedback.
// The paths are read as one log, since a click may name its search by an id that another file explains.
// Events come in no order of time. An empty file gets a warning, unless all are empty.
func Events(paths []string, o Options, visit func(Event) error) error {
	const wanted = "a search in each row"
	kind := tableKind{isHeader: o.isEventHeader, separator: logSeparator}
	joiner, empty := newEventJoiner(visit), 0
	for _, path := range paths {
		err := readTables(path, o, asEvents, wanted, kind, func(t *table) error { return readEvents(t, path, joiner) })
		if errors.Is(err, errNoRows) && empty+1 < len(paths) {
			empty++
			o.warn(fmt.Sprint(path, ": holds no event"))
		} else if err != nil {
			return err
		}
	}
	return joiner.finish(o.warn)
}

func readEvents(t *table, path string, joiner *eventJoiner) error {
	layout, err := newEventLayout(t)
	if err != nil {
		return err
	}
	return t.each(layout.find, func(r row) error {
		record, problem := layout.record(r)
		record.Path = path
		switch {
		case problem != "":
			t.skip(r.line, "%s", problem)
		case t.isForeign(r):
		default:
			t.tally.used++
			return joiner.add(record)
		}
		return nil
	})
}
