// Package mine infers pairs from what searchers did. docs/learn.md outlines the rules.
//
// It needs no dictionary, so that the Spark job can follow the same rules: change both together.
package mine

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

// MaxEvents bounds the events that are held to be put in order, at 32 bytes each.
const MaxEvents = 100_000_000

// Log is what the visitors of a log of events did, each counted once for a query.
type Log struct {
	// Events counts what was read, and Robots the visitors whose events are no evidence.
	Events, Robots int
	// Rows counts the events of each path.
	Rows map[string]int64

	queries []query
	ids     map[string]queryID
	changes map[change]support
	// visitors numbers those with an id.
	visitors uint32
	// undone and upheld count, for a query or a stretch of one, the visitors who refused and who took a correction.
	// undoneWithID leaves out those who may all be one.
	undone, undoneWithID, upheld map[string]int32
}

// queryID is an index of Log.queries. The first is the empty text, which stands for none.
type queryID uint32

type query struct {
	// key is in lower case with single spaces. Of the spellings that were typed, text has the fewest capitals.
	key, text string
	// searchers holds the number of each visitor who made it, and anonymous counts the searches that have no visitor.
	searchers []uint32
	anonymous int64
	// hits is the most results that it had as typed, or input.UnknownHits.
	hits int64
	// These count visitors. A blind click is one whose search is not in the log.
	clicks, blindClicks, changed, corrected int32
}

// change leads from a query to what a visitor meant by it.
type change struct{ typed, meant queryID }

// support counts the visitors who made a change, each in one way.
type support struct{ retyped, taken int32 }

func (s support) visitors() int { return int(s.retyped + s.taken) }

// step is an event, packed.
type step struct {
	voter uint64
	// milliseconds is 0 if the time is not known.
	milliseconds      int64
	query, correction queryID
	// order is the place in the files, which settles equal times.
	order uint32
	kind  input.EventKind
	// An anonymous step has no visitor, so its neighbours are others'.
	corrected, clicked, anonymous bool
}

// Read streams events, and counts what their visitors did. tick is called now and then.
func Read(ctx context.Context, paths []string, o input.Options, tick func()) (*Log, error) {
	const tickEvery = 1 << 14
	l := newLog()
	var steps stepShards
	models := map[string]bool{}
	err := input.Events(paths, o, func(e input.Event) error {
		if l.Events == MaxEvents {
			return fmt.Errorf("more than %d events: give a shorter period, or mine them on Spark", MaxEvents)
		}
		if e.Model != "" && len(models) < 2 {
			models[strings.Clone(e.Model)] = true
		}
		l.add(e, &steps)
		if l.Events%tickEvery != 0 {
			return nil
		}
		tick()
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	if len(models) > 1 && o.Warn != nil {
		o.Warn(fmt.Sprintf("the events are of several models, such as %q; --events-of reads those of one",
			slices.Sorted(maps.Keys(models))))
	}
	steps.eachVisitor(l.count)
	var anonymous int64
	for _, q := range l.queries {
		anonymous += q.anonymous
	}
	if anonymous > 0 && o.Warn != nil {
		o.Warn(fmt.Sprintf("%d searches have no visit id, so they make no text public and have little weight; "+
			"send a `visit` with each search, or name its column with --visit-column", anonymous))
	}
	if l.Robots > 0 && o.Warn != nil {
		o.Warn(fmt.Sprintf("%d visitors made more than %d searches in a day, so what they did is no evidence",
			l.Robots, mostSearchesADay))
	}
	return l, ctx.Err()
}

func newLog() *Log {
	return &Log{Rows: map[string]int64{}, queries: make([]query, 1), ids: map[string]queryID{"": 0},
		changes: map[change]support{},
		undone:  map[string]int32{}, undoneWithID: map[string]int32{}, upheld: map[string]int32{}}
}

func (l *Log) id(text string) queryID {
	text = strings.Join(strings.Fields(text), " ")
	id, known := l.ids[strings.ToLower(text)]
	if !known {
		id, text = queryID(len(l.queries)), strings.Clone(text)
		key := strings.ToLower(text)
		l.ids[key], l.queries = id, append(l.queries, query{key: key, text: text, hits: input.UnknownHits})
	}
	if text > l.queries[id].text {
		l.queries[id].text = strings.Clone(text)
	}
	return id
}

func (l *Log) add(e input.Event, steps *stepShards) {
	l.Events++
	l.Rows[e.Path]++
	s := step{voter: e.Voter(), query: l.id(e.Query), correction: l.id(e.Correction), order: uint32(l.Events),
		kind: e.Kind, clicked: e.Clicked, anonymous: e.Visitor == 0}
	if s.correction == s.query {
		s.correction = 0
	}
	s.corrected = e.Corrected && s.correction != 0
	if !e.Time.IsZero() {
		s.milliseconds = e.Time.UnixMilli()
	}
	if q := &l.queries[s.query]; e.Kind == input.Search {
		q.hits = max(q.hits, e.TypedHits)
		if s.anonymous {
			q.anonymous += min(e.Count, mostCount)
		}
	}
	if !s.anonymous || s.kind != input.Search || s.clicked || s.corrected {
		steps.add(s)
	}
}

// mostCount keeps the sum of all rows' counts from overflowing.
const mostCount = 1 << 32

// searches counts each visitor once. Searches with no visitor could all be one robot's, so they at most double that.
func (q *query) searches() int {
	return len(q.searchers) + int(min(q.anonymous, int64(max(len(q.searchers), 1))))
}

// Queries returns the events as a query log. It leaves out a query that was corrected for the one visitor who made
// it: that is a typo, or else a name that one visitor must not be able to teach.
func (l *Log) Queries() (searches []corpus.Search) {
	for _, q := range l.queries[1:] {
		if count := q.searches(); count > 1 || count == 1 && q.corrected == 0 {
			searches = append(searches,
				corpus.Search{Line: corpus.Line{Text: q.text, Count: float64(count)}, Visitors: q.searchers, Hits: q.hits})
		}
	}
	// Where not all are counted, the order decides, and it must not be that of the files.
	slices.SortFunc(searches, func(a, b corpus.Search) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Text, b.Text))
	})
	return searches
}

// stepShards holds steps by their voter, in parts that grow, sort and are let go one at a time.
type stepShards [64][]step

func (shards *stepShards) add(s step) {
	shard := &shards[s.voter%uint64(len(shards))]
	*shard = append(*shard, s)
}

// eachVisitor visits each visitor's steps in their order of time, and empties the shards.
func (shards *stepShards) eachVisitor(visit func([]step)) {
	for i := range shards {
		steps := shards[i]
		shards[i] = nil
		slices.SortFunc(steps, func(a, b step) int {
			return cmp.Or(cmp.Compare(a.voter, b.voter), cmp.Compare(a.milliseconds, b.milliseconds),
				cmp.Compare(a.order, b.order))
		})
		for start, end := 0, 0; start < len(steps); start = end {
			for end < len(steps) && steps[end].voter == steps[start].voter {
				end++
			}
			visit(steps[start:end])
		}
	}
}
