package labels

import (
	"context"
	"database/sql"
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

func (s *Store) version(ctx context.Context, r reader) (int, error) {
	exists := `SELECT COUNT(*) FROM sqlite_master WHERE name = 'label_schema'`
	if s.postgres {
		exists = `SELECT COUNT(*) FROM pg_tables WHERE tablename = 'label_schema'
			AND schemaname = ANY (current_schemas(false))`
	}
	if n, err := number(ctx, r, exists); err != nil || n == 0 {
		return 0, err
	}
	version, err := number(ctx, r, `SELECT COALESCE(MAX(version), 0) FROM label_schema`)
	if err == nil && (version < 0 || int(version) > len(migrations)) {
		err = fmt.Errorf("the store has schema version %d and this program reads up to %d: use a newer program", version,
			len(migrations))
	}
	return int(version), err
}

func (s *Store) migrate(ctx context.Context, create bool) error {
	version, err := s.version(ctx, s)
	if err != nil || version == len(migrations) {
		return err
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
		// Another process may have got here first.
		version, err := s.version(ctx, t)
		if err != nil {
			return err
		}
		statements := []string{`CREATE TABLE IF NOT EXISTS label_schema (version INTEGER PRIMARY KEY)`}
		for n := version; n < len(migrations); n++ {
			statements = append(statements, strings.Split(strings.ReplaceAll(migrations[n], "id KEY", "id "+key), ";")...)
			statements = append(statements, fmt.Sprintf(`INSERT INTO label_schema VALUES (%d)`, n+1))
		}
		for _, statement := range statements {
			if _, err := t.tx.ExecContext(ctx, statement); err != nil {
				return fmt.Errorf("upgrade the schema: %w", err)
			}
		}
		if version < foldedSince {
			return t.refold(ctx)
		}
		return nil
	})
}

// refold rewrites the text that Search looks through, in the rows where it is out of date.
func (t *transaction) refold(ctx context.Context) error {
	var outdated [][]any
	err := eachRow(ctx, t, func(rows *sql.Rows) error {
		var id int64
		var query, accepted, stored string
		err := rows.Scan(&id, &query, &accepted, &stored)
		if folded := searchText(query, splitAnswers(accepted)); folded != stored {
			outdated = append(outdated, []any{folded, id})
		}
		return err
	}, `SELECT id, query, accepted, folded FROM label_queries`)
	for i := 0; err == nil && i < len(outdated); i++ {
		err = t.exec(ctx, `UPDATE label_queries SET folded = ? WHERE id = ?`, outdated[i]...)
	}
	return err
}
