package labels

import (
	"context"
	"database/sql"
	"fmt"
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
	records := []ImportRecord{}
	err := eachRow(ctx, s, func(rows *sql.Rows) error {
		var r ImportRecord
		var created, undone int64
		err := rows.Scan(&r.ID, &r.Source, &r.Annotator, &created, &r.Added, &r.Repeated, &undone)
		r.Time, r.Undone = time.UnixMilli(created).UTC(), undone != 0
		records = append(records, r)
		return err
	}, `SELECT id, source, annotator, created, added, repeated, undone FROM label_imports ORDER BY id DESC`)
	return records, err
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
		when, err := numbers(ctx, t, `SELECT undone FROM label_imports WHERE id = ?`, id)
		switch {
		case err != nil:
			return err
		case len(when) == 0:
			return fmt.Errorf("import %d: %w", id, ErrNotFound)
		case when[0] != 0:
			return fmt.Errorf("%w undo: import %d is already undone", ErrInvalid, id)
		}
		if err := t.exec(ctx, `DELETE FROM label_repeats WHERE import_id = ?`, id); err != nil {
			return err
		}
		const isRepeated = ` WHERE import_id = ? AND EXISTS (SELECT 1 FROM label_repeats WHERE label_id = label_history.id)`
		if report.Kept, err = number(ctx, t, `SELECT COUNT(*) FROM label_history`+isRepeated, id); err != nil {
			return err
		}
		if err := t.exec(ctx, `UPDATE label_history SET import_id =
			(SELECT MIN(import_id) FROM label_repeats WHERE label_id = label_history.id)`+isRepeated, id); err != nil {
			return err
		}
		if err := t.exec(ctx, `UPDATE label_imports SET undone = ? WHERE id = ?`, t.now, id); err != nil {
			return err
		}
		if err := t.exec(ctx, `UPDATE label_history SET undone = ? WHERE import_id = ?`, t.now, id); err != nil {
			return err
		}
		report.Undone, err = t.settleImport(ctx, id)
		return err
	})
	return report, err
}

// settleImport brings up to date the queries and totals of an import that was just undone.
func (t *transaction) settleImport(ctx context.Context, id int64) (labels int, err error) {
	for after := int64(0); ; {
		var queryIDs []int64
		err := eachRow(ctx, t, func(rows *sql.Rows) error {
			var queryID int64
			var annotator string
			err := rows.Scan(&after, &queryID, &annotator)
			queryIDs = append(queryIDs, queryID)
			t.totals[annotatorTotal+annotator]--
			return err
		}, fmt.Sprintf(
			`SELECT id, query_id, annotator FROM label_history WHERE import_id = ? AND id > ? ORDER BY id LIMIT %d`,
			batchSize), id, after)
		if err != nil || len(queryIDs) == 0 {
			return labels, err
		}
		labels += len(queryIDs)
		entries, err := loadEntries(ctx, t, "id", queryIDs)
		if err != nil {
			return 0, err
		}
		for _, e := range entries {
			e.changed = true
		}
		if err := t.save(ctx, entries...); err != nil {
			return 0, err
		}
	}
}
