package elastic

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf8"
)

// maxDepth is far beyond any suggest request, and keeps recursion shallow.
const maxDepth = 64

// node is a JSON value that remembers the order of its members and where it stood,
// which the error bodies need and a Go map would lose.
type node struct {
	// key is the node's name in its parent, if that is an object.
	key string
	// value is a string, json.Number, bool or nil, or else the json.Delim that opens the node.
	value    json.Token
	children []*node
	source   []byte
	offset   int64
}

func parseJSON(source []byte) (*node, error) {
	if !utf8.Valid(source) {
		return nil, newException("json_parse_exception", "Invalid UTF-8")
	}
	decoder := json.NewDecoder(bytes.NewReader(source))
	decoder.UseNumber()
	root, err := readNode(decoder, source, 0)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, newException("json_e_o_f_exception", "Unexpected end-of-input")
	}
	if err != nil {
		return nil, newException("json_parse_exception", "%v", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, root.parsingException("Unexpected token found after the main object")
	}
	return root, nil
}

func readNode(decoder *json.Decoder, source []byte, depth int) (*node, error) {
	if depth > maxDepth {
		return nil, errors.New("nested deeper than the limit of " + strconv.Itoa(maxDepth))
	}
	value, err := decoder.Token()
	if err != nil {
		return nil, err
	}
	n := &node{value: value, source: source, offset: decoder.InputOffset()}
	if !n.isObject() && !n.isArray() {
		return n, nil
	}
	seen := map[string]bool{}
	for decoder.More() {
		var key string
		if n.isObject() {
			token, err := decoder.Token()
			if err != nil {
				return nil, err
			}
			key, _ = token.(string)
			if seen[key] {
				return nil, errors.New("Duplicate field '" + key + "'")
			}
			seen[key] = true
		}
		child, err := readNode(decoder, source, depth+1)
		if err != nil {
			return nil, err
		}
		child.key = key
		n.children = append(n.children, child)
	}
	_, err = decoder.Token()
	return n, err
}

func (n *node) isObject() bool { return n.value == json.Delim('{') }
func (n *node) isArray() bool  { return n.value == json.Delim('[') }

// each passes the members of a node, which must be an object, to read until that fails.
func (n *node) each(read func(member *node) error) error {
	if !n.isObject() {
		return n.parsingException("[%s] must be an object", n.key)
	}
	for _, member := range n.children {
		if err := read(member); err != nil {
			return err
		}
	}
	return nil
}

// parseObject is each for a whole text, which is called what in an error.
func parseObject(source []byte, what string, read func(member *node) error) error {
	root, err := parseJSON(source)
	if err != nil {
		return err
	}
	if !root.isObject() {
		return root.parsingException("Expected [START_OBJECT] at the start of %s", what)
	}
	return root.each(read)
}

// text reads any scalar as a string, as loosely as OpenSearch does.
func (n *node) text() (string, error) {
	if n.value == nil || n.isObject() || n.isArray() {
		return "", n.parsingException("[%s] must be a string or a number", n.key)
	}
	return fmt.Sprint(n.value), nil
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
	e, before := newException("parsing_exception", format, args...), n.source[:n.offset]
	e.Line, e.Col = 1+bytes.Count(before, []byte("\n")), len(before)-bytes.LastIndexByte(before, '\n')-1
	return e
}
