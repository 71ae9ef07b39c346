package elastic

import (
	"cmp"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/wire"
)

const (
	// maxClauses bounds the clauses of one search that are looked at. A shop sends a few for each searchable field.
	maxClauses = 512
	// ubiPath has the engine record a search for User Behavior Insights.
	ubiPath = "ext.ubi"
)

// scoredParts names, for each compound query, the members whose queries find documents. The others filter or exclude.
var scoredParts = map[string][]string{
	"bool": {"must", "should"}, "dis_max": {"queries"}, "hybrid": {"queries"}, "boosting": {"positive"},
	"function_score": {"query"}, "script_score": {"query"}, "nested": {"query"}, "has_child": {"query"},
	"has_parent": {"query"}, "pinned": {"organic"},
}

// rewriter walks a search, and passes the text of each full-text query through change.
type rewriter struct {
	change func(gateway.Text) string
	echo   bool
	// clauses counts those that were looked at, and shown is the first that changed.
	clauses      int
	shown        string
	replacements []wire.Replacement
}

// Rewrite changes the full-text queries that find documents, and no filter, exact term or syntax.
func (p *proxied) Rewrite(change func(gateway.Text) string) gateway.Search {
	second, w := *p, rewriter{change: change}
	if p.q == "" {
		w.walk(p.get("query"), 0)
	} else if params := p.call.params; params.Get("analyzer") != "keyword" {
		second.q = w.text(p.q, true, gateway.Text{Fields: strings.Fields(params.Get("df")), Free: true})
	}
	second.shown, w.echo = w.shown, true
	for _, rescore := range p.get("rescore").Array() {
		w.walk(rescore.Get("query.rescore_query"), 0)
	}
	w.walk(p.get("highlight.highlight_query"), 0)
	second.body = wire.Replace(p.body, w.replacements)
	// Otherwise the typo would be recorded with the hits of its correction.
	if p.get(ubiPath).Exists() {
		second.body, _ = sjson.Delete(second.body, ubiPath) // the path is valid
	}
	return &second
}

func (w *rewriter) walk(query gjson.Result, depth int) {
	if depth > maxDepth {
		return
	}
	for name, inner := range query.All() {
		switch kind := name.Str; kind {
		case "match", "match_phrase", "match_phrase_prefix", "match_bool_prefix":
			for field, options := range inner.All() {
				w.clause(kind, options, gateway.Text{Fields: []string{field.Str}})
			}
		case "multi_match", "combined_fields", "query_string", "simple_query_string":
			w.clause(kind, inner, gateway.Text{Fields: fieldsOf(inner), Free: true})
		}
		for _, part := range scoredParts[name.Str] {
			for _, clause := range inner.Get(part).Array() {
				w.walk(clause, depth+1)
			}
		}
	}
}

func fieldsOf(options gjson.Result) (fields []string) {
	for _, field := range append(options.Get("fields").Array(), options.Get("default_field").Array()...) {
		name, _, _ := strings.Cut(field.Str, "^")
		fields = append(fields, name)
	}
	return fields
}

// clause changes a full-text query. options is its text, or an object that holds that.
func (w *rewriter) clause(kind string, options gjson.Result, t gateway.Text) {
	at := options
	if options.IsObject() {
		at = options.Get("query")
	}
	if w.clauses++; at.Type != gjson.String || options.Get("analyzer").Str == "keyword" || w.clauses > maxClauses {
		return
	}
	t.Partial = strings.HasSuffix(kind, "_prefix") || strings.HasSuffix(options.Get("type").Str, "_prefix")
	if changed := w.text(at.Str, strings.HasSuffix(kind, "query_string"), t); changed != at.Str {
		w.replacements = append(w.replacements, wire.Replacement{Old: at, New: wire.Quote(changed)})
	}
}

// text changes a text, which may be in query syntax. in tells where it stands.
func (w *rewriter) text(text string, hasSyntax bool, in gateway.Text) (changed string) {
	change := func(words lucene.Text) string {
		t := in
		if t.Text, t.Echo = words, w.echo; t.Field != "" {
			t.Fields, t.Free = []string{strings.ReplaceAll(t.Field, `\`, "")}, false
		}
		if t.Words == "" || t.Fields != nil && !slices.ContainsFunc(t.Fields, mayBeFullText) {
			return words.Original()
		}
		return w.change(t)
	}
	if hasSyntax {
		changed = lucene.RewriteWords(text, change)
	} else {
		changed = change(lucene.Plain(text))
	}
	if changed != text {
		w.shown = cmp.Or(w.shown, changed)
	}
	return changed
}

// mayBeFullText is false for the usual names of fields of exact values.
func mayBeFullText(field string) bool {
	return field != "_id" && field != "_exists_" && path.Ext(field) != ".keyword" && path.Ext(field) != ".raw"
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
	r := p.call.question(http.MethodGet, "_field_caps")
	if p.call.multi && p.index != "" {
		r.Path = "/" + url.PathEscape(p.index) + "/_field_caps"
	}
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
