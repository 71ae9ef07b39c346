package eval

import (
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/query/text"
)

// The kinds of query.
const (
	KindCorrect     = "correct"      // needs no change
	KindLayout      = "layout"       // typed in the other script
	KindDimension   = "dimension"    // spacing around the x between two numbers
	KindUnit        = "unit"         // a unit after a number
	KindSplit       = "split"        // one word must become several
	KindJoin        = "join"         // several words must become one
	KindBrand       = "brand"        // the meant word is in the catalog, but not in general text
	KindRealWord    = "real-word"    // the typed word is a word too
	KindPhonetic    = "phonetic"     // sounds like the meant word, and is more than one slip from it
	KindProductType = "product type" // the query's last word, which names the thing sought, meant as a catalog word
	KindNonWord     = "non-word"     // any other misspelt word
	KindOther       = "other"        // words added, dropped or regrouped; changed numbers or signs
)

// Kinds lists every kind, for reports. Where several fit a query, the earliest is its kind.
var Kinds = []string{
	KindCorrect, KindLayout, KindDimension, KindUnit, KindSplit, KindJoin,
	KindBrand, KindRealWord, KindPhonetic, KindProductType, KindNonWord, KindOther,
}

// Vocabulary is what Kind needs to know of words. They are given in lower case, with ё as е.
type Vocabulary interface {
	// Known reports whether a word is trusted, from any source.
	Known(word string) bool
	// General reports whether the reference text or the counts hold a word.
	General(word string) bool
	InCatalog(word string) bool
	IsUnit(word string) bool
	SoundsAlike(a, b string) bool
}

// Kind names the kind of error that stands between a query and its correction. It is one of Kinds.
func Kind(query, correction string, v Vocabulary) string {
	if text.Plain(query) == text.Plain(correction) {
		return KindCorrect
	}
	kind := KindOther
	for _, edit := range text.Diff(query, correction) {
		c := change{
			before: tokens(query[:edit.Start]), typed: tokens(query[edit.Start:edit.End]),
			meant: tokens(edit.To), after: tokens(query[edit.End:]),
		}
		if next := c.kind(v); slices.Index(Kinds, next) < slices.Index(Kinds, kind) {
			kind = next
		}
	}
	return kind
}

func tokens(s string) []string {
	s = strings.ReplaceAll(text.Fold(s), "’", "'")
	var words []string
	for _, token := range new(text.Tokenizer).Split(s) {
		words = append(words, s[token.Start:token.End])
	}
	return words
}

// change is one edit, in words, with the query's words around it.
type change struct{ before, typed, meant, after []string }

func (c change) kind(v Vocabulary) string {
	typed, meant := strings.Join(c.typed, ""), strings.Join(c.meant, "")
	switch {
	case typed == "" || meant == "":
		return KindOther
	case isOnly(typed, true) && isOnly(meant, false), isOnly(typed, false) && isOnly(meant, true):
		return KindLayout
	case typed == meant && c.isDimension(v):
		return KindDimension
	case c.isUnit(v):
		return KindUnit
	case len(c.typed) < len(c.meant):
		return KindSplit
	case len(c.typed) > len(c.meant):
		return KindJoin
	case len(c.typed) > 1 || !strings.ContainsFunc(meant, unicode.IsLetter):
		return KindOther
	case v.InCatalog(meant) && !v.General(meant):
		return KindBrand
	case v.Known(typed):
		return KindRealWord
	case v.SoundsAlike(typed, meant) && !distance.Within([]rune(typed), []rune(meant), 1):
		return KindPhonetic
	case len(c.after) == 0 && v.InCatalog(meant):
		return KindProductType
	}
	return KindNonWord
}

// isOnly reports whether word has letters, and all are Latin, or none is.
func isOnly(word string, latin bool) bool {
	return strings.ContainsFunc(word, unicode.IsLetter) && !strings.ContainsFunc(word, func(r rune) bool {
		return unicode.IsLetter(r) && unicode.Is(unicode.Latin, r) != latin
	})
}

// isDimension reports whether the meant words hold an x that stands between two measures.
func (c change) isDimension(v Vocabulary) bool {
	before, meant := runs(c.before), runs(c.meant)
	all := slices.Concat(before, meant, runs(c.after))
	for i := len(before); i < len(before)+len(meant); i++ {
		if i == 0 || i+1 == len(all) || all[i] != "x" && all[i] != "х" {
			continue
		}
		if isNumber(all[i+1]) && (isNumber(all[i-1]) || i > 1 && isNumber(all[i-2]) && v.IsUnit(all[i-1])) {
			return true
		}
	}
	return false
}

// isUnit reports whether the meant words end in a unit that follows a number.
func (c change) isUnit(v Vocabulary) bool {
	all := runs(slices.Concat(c.before, c.meant))
	n := len(all)
	return n > 1 && isNumber(all[n-2]) && v.IsUnit(all[n-1])
}

// runs cuts words wherever digits and letters meet.
func runs(words []string) []string {
	var found []string
	for _, word := range words {
		for word != "" {
			digits := isNumber(word)
			end := strings.IndexFunc(word, func(r rune) bool { return digits != ('0' <= r && r <= '9') })
			if end < 0 {
				end = len(word)
			}
			found, word = append(found, word[:end]), word[end:]
		}
	}
	return found
}

func isNumber(run string) bool { return alphabet.IsDigit(run[0]) }
