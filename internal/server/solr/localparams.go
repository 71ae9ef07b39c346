package solr

import (
	"regexp"
	"strings"

	"github.com/spellrank/spellrank/internal/server/lucene"
)

var (
	leadingLocalParams = regexp.MustCompile(`^` + lucene.LocalParams)
	localParam         = regexp.MustCompile(
		`([^\s=]+)(?:\s*=\s*(` + lucene.DoubleQuoted + `|` + lucene.SingleQuoted + `|\S*))?`)
	escapeSequence = regexp.MustCompile(`\\(.)`)
	// Solr reads these escapes as other characters than the one after the backslash.
	characterEscape = regexp.MustCompile(`(?:^|[^\\])(?:\\\\)*\\[bfnrtu]`)
)

// local is one local parameter. Its value, with any quotes, lies from start to end.
type local struct {
	name       string
	start, end int
}

// readLocalParams reads those that open a query. The query's text begins at length.
func readLocalParams(query string) (locals []local, length int) {
	length = len(leadingLocalParams.FindString(query))
	if length == 0 {
		return nil, 0
	}
	const opening = len("{!")
	for _, at := range localParam.FindAllStringSubmatchIndex(query[opening:length-1], -1) {
		if at[4] < 0 { // a word by itself names the parser
			locals = append(locals, local{"type", opening + at[2], opening + at[3]})
		} else {
			locals = append(locals, local{query[opening+at[2] : opening+at[3]], opening + at[4], opening + at[5]})
		}
	}
	return locals, length
}

func isQuoted(value string) bool {
	return len(value) >= 2 && (value[0] == '"' || value[0] == '\'') && value[len(value)-1] == value[0]
}

func unquote(value string) string {
	if !isQuoted(value) {
		return value
	}
	return escapeSequence.ReplaceAllString(value[1:len(value)-1], "$1")
}

// insideQuotes changes a value, which may be in quotes, and gives it in quotes if it has changed.
func insideQuotes(value string, change func(string) string) string {
	if characterEscape.MatchString(value) {
		return value
	}
	text, mark := unquote(value), "'"
	changed := change(text)
	if changed == text {
		return value
	}
	if isQuoted(value) {
		mark = value[:1]
	}
	return quote(changed, mark)
}

func quote(text, mark string) string {
	return mark + strings.NewReplacer(`\`, `\\`, mark, `\`+mark).Replace(text) + mark
}
