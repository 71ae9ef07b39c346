package database

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

func parsePostgres(address string) (*pgx.ConnConfig, error) {
	malformed := errors.New("malformed connection string: write it as host=HOST user=USER dbname=NAME " +
		"password='...', with a value for each keyword")
	if isPostgresURL(address) {
		malformed = errors.New("malformed: check the settings, and write special characters of a password as %XX")
		if _, ok := parseURL(address); !ok {
			return nil, malformed
		}
	}
	config, err := pgx.ParseConfig(address)
	if err != nil && HidePasswords(address) == address {
		return nil, err
	}
	// The parser's own message may quote a password. So would the server's, were it taken for another setting's value.
	if err != nil || misplacesPassword(config) {
		return nil, malformed
	}
	return config, nil
}

// misplacesPassword finds the likes of "user= password=x", and of the "Host=h;Password=x" that other drivers take.
func misplacesPassword(config *pgx.ConnConfig) bool {
	values := slices.AppendSeq([]string{config.Host, config.User, config.Database}, maps.Values(config.RuntimeParams))
	for key := range config.RuntimeParams {
		values = append(values, key+"=")
	}
	return slices.ContainsFunc(values, passwordSetting.MatchString)
}

// keywordName names a connection string of keywords as its URL would.
func keywordName(address string) string {
	config, err := parsePostgres(address)
	if err != nil {
		return "the connection string"
	}
	return fmt.Sprintf("postgres://%s:%d/%s", config.Host, config.Port, config.Database)
}

// OpenPostgres prepares the connections to a URL or a connection string of keywords. The password holds if neither
// the address nor PostgreSQL's own variables and files give one.
func OpenPostgres(address, password string) (*sql.DB, error) {
	config, err := parsePostgres(address)
	if err != nil {
		return nil, err
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	config.Password = cmp.Or(config.Password, password)
	// A pooler such as PgBouncer gives each transaction another session, so no statement is prepared under a name.
	config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	return stdlib.OpenDB(*config), nil
}
