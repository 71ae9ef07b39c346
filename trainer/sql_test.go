package main

import (
	"database/sql"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/testenv"
)

// shopDatabase has a table of its own, which queries call PRODUCTS.
type shopDatabase struct {
	db                       *sql.DB
	address, password, table string
}

func (d shopDatabase) sql(query string) string { return strings.ReplaceAll(query, "PRODUCTS", d.table) }

func (d shopDatabase) exec(t *testing.T, statement string) {
	t.Helper()
	if _, err := d.db.Exec(d.sql(statement)); err != nil {
		t.Fatal(err)
	}
}

func (d shopDatabase) read(query string, columns ...string) (items []string, err error) {
	err = input.Items(d.address, input.Options{SQL: d.sql(query), Columns: columns}, func(texts []string, _ float64) error {
		items = append(items, strings.Join(texts, "|"))
		return nil
	})
	return items, err
}

func openShop(t *testing.T, driver, variable string) shopDatabase {
	d := shopDatabase{address: filepath.Join(t.TempDir(), "my #1 shop?.db"), table: fmt.Sprint("products_", os.Getpid())}
	name := (&url.URL{Scheme: "file", Path: filepath.ToSlash(d.address)}).String()
	if variable != "" {
		server, err := url.Parse(os.Getenv(variable))
		if err != nil || server.Host == "" {
			testenv.Missing(t, variable+" is not the URL of a database")
		}
		if d.password, _ = server.User.Password(); d.password == "" { // a server that trusts us takes any
			d.password = "pa55/word"
			server.User = url.UserPassword(server.User.Username(), d.password)
		}
		d.address, name = server.String(), server.String()
		if driver == "mysql" {
			name = fmt.Sprintf("%s:%s@tcp(%s)%s", server.User.Username(), d.password, server.Host, server.Path)
		}
	}
	var err error
	if d.db, err = sql.Open(driver, name); err != nil {
		t.Fatal(err)
	}
	d.exec(t, `CREATE TABLE PRODUCTS (id INTEGER, title TEXT, brand TEXT, labels TEXT, password TEXT, sold REAL)`)
	t.Cleanup(func() {
		d.exec(t, "DROP TABLE PRODUCTS")
		d.db.Close()
	})
	d.exec(t, `INSERT INTO PRODUCTS VALUES (1, '<b>Zentrovia</b> lamp', 'Café 庭 😀', '{"en": "red", "de": "rot"}', '', 7),
		(2, 'garden hose', NULL, NULL, '', 2000000), (3, NULL, NULL, NULL, '', NULL),
		(4, 'Hiddenbrook drill', '[new] tools', '{"en": ["blue", "big"]}', 'members', 0)`)
	return d
}

func TestCatalogFromADatabase(t *testing.T) {
	for driver, variable := range map[string]string{"sqlite": "", "pgx": "SPELLRANK_TEST_POSTGRES",
		"mysql": "SPELLRANK_TEST_MYSQL"} {
		t.Run(driver, func(t *testing.T) {
			d := openShop(t, driver, variable)
			t.Run("reads", d.testReads)
			t.Run("popularity", d.testPopularity)
			t.Run("refuses", d.testRefuses)
			t.Run("refresh", d.testRefresh)
		})
	}
}

func (d shopDatabase) testReads(t *testing.T) {
	for _, c := range []struct {
		query         string
		columns, want []string
	}{
		{"-- all\n/* of it */ SELECT id, title, brand, password FROM PRODUCTS ORDER BY id;", nil,
			[]string{"Zentrovia lamp|Café 庭 😀", "garden hose", "Hiddenbrook drill|[new] tools"}},
		{"SELECT * FROM PRODUCTS ORDER BY id", []string{"labels.en"}, []string{"red", "blue|big"}},
		{"SELECT id, title FROM PRODUCTS WHERE title LIKE '%?%' OR id = 2", []string{"2"}, []string{"garden hose"}},
		{"with p as (select lower(title) from PRODUCTS where id = 2) select * from p", nil, []string{"garden hose"}},
	} {
		if got, err := d.read(c.query, c.columns...); err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %q, %v", c.query, got, err)
		}
	}
}

func (d shopDatabase) testPopularity(t *testing.T) {
	var got []string
	o := input.Options{SQL: d.sql("SELECT title, sold FROM PRODUCTS ORDER BY id"), PopularityColumn: "sold"}
	err := input.Items(d.address, o, func(texts []string, popularity float64) error {
		got = append(got, fmt.Sprintf("%s %.0f", texts, popularity))
		return nil
	})
	if want := []string{"[Zentrovia lamp] 7", "[garden hose] 2000000", "[Hiddenbrook drill] 0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func (d shopDatabase) testRefuses(t *testing.T) {
	for query, want := range map[string]string{
		"": "needs --sql", "DELETE FROM PRODUCTS": "one SELECT", "DROP TABLE PRODUCTS": "one SELECT",
		"SELECT title FROM PRODUCTS; COMMIT; DELETE FROM PRODUCTS":               "",
		"WITH gone AS (DELETE FROM PRODUCTS RETURNING title) SELECT * FROM gone": "",
		"WITH one AS (SELECT 1) DELETE FROM PRODUCTS RETURNING title":            "",
		"SELECT titel FROM PRODUCTS":                                             "titel", "SELECT title FROM PRODUCTS WHERE id > 9": "no row",
		"SELECT id, sold FROM PRODUCTS": "--columns",
	} {
		if _, err := d.read(query); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "pa55") {
			t.Errorf("%s: %v", query, err)
		}
	}
	if got, err := d.read("SELECT id AS title FROM PRODUCTS", "title"); len(got) != 4 {
		t.Errorf("the table now has %q: %v", got, err)
	}
}

func (d shopDatabase) testRefresh(t *testing.T) {
	model := filepath.Join(t.TempDir(), "shop.spellrank")
	said := ""
	check := func(word string, args ...string) {
		t.Helper()
		stdout, stderr, code := execute("", args...)
		content, _ := os.ReadFile(model)
		if said += stdout + stderr + string(content); code != 0 || !strings.Contains(string(content), word) {
			t.Fatalf("no %s, and exit code %d: %s", word, code, stderr)
		}
	}
	check("zentrovia", "train", "--lang", "en", "--no-general-counts", "--out", model, "--catalog", d.address,
		"--sql", d.sql("SELECT title FROM PRODUCTS WHERE password = '' AND id > 0"))
	d.exec(t, "INSERT INTO PRODUCTS (id, title, password) VALUES (5, 'Quorvanto rake', '')")
	t.Setenv("SPELLRANK_CATALOG_PASSWORD", d.password+"\n")
	check("quorvanto", "refresh", "--model", model, "--force")
	if strings.Contains(said, "pa55") || strings.Contains(strings.ToLower(said), "hiddenbrook") {
		t.Error("the password, or a row that the query leaves out, is in the model or in a message")
	}
}

func TestWrongDatabasesAreNamedWithoutTheirPassword(t *testing.T) {
	free, err := testenv.FreeAddresses()
	if err != nil {
		t.Fatal(err)
	}
	train := []string{"train", "--lang", "en", "--out", filepath.Join(t.TempDir(), "m"), "--sql", "SELECT 1"}
	for _, c := range [][]string{
		{"failed to connect", "--catalog", "mysql://ann:pa55@HOST/shop"},
		{"failed to connect", "--catalog", "postgres://ann:pa55@HOST/shop"},
		{"no parameter but tls", "--catalog", "mysql://ann@HOST/shop?password=pa55"},
		{"%XX", "--catalog", "mysql://ann:12/pa55@HOST/shop"},
		{"mysql://USER", "--catalog", "ann:pa55@tcp(HOST)/shop"},
		{"mysql://USER", "--catalog", "jdbc:mysql://HOST/shop?password=pa55"},
		{"only --catalog", "--log", "mysql://ann:pa55@HOST/shop"},
		{"unexpected argument", "--raw-log", "mysql://ann:pa55@HOST/shop"},
		{"--sql needs a --catalog", "--catalog", "sample/catalog.txt"},
	} {
		_, stderr, code := execute("", slices.Concat(train, []string{c[1], strings.Replace(c[2], "HOST", free[0], 1)})...)
		if code == 0 || !strings.Contains(stderr, c[0]) || strings.Contains(stderr, "pa55") {
			t.Errorf("%s: exit code %d: %s", c[2], code, stderr)
		}
	}
}
