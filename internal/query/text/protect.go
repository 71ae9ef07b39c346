package text

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/lang"
)

// SplitQuery is Split, and then marks as Protected what is not a typo: numbers, part numbers,
// addresses, identifiers and search syntax. An escape is no token. docs/api.md gives examples.
func (t *Tokenizer) SplitQuery(s string) []Token { return t.splitQuery(s, true) }

// SplitSyntax is SplitQuery, but it leaves numbers and part numbers unprotected.
func (t *Tokenizer) SplitSyntax(s string) []Token { return t.splitQuery(s, false) }

func (t *Tokenizer) splitQuery(s string, protectCodes bool) []Token {
	s = maskEscapes(s)
	q := query{text: s, tokens: t.Split(s), pack: t.Pack}
	if !isOnlyWords(s) {
		q.protectQuotes()
		q.protectChunks()
		if protectCodes {
			q.protectCodes()
		}
	}
	for i := range q.tokens {
		if token := &q.tokens[i]; IsOperatorWord(s[token.Start:token.End]) {
			token.Protected = true
		}
	}
	return q.tokens
}

// isOnlyWords reports whether s is just letters and spaces, as most queries are.
func isOnlyWords(s string) bool {
	for _, r := range s {
		if r != ' ' && classify(r) != classLetter {
			return false
		}
	}
	return true
}

// query is a text with its tokens.
type query struct {
	text   string
	tokens []Token
	pack   *lang.Pack // may be nil
}

func (q query) gap(i int) string { return gapBefore(q.text, q.tokens, i) }

func protect(tokens []Token) {
	for i := range tokens {
		tokens[i].Protected = true
	}
}

// protectChunks applies the rules that look at one whitespace-delimited chunk.
func (q query) protectChunks() {
	lastCloser := strings.LastIndexAny(q.text, ")]}")
	sentenceStart, valueEnd := 0, 0
	for first, end := 0, 0; first < len(q.tokens); first = end {
		if q.tokens[first].Gap == GapSentence {
			sentenceStart = first
		}
		for end < len(q.tokens) && q.tokens[end].Chunk == q.tokens[first].Chunk {
			end++
		}
		whole := q.isAddress(first, end) || q.endsInWildcard(end-1, end-sentenceStart)
		for i := first; i < end; i++ {
			token := &q.tokens[i]
			if token.Start < valueEnd {
				quote(q.tokens[i : i+1])
			} else if q.isFieldName(i) {
				whole, valueEnd = true, max(bracketEnd(q.text, token.End+1, lastCloser), singleQuoteEnd(q.text, token.End+1))
			}
			whole = whole || q.touchesSyntax(i)
			token.Protected = token.Protected || q.isFragment(i) || q.isCutClitic(i)
		}
		if whole {
			protect(q.tokens[first:end])
		}
	}
}

// isFieldName reports whether token i is followed by a colon and, with no space, a value.
func (q query) isFieldName(i int) bool {
	value, found := strings.CutPrefix(q.text[q.tokens[i].End:], ":")
	return found && q.tokens[i].HasLetter && !unicode.IsSpace(firstRune(value))
}

// bracketEnd returns where the brackets that open at start are closed, or start if none open there.
// Kinds of bracket are not told apart, since a range may be half open: [1 TO 5}.
func bracketEnd(s string, start, lastCloser int) int {
	depth := 0
	for at := start; at <= lastCloser; at++ {
		switch s[at] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if depth <= 0 {
			return at
		}
	}
	return max(start, lastCloser)
}

// singleQuoteEnd returns where the single quote at start is closed, or start if there is no such pair.
func singleQuoteEnd(s string, start int) int {
	for at := start + 1; s[start] == '\'' && at < len(s); at++ {
		if s[at] == '\'' && classify(firstRune(s[at+1:])) <= classSign {
			return at
		}
		if s[at] == '\'' && s[at-1] == ':' { // the next field's, which keeps the scan linear
			break
		}
	}
	return start
}

// touchesSyntax reports whether a sign next to token i makes its chunk a wildcard, a fuzzy or
// boosted term, an identifier, a handle, a tag or an e-mail address.
func (q query) touchesSyntax(i int) bool {
	switch lastRune(q.gap(i)) {
	case '*', '?', '_', '@':
		return true
	case '#':
		if !q.insideWord(i) {
			return true
		}
	}
	after := q.gap(i + 1)
	last := i+1 == len(q.tokens)
	switch firstRune(after) {
	case '*', '_':
		return true
	case '~':
		return !q.insideWord(i + 1)
	case '^':
		return len(after) == 1 && !last && !q.insideWord(i+1)
	case '=':
		return len(after) == 1 && !last
	case '#', '+': // c#, c++
		return len(q.tokens[i].Codes) == 1
	}
	return false
}

// insideWord reports whether the gap before token i is one sign with only letters on both sides. No tag, fuzzy term or
// boost is written so.
func (q query) insideWord(i int) bool {
	return 0 < i && i < len(q.tokens) && q.tokens[i].Gap == GapSign && !q.tokens[i-1].HasDigit && !q.tokens[i].HasDigit
}

// shortestQuestion is the fewest words after which a question mark inside a query ends a question.
const shortestQuestion = 3

// endsInWildcard reports whether a question mark after token i stands for a letter.
// It does not at the end of the query, before a capital, or after enough words to be a question.
func (q query) endsInWildcard(i, wordsInSentence int) bool {
	if i+1 == len(q.tokens) || firstRune(q.gap(i+1)) != '?' {
		return false
	}
	next := q.text[q.tokens[i+1].Start:q.tokens[i+1].End]
	if IsOperatorWord(next) {
		return true
	}
	return wordsInSentence < shortestQuestion && !unicode.IsUpper(firstRune(next))
}

// isFragment reports whether token i is only a part of a word: a damaged byte touches it,
// or an invisible character such as a soft hyphen ties it to its neighbour.
func (q query) isFragment(i int) bool {
	before, after := q.gap(i), q.gap(i+1)
	return lastRune(before) == utf8.RuneError || firstRune(after) == utf8.RuneError ||
		i > 0 && isInvisible(before) || i+1 < len(q.tokens) && isInvisible(after)
}

// isCutClitic reports whether token i is the first part of a word like couldn´t, whose clitic starts before a sign that
// stands in for the apostrophe.
func (q query) isCutClitic(i int) bool {
	if gap := q.gap(i + 1); gap != "‘" && gap != "´" && gap != "`" || i+1 == len(q.tokens) || q.pack == nil {
		return false
	}
	return slices.ContainsFunc(q.pack.Clitics, func(clitic []byte) bool {
		before, after, _ := bytes.Cut(clitic, []byte("'"))
		return len(before) > 0 && bytes.HasSuffix(q.tokens[i].Codes, before) && bytes.Equal(q.tokens[i+1].Codes, after)
	})
}

func isInvisible(gap string) bool {
	return gap != "" && strings.TrimLeftFunc(gap, isInvisibleRune) == ""
}
