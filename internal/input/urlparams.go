package input

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/sys/charset"
)

// net/url is not used: it drops a value with a stray "%" or a semicolon, as in "100% cotton".

// param is a parameter of a URL, unescaped but perhaps not UTF-8.
type param struct{ name, value string }

// maxParams is how many parameters of a request are read. Solr's facets come to some hundreds.
const maxParams = 2000

func parseParams(text string) (params []param) {
	for pair := range strings.SplitSeq(text, "&") {
		if len(params) == maxParams {
			break
		}
		name, value, _ := strings.Cut(strings.TrimPrefix(pair, "amp;"), "=")
		params = append(params, param{unescapeParam(name), strings.TrimSpace(unescapeParam(value))})
	}
	return params
}

func paramValue(params []param, name string) string {
	for _, p := range params {
		if p.value != "" && strings.EqualFold(p.name, name) {
			return p.value
		}
	}
	return ""
}

var (
	// percentEscape also has the %uXXXX of JavaScript's escape().
	percentEscape = regexp.MustCompile(`%(?:u[[:xdigit:]]{4}|[[:xdigit:]]{2})`)
	// escapedTwice is a space or a letter past ASCII that is still escaped, as after a redirect.
	escapedTwice = regexp.MustCompile(`%20|%[C-Ec-e][[:xdigit:]]%[89ABab][[:xdigit:]]`)
)

func unescapeParam(text string) string {
	text = strings.ReplaceAll(text, "+", " ")
	if !strings.Contains(text, "%") {
		return text
	}
	return percentEscape.ReplaceAllStringFunc(text, func(escape string) string {
		digits, isRune := strings.CutPrefix(escape[1:], "u")
		n, _ := strconv.ParseUint(digits, 16, 16) // the pattern has checked them
		if isRune {
			return string(rune(n))
		}
		return string([]byte{byte(n)})
	})
}

// queryText decodes a parameter's value. Old pages and links send their own code page, beside others' UTF-8.
func (o Options) queryText(raw string) (query string, ok bool) {
	if escapedTwice.MatchString(raw) {
		raw = unescapeParam(raw)
	}
	if !utf8.ValidString(raw) {
		var err error
		if raw, err = charset.Decode([]byte(raw), o.Encoding); err != nil {
			return "", false
		}
	}
	isBreak := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(raw, isBreak), " "), true
}
