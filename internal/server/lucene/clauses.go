package lucene

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// lexeme matches the pieces of a Lucene query that say what a word applies to. The first that fits wins.
var lexeme = regexp.MustCompile(`(?s)` + strings.Join([]string{
	EmbeddedQuery, DoubleQuoted, comment, valueRange,
	`/(?:\\.|[^/\\])+/`, // a regular expression
	`filter\(|[()!+|-]`,
	`(?:\\.|[^\s():"\\|])+(?:\s*:)?`, // a field or a term
}, "|"))

// EmbeddedQuery is local parameters within a query, with the text that is glued to them.
const EmbeddedQuery = LocalParams + `[^\s){^]*`

// Clause is a term, a phrase or an embedded query. Start and End are in bytes.
type Clause struct {
	Start, End int
	scope
}

// scope is what a clause takes from the syntax before it and from the groups around it.
type scope struct {
	Field string
	// Filters is true under NOT, a minus sign or filter().
	Filters bool
}

// Clauses lists those of a query in order.
func Clauses(query string) (clauses []Clause) {
	groups, next := []scope{{}}, scope{}
	for _, at := range lexeme.FindAllStringIndex(query, -1) {
		switch text := query[at[0]:at[1]]; {
		case text == "+", text == "|", strings.HasPrefix(text, "/*"):
		case text == "-", text == "!", text == "NOT":
			next.Filters = true
		case text == "(", text == "filter(":
			next.Filters = next.Filters || text != "("
			groups = append(groups, next)
		case text == ")":
			groups = groups[:max(len(groups)-1, 1)]
			next = groups[len(groups)-1]
		case strings.HasSuffix(text, ":") && !strings.HasSuffix(text, `\:`) && !strings.HasPrefix(text, "{!"):
			next.Field = strings.TrimSpace(strings.TrimSuffix(text, ":"))
		default:
			clauses, next = append(clauses, Clause{at[0], at[1], next}), groups[len(groups)-1]
		}
	}
	return clauses
}

// Limits on the search for typed words. What lies past them stays as it is.
const (
	// MaxQueryBytes is what Solr takes in a URL by default.
	MaxQueryBytes = 8192
	mostFields    = 32
)

// notTyped matches an embedded query, a comparison, and a word in quotes, which asks for just that spelling.
var notTyped = regexp.MustCompile(`^\{!|^[<>=]|^"\S*"$`)

// RewriteWords passes the words under each field through change, which returns the whole query with them.
// It leaves out what a person cannot have misspelled, and what the query excludes.
func RewriteWords(query string, change func(Text) string) string {
	if len(query) > MaxQueryBytes || !utf8.ValidString(query) {
		return query
	}
	if isPlain(query) && strings.TrimSpace(query) != "" {
		return change(Query(query))
	}
	var whole Text
	var typed []Clause
	read := func() {
		whole, typed = Query(query), slices.DeleteFunc(Clauses(query), func(c Clause) bool {
			return c.Filters || notTyped.MatchString(query[c.Start:c.End])
		})
	}
	read()
	var fields []string
	for _, c := range typed {
		if len(fields) < mostFields && !slices.Contains(fields, c.Field) {
			fields = append(fields, c.Field)
		}
	}
	for _, field := range fields {
		text := whole.within(slices.DeleteFunc(slices.Clone(typed), func(c Clause) bool { return c.Field != field }))
		if text.Field = field; text.Words == "" {
			continue
		}
		if changed := change(text); changed != query {
			query = changed
			read()
		}
	}
	return query
}
