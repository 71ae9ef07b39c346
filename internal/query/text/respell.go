package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lang"
)

// Respell is Restyle by the rules of a language. It also keeps the typed accents that the alphabet reads past.
func Respell(pack *lang.Pack, typed, replacement string) string {
	letters := pack.Alphabet
	if isASCII(typed) && isASCII(replacement) && letters.Casing() == nil {
		return Restyle(typed, replacement)
	}
	replacement = keepAccents(letters, typed, replacement)
	styled := Restyle(norm.NFC.String(typed), replacement)
	switch {
	case strings.ContainsFunc(typed, unicode.IsUpper) && !strings.ContainsFunc(typed, unicode.IsLower) &&
		styled == strings.ToUpper(styled) && utf8.RuneCountInString(typed) > 1:
		return upper(pack, lowerWith(letters, styled, replacement))
	case letters.Casing() != nil:
		return withCasing(letters, styled, replacement)
	}
	return styled
}

// lowerWith undoes the capitals of styled, by the lower-case text that it was made of: I may be i or ı.
func lowerWith(letters *alphabet.Alphabet, styled, lower string) string {
	return letters.Lower(withCasing(letters, styled, lower))
}

// withCasing makes the capitals of styled again from the letters of lower, by the alphabet's casing.
func withCasing(letters *alphabet.Alphabet, styled, lower string) string {
	to, from := []rune(styled), []rune(lower)
	for i := 0; len(to) == len(from) && i < len(to); i++ {
		if to[i] != from[i] && to[i] == unicode.ToUpper(from[i]) {
			to[i] = letters.Casing().ToUpper(from[i])
		}
	}
	return string(to)
}

// upper writes capitals as the language does: SS for ß, İ for a Turkish i, and Greek without accents.
func upper(pack *lang.Pack, s string) string {
	return cases.Upper(language.Make(pack.Code)).String(strings.ToUpperSpecial(pack.Alphabet.Casing(), s))
}

// CapitalsHide reports whether typed is a fair way to write a word, as far as its capitals can show: STRASSE for
// straße, or IKEA for ikea where I is ı.
func CapitalsHide(pack *lang.Pack, typed string, word []byte) bool {
	if !strings.ContainsFunc(typed, unicode.IsUpper) {
		return false
	}
	spelt := pack.Alphabet.Decode(word)
	return typed == Respell(pack, typed, spelt) || typed == Restyle(typed, spelt)
}

func keepAccents(letters *alphabet.Alphabet, typed, replacement string) string {
	from, to := []rune(letters.Surface(typed)), []rune(replacement)
	plain := func(runes []rune) []rune { return []rune(strings.Map(alphabet.PlainLetter, string(runes))) }
	for j, i := range align(plain(from), plain(to)) {
		if i != unaligned && letters.Code(from[i]) == alphabet.Foreign && alphabet.PlainLetter(from[i]) == to[j] {
			to[j] = from[i]
		}
	}
	return string(to)
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII })
}
