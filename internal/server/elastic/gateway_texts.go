package elastic

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/wire"
)

const (
	// maxClauses bounds the clauses of one search that are looked at. A shop sends a few for each searchable field.
	maxClauses = 512
	// maxDepth is far beyond any search, and keeps recursion shallow.
	maxDepth = 64
	// ubiPath has the engine record a search for User Behavior Insights.
	ubiPath = "ext.ubi"
)

// findingKeys are the members of a search that find documents.
var findingKeys = []string{"query", "retriever", "knn"}

// scoredParts names, for each compound query and retriever, the members that find documents. The others filter or
// exclude.
var scoredParts = map[string][]string{
	"bool": {"must", "should"}, "dis_max": {"queries"}, "hybrid": {"queries"}, "boosting": {"positive"},
	"function_score": {"query"}, "script_score": {"query"}, "nested": {"query"}, "has_child": {"query"},
	"has_parent": {"query"}, "pinned": {"organic", "retriever"}, "rule": {"organic", "retriever"},
	"rule_query": {"organic"}, "standard": {"query"}, "rrf": {"retrievers"}, "linear": {"retrievers"},
	"rescorer": {"retriever"}, "text_similarity_reranker": {"retriever"},
}

// echoPaths lead, from a query or retriever, to plain texts that may repeat the user's: for a vector, a reranker or a
// rule. A star is any member.
var echoPaths = map[string]string{
	"neural": "*.query_text", "neural_sparse": "*.query_text", "text_expansion": "*.model_text", "semantic": "query",
	"sparse_vector": "query", "knn": "query_vector_builder.*.model_text", "text_similarity_reranker": "inference_text",
	"rule": "match_criteria.*", "rule_query": "match_criteria.*",
	"ubi": "user_query", "rerank": "query_context.query_text",
}

// rewriter walks a search, and passes the text of each full-text query through change.
type rewriter struct {
	change func(gateway.Text) string
	// clauses counts those that were looked at, and shown is the first of the user's that changed.
	clauses      int
	shown        string
	replacements []wire.Replacement
}

// Rewrite changes the full-text queries that find documents and their echoes, and no filter, exact term or syntax.
func (p *proxied) Rewrite(change func(gateway.Text) string) gateway.Search {
	second, w := *p, rewriter{change: change}
	if params := p.call.params; p.q != "" && params.Get("analyzer") != "keyword" {
		second.q = w.text(p.q, true, gateway.Text{Fields: strings.Fields(params.Get("df")), Free: true})
	}
	for name, member := range gjson.Parse(p.body).All() {
		switch name.Str {
		case "query", "retriever", "ext":
			if p.q == "" || name.Str != "query" {
				w.walk(member, gateway.Text{}, 0)
			}
		case "knn":
			for _, one := range member.Array() {
				w.echoes(one, echoPaths["knn"])
			}
		case "rescore", "highlight", "aggs", "aggregations":
			w.within(member, 0)
		}
	}
	second.body, second.shown = wire.Replace(p.body, w.replacements), w.shown
	return &second
}

// walk takes a query or a retriever. in tells where it stands.
func (w *rewriter) walk(query gjson.Result, in gateway.Text, depth int) {
	if depth > maxDepth {
		return
	}
	for name, inner := range query.All() {
		kind, in := name.Str, in
		switch w.leaf(kind, inner, in); kind {
		case "retriever": // with a weight beside it
			w.walk(inner, in, depth+1)
		case "nested":
			in.Nested = inner.Get("path").Str
		case "function_score":
			w.within(inner.Get("functions"), depth)
		case "rescorer":
			w.within(inner.Get("rescore"), depth)
		}
		for _, part := range scoredParts[kind] {
			for _, clause := range inner.Get(part).Array() {
				w.walk(clause, in, depth+1)
			}
		}
	}
}

// within takes the texts at any depth of a value as echoes.
func (w *rewriter) within(value gjson.Result, depth int) {
	if value.Type != gjson.JSON || depth > maxDepth {
		return
	}
	for name, inner := range value.All() {
		before := w.clauses // an aggregation may be named like a query
		if w.leaf(name.Str, inner, gateway.Text{Echo: true}); w.clauses == before {
			w.within(inner, depth+1)
		}
	}
}

// leaf changes the texts that a query of some kind has itself.
func (w *rewriter) leaf(kind string, inner gjson.Result, in gateway.Text) {
	switch kind {
	case "match", "match_phrase", "match_phrase_prefix", "match_bool_prefix", "fuzzy":
		for field, options := range inner.All() {
			in.Fields, in.OneTerm = []string{field.Str}, kind == "fuzzy"
			w.clause(kind, options, in)
		}
	case "multi_match", "combined_fields", "query_string", "simple_query_string", "rrf", "linear":
		in.Fields, in.Free = fieldsOf(inner), true
		w.clause(kind, inner, in)
	default:
		if path := echoPaths[kind]; path != "" {
			w.echoes(inner, path)
		}
	}
}

// echoes changes the plain texts at one of the echoPaths.
func (w *rewriter) echoes(value gjson.Result, path string) {
	if path == "" {
		if value.Type == gjson.String {
			w.clause("", value, gateway.Text{Echo: true})
		}
		return
	}
	step, rest, _ := strings.Cut(path, ".")
	for name, inner := range value.All() {
		if value.IsObject() && (step == "*" || step == name.Str) {
			w.echoes(inner, rest)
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
	if options.IsObject() && t.OneTerm {
		at = options.Get("value")
	} else if options.IsObject() {
		at = options.Get("query")
	}
	if at.Type != gjson.String || options.Get("analyzer").Str == "keyword" || w.clauses >= maxClauses {
		return
	}
	w.clauses++
	t.Partial = strings.HasSuffix(kind, "_prefix") || strings.HasSuffix(options.Get("type").Str, "_prefix")
	if changed := w.text(at.Str, strings.HasSuffix(kind, "query_string"), t); changed != at.Str {
		w.replacements = append(w.replacements, wire.Replacement{Old: at, New: wire.Quote(changed)})
	}
}

// text changes a text, which may be in query syntax. in tells where it stands.
func (w *rewriter) text(text string, hasSyntax bool, in gateway.Text) (changed string) {
	change := func(words lucene.Text) string {
		t := in
		if t.Text = words; t.Field != "" {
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
	if changed != text && !in.Echo {
		w.shown = cmp.Or(w.shown, changed)
	}
	return changed
}

// mayBeFullText is false for the usual names of fields of exact values.
func mayBeFullText(field string) bool {
	return field != "_id" && field != "_exists_" && path.Ext(field) != ".keyword" && path.Ext(field) != ".raw"
}
