package elastic

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// question makes a request of our own, with the caller's credentials. It keeps the parameters that say which indices
// are meant, and those that more names.
func (c *call) question(path, body string, more ...string) gateway.Request {
	r := gateway.Request{Method: http.MethodGet, Path: path, Header: c.request.Header.Clone(), Body: []byte(body)}
	r.Header.Set("Accept", "application/json")
	if r.Header.Del("Content-Type"); body != "" {
		r.Method = http.MethodPost
		r.Header.Set("Content-Type", "application/json")
	}
	for _, name := range append([]string{"ignore_unavailable", "allow_no_indices", "expand_wildcards"}, more...) {
		if c.params.Has(name) {
			r.Query = gateway.WithParam(r.Query, name, c.params.Get(name))
		}
	}
	return r
}

// base is the path of the search's own indices.
func (p *proxied) base() string {
	if p.call.multi && p.index != "" {
		return "/" + url.PathEscape(p.index)
	}
	return p.call.base
}

// hitsOf runs a search of our own. One that finds nothing must have searched everything.
func hitsOf(engine gateway.Engine, r gateway.Request) (gjson.Result, error) {
	reply, err := engine.Ask(r)
	response := gjson.ParseBytes(reply)
	hits := response.Get("hits.hits")
	if err == nil && !hits.Get("0").Exists() && isPartial(response) {
		err = gateway.ErrRefused
	}
	return hits, err
}

// Matches runs the query alone.
func (p *proxied) Matches(engine gateway.Engine) (bool, error) {
	body := wire.Without(gjson.Parse(p.body), func(name string) bool {
		return !slices.Contains(findingKeys, name) && name != "runtime_mappings" && name != "search_pipeline"
	})
	r := p.call.question(p.base()+"/_search", wire.Extend(body, `"size":1,"_source":false`),
		"routing", "search_pipeline", "df", "default_operator", "analyzer", "analyze_wildcard", "lenient")
	if p.q != "" {
		r.Query = gateway.WithParam(r.Query, "q", p.q)
	}
	hits, err := hitsOf(engine, r)
	return hits.Get("0").Exists(), err
}

// Find looks for the word as a phrase, since the engine may cut it into several.
func (p *proxied) Find(engine gateway.Engine, word string, texts []gateway.Text) ([]string, error) {
	if len(texts) == 0 {
		texts = []gateway.Text{{}}
	}
	var clauses []string
	for _, t := range texts {
		clause := `{"multi_match":{"type":"phrase","lenient":true,"query":` + wire.Quote(word) + `}}`
		if t.Fields != nil {
			clause, _ = sjson.Set(clause, "multi_match.fields", t.Fields) // the path is valid
		}
		if t.Nested != "" {
			clause = `{"nested":{"path":` + wire.Quote(t.Nested) + `,"query":` + clause + `}}`
		}
		if !slices.Contains(clauses, clause) {
			clauses = append(clauses, clause)
		}
	}
	hits, err := hitsOf(engine, p.call.question(p.base()+"/_search", fmt.Sprintf(
		`{"size":%d,"track_total_hits":false,"query":{"bool":{"should":[%s]}}}`,
		gateway.SampleSize, strings.Join(clauses, ",")), "routing"))
	var documents []string
	for _, hit := range hits.Array() {
		documents = append(documents, gateway.TextOf(hit.Get("_source")))
	}
	return documents, err
}

var fullTextTypes = []string{"text", "match_only_text", "search_as_you_type", "annotated_text", "semantic_text"}

// AreFullText asks for the types of the fields, since a match on a keyword field looks like any other match.
func (p *proxied) AreFullText(engine gateway.Engine, texts []gateway.Text) (answers []bool, err error) {
	patternsOf := func(t gateway.Text) []string { return strings.Split(cmp.Or(strings.Join(t.Fields, ","), "*"), ",") }
	var patterns []string
	for _, t := range texts {
		patterns = append(patterns, patternsOf(t)...)
	}
	slices.Sort(patterns)
	r := p.call.question(p.base()+"/_field_caps", "")
	r.Query = gateway.WithParam(r.Query, "fields", strings.Join(slices.Compact(patterns), ","))
	reply, err := engine.AskSchema(r)
	fields := gjson.GetBytes(reply, "fields")
	if !fields.IsObject() {
		return nil, cmp.Or(err, gateway.ErrNotUnderstood)
	}
	var fullText []string
	for name, types := range fields.All() {
		// A field may have another type in each index.
		if !slices.ContainsFunc(slices.Collect(types.Keys()), func(kind gjson.Result) bool {
			return !slices.Contains(fullTextTypes, kind.Str)
		}) {
			fullText = append(fullText, name.Str)
		}
	}
	for _, t := range texts {
		answers = append(answers, slices.ContainsFunc(patternsOf(t), func(pattern string) bool {
			return slices.ContainsFunc(fullText, func(name string) bool {
				matches, _ := path.Match(pattern, name)
				return matches || name == pattern
			})
		}))
	}
	return answers, nil
}
