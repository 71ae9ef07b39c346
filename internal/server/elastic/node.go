package elastic

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

// node is a JSON value with its name in its parent and the text that it stands in, which the error bodies need.
type node struct {
	gjson.Result
	key, source string
}

// each passes the members of a node, which must be an object, to read until that fails.
func (n *node) each(read func(member *node) error) error {
	if !n.IsObject() {
		return n.parsingException("[%s] must be an object", n.key)
	}
	seen := map[string]bool{}
	for key, value := range n.All() {
		if seen[key.Str] {
			return newException("json_parse_exception", "Duplicate field '%s'", key.Str)
		}
		seen[key.Str] = true
		if err := read(&node{value, key.Str, n.source}); err != nil {
			return err
		}
	}
	return nil
}

// parseObject is each for a whole text, which is called what in an error.
func parseObject(source []byte, what string, read func(member *node) error) error {
	switch err := json.Unmarshal(source, new(json.RawMessage)); {
	case !utf8.Valid(source):
		return newException("json_parse_exception", "Invalid UTF-8")
	case err != nil && strings.Contains(err.Error(), "unexpected end"):
		return newException("json_e_o_f_exception", "Unexpected end-of-input")
	case err != nil:
		return newException("json_parse_exception", "%v", err)
	}
	text := string(source)
	return (&node{gjson.Parse(text), what, text}).each(read)
}

// text reads any scalar as a string, as loosely as OpenSearch does.
func (n *node) text() (string, error) {
	switch n.Type {
	case gjson.Null, gjson.JSON:
		return "", n.parsingException("[%s] must be a string or a number", n.key)
	case gjson.String:
		return n.Str, nil
	}
	return n.Raw, nil
}

func (n *node) number() (float64, error) {
	text, err := n.text()
	if err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) {
		return 0, illegalArgument("[%s] must be a number, not [%s]", n.key, text)
	}
	return value, nil
}

func (n *node) parsingException(format string, args ...any) *exception {
	// The place is the end of the value's first token.
	end := n.Index + len(n.Raw)
	if n.Type == gjson.JSON {
		end = n.Index + 1
	}
	e, before := newException("parsing_exception", format, args...), n.source[:min(end, len(n.source))]
	e.Line, e.Col = 1+strings.Count(before, "\n"), len(before)-strings.LastIndexByte(before, '\n')-1
	return e
}
