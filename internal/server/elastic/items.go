package elastic

import (
	"bytes"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// item is one search of a multi-search.
type item struct {
	index        string
	header, body []byte
}

// readItems reads the alternating header and body lines of a multi-search. index is for a header that names none.
func readItems(body []byte, index string) (items []item, err error) {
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
	for pair := range slices.Chunk(bytes.Split(body, []byte("\n")), 2) {
		one := item{index, bytes.TrimSpace(pair[0]), pair[1]}
		if len(one.header) == 0 {
			one.header = []byte("{}")
		}
		if err := parseObject(one.header, "a header", one.readHeader); err != nil {
			return nil, err
		}
		items = append(items, one)
	}
	return items, nil
}

// readHeader takes the index from a header line. Its other keys route a search, and mean nothing here.
func (i *item) readHeader(member *node) error {
	if member.key != "index" && member.key != "indices" {
		return nil
	}
	var names []string
	for _, value := range member.Array() {
		name, err := (&node{value, member.key, member.source}).text()
		if err != nil {
			return err
		}
		names = append(names, name)
	}
	i.index = strings.Join(names, ",")
	return nil
}
