package lang

import (
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
)

// This file and metaphone_rules.go make the primary code of Lawrence Philips's Double Metaphone: capital
// consonants, with 0 for "th", X for "sh" and A for a vowel that starts the word.

// sound is how some letters are read.
type sound struct {
	code    string
	letters int
}

func one(code string, letters int) sound { return sound{code, letters} }

func silent(letters int) sound { return sound{letters: letters} }

// cursor is a place in a word. The offsets that its methods take count from that place.
type cursor struct {
	word []byte
	at   int
}

var (
	metaphoneVowel = func() (vowel [256]bool) {
		for code := range vowel {
			vowel[code] = strings.IndexByte("aeiouy", alphabet.FixedPlain(byte(code))) >= 0 || code == 'æ'
		}
		return vowel
	}()
	// plainConsonant gives the code of each letter that is always read alike, single or double.
	plainConsonant = [256]string{'b': "P", 'f': "F", 'k': "K", 'l': "L", 'n': "N", 'q': "K", 'v': "F", 'ç': "S",
		'ñ': "N", 'ß': "S"}
)

func appendMetaphone(dst, word []byte) []byte {
	c := cursor{word: word}
	if c.among(1, "nrs") && c.has(0, "gn", "kn", "pn", "wr", "ps") {
		c.at++
	}
	for c.at < len(word) {
		s := c.read()
		for i := range len(s.code) { // for one or two bytes, faster than a copy
			dst = append(dst, s.code[i])
		}
		c.at += s.letters
	}
	return dst
}

func (c *cursor) read() sound {
	letter := c.word[c.at]
	switch {
	case metaphoneVowel[letter] && c.at == 0:
		return one("A", 1)
	case metaphoneVowel[letter]:
		return silent(1)
	case plainConsonant[letter] != "":
		return one(plainConsonant[letter], c.with(letter))
	}
	switch letter {
	case 'c':
		return c.readC()
	case 'd':
		return c.readD()
	case 'g':
		return c.readG()
	case 'h':
		return c.readH()
	case 'j':
		return c.readJ()
	case 'm':
		return c.readM()
	case 'p':
		return c.readP()
	case 'r':
		return c.readR()
	case 's':
		return c.readS()
	case 't':
		return c.readT()
	case 'w':
		return c.readW()
	case 'x':
		return c.readX()
	case 'z':
		return c.readZ()
	}
	return silent(1)
}

// letter returns the letter at offset without its accent, or 0 outside the word.
func (c *cursor) letter(offset int) byte {
	if i := c.at + offset; uint(i) < uint(len(c.word)) {
		return unaccented[c.word[i]]
	}
	return 0
}

// unaccented is alphabet.FixedPlain as a table, except that ç is no c.
var unaccented = func() (table [256]byte) {
	for code := range table {
		table[code] = alphabet.FixedPlain(byte(code))
	}
	table['ç'] = 'ç'
	return table
}()

// has reports whether one of the spellings starts at offset.
func (c *cursor) has(offset int, spellings ...string) bool {
	for _, s := range spellings {
		n := 0
		for n < len(s) && c.letter(offset+n) == s[n] {
			n++
		}
		if n == len(s) {
			return true
		}
	}
	return false
}

// among reports whether the letter at offset is in set.
func (c *cursor) among(offset int, set string) bool {
	letter := c.letter(offset)
	for i := range len(set) {
		if set[i] == letter {
			return true
		}
	}
	return false
}

// with returns how many letters a sound takes: 2 if one of next follows, else 1.
func (c *cursor) with(next ...byte) int {
	for _, letter := range next {
		if c.letter(1) == letter {
			return 2
		}
	}
	return 1
}

func (c *cursor) vowel(offset int) bool { return metaphoneVowel[c.letter(offset)] }

func (c *cursor) last(offset int) bool { return c.at+offset == len(c.word)-1 }

func (c *cursor) starts(spellings ...string) bool { return c.has(-c.at, spellings...) }

func (c *cursor) germanic() bool { return c.starts("van ", "von ", "sch") }

// slavoGermanic reports whether the word holds w, k or cz.
func (c *cursor) slavoGermanic() bool {
	for i, letter := range c.word {
		if letter == 'w' || letter == 'k' || letter == 'z' && i > 0 && c.word[i-1] == 'c' {
			return true
		}
	}
	return false
}
