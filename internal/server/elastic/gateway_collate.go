package elastic

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

const (
	// spareOptions are checked beyond a suggester's size, to take the place of those that find nothing.
	spareOptions = 4
	// maxCheckBytes bounds the checks of one request, each of which repeats its template and the search's filters.
	maxCheckBytes = 8 << 20
)

// collation is a phrase suggester's collate, as a search template. The engine renders it, so all of Mustache works.
type collation struct {
	template string
	params   map[string]any
	prune    bool
}

func readCollation(collate, body gjson.Result) (*collation, error) {
	query := collate.Get("query")
	source := query
	if query.IsObject() {
		source = query.Get("source")
		if !source.Exists() {
			source = query.Get("inline")
		}
	}
	// A stored template cannot be put inside ours, and a point in time hides which indices are meant.
	if source.Type != gjson.String && !source.IsObject() || body.Get("pit").Exists() {
		return nil, gateway.ErrNotUnderstood
	}
	c := &collation{
		// The filters come as a parameter: in the template, their text could be read as Mustache.
		template: `{"size":0,"terminate_after":1,"track_total_hits":1,"query":{"bool":{"must":[ ` + source.String() +
			` ],"filter":[ {{{spellrank_filters}}} ]}}}`,
		params: map[string]any{"spellrank_filters": filtersOf(body)},
		prune:  collate.Get("prune").Bool(),
	}
	for name, value := range collate.Get("params").Map() {
		c.params[name] = json.RawMessage(value.Raw)
	}
	return c, nil
}

// filtersOf lists, with commas, the queries that every hit of a search must pass whatever its text.
func filtersOf(body gjson.Result) string {
	var filters []string
	if post := body.Get("post_filter"); post.IsObject() {
		filters = append(filters, post.String())
	}
	filters = appendFilters(filters, body.Get("query"), 0)
	return strings.Join(appendFilters(filters, body.Get("retriever"), 0), ",")
}

// appendFilters takes a query or a retriever.
func appendFilters(filters []string, query gjson.Result, depth int) []string {
	if depth > maxDepth {
		return filters
	}
	for kind, inner := range query.All() {
		switch kind.Str {
		case "term", "terms", "range", "exists":
			filters = append(filters, query.String())
			continue
		case "retriever": // with a weight beside it
			filters = appendFilters(filters, inner, depth+1)
			continue
		case "nested", "has_child", "has_parent": // their conditions are on other documents
			continue
		}
		if scoredParts[kind.Str] == nil && kind.Str != "knn" {
			continue
		}
		for _, occur := range []string{"filter", "must_not"} {
			if clauses := inner.Get(occur); clauses.Exists() {
				filters = append(filters, `{"bool":{"`+occur+`":`+clauses.String()+`}}`)
			}
		}
		for _, part := range scoredParts[kind.Str] {
			var each []string
			for _, clause := range inner.Get(part).Array() {
				own := appendFilters(nil, clause, depth+1)
				each = append(each, `{"bool":{"filter":[`+strings.Join(own, ",")+`]}}`)
				if part != "should" && part != "queries" && part != "retrievers" {
					filters = append(filters, own...)
				}
			}
			// A hit of these comes from any one of their parts.
			if (part == "queries" || part == "retrievers") && slices.ContainsFunc(each, hasFilter) {
				filters = append(filters, `{"bool":{"should":[`+strings.Join(each, ",")+`]}}`)
			}
		}
	}
	return filters
}

func hasFilter(query string) bool { return query != `{"bool":{"filter":[]}}` }

// plainWord is a token of the engine's standard analyzer, nearly.
var plainWord = regexp.MustCompile(`[\pL\pN\pM_]+(?:['’.][\pL\pN\pM_]+)*`)

// search gives the line that checks an option. The template gets what the engine would give it: words in lower case.
// Our options keep the user's punctuation, which a template might put into a query_string, or leave unescaped.
func (c *collation) search(option string) ([]byte, error) {
	params := maps.Clone(c.params)
	params["suggestion"] = strings.Join(plainWord.FindAllString(strings.ToLower(option), -1), " ")
	return json.Marshal(map[string]any{"source": c.template, "params": params})
}

// collate asks the engine, in one request, which options find a document.
func (c *call) collate(engine gateway.Engine) error {
	var checked []*option
	var lines []byte
	for at, p := range c.searches {
		failed := c.failed(c.reply.Parts[at])
		for _, s := range p.suggestions {
			for i := 0; !failed && s.check != nil && i < len(s.answer[0].Options); i++ {
				line, err := s.check.search(s.answer[0].Options[i].Text)
				if err != nil {
					return err
				}
				checked = append(checked, &s.answer[0].Options[i])
				if len(checked) > wire.MaxBatch || len(lines) > maxCheckBytes {
					return wire.ErrBatchTooLarge
				}
				lines = fmt.Appendf(lines, "%s\n%s\n", cmp.Or(p.header, "{}"), line)
			}
		}
	}
	if checked == nil {
		return nil
	}
	r := c.question(c.base+"/_msearch/template", string(lines), "routing")
	r.Header.Set("Content-Type", "application/x-ndjson")
	reply, err := engine.Ask(r)
	responses := gjson.GetBytes(reply, "responses").Array()
	failed := slices.ContainsFunc(responses, func(r gjson.Result) bool { return totalHits(r) < 0 })
	if failed || len(responses) != len(checked) {
		return cmp.Or(err, gateway.ErrNotUnderstood)
	}
	for i, response := range responses {
		checked[i].CollateMatch = new(totalHits(response) > 0)
	}
	return nil
}

// collated gives the answer without the options that find nothing, unless prune asks only to mark them.
func (s suggestion) collated() []entry[option] {
	if s.check == nil || s.check.prune {
		return s.answer
	}
	kept := []option{}
	for _, o := range s.answer[0].Options {
		if len(kept) < s.size && *o.CollateMatch {
			o.CollateMatch = nil
			kept = append(kept, o)
		}
	}
	return wholeText(s.answer[0].Text, kept)
}
