package input

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/internal/sys/spool"
)

// maxPathBytes is longer than any column's name. What lies deeper is not read, since its paths could fill the memory.
const maxPathBytes = 256

// emptyList is the cell of a list with no values, in events. There it means no hits, and a missing list does not.
const emptyList = "[]"

// jsonReader streams JSON, and holds one item at a time.
type jsonReader struct {
	*json.Decoder
	lines *lineReader
}

// newJSONReader keeps the digits of numbers: a query 1.50 is not 1.5.
func newJSONReader(lines *lineReader, copyTo io.Writer) jsonReader {
	r := jsonReader{json.NewDecoder(io.TeeReader(lines, copyTo)), lines}
	r.UseNumber()
	return r
}

func (r jsonReader) token() (json.Token, error) {
	r.lines.itemBytes = 0
	token, err := r.Token()
	if err != nil {
		return nil, r.lines.syntaxError("JSON", err)
	}
	return token, nil
}

// eachValue visits the values up to the end of the array that is open, or of the file.
func (r jsonReader) eachValue(visit func(value any) error) error {
	for r.More() {
		var value any
		r.lines.itemBytes = 0
		if err := r.Decode(&value); err != nil {
			return r.lines.syntaxError("JSON", err)
		}
		if err := visit(value); err != nil {
			return err
		}
	}
	return nil
}

// walk reads one value piece by piece. It visits each item of an array that is not inside another, with the array's
// path, and each plain value outside the arrays.
func (r jsonReader) walk(path string, visit func(path string, value any, inArray bool) error) error {
	token, err := r.token()
	switch {
	case err != nil:
	case len(path) > maxPathBytes:
		err = r.lines.syntaxError("JSON", errors.New("its keys are too long, or nest too deep"))
	case token == json.Delim('['):
		err = r.eachValue(func(value any) error { return visit(path, value, true) })
	case token == json.Delim('{'):
		for err == nil && r.More() {
			if token, err = r.token(); err == nil {
				err = r.walk(joinPath(path, fmt.Sprint(token)), visit)
			}
		}
	default:
		return visit(path, token, false)
	}
	if err == nil {
		_, err = r.token() // the closing bracket
	}
	return err
}

func joinPath(parent, key string) string {
	if parent == "" {
		return key
	}
	return parent + "." + key
}

// jsonRows reads objects one after another, arrays, or an array inside an object.
func (t *table) jsonRows(lines *lineReader, emit func(row) error) error {
	var bulk bulkFile
	item := func(value any) error {
		if object, ok := value.(map[string]any); ok {
			value = bulk.document(object)
		}
		return emit(t.jsonRow(lines.number, value))
	}
	if t.isOwnLog { // which is read while serve writes it, and must stay readable after a crash
		return lines.each(func(l line) error {
			value, ok := parseJSON(l.text)
			if !ok {
				return emit(row{line: l.number, problem: "not valid JSON"})
			}
			return item(value)
		})
	}
	// Where the items are shows only at the end of the first value, so what that takes is kept to be read again.
	var seen spool.Spool
	defer seen.Close()
	isArray, wrapper := filledLines(lines.ahead)[0][0] == '[', ""
	if !isArray {
		var err error
		if wrapper, err = t.survey(newJSONReader(lines, &seen), &bulk); err != nil {
			return err
		}
		lines.itemBytes = math.MinInt // the new reader bounds the items
		lines = newLineReader(t.source, io.MultiReader(seen.Reader(), lines))
	}
	t.unwrapFlags(wrapper)
	t.unwrapFlags(sourceKey)
	r := newJSONReader(lines, io.Discard)
	for r.More() {
		var err error
		if !isArray && wrapper == "" {
			err = r.eachValue(item)
		} else {
			err = r.walk("", func(path string, value any, inArray bool) error {
				if !inArray || path != wrapper {
					return nil
				}
				t.tally.listed++
				return item(value)
			})
		}
		if err != nil {
			return err
		}
	}
	if _, err := r.Token(); !errors.Is(err, io.EOF) {
		return lines.syntaxError("JSON", err)
	}
	return nil
}

// jsonRow makes an object's keys columns. An array is a row of cells, and a text a row of one.
func (t *table) jsonRow(line int, value any) row {
	object, isObject := value.(map[string]any)
	switch {
	case isObject && (t.keyed || len(t.sample) == 0):
		return t.keyedRow(line, func(put func(key, value string)) { flatten("", object, t.role == asEvents, put) })
	case isObject || t.keyed:
		return row{line: line, problem: "the item is not of the same form as the first"}
	}
	cells, isArray := value.([]any)
	if !isArray {
		cells = []any{value}
	}
	r := row{line: line}
	for _, cell := range cells[:min(len(cells), maxKeys)] {
		var values []string
		flatten("", cell, false, func(_, value string) { values = append(values, value) })
		r.cells = append(r.cells, strings.Join(values, valueSeparator))
	}
	return r
}

// flatten puts each plain value under its path, as in brand.name.
func flatten(path string, value any, markEmpty bool, put func(key, value string)) {
	if len(path) > maxPathBytes {
		return
	}
	switch value := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			flatten(joinPath(path, key), value[key], markEmpty, put)
		}
	case []any:
		if len(value) == 0 && markEmpty {
			put(path, emptyList)
		}
		for _, item := range value {
			flatten(path, item, markEmpty, put)
		}
	case string:
		put(path, value)
	case json.Number:
		put(path, value.String())
	case bool:
		put(path, strconv.FormatBool(value))
	case nil:
		put(path, "")
	}
}

func parseJSON(text string) (value any, ok bool) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	err := decoder.Decode(&value)
	return value, err == nil && decoder.InputOffset() == int64(len(text))
}

// unwrapFlags lets the flags name a column with or without the key that wraps the items.
func (t *table) unwrapFlags(wrapper string) {
	t.Columns = slices.Clone(t.Columns)
	names := []*string{&t.QueryColumn, &t.CorrectionColumn, &t.CountColumn, &t.PopularityColumn}
	for i := range t.Columns {
		names = append(names, &t.Columns[i])
	}
	for _, name := range names {
		*name = strings.TrimPrefix(*name, wrapper+".")
	}
}
