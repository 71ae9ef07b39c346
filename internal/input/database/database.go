// Package database opens PostgreSQL, MySQL and SQLite, and keeps their passwords out of messages.
package database

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/go-sql-driver/mysql"
	_ "modernc.org/sqlite" // registers the driver

	"github.com/spellrank/spellrank/internal/input/index"
)

// connectTimeout applies unless a PostgreSQL address has its own. The drivers would wait for ever.
const connectTimeout = 10 * time.Second

// selecting matches the start of a query, and so no procedure, which could end the read-only transaction.
var selecting = regexp.MustCompile(`(?i)^(?:[\s(]|--.*\n|/\*[^!](?s:.*?)\*/)*(?:select|with|table|values)\b`)

// Query runs a query in a read-only transaction, and visits each row as it arrives. NULL is an empty value.
func Query(address, query string, visit func(columns []string, values []sql.NullString) error) error {
	db, err := openToRead(address)
	if err != nil {
		return err
	}
	defer db.Close()
	if !selecting.MatchString(query) {
		return errors.New(`a database needs --sql with one SELECT, such as "SELECT title, brand FROM products"`)
	}
	tx, err := db.BeginTx(context.Background(), &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	// Closing the rows early would fetch the rest of them, unless their query is cancelled.
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	rows, err := tx.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	columns, err := rows.Columns()
	values, targets := make([]sql.NullString, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	for err == nil && rows.Next() {
		if err = rows.Scan(targets...); err == nil {
			err = visit(columns, values)
		}
	}
	return cmp.Or(err, rows.Err())
}

func openToRead(address string) (*sql.DB, error) {
	user, password := index.Login()
	parsed, ok := parseURL(address)
	switch {
	case IsSQLiteFile(address):
		return OpenSQLite(address, url.Values{"mode": {"ro"}, "_pragma": {"busy_timeout(60000)"}})
	case IsPostgres(address):
		return OpenPostgres(address, password)
	case !ok || parsed.Scheme != "mysql" && parsed.Scheme != "mariadb":
		return nil, errors.New("a database is the path of an SQLite file, postgres://USER@HOST/NAME or " +
			"mysql://USER@HOST/NAME; write special characters of a password as %XX")
	}
	// The driver would run any other parameter as a SET statement.
	config, params := mysql.NewConfig(), parsed.Query()
	config.TLSConfig = cmp.Or(params.Get("tls"), "preferred")
	if params.Del("tls"); len(params) > 0 {
		return nil, errors.New("the URL takes no parameter but tls, which is true, false, skip-verify or preferred")
	}
	inURL, _ := parsed.User.Password()
	config.User, config.Passwd = cmp.Or(parsed.User.Username(), user), cmp.Or(inURL, password, os.Getenv("MYSQL_PWD"))
	config.Net, config.Addr, config.DBName = "tcp", parsed.Host, strings.Trim(parsed.Path, "/")
	config.Timeout, config.Logger = connectTimeout, &mysql.NopLogger{}
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return nil, err
	}
	// The driver's own time-out does not cover a server that accepts and then says nothing.
	ctx, cancel := context.WithTimeout(context.Background(), connectTimeout)
	defer cancel()
	db := sql.OpenDB(connector)
	if err := db.PingContext(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("failed to connect: %w", err), db.Close())
	}
	return db, nil
}

// OpenSQLite prepares the connections to a file, with the settings of an SQLite URI.
func OpenSQLite(path string, settings url.Values) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: settings.Encode()}
	return sql.Open("sqlite", address.String())
}
