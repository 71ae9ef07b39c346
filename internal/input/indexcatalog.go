package input

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/input/index"
)

// readIndex is readTables for the documents of a search engine.
func readIndex(url string, o Options, read func(*table) error) error {
	o.Columns = slices.Sorted(slices.Values(o.Columns)) // fields have no order of their own
	t := &table{source: &source{Options: o, role: asCatalog, name: index.Name(url), tally: &tally{}}}
	err := t.start(func(emit func(row) error) error {
		number, hasText := 0, false
		reading := index.Options{Fields: t.indexFields, Warn: func(message string) { t.warnf("%s", message) },
			Report: func(message string) { t.reportf("%s", message) }}
		err := index.Read(url, reading, func(document map[string]any) error {
			number++
			r := t.jsonRow(number, document)
			if !hasText {
				columns, _ := t.textColumns()
				hasText = slices.ContainsFunc(columns, func(column int) bool { return r.cell(column) != "" })
			}
			if !hasText && number == sampleSize { // rather than after all pages
				return errNotStored
			}
			return emit(r)
		})
		return t.readError(err)
	}, read)
	if err == nil && t.tally.used == 0 {
		return t.errorf("%w", errNotStored)
	}
	return err
}

var errNotStored = errors.New("the documents hold no text in the fields to read. A field that is indexed but not " +
	"stored cannot be read, as in Shopware's indexes: export the products to a file")

// indexFields chooses the fields to ask for, from some documents that the engine gave whole.
func (t *table) indexFields(documents []map[string]any, lacks func(field string) bool) (fields []string, err error) {
	for i, document := range documents {
		t.sample = append(t.sample, t.jsonRow(i+1, document))
	}
	columns, missing := t.textColumns()
	t.sample = nil
	present := "the first documents have " + listed(t.names)
	if i := slices.IndexFunc(missing, lacks); i >= 0 {
		return nil, fmt.Errorf("--columns: there is no field %q; %s", missing[i], present)
	}
	if len(t.Columns) == 0 && !slices.ContainsFunc(lastParts(t.names), isTextName) {
		return nil, fmt.Errorf("name the fields that hold the text with --columns; %s. If it is in none: %w",
			present, errNotStored)
	}
	for _, column := range columns {
		fields = append(fields, t.names[column])
	}
	if column := findColumn(t.names, t.PopularityColumn, nil); column >= 0 && column < len(t.names) {
		fields = append(fields, t.names[column])
	} else if t.PopularityColumn != "" {
		if lacks(t.PopularityColumn) {
			return nil, fmt.Errorf("--popularity-column: there is no field %q; %s", t.PopularityColumn, present)
		}
		fields = append(fields, t.PopularityColumn)
	}
	// The flag's own names also cover the fields that only later documents have.
	return slices.Compact(slices.Sorted(slices.Values(append(fields, t.Columns...)))), nil
}
