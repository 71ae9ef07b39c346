package labels

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"
)

// LeaseTime is how long a query that was handed to one annotator is kept from the others.
const LeaseTime = 15 * time.Minute

// Item is a query to label.
type Item struct {
	Query     string
	Frequency int64
	// Priority orders the queue, highest first. The evaluation sample comes before all else.
	Priority float64
	Sample   bool
	// Feedback is what searchers did with the correction FeedbackText.
	Feedback, FeedbackText string
}

// Enqueue adds the items in one transaction, and returns how many outside the evaluation sample are new.
// A waiting query takes its item's priority, a labelled one is left alone, and none ever leaves the sample.
func (s *Store) Enqueue(ctx context.Context, items []Item) (added int, err error) {
	err = s.write(ctx, func(t *transaction) error {
		for batch := range slices.Chunk(items, batchSize) {
			entries := entriesFor(t, batch, func(item Item) string { return item.Query })
			for i, item := range batch {
				if e := entries[i]; t.ok(CheckQuery(item.Query)) && e.State == Unlabelled {
					added += int(bit(!e.queued && !item.Sample))
					e.enqueue(item)
				}
			}
			t.save(entries...)
		}
		return nil
	})
	return added, err
}

func (e *Entry) enqueue(item Item) {
	switch {
	case e.Sample: // keeps its random place
	case !item.Sample && (e.Feedback != "" || item.Feedback != ""):
		e.priority = max(e.priority, item.Priority)
	default:
		e.priority = item.Priority
	}
	e.queued, e.changed, e.Sample = true, true, e.Sample || item.Sample
	e.Frequency = cmp.Or(item.Frequency, e.Frequency)
	if item.Feedback != "" {
		e.Feedback, e.FeedbackText = item.Feedback, item.FeedbackText
	}
}

// EachQuery visits the queries that are waiting or taken, which is labelled or in the evaluation sample.
func (s *Store) EachQuery(ctx context.Context, visit func(query string, taken bool)) error {
	c := s.read(ctx)
	var query string
	var taken bool
	for range c.rows([]any{&query, &taken},
		`SELECT query, state <> 0 OR sample = 1 FROM label_queries WHERE state <> 0 OR queued = 1`) {
		visit(query, taken)
	}
	return c.err
}

// Next hands the annotator a query, or nil when none is left for them. Until they label or skip it, or their
// lease ends, it stays theirs. overlap is the share of queries, from 0 to 1, that also go to a second annotator.
func (s *Store) Next(ctx context.Context, annotator string, overlap float64) (entry *Entry, err error) {
	err = s.writeAs(ctx, annotator, func(t *transaction) error {
		id := t.number(`SELECT q.id FROM label_leases CROSS JOIN label_queries q
			WHERE q.id = query_id AND expires > ? AND annotator = ?
			AND (`+isDoubted+` OR (state = 0 OR page_voters = 1 OR `+wasUndone+`)`+isOpen+`)`,
			t.now, annotator, annotator, annotator)
		if id == 0 {
			id = t.choose(annotator, overlap, "")
		}
		entry = t.handOut(annotator, id)
		return nil
	})
	return entry, err
}

// Conditions on a query q. Each ? is the annotator.
const (
	isFree = ` AND NOT EXISTS (SELECT 1 FROM label_leases WHERE query_id = q.id)
		AND NOT EXISTS (SELECT 1 FROM label_skips WHERE annotator = ? AND query_id = q.id)`
	// isOpen holds unless the annotator has labelled the query, or someone has decided it.
	isOpen = ` AND NOT EXISTS (SELECT 1 FROM label_history
		WHERE query_id = q.id AND undone = 0 AND (annotator = ? OR decision = 1))`
	wasUndone = `EXISTS (SELECT 1 FROM label_history WHERE query_id = q.id AND annotator = ? AND import_id = 0)`
)

// choose returns a query that needs the annotator's label, that nobody holds and that meets the further condition,
// or 0. It prefers one that lacks its second opinion, then one of the evaluation sample, then a doubted one.
func (t *transaction) choose(annotator string, overlap float64, and string) (id int64) {
	t.exec(`DELETE FROM label_leases WHERE expires <= ?`, t.now)
	if overlap > 0 {
		// Digests are spread evenly, so those below a share of their range are that share of the queries.
		bound := int64(math.MaxInt64)
		if overlap < 1 {
			bound = int64(overlap * math.MaxInt64)
		}
		id = t.number(`SELECT id FROM label_queries q
			WHERE queued = 1 AND page_voters = 1 AND voters = 1 AND digest <= ?`+isOpen+isFree+and+`
			ORDER BY digest LIMIT 1`, bound, annotator, annotator)
	}
	const waiting = `SELECT id FROM label_queries q WHERE queued = 1 AND state = 0`
	for _, statement := range []string{
		waiting + ` AND sample = 1` + isFree + and + ` ORDER BY priority DESC, id`,
		`SELECT id` + fromDoubted + isFree + and + ` ORDER BY doubt DESC, id`,
		waiting + ` AND sample = 0` + isFree + and + ` ORDER BY priority DESC, id`,
	} {
		if id == 0 {
			id = t.number(statement+` LIMIT 1`, annotator)
		}
	}
	return id
}

// handOut leases a query and returns its entry, or nil for id 0.
func (t *transaction) handOut(annotator string, id int64) (entry *Entry) {
	if id == 0 {
		return nil
	}
	if entry = t.entry(id); entry != nil {
		t.loadDoubt(entry)
		t.lease(annotator, id)
	}
	return entry
}

// lease makes the query the annotator's only one. After an undo it may be another's, from whom it passes.
func (t *transaction) lease(annotator string, id int64) {
	t.exec(`DELETE FROM label_leases WHERE annotator = ?`, annotator)
	t.exec(`INSERT INTO label_leases VALUES (?, ?, ?)
		ON CONFLICT (query_id) DO UPDATE SET annotator = excluded.annotator, expires = excluded.expires`,
		id, annotator, t.now+LeaseTime.Milliseconds())
}

func (t *transaction) release(annotator string, id int64) {
	t.exec(`DELETE FROM label_leases WHERE annotator = ? AND query_id = ?`, annotator, id)
}

// Skip leaves a query to the other annotators.
func (s *Store) Skip(ctx context.Context, annotator string, id int64) error {
	return s.writeAs(ctx, annotator, func(t *transaction) error {
		t.entry(id) // which must exist
		t.exec(`INSERT INTO label_skips VALUES (?, ?) ON CONFLICT DO NOTHING`, annotator, id)
		t.release(annotator, id)
		return nil
	})
}

// Unskip takes back a Skip, and makes the query the annotator's next one. It returns nil if the query needs no label
// from them any more: someone else holds it, or has labelled or decided it. overlap is as for Next.
func (s *Store) Unskip(ctx context.Context, annotator string, id int64, overlap float64) (entry *Entry, err error) {
	err = s.writeAs(ctx, annotator, func(t *transaction) error {
		t.entry(id) // which must exist
		t.exec(`DELETE FROM label_skips WHERE annotator = ? AND query_id = ?`, annotator, id)
		// After a lost reply the request comes again, when the annotator already holds the query.
		t.release(annotator, id)
		entry = t.handOut(annotator, t.choose(annotator, overlap, fmt.Sprintf(` AND q.id = %d`, id)))
		return nil
	})
	return entry, err
}

// ClearSkips returns all of an annotator's skipped queries to their queue.
func (s *Store) ClearSkips(ctx context.Context, annotator string) error {
	return s.writeAs(ctx, annotator, func(t *transaction) error {
		t.exec(`DELETE FROM label_skips WHERE annotator = ?`, annotator)
		return nil
	})
}

// MaxDoubts bounds an audit, since the queue looks through all its doubts at each step.
const MaxDoubts = 5000

// Doubt is an audit's finding: a model expected another answer than the label's.
type Doubt struct {
	Query, Expected string
	// Accepted is the label that the audit saw, and Chance the probability that it is mistaken.
	Accepted []string
	Chance   float64
}

// A doubt d about a query q is open while the query has the label that was doubted, and no decision stands.
const (
	isOpenDoubt = `d.query_id = q.id AND d.doubted = q.accepted
		AND NOT EXISTS (SELECT 1 FROM label_history WHERE query_id = q.id AND undone = 0 AND decision = 1)`
	isDoubted   = `EXISTS (SELECT 1 FROM label_doubts d WHERE ` + isOpenDoubt + `)`
	fromDoubted = ` FROM label_doubts d CROSS JOIN label_queries q WHERE ` + isOpenDoubt
)

// QueueDoubts queues up to limit of the doubts, the first ones, in place of an earlier audit's, and returns them.
// It leaves out a query that has been decided, or whose label has changed since the audit read it.
func (s *Store) QueueDoubts(ctx context.Context, doubts []Doubt, limit int) (queued []Doubt, err error) {
	limit = min(limit, MaxDoubts)
	err = s.write(ctx, func(t *transaction) error {
		var rows [][]any
		for batch := range slices.Chunk(doubts, batchSize) {
			for i, e := range entriesFor(t, batch, func(d Doubt) string { return d.Query }) {
				if d := batch[i]; len(queued) < limit && e.State != Unlabelled && !e.Decided() &&
					slices.Equal(e.Accepted, d.Accepted) && CheckQuery(d.Expected) == nil {
					queued, rows = append(queued, d), append(rows, []any{e.ID, d.Chance, d.Expected, joinAnswers(d.Accepted)})
				}
			}
		}
		t.exec(`DELETE FROM label_doubts`)
		t.insert(`label_doubts (query_id, doubt, expected, doubted)`, rows, `ON CONFLICT DO NOTHING`)
		return nil
	})
	return queued, err
}

// loadDoubt fills in Expected if a doubt is open.
func (c *session) loadDoubt(e *Entry) {
	c.scan([]any{&e.Expected}, `SELECT expected`+fromDoubted+` AND q.id = ?`, e.ID)
}
