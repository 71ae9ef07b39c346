package labels

import (
	"context"
	"crypto/sha256"
	"database/sql"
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

// collect returns a scanner of entryColumns that appends to entries.
func collect(entries *[]*Entry) func(*sql.Rows) error {
	return func(rows *sql.Rows) error {
		var e Entry
		var accepted string
		err := rows.Scan(&e.ID, &e.Query, &e.State, &accepted, &e.Kind, &e.voters, &e.pageVoters,
			&e.queued, &e.Sample, &e.Frequency, &e.priority, &e.Feedback, &e.FeedbackText)
		e.Accepted, e.counted = splitAnswers(accepted), e.total()
		*entries = append(*entries, &e)
		return err
	}
}

func loadHistory(ctx context.Context, r reader, entries []*Entry) error {
	byID := make(map[int64]*Entry, len(entries))
	ids := make([]int64, len(entries))
	for i, e := range entries {
		byID[e.ID], ids[i] = e, e.ID
	}
	err := eachRowIn(ctx, r, func(rows *sql.Rows) error {
		var l Label
		var queryID, created, undone int64
		var accepted string
		if err := rows.Scan(&l.ID, &queryID, &accepted, &l.Kind, &l.Annotator, &created, &l.Source, &l.Line, &l.Import,
			&l.Decision, &undone); err != nil {
			return err
		}
		l.Accepted, l.Time, l.Undone = strings.Split(accepted, "\t"), time.UnixMilli(created).UTC(), undone != 0
		byID[queryID].History = append(byID[queryID].History, l)
		return nil
	}, `SELECT `+labelColumns+` FROM label_history WHERE query_id IN`, ids)
	for _, e := range entries {
		slices.SortFunc(e.History, func(a, b Label) int { return int(a.ID - b.ID) })
		e.settle()
		e.changed = false
	}
	return err
}

// loadEntries returns the entries, with their history, whose column has one of the values.
func loadEntries(ctx context.Context, r reader, column string, values []int64) (entries []*Entry, err error) {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	if err := eachRowIn(ctx, r, collect(&entries), `SELECT `+entryColumns+` FROM label_queries WHERE `+column+` IN`,
		values); err != nil {
		return nil, err
	}
	return entries, loadHistory(ctx, r, entries)
}

func loadEntry(ctx context.Context, r reader, id int64) (*Entry, error) {
	entries, err := loadEntries(ctx, r, "id", []int64{id})
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("query %d: %w", id, ErrNotFound)
	}
	return entries[0], nil
}

func findEntries(ctx context.Context, r reader, queries []string) (map[string]*Entry, error) {
	digests := make([]int64, len(queries))
	for i, query := range queries {
		digests[i] = digest(query)
	}
	entries, err := loadEntries(ctx, r, "digest", digests)
	byQuery := make(map[string]*Entry, len(queries))
	for _, e := range entries {
		byQuery[e.Query] = e
	}
	return byQuery, err
}

// entriesFor returns an entry for each query, new where the store has none. Equal queries share theirs.
func (t *transaction) entriesFor(ctx context.Context, queries []string) ([]*Entry, error) {
	byQuery, err := findEntries(ctx, t, queries)
	if err != nil {
		return nil, err
	}
	entries := make([]*Entry, len(queries))
	for i, query := range queries {
		if byQuery[query] == nil {
			id, err := t.newID(ctx, "label_queries")
			if err != nil {
				return nil, err
			}
			byQuery[query] = &Entry{ID: id, Query: query}
		}
		entries[i] = byQuery[query]
	}
	return entries, nil
}

// save writes the changed entries, and moves each to the total that now counts it.
func (t *transaction) save(ctx context.Context, entries ...*Entry) error {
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
	return t.insert(ctx, `label_queries (`+entryColumns+`, folded, digest)`, rows, `ON CONFLICT (id) DO UPDATE SET
		state = excluded.state, accepted = excluded.accepted, kind = excluded.kind, folded = excluded.folded,
		voters = excluded.voters, page_voters = excluded.page_voters, queued = excluded.queued, sample = excluded.sample,
		frequency = excluded.frequency, priority = excluded.priority,
		feedback = excluded.feedback, feedback_text = excluded.feedback_text`)
}

// addLabel appends a label to the entry's history, and returns its row for insertLabels.
func (t *transaction) addLabel(ctx context.Context, e *Entry, l Label) (row []any, err error) {
	if l.ID, err = t.newID(ctx, "label_history"); err != nil {
		return nil, err
	}
	l.Time = time.UnixMilli(t.now).UTC()
	e.History = append(e.History, l)
	e.settle()
	t.totals[annotatorTotal+l.Annotator]++
	return []any{l.ID, e.ID, joinAnswers(l.Accepted), l.Kind, l.Annotator, t.now, l.Source, l.Line, l.Import,
		bit(l.Decision), 0}, nil
}

func (t *transaction) insertLabels(ctx context.Context, rows ...[]any) error {
	return t.insert(ctx, `label_history (`+labelColumns+`)`, rows, "")
}
