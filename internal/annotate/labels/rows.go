package labels

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"time"
)

const (
	entryColumns = `id, query, state, accepted, kind, voters, page_voters,
		queued, sample, frequency, priority, feedback, feedback_text`
	labelColumns = `id, query_id, accepted, kind, annotator, created, source, line, import_id, decision, undone`
)

// digest is spread evenly from 0 to the largest int64. Two queries may share one.
func digest(query string) int64 {
	sum := sha256.Sum256([]byte(query))
	return int64(binary.BigEndian.Uint64(sum[:]) >> 1)
}

func joinAnswers(answers []string) string { return strings.Join(answers, "\t") }

func splitAnswers(joined string) []string {
	if joined == "" {
		return nil
	}
	return strings.Split(joined, "\t")
}

// entries returns, with their history, those that meet a condition.
func (c *session) entries(where string, args ...any) (entries []*Entry) {
	var row Entry
	var accepted string
	for range c.rows([]any{&row.ID, &row.Query, &row.State, &accepted, &row.Kind, &row.voters, &row.pageVoters,
		&row.queued, &row.Sample, &row.Frequency, &row.priority, &row.Feedback, &row.FeedbackText},
		`SELECT `+entryColumns+` FROM label_queries WHERE `+where, args...) {
		row.Accepted, row.counted = splitAnswers(accepted), row.total()
		entries = append(entries, new(row))
	}
	for batch := range slices.Chunk(entries, batchSize) {
		c.loadHistory(batch)
	}
	return entries
}

func (c *session) loadHistory(entries []*Entry) {
	byID, ids := map[int64]*Entry{}, []any{}
	for _, e := range entries {
		byID[e.ID], ids = e, append(ids, e.ID)
	}
	var l Label
	var queryID, created, undone int64
	var accepted string
	for range c.rows([]any{&l.ID, &queryID, &accepted, &l.Kind, &l.Annotator, &created, &l.Source, &l.Line, &l.Import,
		&l.Decision, &undone}, `SELECT `+labelColumns+` FROM label_history WHERE query_id IN `+marks(len(ids)), ids...) {
		l.Accepted, l.Time, l.Undone = strings.Split(accepted, "\t"), time.UnixMilli(created).UTC(), undone != 0
		byID[queryID].History = append(byID[queryID].History, l)
	}
	for _, e := range entries {
		slices.SortFunc(e.History, func(a, b Label) int { return int(a.ID - b.ID) })
		e.settle()
		e.changed = false
	}
}

// entry returns nil if the session has failed, as it does for an unknown id.
func (c *session) entry(id int64) *Entry {
	entries := c.entries(`id = ?`, id)
	if len(entries) == 0 || c.err != nil {
		c.ok(fmt.Errorf("query %d: %w", id, ErrNotFound))
		return nil
	}
	return entries[0]
}

// entriesFor returns an entry for the query of each of up to batchSize items, new where the store has none.
// Equal queries share theirs.
func entriesFor[T any](t *transaction, items []T, queryOf func(T) string) (entries []*Entry) {
	if len(items) == 0 {
		return nil
	}
	byQuery, digests := map[string]*Entry{}, []any{}
	for _, item := range items {
		digests = append(digests, digest(queryOf(item)))
	}
	for _, e := range t.entries(`digest IN `+marks(len(digests)), digests...) {
		byQuery[e.Query] = e
	}
	for _, item := range items {
		query := queryOf(item)
		if byQuery[query] == nil {
			byQuery[query] = &Entry{ID: t.newID("label_queries"), Query: query}
		}
		entries = append(entries, byQuery[query])
	}
	return entries
}

// save writes the changed entries, and moves each to the total that now counts it.
func (t *transaction) save(entries ...*Entry) {
	var rows [][]any
	for _, e := range entries {
		if !e.changed {
			continue
		}
		if e.counted != "" {
			t.totals[e.counted]--
		}
		e.counted, e.changed = e.total(), false
		t.totals[e.counted]++
		rows = append(rows, []any{e.ID, e.Query, int64(e.State), joinAnswers(e.Accepted), e.Kind, e.voters, e.pageVoters,
			bit(e.queued), bit(e.Sample), e.Frequency, e.priority, e.Feedback, e.FeedbackText,
			searchText(e.Query, e.Accepted), digest(e.Query)})
	}
	t.insert(`label_queries (`+entryColumns+`, folded, digest)`, rows, `ON CONFLICT (id) DO UPDATE SET
		state = excluded.state, accepted = excluded.accepted, kind = excluded.kind, folded = excluded.folded,
		voters = excluded.voters, page_voters = excluded.page_voters, queued = excluded.queued, sample = excluded.sample,
		frequency = excluded.frequency, priority = excluded.priority,
		feedback = excluded.feedback, feedback_text = excluded.feedback_text`)
}

// addLabel appends a label to the entry's history, and returns its row for insertLabels.
func (t *transaction) addLabel(e *Entry, l Label) (row []any) {
	l.ID, l.Time = t.newID("label_history"), time.UnixMilli(t.now).UTC()
	e.History = append(e.History, l)
	e.settle()
	t.totals[annotatorTotal+l.Annotator]++
	return []any{l.ID, e.ID, joinAnswers(l.Accepted), l.Kind, l.Annotator, t.now, l.Source, l.Line, l.Import,
		bit(l.Decision), 0}
}

func (t *transaction) insertLabels(rows ...[]any) {
	t.insert(`label_history (`+labelColumns+`)`, rows, "")
}
