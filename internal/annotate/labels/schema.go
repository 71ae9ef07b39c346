package labels

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// migrations[n] takes the schema from version n to n+1. A released migration never changes.
//
// Times are Unix milliseconds. Lists of answers are joined by tabs, which no answer holds. Queries are found by
// digest, because PostgreSQL cannot index a long text. KEY is the type of a primary key: in SQLite only
// INTEGER makes it the row's own id.
var migrations = []string{`
CREATE TABLE label_queries (
	id KEY, digest BIGINT NOT NULL, query TEXT NOT NULL,
	state INTEGER NOT NULL, accepted TEXT NOT NULL, kind TEXT NOT NULL, folded TEXT NOT NULL,
	voters INTEGER NOT NULL, page_voters INTEGER NOT NULL,
	queued INTEGER NOT NULL, sample INTEGER NOT NULL, frequency BIGINT NOT NULL, priority DOUBLE PRECISION NOT NULL,
	feedback TEXT NOT NULL, feedback_text TEXT NOT NULL);
CREATE INDEX label_queries_digest ON label_queries (digest);
CREATE INDEX label_queries_waiting ON label_queries (sample DESC, priority DESC, id) WHERE queued = 1 AND state = 0;
CREATE INDEX label_queries_seen_once ON label_queries (digest) WHERE queued = 1 AND page_voters = 1;
CREATE INDEX label_queries_disputed ON label_queries (id) WHERE state = 3;
CREATE INDEX label_queries_shared ON label_queries (id) WHERE voters > 1;
CREATE INDEX label_queries_sample ON label_queries (id) WHERE sample = 1;

CREATE TABLE label_history (
	id KEY, query_id BIGINT NOT NULL, accepted TEXT NOT NULL, kind TEXT NOT NULL, annotator TEXT NOT NULL,
	created BIGINT NOT NULL, source TEXT NOT NULL, line BIGINT NOT NULL, import_id BIGINT NOT NULL,
	decision INTEGER NOT NULL, undone BIGINT NOT NULL);
CREATE INDEX label_history_query ON label_history (query_id);
CREATE INDEX label_history_import ON label_history (import_id, id);

CREATE TABLE label_imports (
	id KEY, source TEXT NOT NULL, annotator TEXT NOT NULL, created BIGINT NOT NULL, added BIGINT NOT NULL,
	undone BIGINT NOT NULL);
CREATE TABLE label_repeats (label_id BIGINT NOT NULL, import_id BIGINT NOT NULL, PRIMARY KEY (label_id, import_id));

CREATE TABLE label_leases (query_id KEY, annotator TEXT NOT NULL, expires BIGINT NOT NULL);
CREATE TABLE label_skips (annotator TEXT NOT NULL, query_id BIGINT NOT NULL, PRIMARY KEY (annotator, query_id));
CREATE TABLE label_totals (name TEXT PRIMARY KEY, total BIGINT NOT NULL)`, `
CREATE TABLE label_doubts (query_id KEY, doubt DOUBLE PRECISION NOT NULL, expected TEXT NOT NULL)`, `
ALTER TABLE label_imports ADD COLUMN repeated BIGINT NOT NULL DEFAULT 0;
ALTER TABLE label_imports ADD COLUMN digest TEXT NOT NULL DEFAULT '';
ALTER TABLE label_imports ADD COLUMN agreed BIGINT NOT NULL DEFAULT 0;
ALTER TABLE label_doubts ADD COLUMN doubted TEXT NOT NULL DEFAULT '';
UPDATE label_doubts SET doubted = (SELECT accepted FROM label_queries WHERE id = query_id);
DELETE FROM label_doubts WHERE doubted IN ('', expected)`,
}

// foldedSince is the version from which the column folded holds what searchText returns.
const foldedSince = 3

// version is 0 for a database without a store.
func (c *session) version() int {
	exists := `SELECT COUNT(*) FROM sqlite_master WHERE name = 'label_schema'`
	if c.store.postgres {
		exists = `SELECT COUNT(*) FROM pg_tables WHERE tablename = 'label_schema'
			AND schemaname = ANY (current_schemas(false))`
	}
	if c.number(exists) == 0 {
		return 0
	}
	version := int(c.number(`SELECT COALESCE(MAX(version), 0) FROM label_schema`))
	if version < 0 || version > len(migrations) {
		c.ok(fmt.Errorf("the store has schema version %d and this program reads up to %d: use a newer program", version,
			len(migrations)))
		return len(migrations)
	}
	return version
}

func (s *Store) migrate(ctx context.Context, create bool) error {
	c := s.read(ctx)
	version := c.version()
	if c.err != nil || version == len(migrations) {
		return c.err
	}
	if version == 0 && !create {
		return errors.New("the database holds no label store; `annotations import` or `annotations queue` creates one")
	}
	key := "BIGINT PRIMARY KEY"
	if !s.postgres {
		key = "INTEGER PRIMARY KEY"
		if err := s.prepareSQLite(ctx); err != nil {
			return err
		}
	}
	return s.write(ctx, func(t *transaction) error {
		version := t.version() // another process may have got here first
		t.exec(`CREATE TABLE IF NOT EXISTS label_schema (version INTEGER PRIMARY KEY)`)
		for n := version; n < len(migrations); n++ {
			for statement := range strings.SplitSeq(strings.ReplaceAll(migrations[n], "id KEY", "id "+key), ";") {
				t.exec(statement)
			}
			t.exec(`INSERT INTO label_schema VALUES (?)`, n+1)
		}
		if version < foldedSince {
			t.refold()
		}
		if t.err != nil {
			t.err = fmt.Errorf("upgrade the schema: %w", t.err)
		}
		return nil
	})
}

// refold rewrites the text that Search looks through, in the rows where it is out of date.
func (t *transaction) refold() {
	outdated := map[int64]string{}
	var id int64
	var query, accepted, stored string
	for range t.rows([]any{&id, &query, &accepted, &stored}, `SELECT id, query, accepted, folded FROM label_queries`) {
		if folded := searchText(query, splitAnswers(accepted)); folded != stored {
			outdated[id] = folded
		}
	}
	for id, folded := range outdated {
		t.exec(`UPDATE label_queries SET folded = ? WHERE id = ?`, folded, id)
	}
}
