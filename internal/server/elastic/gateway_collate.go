package elastic

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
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
	return strings.Join(appendFilters(filters, body.Get("query"), 0), ",")
}

func appendFilters(filters []string, query gjson.Result, depth int) []string {
	if depth > maxDepth {
		return filters
	}
	for kind, inner := range query.All() {
		switch kind.Str {
		case "bool":
			for _, occur := range []string{"filter", "must_not"} {
				if clauses := inner.Get(occur); clauses.Exists() {
					filters = append(filters, `{"bool":{"`+occur+`":`+clauses.String()+`}}`)
				}
			}
			for _, clause := range inner.Get("must").Array() {
				filters = appendFilters(filters, clause, depth+1)
			}
		case "function_score", "script_score":
			filters = appendFilters(filters, inner.Get("query"), depth+1)
		case "term", "terms", "range", "exists":
			filters = append(filters, query.String())
		}
	}
	return filters
}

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
	for _, p := range c.searches {
		for _, s := range p.suggestions {
			for i := 0; !p.failed && s.check != nil && i < len(s.answer[0].Options); i++ {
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
	r := c.question(http.MethodPost, "_msearch/template", "routing")
	r.Header.Set("Content-Type", "application/x-ndjson")
	r.Body = lines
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
