// Package han holds what a model knows of Chinese: its characters, and how often they follow one another.
//
// Chinese has too many characters for an alphabet's one-byte codes, and no spaces to cut words at. So each character is
// a token, and the statistics are of short runs of characters.
package han

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Symbol is a simplified character by its code point, or one of the constants.
type Symbol uint16

// The symbols that are no character.
const (
	Edge   Symbol = iota + 1 // either end of a text, or spaces and signs within it
	Word                     // a token of other letters
	Number                   // a token with a digit
)

// First and Last bound the characters that are known: the unified ideographs and their first extension.
const (
	First = 0x3400
	Last  = 0x9FFF
)

// Is reports whether r is a Chinese character.
func Is(r rune) bool { return First <= r && r <= Last && (r < 0x4DC0 || r > 0x4DFF) }

// In reports whether s holds a Chinese character.
func In(s string) bool { return strings.ContainsFunc(s, Is) }

// IsCharacter is false for the constants.
func (s Symbol) IsCharacter() bool { return s >= First }

// Characters is the table of a pack's characters.txt. It is read-only once it is read.
type Characters struct {
	byCode    [Last - First + 1]character
	syllables map[string]*Syllable
}

type character struct {
	// simplified is 0 unless the character is only traditional.
	simplified Symbol
	// traditional holds the forms of a simplified character, the usual one first.
	traditional string
	readings    []Pronunciation
	// shapes holds the common characters that look like it, from the least alike to the most.
	shapes                 [ShapeGrades]string
	japanese, onlyJapanese bool
}

// ShapeGrades is the number of degrees to which characters look alike.
const ShapeGrades = 3

// of returns an empty entry for what is no character.
func (c *Characters) of(s Symbol) *character {
	if s < First || s > Last {
		return &none
	}
	return &c.byCode[s-First]
}

var none character

// Add reads the fields of one line of characters.txt.
func (c *Characters) Add(fields []string) error {
	if r, size := utf8.DecodeRuneInString(fields[0]); Is(r) && size == len(fields[0]) && len(fields) > 1 {
		entry := c.of(Symbol(r))
		copy(entry.shapes[:], fields[2:])
		slices.Reverse(entry.shapes[:])
		return c.addReadings(entry, fields[1])
	}
	for _, field := range fields[1:] {
		r, size := utf8.DecodeRuneInString(field)
		to, _ := utf8.DecodeRuneInString(field[size:])
		if !Is(r) {
			return fmt.Errorf("%q does not start with a Chinese character", field)
		}
		switch entry := c.of(Symbol(r)); {
		case fields[0] == "simplified" && Is(to):
			entry.simplified = Symbol(to)
		case fields[0] == "traditional" && Is(to):
			entry.traditional = field[size:]
		case fields[0] == "japanese" || fields[0] == "only-japanese":
			entry.japanese, entry.onlyJapanese = true, fields[0] == "only-japanese"
		default:
			return fmt.Errorf("want a character and its readings, or simplified, traditional, japanese or only-japanese "+
				"with characters, not %q", fields[0]+" "+field)
		}
	}
	return nil
}

// Symbol returns that of a Chinese character in either script.
func (c *Characters) Symbol(r rune) Symbol {
	if simplified := c.of(Symbol(r)).simplified; simplified != 0 {
		return simplified
	}
	return Symbol(r)
}

// Simplify is a mapping that leaves all but traditional characters as they are.
func (c *Characters) Simplify(r rune) rune {
	if !Is(r) {
		return r
	}
	return rune(c.Symbol(r))
}

// Simplified returns a text in simplified characters. Nil Characters leave it as it is.
func (c *Characters) Simplified(text string) string {
	if c == nil {
		return text
	}
	return strings.Map(c.Simplify, text)
}

// Traditional returns the usual traditional form of a character.
func (c *Characters) Traditional(s Symbol) rune {
	if r, size := utf8.DecodeRuneInString(c.of(s).traditional); size > 0 {
		return r
	}
	return rune(s)
}

// Script counts the characters of a text that only one script has.
type Script struct {
	Simplified, Traditional int
	// Japanese text has kana or a kanji of its own, or it mixes the scripts as only Japanese does.
	Japanese bool
}

// Script tells how a text is written.
func (c *Characters) Script(text string) (s Script) {
	allKanji := true
	for _, r := range text {
		if !Is(r) {
			s.Japanese = s.Japanese || 'ぁ' <= r && r <= 'ヺ' || 'ｦ' <= r && r <= 'ﾝ'
			continue
		}
		entry := c.of(Symbol(r))
		s.Japanese, allKanji = s.Japanese || entry.onlyJapanese, allKanji && entry.japanese
		if entry.simplified != 0 {
			s.Traditional++
		} else if entry.traditional != "" && !strings.ContainsRune(entry.traditional, r) {
			s.Simplified++
		}
	}
	s.Japanese = s.Japanese || allKanji && s.Simplified > 0 && s.Traditional > 0
	return s
}

// Shapes returns the common characters that look like s to a grade from 1 to ShapeGrades.
func (c *Characters) Shapes(s Symbol, grade int) string { return c.of(s).shapes[grade-1] }

// Shape returns the grade to which two characters look alike, or 0.
func (c *Characters) Shape(a, b Symbol) int {
	for grade := ShapeGrades; grade > 0; grade-- {
		if strings.ContainsRune(c.Shapes(a, grade), rune(b)) || strings.ContainsRune(c.Shapes(b, grade), rune(a)) {
			return grade
		}
	}
	return 0
}

// HasForms reports whether traditional text may write a character otherwise.
func (c *Characters) HasForms(s Symbol) bool { return c.of(s).traditional != "" }
