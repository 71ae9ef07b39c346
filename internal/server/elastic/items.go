package elastic

import (
	"bytes"
	"errors"
	"strings"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// item is one search of a multi-search, or the reason why Spellrank will not run it.
type item struct {
	search  search
	refusal error
}

// splitLines gives the alternating header and body lines of a multi-search.
func splitLines(body []byte) ([][]byte, error) {
	if len(bytes.TrimSpace(body)) == 0 {
		return nil, newException("parse_exception", "request body or source parameter is required")
	}
	if !bytes.HasSuffix(body, []byte("\n")) {
		return nil, illegalArgument("The msearch request must be terminated by a newline [\n]")
	}
	// A blank line is an empty header, so it counts everywhere but at the end.
	body = bytes.TrimRight(body, " \t\r\n")
	count := bytes.Count(body, []byte("\n")) + 1
	if count%2 == 1 && body[0] == '\n' {
		body, count = body[1:], count-1
	}
	if count%2 == 1 {
		return nil, illegalArgument("The msearch request must hold pairs of lines: a header, then a body")
	}
	if count/2 > wire.MaxBatch {
		return nil, wire.ErrBatchTooLarge
	}
	return bytes.Split(body, []byte("\n")), nil
}

func parseItems(body []byte, index string) ([]item, error) {
	lines, err := splitLines(body)
	if err != nil {
		return nil, err
	}
	items, queries := make([]item, len(lines)/2), 0
	for i := range items {
		s := &items[i].search
		s.index = index
		if err := s.parseHeader(lines[2*i]); err != nil {
			return nil, err
		}
		items[i].refusal = s.parse(lines[2*i+1])
		if malformed, ok := errors.AsType[*exception](items[i].refusal); ok {
			return nil, malformed
		}
		queries += len(s.suggesters)
		if queries > wire.MaxBatch {
			return nil, wire.ErrBatchTooLarge
		}
	}
	return items, nil
}

// parseHeader takes the index from a header line. Its other keys route a search, and mean nothing here.
func (s *search) parseHeader(line []byte) error {
	if len(bytes.TrimSpace(line)) == 0 {
		return nil
	}
	return parseObject(line, "a header", func(member *node) (err error) {
		if member.key != "index" && member.key != "indices" {
			return nil
		}
		values := []*node{member}
		if member.isArray() {
			values = member.children
		}
		names := make([]string, len(values))
		for i := 0; i < len(values) && err == nil; i++ {
			names[i], err = values[i].text()
		}
		s.index = strings.Join(names, ",")
		return err
	})
}
