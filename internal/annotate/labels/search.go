package labels

import (
	"context"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Normalize is the same for queries that differ only in case, spacing or the Unicode form of their letters.
func Normalize(query string) string {
	return strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(query))), " ")
}

// searchText is what Search looks through for a query.
func searchText(query string, accepted []string) string {
	texts := []string{Normalize(query)}
	for _, answer := range accepted {
		texts = appendNew(texts, Normalize(answer))
	}
	return joinAnswers(texts)
}

// Search selects entries, newest first.
type Search struct {
	// Text is part of a query or of an accepted answer, compared as Normalize leaves them.
	Text string
	// Filter is "labelled", "waiting", "sample", a State's name, or empty for every labelled or waiting query.
	Filter string
	// Before continues an earlier search; 0 starts one.
	Before int64
}

// Found is one step of a search.
type Found struct {
	Entries []*Entry `json:"entries"`
	// Before, unless 0, continues the search. Entries may be empty although it goes on.
	Before int64 `json:"before"`
}

const (
	// PageSize is the most entries that one step of a search finds, besides an exact match.
	PageSize = 50
	// searchWindow is how many queries one step looks at, so that it is quick in a store of any size.
	// A text index would do without steps, but would have to be built by every import.
	searchWindow = 50_000
)

var filters = map[string]string{
	"": `(state <> 0 OR queued = 1)`, "labelled": `state <> 0`, "waiting": `state = 0 AND queued = 1`,
	"sample":         `sample = 1`,
	AsTyped.String(): `state = 1`, Corrected.String(): `state = 2`, Disputed.String(): `state = 3`,
}

// Search takes one step of a search. The query that equals the text comes first, however old it is.
func (s *Store) Search(ctx context.Context, search Search) (Found, error) {
	found := Found{Entries: []*Entry{}}
	where, ok := filters[search.Filter]
	if !ok {
		return found, fmt.Errorf("%w filter %q", ErrInvalid, search.Filter)
	}
	text := strings.TrimSpace(search.Text)
	if text != "" {
		if err := CheckQuery(text); err != nil {
			return found, err
		}
	}
	c := s.read(ctx)
	if search.Before <= 0 {
		search.Before = c.number(`SELECT COALESCE(MAX(id), 0) FROM label_queries`) + 1
		found.Entries = append(found.Entries, c.entries(where+` AND digest = ? AND query = ?`, digest(text), text)...)
	}
	from := max(search.Before-searchWindow, 1)
	if indexed := search.Filter == "sample" || search.Filter == Disputed.String(); indexed && text == "" {
		from = 1
	}
	position := "instr"
	if s.postgres {
		position = "strpos"
	}
	page := c.entries(fmt.Sprintf(`%s AND id < ? AND id >= ? AND %s(folded, ?) > 0 AND query <> ?
		ORDER BY id DESC LIMIT %d`, where, position, PageSize), search.Before, from, Normalize(text), text)
	if len(page) == PageSize {
		from = page[PageSize-1].ID
	}
	if from > 1 {
		found.Before = from
	}
	found.Entries = append(found.Entries, page...)
	return found, c.err
}
