package rules

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/query/text"
)

// unnamed stands for the part of a rule that the asker has neither typed nor been shown. Only an operator may list it.
const unnamed = "…"

// Behind names the rule that makes or forbids an edit of the query, as its line in the file. It may find none.
func (s *Set) Behind(query string, edit text.Edit) (line string) {
	if s == nil {
		return ""
	}
	tokens, _ := cutAtApostrophes(query, split(query))
	touches := func(start, end int) bool { return overlaps([]text.Edit{edit}, start, end) }
	find := func(in *phrases, rule func(typed, value string) Rule) {
		in.scan(query, tokens, func(m match) bool {
			if line == "" && touches(m.start, m.end) {
				line = rule(fold(query[m.start:m.end]), m.value).String()
			}
			return false
		})
	}
	protects := func(typed, _ string) Rule { return Rule{Kind: KindProtect, Text: typed} }
	find(&s.protected, protects)
	find(&s.rewrites, func(typed, target string) Rule { return Rule{KindRewrite, typed, target} })
	find(&s.names, protects)
	find(&s.targets, func(typed, _ string) Rule { return Rule{KindRewrite, unnamed, typed} })
	if line != "" {
		return line
	}
	if slices.ContainsFunc(s.listedOnly(query, tokens), func(t text.Token) bool {
		return t.Protected && touches(t.Start, t.End)
	}) {
		return Rule{Kind: KindPattern, Text: unnamed}.String()
	}
	both := query[edit.Start:edit.End] + " " + edit.To
	for _, token := range split(both) {
		word := strings.ToLower(both[token.Start:token.End])
		if slices.Contains(s.blocked, word) {
			return Rule{Kind: KindBlock, Text: unnamed}.String()
		}
		if s.isWord[fold(word)] {
			return Rule{Kind: KindWord, Text: word}.String()
		}
	}
	return ""
}
