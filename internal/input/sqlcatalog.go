package input

import (
	"database/sql"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/input/index"
)

// IsDatabase reports whether a catalog is read with Options.SQL.
func IsDatabase(source string) bool {
	return database.IsSQLiteFile(source) || database.IsAddress(source) && !index.IsURL(source)
}

// CatalogName gives a source as it may be shown and recorded, without credentials.
func CatalogName(source string) string {
	if index.IsURL(source) {
		return index.Name(source)
	}
	return database.DisplayName(source)
}

// readDatabase is readTables for the rows of a query. A value in JSON is read as it would be in a JSON file.
func readDatabase(address string, o Options, read func(*table) error) error {
	t := &table{source: &source{Options: o, role: asCatalog, name: CatalogName(address), tally: &tally{}}}
	number, warned := 0, map[string]bool{}
	putValue := func(column, text string, put func(key, value string)) {
		var value any = text
		if !utf8.ValidString(text) {
			if value = nil; !warned[column] {
				t.warnf("row %d: %q holds no UTF-8 text, and such values are left out", number, column)
			}
			warned[column] = true
		} else if strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[") {
			if parsed, ok := parseJSON(text); ok {
				value = parsed
			}
		}
		flatten(column, value, false, put)
	}
	err := t.start(func(emit func(row) error) error {
		return t.readError(database.Query(address, o.SQL, func(columns []string, values []sql.NullString) error {
			number++
			return emit(t.keyedRow(number, func(put func(key, value string)) {
				for i, column := range columns {
					putValue(column, values[i].String, put)
				}
			}))
		}))
	}, read)
	if err == nil && t.tally.used == 0 {
		return t.errorf("the query of --sql gives no row with text")
	}
	return err
}
