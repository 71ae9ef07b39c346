package labels

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/testenv"
)

// must returns a value, and fails the test through a panic, which shows the calling line.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// The tests behind PgBouncer take turns in one database of their own, as it passes on no search path.
var (
	pooledName    = "test_" + strings.ToLower(rand.Text())
	pooledCreated bool
)

func execAt(address, statement string) {
	db := must(database.OpenPostgres(address, ""))
	defer db.Close()
	must(db.Exec(statement))
}

func TestMain(m *testing.M) {
	m.Run()
	if pooledCreated {
		execAt(os.Getenv("SPELLRANK_TEST_POSTGRES"), `DROP DATABASE `+pooledName+` WITH (FORCE)`)
	}
}

// pooledAddress gives the test an empty database behind PgBouncer, with a strict default isolation.
func pooledAddress(t *testing.T) string {
	server, pooler := os.Getenv("SPELLRANK_TEST_POSTGRES"), os.Getenv("SPELLRANK_TEST_PGBOUNCER")
	if server == "" || pooler == "" {
		testenv.Missing(t, "SPELLRANK_TEST_PGBOUNCER names no PgBouncer in front of SPELLRANK_TEST_POSTGRES")
	}
	if !pooledCreated {
		execAt(server, `CREATE DATABASE `+pooledName)
		pooledCreated = true
		execAt(server, `ALTER DATABASE `+pooledName+` SET default_transaction_isolation = 'repeatable read'`)
	}
	address := must(url.Parse(pooler))
	address.Path = "/" + pooledName
	execAt(address.String(), `DROP SCHEMA public CASCADE; CREATE SCHEMA public`)
	return address.String()
}

// postgresAddress gives the test a schema of its own.
func postgresAddress(t *testing.T) string {
	server := os.Getenv("SPELLRANK_TEST_POSTGRES")
	if server == "" {
		testenv.Missing(t, "SPELLRANK_TEST_POSTGRES names no PostgreSQL server")
	}
	schema := "test_" + strings.ToLower(rand.Text())
	db := must(sql.Open("pgx", server))
	must(db.Exec(`CREATE SCHEMA ` + schema))
	t.Cleanup(func() {
		must(db.Exec(`DROP SCHEMA ` + schema + ` CASCADE`))
		db.Close()
	})
	address := must(url.Parse(server))
	address.RawQuery = strings.TrimPrefix(address.RawQuery+"&search_path="+schema, "&")
	return address.String()
}

func atEachAddress(t *testing.T, test func(t *testing.T, address string)) {
	t.Run("sqlite", func(t *testing.T) { test(t, filepath.Join(t.TempDir(), "a b?#%.db")) })
	t.Run("postgres", func(t *testing.T) { test(t, postgresAddress(t)) })
	t.Run("pgbouncer", func(t *testing.T) { test(t, pooledAddress(t)) })
}

type fixture struct {
	*Store
	t       *testing.T
	ctx     context.Context
	address string
}

func opened(t *testing.T, address string) fixture {
	s := must(Open(t.Context(), address))
	t.Cleanup(func() { s.Close() })
	return fixture{s, t, t.Context(), address}
}

func onEach(t *testing.T, test func(t *testing.T, f fixture)) {
	atEachAddress(t, func(t *testing.T, address string) {
		f := opened(t, address)
		test(t, f)
		f.checkTotals()
	})
}

// checkTotals compares the running totals with a count of the rows.
func (f fixture) checkTotals() {
	p := must(f.Progress(f.ctx))
	var labels int64
	for _, a := range p.Annotators {
		labels += a.Labels
	}
	for from, total := range map[string]int64{
		"queries WHERE state = 1": p.AsTyped, "queries WHERE state = 2": p.Corrected, "queries WHERE state = 3": p.Disputed,
		"queries WHERE state = 0 AND queued = 1": p.Waiting, "queries WHERE sample = 1": p.SampleLabelled + p.SampleWaiting,
		"history WHERE undone = 0": labels,
	} {
		if counted := f.number(`SELECT COUNT(*) FROM label_` + from); counted != total {
			f.t.Errorf("%s: counted %d, the total says %d", from, counted, total)
		}
	}
}

func (f fixture) file(content string) string {
	path := filepath.Join(f.t.TempDir(), "pairs.csv")
	check(os.WriteFile(path, []byte(content), 0o644))
	return path
}

func (f fixture) load(rows string) ImportReport {
	return must(f.Import(f.ctx, []string{f.file("query,correction\n" + rows)},
		ImportOptions{Annotator: "kim", Input: input.Options{Name: "pairs.csv"}}))
}

func (f fixture) judge(annotator, query string, accepted ...string) int64 {
	id, _ := f.add(Judgement{Query: query, Accepted: accepted, Annotator: annotator})
	return id
}

func (f fixture) add(j Judgement) (int64, *Entry) {
	id, entry, err := f.Add(f.ctx, j)
	check(err)
	return id, entry
}

func (f fixture) expect(which Selection, want ...string) {
	f.t.Helper()
	var got []string
	for _, p := range must(f.Pairs(f.ctx, which)) {
		got = append(got, p.Query+">"+strings.Join(p.Accepted, "|"))
	}
	if !slices.Equal(got, want) {
		f.t.Errorf("%+v: got %.100q, want %.100q", which, got, want)
	}
}

func expectError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("error %v, want one with %q", err, part)
	}
}

// restore fills a database from a file of testdata.
func restore(t *testing.T, address, file string) *sql.DB {
	var db *sql.DB
	if database.IsPostgres(address) {
		db = must(database.OpenPostgres(address, ""))
	} else {
		db = must(connectSQLite(address, readWait))
	}
	t.Cleanup(func() { db.Close() })
	must(db.Exec(string(must(os.ReadFile("testdata/" + file)))))
	return db
}

func TestVersionTwoStillOpens(t *testing.T) {
	atEachAddress(t, func(t *testing.T, address string) {
		restore(t, address, "version2.sql")
		f := opened(t, address)
		f.expect(Selection{}, "garage door>garage door", "wall  lamp>wall  lamp", "cafe\u0301 mug>cafe\u0301 mug",
			"steel refrigeratr>steel refrigeratr", "dor>door|dot")
		for _, text := range []string{"wall lamp", "caf\u00e9"} {
			if found := must(f.Search(f.ctx, Search{Text: text})); len(found.Entries) != 1 {
				t.Errorf("%q finds %d queries", text, len(found.Entries))
			}
		}
		if e := must(f.Next(f.ctx, "lee", 0)); e == nil || e.Expected != "steel refrigerator" {
			t.Errorf("the doubt is lost: %+v", e)
		}
		if got := must(f.UndoImport(f.ctx, 1)); got != (UndoReport{Undone: 4, Kept: 1}) {
			t.Errorf("the undo gave %+v", got)
		}
		f.checkTotals()
	})
}

func TestVersionOneStillOpens(t *testing.T) {
	atEachAddress(t, func(t *testing.T, address string) {
		db := restore(t, address, "version1.sql")
		f := opened(t, address)
		f.expect(Selection{}, "dor>door|dot", "007>007")
		if report := f.load("007,007\nnew,new\n"); report != (ImportReport{ID: 2, Added: 1, Repeated: 1}) {
			t.Errorf("import into the old store: %+v", report)
		}
		f.checkTotals()

		must(db.Exec(`INSERT INTO label_schema VALUES (99)`))
		_, err := Open(t.Context(), address)
		expectError(t, err, "schema version 99")
	})
}

func TestOpenRefusesWhatIsNoStore(t *testing.T) {
	folder := t.TempDir()
	text, foreign := filepath.Join(folder, "pairs.tsv"), filepath.Join(folder, "other.db")
	check(os.WriteFile(text, []byte("a\ta\n"), 0o644))
	db := must(sql.Open("sqlite", foreign))
	must(db.Exec(`CREATE TABLE orders (id INTEGER)`))
	db.Close()
	for address, part := range map[string]string{
		text: "not a label store", foreign: "another program's", folder: "a folder",
		filepath.Join(folder, "x", "a.db"): "folder does not exist",
		"mysql://kim:secret@localhost/db":  "postgres:// URL", "postgres://kim:secret%zz@localhost/db": "malformed",
		"postgres://kim:secret@/db?password=secret&host=" + folder: "connect",
	} {
		_, err := Open(t.Context(), address)
		expectError(t, err, part)
		if err != nil && strings.Contains(err.Error(), "secret") {
			t.Errorf("the error shows the password: %v", err)
		}
	}
	if IsStore(text) || IsStore(folder) || !IsStore(foreign) || !IsStore("postgresql:///db") {
		t.Error("IsStore must hold for databases, and only for them")
	}
}

func TestReadPairs(t *testing.T) {
	atEachAddress(t, func(t *testing.T, address string) {
		var got []string
		read := func() error {
			pairs, err := ReadPairs(t.Context(), address, Training)
			for _, p := range pairs {
				got = append(got, p.Query)
			}
			return err
		}
		expectError(t, read(), "label store")
		if _, err := os.Stat(address); !errors.Is(err, os.ErrNotExist) {
			t.Errorf("reading created the store: %v", err)
		}
		f := opened(t, address)
		must(f.Enqueue(f.ctx, []Item{{Query: "held", Sample: true}}))
		f.load("held,held\n")
		expectError(t, read(), "no labelled pairs")
		f.load("dor,door\nHELD,HELD\n")
		if err := read(); err != nil || !slices.Equal(got, []string{"dor"}) || !IsStore(address) {
			t.Errorf("read %q, %v", got, err)
		}
		f.expect(Selection{Part: Sample}, "held>held")
		f.expect(Selection{Part: All}, "held>held", "dor>door", "HELD>HELD")
	})
}

func (f fixture) find(query string) *Entry {
	c := f.read(f.ctx)
	entries := c.entries(`query = ?`, query)
	check(c.err)
	return entries[0]
}
