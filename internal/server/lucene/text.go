// Package lucene finds the words that a person typed in a query of Lucene's syntax, which Solr and OpenSearch share,
// and writes corrections back so that the syntax applies to the same words as before.
package lucene

import (
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank"
)

// Text is the text of a query, and the words in it that a person typed.
type Text struct {
	// Words is what the corrector sees. Field is set if the query itself names one for them, as in brand:acme.
	Words, Field string

	original []rune
	// origin gives, for each code point of Words, its place in original.
	origin []int
	// blanked is the original with spaces in place of its syntax. It and terms are nil for a plain text.
	blanked []rune
	terms   []term
}

// Plain reads a text that has no syntax.
func Plain(text string) Text {
	in := Text{original: []rune(text), Words: strings.TrimRightFunc(text, unicode.IsSpace)}
	for at := range in.original {
		in.origin = append(in.origin, at)
	}
	return in
}

// Query reads all the words of a query.
func Query(query string) Text {
	in := Text{original: []rune(query), blanked: blankSyntax(query)}
	in.terms = findTerms(in.original, in.blanked)
	return in.reading(in.blanked)
}

// Original gives the text as it came.
func (in Text) Original() string { return string(in.original) }

// reading gives the text with the words to correct. All else in words is a space.
func (in Text) reading(words []rune) Text {
	// One space is left between words, so that the corrector reads them as neighbours.
	var plain []rune
	in.origin = nil
	for at, r := range words {
		if r != ' ' || len(plain) > 0 && plain[len(plain)-1] != ' ' {
			plain, in.origin = append(plain, r), append(in.origin, at)
		}
	}
	in.Words = strings.TrimRightFunc(string(plain), unicode.IsSpace)
	return in
}

// within leaves the corrector only the words of some clauses, which are in order.
func (in Text) within(clauses []Clause) Text {
	words, at := slices.Clone(in.blanked), 0
	for offset := range in.Original() {
		if len(clauses) > 0 && offset >= clauses[0].End {
			clauses = clauses[1:]
		}
		if len(clauses) == 0 || offset < clauses[0].Start {
			words[at] = ' '
		}
		at++
	}
	return in.reading(words)
}

// Locate gives where an edit of Words lies in the original. It has no place if it reaches across syntax,
// or if it would bring another word under a term's field, sign, boost or distance.
func (in Text) Locate(edit spellrank.Edit) (start, end int, ok bool) {
	if edit.Start == edit.End { // in query syntax, nothing tells which term it belongs to
		return edit.Start, edit.End, in.blanked == nil
	}
	start, end = in.origin[edit.Start], in.origin[edit.End-1]+1
	touched := in.termsIn(start, end)
	if len(touched) > 1 && slices.ContainsFunc(touched, func(t term) bool { return t.modified }) {
		return 0, 0, false
	}
	return start, end, slices.Equal(strings.Fields(string(in.original[start:end])), strings.Fields(edit.From))
}

func (in Text) termsIn(start, end int) []term {
	return slices.DeleteFunc(slices.Clone(in.terms), func(t term) bool { return t.end <= start || end <= t.start })
}

// stretch is a part of the original, with the text that takes its place.
type stretch struct {
	start, end int
	text       string
}

// Apply makes edits of Words in the original, and lists those that it made.
func (in Text) Apply(edits []spellrank.Edit) (changed string, made []spellrank.Edit) {
	var changes []stretch
	for _, edit := range edits {
		if start, end, ok := in.Locate(edit); ok {
			changes, made = append(changes, stretch{start, end, edit.To}), append(made, edit)
		}
	}
	if in.blanked != nil {
		changes = in.asTerms(changes)
	}
	return in.splice(0, len(in.original), changes), made
}

// Searched returns the words that a result of Apply looks for.
func (in Text) Searched(changed string) string {
	if in.blanked == nil {
		return changed
	}
	return strings.Join(strings.Fields(string(blankSyntax(excluded.ReplaceAllString(changed, " ")))), " ")
}

// asTerms widens changes to the whole terms that they lie in, and writes those in query syntax.
func (in Text) asTerms(changes []stretch) (whole []stretch) {
	for len(changes) > 0 {
		span, count := term{start: changes[0].start, end: changes[0].end}, 0
		for ; count < len(changes) && changes[count].start < span.end; count++ {
			change := &changes[count]
			span.end = max(span.end, change.end)
			for _, t := range in.termsIn(change.start, change.end) {
				span = span.join(t)
			}
			change.text = span.escape(change.text)
		}
		text := span.write(in.splice(span.start, span.end, changes[:count]))
		whole, changes = append(whole, stretch{span.start, span.end + len(span.distance), text}), changes[count:]
	}
	return whole
}

// splice returns a part of the original, with the changes that lie in it.
func (in Text) splice(start, end int, changes []stretch) string {
	var out strings.Builder
	for _, change := range changes {
		out.WriteString(string(in.original[start:change.start]) + change.text)
		start = change.end
	}
	return out.String() + string(in.original[start:end])
}
