// Package rules holds what an operator tells the corrector without retraining it:
// added words, protected text, forced rewrites and blocked words.
//
// Rules live in a text file, one a line:
//
//	version 1
//	word     ryobi
//	protect  iphone se
//	pattern  [a-z]{2}-?\d{4}
//	rewrite  a/c => air conditioner
//	block    dammit   # a comment
//
// Parse turns the file into a Set. Update edits the file and keeps its comments and order.
package rules

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/query/text"
)

// EditKind is the kind of the edits that Rewrites returns.
const EditKind = "rule"

// Set is a parsed rules file. It is immutable and safe for concurrent use. A nil Set is empty.
type Set struct {
	rules     []Rule
	words     []string
	isWord    map[string]bool // by folded text
	blocked   []string
	protected phrases
	pattern   *regexp.Regexp // all patterns in one, anchored; nil without any
	rewrites  phrases        // each source's value is its final target
	targets   phrases
	// names holds the protected phrases of several words again, to match however those are joined.
	names phrases
}

// none stands in for a nil Set.
var none Set

// Rules lists the rules in the order of the file.
func (s *Set) Rules() []Rule { return slices.Clone(cmp.Or(s, &none).rules) }

// Len is the number of rules.
func (s *Set) Len() int { return len(cmp.Or(s, &none).rules) }

// Words lists the added words, each one token in lower case.
func (s *Set) Words() []string { return slices.Clone(cmp.Or(s, &none).words) }

// Blocked lists the words that are never offered, each one token in lower case.
func (s *Set) Blocked() []string { return slices.Clone(cmp.Or(s, &none).blocked) }

// Rewrites returns the forced rewrites of a query, in order and without overlap. A rule matches whole
// tokens in any letter case; the leftmost wins, then the longest. Protected tokens are left alone, except
// that a rule for a code such as "ps5" wins over the tokenizer's guess: otherwise it could never apply.
func (s *Set) Rewrites(query string, tokens []text.Token) []text.Edit {
	if s == nil {
		return nil
	}
	var edits []text.Edit
	var listed []text.Token // protected by this Set alone
	s.rewrites.scan(query, tokens, func(m match) bool {
		if slices.ContainsFunc(m.tokens, func(t text.Token) bool { return t.Protected }) {
			if !isLoneCode(query, m) {
				return false
			}
			if listed == nil {
				listed = s.listedOnly(query, tokens)
			}
			if slices.ContainsFunc(listed, func(t text.Token) bool {
				return t.Protected && t.Start < m.end && m.start < t.End
			}) {
				return false
			}
		}
		edits = append(edits,
			text.Edit{Start: m.start, End: m.end, To: restyle(query[m.start:m.end], m.value), Kind: EditKind})
		return true
	})
	return edits
}

// restyle gives a target the typed case. One with capitals of its own, such as iPhone, yields only to all capitals.
func restyle(typed, target string) string {
	if strings.ContainsFunc(target, unicode.IsUpper) && strings.ContainsFunc(typed, unicode.IsLower) {
		typed = strings.ToLower(typed)
	}
	return text.Restyle(typed, target)
}

// isLoneCode reports whether a match is more than plain words, and is no part of an address, a field, a phrase or a
// longer code.
func isLoneCode(query string, m match) bool {
	lead, rest := strings.TrimRight(query[:m.start], "("), strings.TrimLeft(query[m.end:], ",.;!)")
	before, _ := utf8.DecodeLastRuneInString(lead)
	after, _ := utf8.DecodeRuneInString(rest)
	if lead != "" && !unicode.IsSpace(before) || rest != "" && rest != "?" && !unicode.IsSpace(after) ||
		slices.ContainsFunc(m.tokens, func(t text.Token) bool { return t.Quoted }) {
		return false
	}
	return slices.ContainsFunc(m.tokens, func(t text.Token) bool { return t.Foreign }) ||
		strings.ContainsFunc(query[m.start:m.end], func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsSpace(r) && foldRune(r) != '\''
		})
}

func (s *Set) listedOnly(query string, tokens []text.Token) []text.Token {
	tokens = slices.Clone(tokens)
	for i := range tokens {
		tokens[i].Protected = false
	}
	s.protectListed(query, tokens)
	return tokens
}
