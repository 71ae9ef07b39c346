package lang

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// plural rewrites the end of a word, so that its singular and its plural read the same.
type plural struct{ ending, singular []byte }

// plurals holds the rules of all a model's languages.
type plurals struct {
	// byLast lists them by the last letter of their ending, the longest ending first.
	byLast [256][]plural
	// byStem says that some language has no rules. A word then loses the longest of the declensions. The endings of
	// verbs are not among them, since they would file saucisse with sauce.
	byStem      bool
	declensions endingTable
}

// minSingular keeps "is" and "us" whole, and lets "tvs" be "tv".
const minSingular = 2

func (p *Pack) addPlurals(values []string) error {
	p.plurals.byStem = p.plurals.byStem || len(values) == 0
	for _, value := range values {
		ending, singular, ok := strings.Cut(value, "=")
		rule := plural{p.Alphabet.Encode(ending), p.Alphabet.Encode(singular)}
		if !ok || len(rule.ending) == 0 {
			return fmt.Errorf("plurals: want an ending, = and what stands for it in the singular, not %q", value)
		}
		list := &p.plurals.byLast[rule.ending[len(rule.ending)-1]]
		*list = append(*list, rule)
		slices.SortStableFunc(*list, func(a, b plural) int { return len(b.ending) - len(a.ending) })
	}
	return nil
}

// AppendSingular appends a form that the singular and the plural of a word share. It need not be a word.
// In a language whose pack has no rules for plurals it is the stem that the word's cases and genders share too.
func (p *Pack) AppendSingular(dst, word []byte) []byte {
	if p.plurals.byStem || len(word) == 0 {
		return append(dst, word[:p.plurals.declensions.stem(word)]...)
	}
	rules := p.plurals.byLast[word[len(word)-1]]
	for i := range rules {
		rule := &rules[i]
		if at := len(word) - len(rule.ending); at < 0 || word[at] != rule.ending[0] {
			continue
		}
		stem, found := bytes.CutSuffix(word, rule.ending)
		// A rule that replaces letters would else make "ty" of "ties", and "to" of "toes".
		least := minSingular
		if len(rule.singular) > 0 {
			least = minStem
		}
		if found && len(stem)+len(rule.singular) >= least {
			return append(append(dst, stem...), rule.singular...)
		}
	}
	return append(dst, word...)
}
