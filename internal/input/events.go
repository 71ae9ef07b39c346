package input

import (
	"cmp"
	"errors"
	"fmt"
	"time"
	"unique"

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

// eventRecord is a row of events before it is joined to its search.
type eventRecord struct {
	Event
	// search is the hash of the search's id, or 0.
	search uint64
	// sighting marks a row such as an impression, which only shows that there was a search.
	sighting bool
	// keystroke marks a request for suggestions, whose query is not finished.
	keystroke bool
}

// eventJoiner gives an event the query and the visitor of the search whose id it holds, and passes each search on once.
// It holds such searches and their clicks to the end, and nothing of a table without ids.
type eventJoiner struct {
	visit    func(Event) error
	searches []eventRecord
	byID     map[uint64]int // the last search of each id
	follows  []followingEvent
	// outcomes says whether a visitor's query found nothing, something, or now one and now the other.
	outcomes map[visitorQuery]outcome
}

type followingEvent struct {
	eventRecord
	// of is the place of its search, or -1 if that had not been read.
	of int
}

type visitorQuery struct {
	visitor uint64
	query   string
}

type outcome struct{ nothing, something bool }

func newEventJoiner(visit func(Event) error) *eventJoiner {
	return &eventJoiner{visit: visit, byID: map[uint64]int{}, outcomes: map[visitorQuery]outcome{}}
}

func (r eventRecord) key() visitorQuery { return visitorQuery{cmp.Or(r.Visitor, r.search), r.Query} }

func (j *eventJoiner) add(r eventRecord) error {
	if r.search == 0 {
		if r.Query == "" || r.keystroke {
			return nil
		}
		return j.visit(r.Event)
	}
	for _, text := range []*string{&r.Query, &r.Correction, &r.Model, &r.Index} {
		*text = unique.Make(*text).Value() // a copy, which lets go of the row
	}
	isSearch := r.Kind == Search && !r.sighting
	if isSearch && r.Hits != UnknownHits && r.Correction == "" {
		seen := j.outcomes[r.key()]
		j.outcomes[r.key()] = outcome{seen.nothing || r.Hits == 0, seen.something || r.Hits > 0}
	}
	at, known := j.byID[r.search]
	switch {
	case isSearch && known && j.searches[at].sighting:
		r.Visitor = cmp.Or(r.Visitor, j.searches[at].Visitor)
		j.searches[at] = r
	// Some sites keep one id for all of a visit's searches. With the same query, it is a later page or another order.
	case isSearch && (!known || j.searches[at].Query != r.Query):
		j.byID[r.search], j.searches = len(j.searches), append(j.searches, r)
	case !known && r.Query != "": // it stands for its search, until that comes
		standIn := Event{Query: r.Query, Visitor: r.Visitor, Time: r.Time, Hits: UnknownHits, TypedHits: UnknownHits,
			Count: 1, Model: r.Model, Path: r.Path}
		j.byID[r.search] = len(j.searches)
		j.searches = append(j.searches, eventRecord{Event: standIn, search: r.search, sighting: true,
			keystroke: r.keystroke})
	}
	if !known {
		at = -1
	}
	if r.Kind != Search && !r.sighting {
		j.follows = append(j.follows, followingEvent{r, at})
	}
	return nil
}

// isTelling is false for a keystroke, and for a query that found its visitor both nothing and something. Such a query
// was mended by the site, which logged the mended search under the typed text, so its hits and clicks are not its own.
func (j *eventJoiner) isTelling(search eventRecord) bool {
	return !search.keystroke && j.outcomes[search.key()] != outcome{true, true}
}

// finish passes on what was held, and warns of what it leaves out.
func (j *eventJoiner) finish(warn func(string)) (err error) {
	orphans, mended := 0, 0
	for _, search := range j.searches {
		if err == nil && j.isTelling(search) {
			err = j.visit(search.Event)
		} else if !search.keystroke {
			mended++
		}
	}
	for _, r := range j.follows {
		at, known := j.byID[r.search]
		if r.of >= 0 {
			at = r.of
		}
		if !known {
			orphans++
		} else if search := j.searches[at]; err == nil && j.isTelling(search) {
			r.Query, r.Visitor = search.Query, cmp.Or(search.Visitor, r.Visitor)
			r.Corrected = r.Corrected || r.Kind == Click && search.Corrected
			err = j.visit(r.Event)
		}
	}
	if orphans > 0 {
		warn(fmt.Sprintf("%d events were left out, since no file holds the search that they follow", orphans))
	}
	if mended > 0 && err == nil {
		warn(fmt.Sprintf("%d searches were left out, since the same query found its visitor both nothing and something, "+
			"as when a site mends it", mended))
	}
	return err
}
