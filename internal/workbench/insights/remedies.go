package insights

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
)

// parsed returns nil unless the line of a rule reads back as this very rule, whatever its text holds.
func parsed(rule rules.Rule) *rules.Set {
	set, err := rules.Parse("", []byte(rule.String()))
	if err != nil || !slices.Equal(set.Rules(), []rules.Rule{rule}) {
		return nil
	}
	return set
}

func tidy(s string) string { return norm.NFC.String(strings.Join(strings.Fields(s), " ")) }

func tokensOf(query string) []text.Token {
	var tokenizer text.Tokenizer
	return tokenizer.Split(query)
}

// protecting returns the rule that keeps a query's corrected words as typed. Several make one phrase, since any one of
// them may be a typo that other queries need mended.
func protecting(query, correction string) []string {
	edits := text.QuickDiff(query, correction)
	if len(edits) == 0 {
		return protectingPhrase(query, query)
	}
	return protectingPhrase(query[edits[0].Start:edits[len(edits)-1].End], query)
}

// protectingPhrase returns the rule that protects a phrase, or else the whole query that holds it.
func protectingPhrase(phrase, query string) []string {
	// A pattern can hold what a phrase cannot, such as a lone # or quotes.
	pattern := "(?:" + strings.ReplaceAll(regexp.QuoteMeta(tidy(query)), "#", `\x23`) + ")"
	for _, rule := range []rules.Rule{{Kind: rules.KindProtect, Text: tidy(strings.ToLower(phrase))},
		{Kind: rules.KindProtect, Text: tidy(query)}, {Kind: rules.KindPattern, Text: pattern}} {
		if tidy(query) != "" && parsed(rule) != nil {
			return []string{rule.String()}
		}
	}
	return nil
}

// rewriting returns the rule that turns a query into the target, if there is one.
// It names the whole query, since the same words may be right in another.
func rewriting(query, target string) []string {
	rule := rules.Rule{Kind: rules.KindRewrite, Text: tidy(strings.ToLower(query)), To: tidy(target)}
	if len(parsed(rule).Rewrites(query, tokensOf(query))) == 0 {
		return nil
	}
	return []string{rule.String()}
}

func adding(word string) []string {
	rule := rules.Rule{Kind: rules.KindWord, Text: tidy(word)}
	if parsed(rule) == nil {
		return protecting(word, "")
	}
	return []string{rule.String()}
}

// draft is a rewrite that waits for its target. As a comment, it is harmless in a rules file.
func draft(query string) []string {
	visible := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, query)
	return []string{"# " + rules.Rule{Kind: rules.KindRewrite, Text: tidy(visible)}.String()}
}
