package labels

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// ImportRecord is a past import.
type ImportRecord struct {
	ID        int64     `json:"id"`
	Source    string    `json:"source"`
	Annotator string    `json:"annotator"`
	Time      time.Time `json:"time"`
	Added     int64     `json:"added"`
	Repeated  int64     `json:"repeated"`
	Undone    bool      `json:"undone"`
}

// Imports lists the imports, newest first.
func (s *Store) Imports(ctx context.Context) ([]ImportRecord, error) {
	c, records := s.read(ctx), []ImportRecord{}
	var r ImportRecord
	var created, undone int64
	for range c.rows([]any{&r.ID, &r.Source, &r.Annotator, &created, &r.Added, &r.Repeated, &undone},
		`SELECT id, source, annotator, created, added, repeated, undone FROM label_imports ORDER BY id DESC`) {
		r.Time, r.Undone = time.UnixMilli(created).UTC(), undone != 0
		records = append(records, r)
	}
	return records, c.err
}

// UndoReport counts the labels of an import that was undone.
type UndoReport struct {
	Undone int `json:"undone"`
	// Kept were repeated by a later import, and now belong to that one.
	Kept int64 `json:"kept"`
}

// UndoImport marks an import's labels as undone, except those that a later import repeated.
func (s *Store) UndoImport(ctx context.Context, id int64) (report UndoReport, err error) {
	err = s.write(ctx, func(t *transaction) error {
		if t.number(`SELECT COUNT(*) FROM label_imports WHERE id = ?`, id) == 0 {
			return fmt.Errorf("import %d: %w", id, ErrNotFound)
		}
		if t.number(`SELECT undone FROM label_imports WHERE id = ?`, id) != 0 {
			return fmt.Errorf("%w undo: import %d is already undone", ErrInvalid, id)
		}
		t.exec(`DELETE FROM label_repeats WHERE import_id = ?`, id)
		const isRepeated = ` WHERE import_id = ? AND EXISTS (SELECT 1 FROM label_repeats WHERE label_id = label_history.id)`
		report.Kept = t.number(`SELECT COUNT(*) FROM label_history`+isRepeated, id)
		t.exec(`UPDATE label_history SET import_id =
			(SELECT MIN(import_id) FROM label_repeats WHERE label_id = label_history.id)`+isRepeated, id)
		t.exec(`UPDATE label_imports SET undone = ? WHERE id = ?`, t.now, id)
		t.exec(`UPDATE label_history SET undone = ? WHERE import_id = ?`, t.now, id)
		report.Undone = t.settleImport(id)
		return nil
	})
	return report, err
}

// settleImport brings up to date the queries and totals of an import that was just undone.
func (t *transaction) settleImport(id int64) (labels int) {
	var queryIDs []any
	var queryID int64
	var annotator string
	for range t.rows([]any{&queryID, &annotator},
		`SELECT query_id, annotator FROM label_history WHERE import_id = ? ORDER BY id`, id) {
		queryIDs = append(queryIDs, queryID)
		t.totals[annotatorTotal+annotator]--
	}
	for batch := range slices.Chunk(queryIDs, batchSize) {
		entries := t.entries(`id IN `+marks(len(batch)), batch...)
		for _, e := range entries {
			e.changed = true
		}
		t.save(entries...)
	}
	return len(queryIDs)
}
