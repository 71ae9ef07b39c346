package input

import (
	"cmp"
	"fmt"
	"unique"
)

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
