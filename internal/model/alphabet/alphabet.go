// Package alphabet is a model's one-byte code page, in which its words are stored and compared.
//
// One byte a letter lets edit distances, tries and keyboard tables work on plain byte slices in any script.
// Some codes are the same in every alphabet, so that what is a digit or a letter needs no table:
//
//	0x00       any character that the alphabet lacks
//	0x01–0x7F  ASCII, in lower case
//	0xDF–0xFF  the Latin-1 letters ß–ÿ
//
// The model's other letters take 0x80–0xDE, and then the codes of A–Z.
package alphabet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Foreign is the code of every character outside the alphabet.
const Foreign byte = 0

const (
	firstFree   = 0x80
	firstLatin1 = 0xDF
	// MaxLetters is the most letters that an alphabet holds besides those of ASCII and Latin-1.
	MaxLetters = firstLatin1 - firstFree + 'Z' - 'A' + 1
)

// Spec is an alphabet as a model stores it.
type Spec struct {
	// Letters are those outside ASCII and Latin-1, in lower case and in the order of their codes.
	Letters string `json:"letters"`
	// Without lists the Latin-1 letters that get no code, so that they are read without their accents.
	Without string `json:"without,omitempty"`
	// Folds gives what a character is read as: ё as е, œ as oe, or an optional mark as nothing.
	Folds map[string]string `json:"folds,omitempty"`
	// Plain gives the letter that is typed for one whose accent is left off. Those of Latin-1 are known.
	Plain map[string]string `json:"plain,omitempty"`
	// Casing is empty, or TurkishCasing.
	Casing string `json:"casing,omitempty"`
}

// TurkishCasing pairs i with İ, and ı with I.
const TurkishCasing = "turkish"

// Alphabet turns text into codes and back. It is read-only and safe to share.
type Alphabet struct {
	codes  []byte // by character
	runes  [256]rune
	plain  [256]byte
	latin  [256]bool
	folds  map[rune][]byte
	casing unicode.SpecialCase
	// needsContext is set for the marks and the parts of syllables, which may compose with their neighbours.
	needsContext [256]bool
}

// Basic holds only the codes that all alphabets share.
var Basic, _ = New(Spec{})

// IsFixed reports whether a lower-case character has the same code in every alphabet.
func IsFixed(r rune) bool { return r < utf8.RuneSelf || firstLatin1 <= r && r <= 0xFF && r != '÷' }

// latin1Plain spells ß–ÿ without their marks; '.' stands where there is no plain letter.
const latin1Plain = ".aaaaaa.ceeeeiiii.nooooo.ouuuuy.y"

// New returns the alphabet of a spec.
func New(spec Spec) (*Alphabet, error) {
	a := &Alphabet{folds: map[rune][]byte{}}
	for r := range rune(256) {
		a.runes[r], a.plain[r] = r, FixedPlain(byte(r))
		if IsFixed(r) && !unicode.IsUpper(r) && (r < utf8.RuneSelf || !strings.ContainsRune(spec.Without, r)) {
			a.define(r, byte(r))
		}
	}
	a.read('’', '\'')
	for i, r := range []rune(spec.Letters) {
		code := firstFree + i
		if code >= firstLatin1 {
			code += 'A' - firstLatin1
		}
		switch {
		case i >= MaxLetters:
			return nil, fmt.Errorf("more than %d letters besides those of ASCII and Latin-1", MaxLetters)
		case IsFixed(r) || a.Code(r) != Foreign || !unicode.In(r, unicode.L, unicode.M) || unicode.ToLower(r) != r:
			return nil, fmt.Errorf("%q is no lower-case letter, or is in the alphabet twice", r)
		}
		a.define(r, byte(code))
	}
	return a, errors.Join(a.addFolds(spec.Folds), a.addPlain(spec.Plain), a.addCasing(spec.Casing))
}

func (a *Alphabet) addFolds(folds map[string]string) error {
	for from, to := range folds {
		r, _ := utf8.DecodeRuneInString(from)
		var codes []byte
		for _, letter := range to {
			codes = append(codes, a.Code(letter))
		}
		if string(r) != from || r < utf8.RuneSelf || slices.Contains(codes, Foreign) {
			return fmt.Errorf("%q cannot be read as %q", from, to)
		}
		a.folds[r] = codes
	}
	for r, codes := range a.folds {
		code := Foreign
		if len(codes) == 1 {
			code = codes[0]
		}
		a.read(r, code)
	}
	return nil
}

func (a *Alphabet) addPlain(plainOf map[string]string) error {
	for from, to := range plainOf {
		letter, plain := a.Encode(from), a.Encode(to)
		if len(letter) != 1 || len(plain) != 1 || !IsLetter(letter[0]) || !IsLetter(plain[0]) {
			return fmt.Errorf("%q cannot be the plain letter of %q", to, from)
		}
		a.plain[letter[0]] = plain[0]
	}
	return nil
}

func (a *Alphabet) addCasing(casing string) error {
	switch {
	case casing == TurkishCasing && a.Code('ı') != Foreign:
		a.casing, a.codes['I'], a.codes['İ'] = unicode.TurkishCase, a.Code('ı'), 'i'
	case casing != "":
		return fmt.Errorf("the only casing is %q, for an alphabet with ı", TurkishCasing)
	}
	return nil
}

func (a *Alphabet) define(r rune, code byte) {
	a.runes[code], a.latin[code] = r, unicode.Is(unicode.Latin, r)
	a.needsContext[code] = !norm.NFC.PropertiesString(string(r)).BoundaryBefore()
	a.read(r, code)
}

// read gives a character and its capital a code.
func (a *Alphabet) read(r rune, code byte) {
	for _, form := range [...]rune{r, unicode.ToUpper(r)} {
		if unicode.ToLower(form) != r {
			continue
		}
		if missing := int(form) + 1 - len(a.codes); missing > 0 {
			a.codes = append(a.codes, make([]byte, missing)...)
		}
		a.codes[form] = code
	}
}

// Code returns the code of r in lower case, or Foreign. Both apostrophes share one code.
func (a *Alphabet) Code(r rune) byte {
	if uint(r) < uint(len(a.codes)) && a.codes[r] != Foreign {
		return a.codes[r]
	}
	return a.rareCode(r)
}

// rareCode finds the capitals that are not their letter's usual one, such as ẞ.
func (a *Alphabet) rareCode(r rune) byte {
	r = unicode.ToLower(r)
	if r >= utf8.RuneSelf && int(r) < len(a.codes) {
		return a.codes[r]
	}
	return Foreign
}

// Rune returns the lower-case character that a code stands for.
func (a *Alphabet) Rune(code byte) rune { return a.runes[code] }

// Append appends the codes of s to dst.
func (a *Alphabet) Append(dst []byte, s string) []byte {
	dst, _ = a.Read(dst, s)
	return dst
}

// Encode returns the codes of s.
func (a *Alphabet) Encode(s string) []byte { return a.Append(make([]byte, 0, len(s)), s) }

// Decode returns the text that codes stand for.
func (a *Alphabet) Decode(codes []byte) string {
	var text strings.Builder
	text.Grow(len(codes))
	compose := false
	for _, code := range codes {
		text.WriteRune(a.runes[code])
		compose = compose || a.needsContext[code]
	}
	if compose {
		return norm.NFC.String(text.String())
	}
	return text.String()
}

// IsDigit reports whether code is 0–9.
func IsDigit(code byte) bool { return '0' <= code && code <= '9' }

// IsLetter reports whether code is a letter of any script.
func IsLetter(code byte) bool { return code >= firstFree || 'a' <= code|0x20 && code|0x20 <= 'z' }

// IsOwn reports whether code is one of the letters that each alphabet chooses for itself.
func IsOwn(code byte) bool {
	return firstFree <= code && code < firstLatin1 || 'A' <= code && code <= 'Z'
}

// IsLatin reports whether code is a Latin letter, accented or not.
func (a *Alphabet) IsLatin(code byte) bool { return a.latin[code] }

// IsNonLatin reports whether code is a letter of another script.
func (a *Alphabet) IsNonLatin(code byte) bool { return IsLetter(code) && !a.latin[code] }

// Plain returns the code of the letter without its accent or tilde.
func (a *Alphabet) Plain(code byte) byte { return a.plain[code] }

// PlainCodes returns Plain as a table, which the caller must not change.
func (a *Alphabet) PlainCodes() *[256]byte { return &a.plain }

// FixedPlain is Plain for the codes that all alphabets share. It leaves the others as they are.
func FixedPlain(code byte) byte {
	if code >= firstLatin1 && latin1Plain[code-firstLatin1] != '.' {
		return latin1Plain[code-firstLatin1]
	}
	return code
}
