package rules

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/query/text"
)

// maxPatternTokens is the most tokens that one match of a pattern spans.
// The bound keeps matching linear in the query's length.
const maxPatternTokens = 6

// apostrophes are those that can stand inside a token.
const apostrophes = "'’"

// longestClitic keeps a rule for "s" or "ll" from protecting every word that ends in 's or 'll.
const longestClitic = 2

// Protecting returns a set that protects the phrases, and does nothing else. It is nil if there are none.
func Protecting(phrases []string) *Set {
	if len(phrases) == 0 {
		return nil
	}
	s := &Set{}
	for _, phrase := range phrases {
		if fold(phrase) != "" {
			s.addProtected(phrase)
		}
	}
	return s
}

func (s *Set) addProtected(phrase string) {
	s.protected.add(phrase, "")
	if name := fold(strings.Map(joinerAsSpace, phrase)); strings.Contains(name, " ") {
		s.names.loose = true
		s.names.add(name, "")
	}
}

// Protect sets Protected on the tokens that a protected phrase or a pattern covers.
// It also covers a rewrite's target, so that a forced correction is not corrected again.
func (s *Set) Protect(query string, tokens []text.Token) {
	if s == nil {
		return
	}
	s.protectListed(query, tokens)
	hasApostrophe := strings.ContainsAny(query, apostrophes)
	if s.targets.empty() && s.names.empty() && !hasApostrophe {
		return
	}
	// What is protected by inference must not disarm a rule that names the text:
	// `lite => light` leaves `light bolb => light bulb` in force, and `protect levi` leaves `levi's => levis`.
	pending := s.Rewrites(query, tokens)
	s.protectInferred(query, tokens, pending)
	if hasApostrophe {
		s.protectWithClitics(query, tokens, pending)
	}
}

func (s *Set) protectInferred(query string, tokens []text.Token, pending []text.Edit) {
	take := func(m match) bool {
		if !overlaps(pending, m.start, m.end) {
			protect(m.tokens)
		}
		return false
	}
	s.targets.scan(query, tokens, take)
	s.names.scan(query, tokens, take)
}

func overlaps(edits []text.Edit, start, end int) bool {
	return slices.ContainsFunc(edits, func(e text.Edit) bool { return e.Start < end && start < e.End })
}

// protectWithClitics covers a word that an apostrophe ties to an ending or an article, as in tenex's or l'oreal.
// It matches the rules again, with each token cut at its apostrophes.
func (s *Set) protectWithClitics(query string, tokens []text.Token, pending []text.Edit) {
	parts, owners := cutAtApostrophes(query, tokens)
	s.protectListed(query, parts)
	s.protectInferred(query, parts, pending)
	longest := make([]int, len(tokens))
	length := func(part text.Token) int { return utf8.RuneCountInString(query[part.Start:part.End]) }
	for i, part := range parts {
		longest[owners[i]] = max(longest[owners[i]], length(part))
	}
	for i, part := range parts {
		token := &tokens[owners[i]]
		added := part.End-part.Start < token.End-token.Start && s.isWord[fold(query[part.Start:part.End])]
		isClitic := length(part) <= longestClitic && length(part) < longest[owners[i]]
		if (part.Protected || added) && !isClitic && !overlaps(pending, token.Start, token.End) {
			token.Protected = true
		}
	}
}

// cutAtApostrophes returns the parts of the tokens, and the index of each part's token.
func cutAtApostrophes(query string, tokens []text.Token) (parts []text.Token, owners []int) {
	for i, token := range tokens {
		start := token.Start
		for offset, r := range query[token.Start:token.End] {
			if strings.ContainsRune(apostrophes, r) {
				parts, owners = append(parts, text.Token{Start: start, End: token.Start + offset}), append(owners, i)
				start = token.Start + offset + utf8.RuneLen(r)
			}
		}
		parts, owners = append(parts, text.Token{Start: start, End: token.End}), append(owners, i)
	}
	return parts, owners
}

func (s *Set) protectListed(query string, tokens []text.Token) {
	s.protected.scan(query, tokens, func(m match) bool {
		protect(m.tokens)
		return false
	})
	if s.pattern == nil {
		return
	}
	for first := range tokens {
		for last := first; last < min(first+maxPatternTokens, len(tokens)); last++ {
			start, end := tokens[first].Start, tokens[last].End
			wideStart, wideEnd := withSigns(query, tokens, first, last)
			if s.pattern.MatchString(query[start:end]) ||
				wideEnd-wideStart > end-start && s.pattern.MatchString(query[wideStart:wideEnd]) {
				protect(tokens[first : last+1])
			}
		}
	}
}

// withSigns widens a run of tokens over the signs that cling to it, as in "#10" or "c++".
func withSigns(query string, tokens []text.Token, first, last int) (start, end int) {
	floor, ceiling := 0, len(query)
	if first > 0 {
		floor = tokens[first-1].End
	}
	if last+1 < len(tokens) {
		ceiling = tokens[last+1].Start
	}
	clings := func(r rune) bool { return !unicode.IsSpace(r) }
	start = floor + len(strings.TrimRightFunc(query[floor:tokens[first].Start], clings))
	end = ceiling - len(strings.TrimLeftFunc(query[tokens[last].End:ceiling], clings))
	return start, end
}

func protect(tokens []text.Token) {
	for i := range tokens {
		tokens[i].Protected = true
	}
}
