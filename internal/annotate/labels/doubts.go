package labels

import (
	"context"
	"slices"
)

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
