package solr

import (
	"net/url"
	"regexp"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// input is the text of a request, and the words in it that a person typed.
type input struct {
	original []rune
	// plain is what the corrector sees. origin gives, for each of its code points, the place in original.
	plain     string
	origin    []int
	hasSyntax bool
}

// syntax matches the parts of a Lucene query that are not words to search for.
var syntax = regexp.MustCompile(strings.Join([]string{
	`\{![^}]*\}`,                          // local parameters
	`[\[{][^\]}]* TO [^\]}]*[\]}]`,        // a range
	`(?:^|[\s(])[+!-]?[\pL_][\pL\pN_.]*:`, // a field
	`[^\s():"]*[*?][^\s()"]*`,             // a wildcard term
	`[\^~]=?[\d.]*`,                       // a boost or a distance
	`\b(?:AND|OR|NOT)\b|&&|\|\|`,
	`(?:^|[\s(])[+!-]`,
	`[()"]`,
}, "|"))

// inputOf takes spellcheck.q, which is plain text, or else q, which is in query syntax.
func inputOf(params url.Values) (input, error) {
	name := "spellcheck.q"
	if params.Get(name) == "" {
		name = "q"
	}
	text := params.Get(name)
	if err := wire.CheckText(name, text); err != nil {
		return input{}, err
	}
	in := input{original: []rune(text), hasSyntax: name == "q"}
	if in.hasSyntax {
		text = syntax.ReplaceAllStringFunc(text, func(found string) string {
			return strings.Repeat(" ", len([]rune(found)))
		})
	}
	// One space is left between words, so that the corrector reads them as neighbours.
	var plain []rune
	for at, r := range []rune(text) {
		if in.hasSyntax && r == ' ' && (len(plain) == 0 || plain[len(plain)-1] == ' ') {
			continue
		}
		plain, in.origin = append(plain, r), append(in.origin, at)
	}
	in.plain = strings.TrimRightFunc(string(plain), unicode.IsSpace)
	return in, nil
}

// place gives where an edit of the plain text lies in the original. It has no place if it reaches across syntax.
func (in input) place(edit spellrank.Edit) (start, end int, ok bool) {
	if edit.Start == edit.End {
		return 0, 0, false
	}
	start, end = in.origin[edit.Start], in.origin[edit.End-1]+1
	squeezed := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	return start, end, squeezed(string(in.original[start:end])) == squeezed(edit.From)
}

// collate makes edits in the original, and lists those that it made.
func (in input) collate(edits []spellrank.Edit) (collation string, made []spellrank.Edit) {
	var out strings.Builder
	at := 0
	for _, edit := range edits {
		start, end, ok := in.place(edit)
		if !ok {
			continue
		}
		before, to := string(in.original[at:start]), edit.To
		// A field or a sign must still govern all of a word that is split.
		if in.hasSyntax && strings.Contains(to, " ") && governs.MatchString(before) {
			to = "(" + to + ")"
		}
		out.WriteString(before + to)
		at, made = end, append(made, edit)
	}
	return out.String() + string(in.original[at:]), made
}

var governs = regexp.MustCompile(`(?::|(?:^|[\s(])[+!-])$`)
