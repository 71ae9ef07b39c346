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

// session runs statements and keeps the first failure, as a bufio.Writer does. After that, statements do nothing and
// find no rows, so err needs checking only where a result leaves the package.
type session struct {
	ctx   context.Context
	store *Store
	err   error
	// tx is nil outside a transaction.
	tx       *sql.Tx
	prepared map[string]*sql.Stmt
}

func (s *Store) read(ctx context.Context) *session { return &session{ctx: ctx, store: s} }

// ok records a failure, and reports whether there has been none.
func (c *session) ok(err error) bool {
	if c.err == nil {
		c.err = explainSQLite(err)
	}
	return c.err == nil
}

func (c *session) query(statement string, args []any) (*sql.Rows, error) {
	switch {
	case c.err != nil:
		return nil, c.err
	case c.tx == nil:
		return c.store.db.QueryContext(c.ctx, c.store.bind(statement), args...)
	case c.store.postgres: // where nothing is prepared: connectPostgres says why
		return c.tx.QueryContext(c.ctx, c.store.bind(statement), args...)
	case c.prepared[statement] == nil:
		prepared, err := c.tx.PrepareContext(c.ctx, statement)
		if err != nil {
			return nil, err
		}
		c.prepared[statement] = prepared
	}
	return c.prepared[statement].QueryContext(c.ctx, args...)
}

// rows yields once for each row of a statement, with its columns scanned into the pointers.
func (c *session) rows(into []any, statement string, args ...any) func(yield func() bool) {
	return func(yield func() bool) {
		rows, err := c.query(statement, args)
		if !c.ok(err) {
			return
		}
		defer rows.Close()
		for rows.Next() {
			if !c.ok(rows.Scan(into...)) || !yield() {
				return
			}
		}
		c.ok(rows.Err())
	}
}

// scan runs a statement that selects at most one row. With none, the pointers are left alone.
func (c *session) scan(into []any, statement string, args ...any) {
	c.rows(into, statement, args...)(func() bool { return true })
}

func (c *session) exec(statement string, args ...any) { c.scan(nil, statement, args...) }

// number runs a statement that selects at most one whole number; with none, the result is 0.
func (c *session) number(statement string, args ...any) (n int64) {
	c.scan([]any{&n}, statement, args...)
	return n
}

// insert adds rows of one width to a table. suffix may say what to do on a conflict.
func (c *session) insert(into string, rows [][]any, suffix string) {
	for batch := range slices.Chunk(rows, batchSize) {
		values := strings.Repeat(","+marks(len(batch[0])), len(batch))[1:]
		c.exec(`INSERT INTO `+into+` VALUES `+values+` `+suffix, slices.Concat(batch...)...)
	}
}

// marks returns "(?,?,?)" for 3.
func marks(n int) string { return "(" + strings.Repeat(",?", n)[1:] + ")" }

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
