package trees

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// decodeJSON decodes XGBoost's dialect of JSON, which has bare NaN and Infinity.
func decodeJSON(text []byte) (any, error) {
	text = quoteNonFinite(text)
	var document any
	err := json.Unmarshal(text, &document)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:syntax.Offset], []byte("\n"))
		return nil, damaged("JSON, line %d, near byte %d: %v", line, syntax.Offset, err)
	}
	if err != nil {
		return nil, damaged("JSON: %v", err)
	}
	return document, nil
}

// quoteNonFinite turns each bare NaN, Infinity and -Infinity into a string.
func quoteNonFinite(text []byte) []byte {
	quoted := make([]byte, 0, len(text))
	inString, escaped := false, false
	for len(text) > 0 {
		c := text[0]
		if word := nonFinitePrefix(text); word != "" && !inString {
			quoted = strconv.AppendQuote(quoted, word)
			text = text[len(word):]
			continue
		}
		if c == '"' && !escaped {
			inString = !inString
		}
		escaped = c == '\\' && !escaped
		quoted, text = append(quoted, c), text[1:]
	}
	return quoted
}

func nonFinitePrefix(text []byte) string {
	for _, word := range [...]string{"NaN", "Infinity", "-Infinity"} {
		if text[0] == word[0] && bytes.HasPrefix(text, []byte(word)) {
			return word
		}
	}
	return ""
}

// field is a place in a decoded JSON or UBJSON document. Asking it for the wrong type gives a zero
// value and records an error with the field's path. A document keeps its first error.
type field struct {
	value any
	path  string
	first *error
}

func newField(document any) field { return field{value: document, first: new(error)} }

func (f field) err() error { return *f.first }

func (f field) fail(problem string) {
	if *f.first != nil {
		return
	}
	if f.value == nil {
		problem = "is missing"
	}
	*f.first = damaged("%s %s", f.path, problem)
}

func (f field) has(name string) bool {
	members, _ := f.value.(map[string]any)
	return members[name] != nil
}

func (f field) get(name string) field {
	members, ok := f.value.(map[string]any)
	if !ok {
		f.fail("is not an object")
	}
	return field{members[name], f.path + "/" + name, f.first}
}

func (f field) items() []field {
	values, ok := f.value.([]any)
	if !ok {
		f.fail("is not a list")
	}
	items := make([]field, len(values))
	for i, value := range values {
		items[i] = field{value, fmt.Sprintf("%s/%d", f.path, i), f.first}
	}
	return items
}

func (f field) text() string {
	s, ok := f.value.(string)
	if !ok {
		f.fail("is not a string")
	}
	return s
}

func (f field) integer() int {
	x, ok := asNumber(f.value)
	if !ok || asIndex(x) < 0 {
		f.fail("is not a count")
		return 0
	}
	return asIndex(x)
}

func (f field) integerOr(name string, absent int) int {
	if !f.has(name) {
		return absent
	}
	return f.get(name).integer()
}

func (f field) numbers() []float64 {
	if packed, ok := f.value.([]float64); ok {
		return packed
	}
	values, ok := f.value.([]any)
	numbers := make([]float64, len(values))
	for i := 0; ok && i < len(values); i++ {
		numbers[i], ok = asNumber(values[i])
	}
	if !ok {
		f.fail("is not a list of numbers")
	}
	return numbers
}

// asNumber accepts each way in which XGBoost writes a number: settings are strings, and flags may be booleans.
func asNumber(value any) (float64, bool) {
	switch v := value.(type) {
	case float64:
		return v, true
	case string:
		x, err := strconv.ParseFloat(v, 64)
		return x, err == nil
	case bool:
		if v {
			return 1, true
		}
		return 0, true
	}
	return 0, false
}

// asIndex converts a whole number. Anything else becomes an index that no check accepts.
func asIndex(x float64) int {
	if x != math.Trunc(x) || math.Abs(x) > math.MaxInt32 {
		return math.MinInt32
	}
	return int(x)
}
