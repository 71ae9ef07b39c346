package labels

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"slices"
	"strings"
	"time"
)

// batchSize is the number of rows in one statement: enough to hide a network's delay,
// and few enough for the SQLite driver, whose binding of arguments is quadratic.
const batchSize = 100

// errRollBack ends a transaction without keeping it, and without failing.
var errRollBack = errors.New("roll back")

// transaction is the only writer of the store while it lasts, so it can hand out ids and totals itself.
type transaction struct {
	store    *Store
	tx       *sql.Tx
	now      int64
	prepared map[string]*sql.Stmt
	lastID   map[string]int64
	totals   map[string]int64 // changes, saved at the end
}

// writeAs makes a change on behalf of an annotator.
func (s *Store) writeAs(ctx context.Context, annotator string, change func(*transaction) error) error {
	if err := CheckAnnotator(annotator); err != nil {
		return err
	}
	return s.write(ctx, change)
}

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

	t := &transaction{store: s, tx: tx, now: s.now().UnixMilli(),
		prepared: map[string]*sql.Stmt{}, lastID: map[string]int64{}, totals: map[string]int64{}}
	err = change(t)
	if err == nil {
		err = t.saveTotals(ctx)
	}
	switch {
	case errors.Is(err, errRollBack):
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		return explainSQLite(err)
	}
	return explainSQLite(tx.Commit())
}

func (t *transaction) saveTotals(ctx context.Context) error {
	for name, change := range t.totals {
		if change == 0 {
			continue
		}
		err := t.exec(ctx, `INSERT INTO label_totals VALUES (?, ?)
			ON CONFLICT (name) DO UPDATE SET total = label_totals.total + excluded.total`, name, change)
		if err != nil {
			return err
		}
	}
	return nil
}

// prepare is for SQLite alone: connectPostgres says why.
func (t *transaction) prepare(ctx context.Context, statement string) (*sql.Stmt, error) {
	if prepared, ok := t.prepared[statement]; ok {
		return prepared, nil
	}
	prepared, err := t.tx.PrepareContext(ctx, statement)
	if err == nil {
		t.prepared[statement] = prepared
	}
	return prepared, err
}

func (t *transaction) exec(ctx context.Context, statement string, args ...any) error {
	if t.store.postgres {
		_, err := t.tx.ExecContext(ctx, t.store.bind(statement), args...)
		return err
	}
	prepared, err := t.prepare(ctx, statement)
	if err == nil {
		_, err = prepared.ExecContext(ctx, args...)
	}
	return err
}

func (t *transaction) query(ctx context.Context, statement string, args ...any) (*sql.Rows, error) {
	if t.store.postgres {
		return t.tx.QueryContext(ctx, t.store.bind(statement), args...)
	}
	prepared, err := t.prepare(ctx, statement)
	if err != nil {
		return nil, err
	}
	return prepared.QueryContext(ctx, args...)
}

func (t *transaction) newID(ctx context.Context, table string) (int64, error) {
	last, known := t.lastID[table]
	if !known {
		var err error
		if last, err = number(ctx, t, `SELECT COALESCE(MAX(id), 0) FROM `+table); err != nil {
			return 0, err
		}
	}
	t.lastID[table] = last + 1
	return last + 1, nil
}

// insert adds rows of one width to a table. suffix may say what to do on a conflict.
func (t *transaction) insert(ctx context.Context, into string, rows [][]any, suffix string) error {
	for batch := range slices.Chunk(rows, batchSize) {
		values := strings.Repeat(","+marks(len(batch[0])), len(batch))[1:]
		if err := t.exec(ctx, `INSERT INTO `+into+` VALUES `+values+` `+suffix, slices.Concat(batch...)...); err != nil {
			return err
		}
	}
	return nil
}

// marks returns "(?,?,?)" for 3.
func marks(n int) string { return "(" + strings.Repeat(",?", n)[1:] + ")" }

// eachRowIn runs a statement that ends in "IN" over a list of numbers.
func eachRowIn(ctx context.Context, r reader, scan func(*sql.Rows) error, statement string, list []int64) error {
	for batch := range slices.Chunk(list, batchSize) {
		args := make([]any, len(batch))
		for i, n := range batch {
			args[i] = n
		}
		if err := eachRow(ctx, r, scan, statement+" "+marks(len(batch)), args...); err != nil {
			return err
		}
	}
	return nil
}

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}
