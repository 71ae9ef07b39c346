package labels

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"strings"
)

// migrations holds, as N.sql, the statements that bring the schema to version N. A released one never changes.
//
//go:embed schema
var migrations embed.FS

const (
	schemaVersion = 3
	// foldedSince is the version from which the column folded holds what searchText returns.
	foldedSince = 3
)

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
	if version < 0 || version > schemaVersion {
		c.ok(fmt.Errorf("the store has schema version %d and this program reads up to %d: use a newer program",
			version, schemaVersion))
		return schemaVersion
	}
	return version
}

func (s *Store) migrate(ctx context.Context, create bool) error {
	c := s.read(ctx)
	version := c.version()
	if c.err != nil || version == schemaVersion {
		return c.err
	}
	if version == 0 && !create {
		return errors.New("the database holds no label store; `annotations import` or `annotations queue` creates one")
	}
	key := "BIGINT PRIMARY KEY"
	if !s.postgres {
		key = "INTEGER PRIMARY KEY" // only this type makes it the row's own id
		if err := s.prepareSQLite(ctx); err != nil {
			return err
		}
	}
	return s.write(ctx, func(t *transaction) error {
		version := t.version() // another process may have got here first
		t.exec(`CREATE TABLE IF NOT EXISTS label_schema (version INTEGER PRIMARY KEY)`)
		for n := version + 1; n <= schemaVersion; n++ {
			statements, err := migrations.ReadFile(fmt.Sprintf("schema/%d.sql", n))
			t.ok(err)
			for statement := range strings.SplitSeq(strings.ReplaceAll(string(statements), "id KEY", "id "+key), ";") {
				t.exec(statement)
			}
			t.exec(`INSERT INTO label_schema VALUES (?)`, n)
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
