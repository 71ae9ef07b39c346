package labels

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"time"
)

// errRollBack ends a transaction without keeping it, and without failing.
var errRollBack = errors.New("roll back")

// transaction is the only writer of the store while it lasts, so it can hand out ids and totals itself.
type transaction struct {
	*session
	now    int64
	lastID map[string]int64
	totals map[string]int64 // changes, saved at the end
}

// writeAs makes a change on behalf of an annotator.
func (s *Store) writeAs(ctx context.Context, annotator string, change func(*transaction) error) error {
	if err := CheckAnnotator(annotator); err != nil {
		return err
	}
	return s.write(ctx, change)
}

// write keeps a change unless it returns an error, or one of its statements fails.
func (s *Store) write(ctx context.Context, change func(*transaction) error) error {
	// One clock covers the wait behind this process's changes and that behind other processes'.
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	patience := time.AfterFunc(s.wait, func() { cancel(ErrBusy) })
	defer patience.Stop()
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	begin := s.beginSQLite
	if s.postgres {
		begin = s.beginPostgres
	}
	tx, err := begin(ctx)
	if err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	patience.Stop()
	defer func() { _ = tx.Rollback() }() // does nothing after Commit

	t := &transaction{session: &session{ctx: ctx, store: s, tx: tx, prepared: map[string]*sql.Stmt{}},
		now: s.now().UnixMilli(), lastID: map[string]int64{}, totals: map[string]int64{}}
	if t.ok(change(t)) {
		t.saveTotals()
	}
	switch {
	case errors.Is(t.err, errRollBack):
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case t.err != nil:
		return t.err
	}
	return explainSQLite(tx.Commit())
}

func (t *transaction) saveTotals() {
	for name, change := range t.totals {
		if change != 0 {
			t.exec(`INSERT INTO label_totals VALUES (?, ?)
				ON CONFLICT (name) DO UPDATE SET total = label_totals.total + excluded.total`, name, change)
		}
	}
}

func (t *transaction) newID(table string) int64 {
	if t.lastID[table] == 0 {
		t.lastID[table] = t.number(`SELECT COALESCE(MAX(id), 0) FROM ` + table)
	}
	t.lastID[table]++
	return t.lastID[table]
}

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}
