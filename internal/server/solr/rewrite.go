package solr

import (
	"cmp"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// mostQueries bounds the nested queries and the texts of a search. What lies past it stays as it is.
const mostQueries = 64

var (
	// textParsers read what a person typed. Others, such as term, prefix, func and knn, read exact values.
	textParsers = []string{"lucene", "dismax", "edismax", "complexphrase", "simple"}
	// wrappers hold another query.
	wrappers           = []string{"boost", "query", "parent", "child", "join", "maxscore"}
	wholeEmbeddedQuery = regexp.MustCompile(`^` + lucene.EmbeddedQuery + `$`)
	// echoParams may repeat the user's text, to mark, boost, rerank or record it.
	echoParams = []string{"hl.q", "bq", "rqq", "user_query"}
)

// rewriter walks a search's main query, and passes each typed text in it through change.
type rewriter struct {
	change func(gateway.Text) string
	params url.Values
	// filters is the text of all the filters, changed holds the parameters that were reached, and left is what
	// remains of mostQueries.
	filters string
	changed map[string]string
	left    int
	// queries are those that a document gives names to, and edits the changes to the document.
	queries gjson.Result
	edits   []wire.Replacement
}

// parsing is how a query is read.
type parsing struct {
	parser string
	// fields is the value of qf or df that holds for it. oneField is true if the query's own df names it.
	fields   string
	oneField bool
	// echo is true for a text that may only repeat the user's.
	echo bool
}

// with applies a query's own settings.
func (p parsing) with(settings map[string]string) parsing {
	p.parser, p.fields = cmp.Or(settings["type"], p.parser), cmp.Or(settings["qf"], settings["df"], p.fields)
	p.oneField = settings["qf"] == "" && (p.oneField || settings["df"] != "")
	if p.parser == "knn_text_to_vector" {
		p.parser, p.echo = "simple", true
	}
	return p
}

// inner is how the query inside this one is read.
func (p parsing) inner() parsing {
	if p.parser == "bool" || slices.Contains(wrappers, p.parser) {
		p.parser = "lucene"
	}
	return p
}

// holdsQuery reports whether a parameter of the parser is a query, and not a filter or a setting.
func (p parsing) holdsQuery(name string) bool {
	if p.parser == "bool" {
		return name == "must" || name == "should"
	}
	return (name == "v" || name == "query") && slices.Contains(textParsers, p.inner().parser)
}

// Rewrite changes the texts that a person typed, and no filter, exact term or syntax.
func (c *call) Rewrite(change func(gateway.Text) string) gateway.Search {
	s, params := c.search, c.params
	w := &rewriter{
		change: change, params: params, changed: map[string]string{}, left: mostQueries, queries: s.get("queries"),
		filters: strings.Join(slices.Concat(params["fq"], params["json.filter"]), " ") + " " + s.get("filter").String(),
	}
	p := parsing{parser: "lucene", fields: cmp.Or(params.Get("qf"), params.Get("df"))}
	if query := s.get("query"); query.IsObject() {
		w.dsl(query, p)
	} else {
		w.param("q", p.with(map[string]string{"type": params.Get("defType")}))
	}
	for _, name := range echoParams {
		w.param(name, parsing{parser: "lucene", echo: true})
	}
	s.document = wire.Replace(s.document, w.edits)
	for _, name := range slices.Sorted(maps.Keys(w.changed)) {
		if w.changed[name] != params.Get(name) {
			s = s.with(name, w.changed[name])
		}
	}
	second := *c
	second.search = s
	return &second
}

// param walks a parameter or a named query, unless a filter uses it too.
func (w *rewriter) param(name string, p parsing) {
	named := w.queries.Get(gjson.Escape(name))
	_, reached := w.changed[name]
	if reached || len(w.params[name]) != 1 && !named.Exists() || refersTo(w.filters, name) {
		return
	}
	w.changed[name] = w.params.Get(name) // a parameter may refer to itself
	for _, query := range named.Array() {
		w.dsl(query, p)
	}
	if !named.Exists() {
		w.changed[name] = w.query(w.params.Get(name), p)
	}
}

// dsl walks a query of the JSON Query DSL.
func (w *rewriter) dsl(query gjson.Result, p parsing) {
	if query.Type == gjson.String {
		if changed := w.query(query.Str, p); changed != query.Str {
			w.edits = append(w.edits, wire.Replacement{Old: query, New: wire.Quote(changed)})
		}
	}
	if !query.IsObject() || w.spent() {
		return
	}
	for parser, body := range query.All() {
		own := p.with(map[string]string{"type": parser.Str, "qf": body.Get("qf").Str, "df": body.Get("df").Str})
		switch {
		case parser.Str == "param":
			w.param(body.Str, p)
		case strings.HasPrefix(parser.Str, "#"): // a tag
			w.dsl(body, p)
		case !body.IsObject():
			w.dsl(body, own)
		default:
			for key, value := range body.All() {
				for _, item := range value.Array() {
					if own.holdsQuery(key.Str) {
						w.dsl(item, own.inner())
					}
				}
			}
		}
	}
}

func (w *rewriter) spent() bool {
	w.left--
	return w.left < 0
}

// query changes a query that may open with local parameters.
func (w *rewriter) query(query string, p parsing) string {
	if w.spent() || len(query) > lucene.MaxQueryBytes || !slices.Contains(textParsers, p.inner().parser) {
		return query
	}
	locals, length := readLocalParams(query)
	if length == 0 {
		return w.lucene(query, p)
	}
	values := map[string]string{}
	for _, l := range locals {
		values[l.name] = unquote(query[l.start:l.end])
	}
	p = p.with(values)
	inner := func(text string) string { return w.query(text, p.inner()) }
	if _, hasValue := values["v"]; !hasValue && p.holdsQuery("v") {
		query = query[:length] + inner(query[length:])
	}
	for _, l := range slices.Backward(locals) {
		switch value := query[l.start:l.end]; {
		case !p.holdsQuery(l.name):
		case strings.HasPrefix(value, "$"):
			w.param(value[1:], p.inner())
		default:
			query = query[:l.start] + insideQuotes(value, inner) + query[l.end:]
		}
	}
	return query
}

// lucene changes a query of terms and operators: first the queries within it, then the words under each field.
func (w *rewriter) lucene(query string, p parsing) string {
	nested := func(text string) string { return w.query(text, p.with(map[string]string{"type": "lucene"})) }
	for _, c := range slices.Backward(lucene.Clauses(query)) {
		text := query[c.Start:c.End]
		switch {
		case c.Filters:
		case c.Field == "_query_" && isQuoted(text):
			text = insideQuotes(text, nested)
		case strings.HasPrefix(text, "{!"):
			// A second word would leave the embedded query, so the text then goes into its parameters.
			if text = nested(text); !wholeEmbeddedQuery.MatchString(text) {
				if _, length := readLocalParams(text); length > 0 && length < len(text) {
					text = text[:length-1] + " v=" + quote(text[length:], "'") + "}"
				}
			}
		}
		query = query[:c.Start] + text + query[c.End:]
	}
	return lucene.RewriteWords(query, func(words lucene.Text) string {
		t := gateway.Text{Text: words, Free: words.Field == "" && !p.oneField, Echo: p.echo}
		fields := cmp.Or(words.Field, p.fields)
		if name, refers := strings.CutPrefix(fields, "$"); refers {
			fields = w.params.Get(name)
		}
		for field := range strings.FieldsSeq(fields) {
			name, _, _ := strings.Cut(field, "^")
			t.Fields = append(t.Fields, name)
		}
		mayBeText := func(field string) bool { return !exactField.MatchString(field) }
		if w.spent() || t.Fields != nil && !slices.ContainsFunc(t.Fields, mayBeText) {
			return words.Original()
		}
		return w.change(t)
	})
}
