package rules

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/sys/charset"
)

// Version is the version of the file format. A file without a version line is read as version 1.
const Version = "1"

// Error is a fault in a rules file or in a change to it.
type Error struct {
	File string
	// Line counts from 1. It is 0 when the fault belongs to no line.
	Line  int
	Cause error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// line is a line of the file as it was written, with the rule that it holds, if any.
type line struct {
	raw     string
	rule    Rule
	comment string // what follows the rule
}

// document is a rules file in a form that can be edited and written back.
type document struct {
	name    string
	lines   []line
	lineEnd string
}

// Load reads the rules file at path, which is in UTF-8 or has a byte-order mark.
func Load(path string) (*Set, error) { return LoadEncoded(path, "") }

// LoadEncoded is Load for a file in a named encoding.
func LoadEncoded(path, encoding string) (*Set, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data, encoding)
}

// Parse reads the content of a rules file. Its errors are of type *Error, and give name as the file.
func Parse(name string, data []byte) (*Set, error) { return parse(name, data, "") }

func parse(name string, data []byte, encoding string) (*Set, error) {
	doc, err := parseDocument(name, data, encoding)
	if err != nil {
		return nil, err
	}
	return doc.compile()
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("rules: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxFileSize+1))
	if err != nil {
		return nil, fmt.Errorf("rules: %w", err)
	}
	return data, nil
}

func parseDocument(name string, data []byte, encoding string) (*document, error) {
	if len(data) > MaxFileSize {
		return nil, &Error{File: name, Cause: fmt.Errorf("larger than the limit of %d MiB", MaxFileSize>>20)}
	}
	content, err := charset.Decode(data, encoding)
	if bad, ok := errors.AsType[*charset.Error](err); ok {
		// A server has no flag for the encoding, and reads the same file.
		return nil, &Error{File: name, Line: bad.Line, Cause: errors.New(bad.Cause() + ": save the file as UTF-8")}
	}
	if err != nil {
		return nil, &Error{File: name, Cause: err}
	}
	doc := &document{name: name, lineEnd: "\n"}
	if strings.Contains(content, "\r\n") {
		doc.lineEnd = "\r\n"
	}
	for raw := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content)) {
		parsed, err := parseLine(strings.TrimSuffix(raw, "\n"))
		if err != nil {
			return nil, &Error{File: name, Line: len(doc.lines) + 1, Cause: err}
		}
		doc.lines = append(doc.lines, parsed)
	}
	return doc, nil
}

func parseLine(raw string) (line, error) {
	parsed := line{raw: raw}
	body := trim(raw)
	if body == "" || body[0] == '#' {
		return parsed, nil
	}
	if at := comment.FindStringIndex(body); at != nil {
		body, parsed.comment = body[:at[0]], body[at[0]:]
	}
	keyword, rest := body, ""
	if at := strings.IndexFunc(body, unicode.IsSpace); at >= 0 {
		keyword, rest = body[:at], strings.TrimSpace(body[at:])
	}
	rule := Rule{Kind: Kind(strings.ToLower(strings.TrimSuffix(keyword, ":"))), Text: rest}
	switch rule.Kind {
	case "version":
		if rest != Version {
			return parsed, fmt.Errorf("the file has version %.20q, and this Spellrank reads version %s", rest, Version)
		}
		return parsed, nil
	case KindRewrite:
		rule.Text, rule.To, _ = strings.Cut(rest, arrow)
	}
	parsed.rule = rule.tidy()
	return parsed, parsed.rule.check()
}
