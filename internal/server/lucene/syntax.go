package lucene

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Patterns that Solr's own syntax builds on.
const (
	DoubleQuoted = `"(?:\\.|[^"\\])*"`
	SingleQuoted = `'(?:\\.|[^'\\])*'`
	// LocalParams is such as {!edismax qf='title text' v=$typed}.
	LocalParams = `\{!(?:=\s*` + DoubleQuoted + `|=\s*` + SingleQuoted + `|\$\{[^}]*\}|[^}])*\}`
)

// lookAround is how many characters beside a term can hold the syntax that applies to it.
const lookAround = 64

const (
	field      = `[+!-]?[\pL_][\pL\pN_.-]*\s*:`
	comment    = `/\*.*?\*/`
	valueRange = `[\[{][^\]}]*\sTO\s[^\]}]*[\]}]`
)

// syntax matches the parts of a Lucene query that are not words to search for.
var syntax = regexp.MustCompile(strings.Join([]string{
	LocalParams, comment, valueRange,
	`\$\{[^}]*\}`, // a macro
	`\bfilter\(`,
	`(?:^|[\s(]|` + field + `)/(?:\\.|[^/\\])+/`, // a regular expression
	field,
	`[^\s():"\\]*\\.(?:\\.|[^\s():"\\^])*`, // a term with an escape
	`[^\s():"]*[*?][^\s()"]*`,              // a wildcard term
	`[\^~]=?[\d.]*`,                        // a boost or a distance
	`\b(?:AND|OR|NOT)\b|&&|\|`,             // an operator, also of simple_query_string
	`(?:^|[\s(])[+!-]`,                     // a sign
	`[()"]`,
}, "|"))

// The syntax next to a term that applies to it.
var (
	modifierBefore = regexp.MustCompile(`(?::\s*|(?:^|[\s(:])[+!-]|\bNOT\s+)$`)
	modifierAfter  = regexp.MustCompile(`^(~[\d.]*)?(\s*\^)?`)
	operatorBefore = regexp.MustCompile(`(?:\bAND|\bOR|&&|\|)\s*$`)
	operatorAfter  = regexp.MustCompile(`^\s*(?:AND\b|OR\b|&&|\|)`)
)

// excluded matches what a query must not find: a term, a phrase or a group, with its operator and its field.
var excluded = regexp.MustCompile(`(?:\bNOT\s+|(?:^|[\s(])[-!])(?:` + field + `)?(?:\([^)]*\)|"[^"]*"|[^\s)]+)`)

// What a replacement must not bring into a query unescaped.
var (
	specialInPhrase = regexp.MustCompile(`["\\{]`) // the brace could open a macro
	specialInTerm   = regexp.MustCompile(`[!(){}\[\]^"~*?:\\/|]|&&`)
	leadingSign     = regexp.MustCompile(`(^|\s)([+-])`)
	operatorWord    = regexp.MustCompile(`^(?:AND|OR|NOT)$`)
)

// isPlain reports that a query is only words, as most are. That spares it the regular expressions.
func isPlain(query string) bool {
	return !strings.ContainsAny(query, `(){}[]"\/:*?^~&|+!<>=-`) &&
		!strings.Contains(query, "AND") && !strings.Contains(query, "OR") && !strings.Contains(query, "NOT")
}

// blankSyntax returns the characters of a query, with spaces in place of its syntax.
func blankSyntax(query string) []rune {
	if isPlain(query) {
		return []rune(query)
	}
	return []rune(syntax.ReplaceAllStringFunc(query, func(found string) string {
		return strings.Repeat(" ", utf8.RuneCountInString(found))
	}))
}

// term is a run of typed text in a query, with the syntax that applies to it.
type term struct {
	start, end int
	// nested is true in a phrase that is itself a query, such as _query_:"{!dismax}hose".
	inPhrase, nested bool
	// modified is true under a field, a sign, NOT, a boost or a distance, and operand beside AND or OR.
	modified, operand bool
	// distance is the suffix of a fuzzy term, such as "~1".
	distance string
}

// findTerms lists the terms of a query. words is what blankSyntax makes of it.
func findTerms(query, words []rune) (terms []term) {
	inPhrase, nested, escaped, hasSyntax := false, false, false, !slices.Equal(query, words)
	for at := 0; at < len(words); at++ {
		if unicode.IsSpace(words[at]) {
			if query[at] == '"' && !escaped {
				inPhrase, nested = !inPhrase, !inPhrase &&
					strings.HasSuffix(string(query[max(at-lookAround, 0):at]), "_query_:")
			}
			escaped = query[at] == '\\' && !escaped
			continue
		}
		t := term{start: at, end: len(words), inPhrase: inPhrase, nested: nested}
		if length := slices.IndexFunc(words[at:], unicode.IsSpace); length >= 0 {
			t.end = at + length
		}
		if hasSyntax && !inPhrase {
			t.readSyntax(query, terms)
		}
		terms, at = append(terms, t), t.end-1
	}
	return terms
}

func (t *term) readSyntax(query []rune, earlier []term) {
	from := 0
	if len(earlier) > 0 {
		from = earlier[len(earlier)-1].end
	}
	before, after := string(query[from:t.start]), string(query[t.end:min(t.end+lookAround, len(query))])
	suffix := modifierAfter.FindStringSubmatch(after)
	t.modified, t.distance = suffix[0] != "" || modifierBefore.MatchString(before), suffix[1]
	t.operand = operatorBefore.MatchString(before) || operatorAfter.MatchString(after)
}

// join returns the span of two terms that one edit covers.
func (t term) join(other term) term {
	return term{
		start: min(t.start, other.start), end: max(t.end, other.end), inPhrase: t.inPhrase || other.inPhrase,
		modified: t.modified || other.modified, operand: t.operand || other.operand,
		nested: t.nested || other.nested, distance: cmp.Or(other.distance, t.distance),
	}
}

// escape keeps a replacement inside the term from being read as syntax.
func (t term) escape(text string) string {
	if t.nested || !t.inPhrase {
		text = leadingSign.ReplaceAllString(specialInTerm.ReplaceAllString(text, `\$0`), `$1\$2`)
	}
	if t.inPhrase {
		text = specialInPhrase.ReplaceAllString(text, `\$0`)
	}
	return text
}

// Escape writes plain text as a query for its words.
func Escape(text string) string { return term{}.write(term{}.escape(text)) }

// write returns the corrected term with its distance. If it has become several words, its syntax applies to them all.
func (t term) write(corrected string) string {
	if t.inPhrase {
		return corrected
	}
	words := strings.Fields(corrected)
	for i, word := range words {
		// A group cannot be fuzzy, so each word is.
		words[i] = operatorWord.ReplaceAllStringFunc(word, strings.ToLower) + t.distance
	}
	if len(words) > 1 && (t.modified || t.operand) {
		return "(" + strings.Join(words, " ") + ")"
	}
	return strings.Join(words, " ")
}
