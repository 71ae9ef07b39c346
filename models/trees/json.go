package trees

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// stringOrNonFinite matches strings too, so that the words within them are passed over.
var stringOrNonFinite = regexp.MustCompile(`"(?:\\.|[^"\\])*"?|NaN|-?Infinity`)

// decodeJSON decodes XGBoost's dialect of JSON, which has bare NaN and Infinity.
func decodeJSON(text []byte, into any) error {
	if bytes.Contains(text, []byte("NaN")) || bytes.Contains(text, []byte("Infinity")) {
		text = stringOrNonFinite.ReplaceAllFunc(text, func(found []byte) []byte {
			if found[0] == '"' {
				return found
			}
			return strconv.AppendQuote(nil, string(found))
		})
	}
	err := json.Unmarshal(text, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:syntax.Offset], []byte("\n"))
		return damaged("JSON, line %d, near byte %d: %v", line, syntax.Offset, err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		path := strings.ToLower(strings.ReplaceAll(mismatch.Field, ".", "/"))
		return damaged("/%s is not %s", path, kindNames[mismatch.Type.Kind()])
	}
	return err
}

var kindNames = map[reflect.Kind]string{
	reflect.Struct: "an object", reflect.Slice: "a list", reflect.String: "a string", reflect.Int: "a count",
	reflect.Float64: "a list of numbers",
}

// number is an item of a list, which XGBoost may also write as a string or, for a flag, as a boolean.
type number float64

func (n *number) UnmarshalJSON(text []byte) error {
	digits := strings.Trim(string(text), `"`)
	x, err := strconv.ParseFloat(digits, 64)
	if digits == "true" {
		x = 1
	} else if err != nil && digits != "false" {
		return &json.UnmarshalTypeError{Type: reflect.TypeFor[number]()}
	}
	*n = number(x)
	return nil
}

// count is a setting, which XGBoost writes as a string.
type count int

func (c *count) UnmarshalJSON(text []byte) error {
	var x number
	if x.UnmarshalJSON(text) != nil || asIndex(x) < 0 {
		return &json.UnmarshalTypeError{Type: reflect.TypeFor[count]()}
	}
	*c = count(x)
	return nil
}

// asIndex converts a whole number. Anything else becomes an index that no check accepts.
func asIndex[F ~float64](x F) int {
	if x != F(math.Trunc(float64(x))) || max(x, -x) > math.MaxInt32 {
		return math.MinInt32
	}
	return int(x)
}
