package lang

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
)

// phonetics holds a phonetic key for each script: that of the first language that is written in it.
type phonetics struct {
	// Latin words get Double Metaphone if latinSounds is nil.
	latinSounds, otherSounds *soundRules
	hasLatin                 bool
	soundex                  [256]byte
}

// soundexBreak marks a vowel: it has no digit, but lets the digit before it come again.
const soundexBreak = '-'

// newPhonetics knows American Soundex, in which h and w neither count nor part two consonants.
func newPhonetics(letters *alphabet.Alphabet) (p phonetics) {
	digits := map[byte]string{
		soundexBreak: "aeiouyæ", '1': "bfpv", '2': "cgjkqsxzß", '3': "dt", '4': "l", '5': "mn", '6': "r",
	}
	for code := range p.soundex {
		for digit, members := range digits {
			if strings.ContainsRune(members, letters.Rune(letters.Plain(byte(code)))) {
				p.soundex[code] = digit
			}
		}
	}
	return p
}

func (p *Pack) readSounds(source *Source, latin bool) error {
	rules, stated := newSoundRules(p.Alphabet), false
	classes := func(table *[256]byte, symbol byte, members []string) error {
		codes, err := p.encode(strings.Join(members, ""))
		for _, code := range codes {
			table[code] = symbol
		}
		return err
	}
	setters := map[string]setter{
		"algorithm": func(values []string) error {
			if !latin || !slices.Equal(values, []string{"double-metaphone"}) {
				return errors.New("the only algorithm is double-metaphone, for Latin letters")
			}
			return nil
		},
		"sound": func(values []string) error {
			symbol, err := soundSymbol(values[0])
			stated = true
			for _, code := range p.Alphabet.Encode(strings.Join(values[1:], "")) {
				rules.reads[code] = code
			}
			return errors.Join(err, classes(&rules.sounds, symbol, values[1:]))
		},
		"sounds": func(values []string) error {
			codes, err := p.encode(strings.Join(values, ""))
			for _, code := range codes {
				rules.sounds[code], rules.reads[code], stated = code, code, true
			}
			return err
		},
		"soundex": func(values []string) error { return classes(&p.soundex, values[0][0], values[1:]) },
	}
	err := source.eachLine(SoundsFile, func(fields []string) error {
		if strings.Contains(strings.Join(fields, ""), ">") {
			return p.addSoundRule(rules, fields)
		}
		return set(setters, fields)
	})
	switch {
	case latin && !p.hasLatin && stated:
		p.latinSounds = rules
	case !latin && p.otherSounds == nil:
		p.otherSounds = rules
	}
	p.hasLatin = p.hasLatin || latin
	return err
}

// soundSymbol reads the name of a sound: a number, or one ASCII letter.
func soundSymbol(name string) (byte, error) {
	if number, err := strconv.ParseUint(name, 10, 8); err == nil && number > 0 {
		return byte(number), nil
	}
	if len(name) != 1 || !alphabet.IsLetter(name[0]) {
		return 0, fmt.Errorf("a sound is named by a number from 1 to 255 or by one ASCII letter, not by %q", name)
	}
	return name[0], nil
}

// PhoneticKey appends to dst a key that words of like sound share. The key is bytes to compare, not
// text. It is never cut short, and it is empty for a word with no sounded letter.
// The script of the first letter picks the rules, so that a foreign name has a key too.
func (p *Pack) PhoneticKey(dst, word []byte) []byte {
	first := firstLetter(word)
	switch {
	case first == len(word):
		return dst
	case p.Alphabet.IsNonLatin(word[first]) && p.otherSounds != nil:
		return p.otherSounds.appendKey(dst, word)
	case p.latinSounds != nil:
		return p.latinSounds.appendKey(dst, word)
	}
	// Double Metaphone knows no accents but those of Latin-1.
	var buffer [64]byte
	if len(word) <= len(buffer) && slices.ContainsFunc(word, alphabet.IsOwn) {
		plain := append(buffer[:0], word...)
		for i, code := range plain {
			if alphabet.IsOwn(code) {
				plain[i] = p.Alphabet.Plain(code)
			}
		}
		return appendMetaphone(dst, plain)
	}
	return appendMetaphone(dst, word)
}

// firstLetter returns the index of the first letter, or len(word).
func firstLetter(word []byte) int {
	i := 0
	for i < len(word) && !alphabet.IsLetter(word[i]) {
		i++
	}
	return i
}

// Soundex returns the American Soundex code of word, such as R163. A word in another script gets the code of
// its first letter and the digits that its pack gives. A word with no letter gets four zero bytes.
func (p *Pack) Soundex(word []byte) [4]byte {
	word = word[firstLetter(word):]
	if len(word) == 0 {
		return [4]byte{}
	}
	code := [4]byte{p.Alphabet.Plain(word[0]), '0', '0', '0'}
	if 'a' <= code[0] && code[0] <= 'z' {
		code[0] -= 'a' - 'A'
	}
	last := p.soundex[word[0]]
	for i, n := 1, 1; i < len(word) && n < len(code); i++ {
		digit := p.soundex[word[i]]
		if digit == 0 || digit == last {
			continue
		}
		last = digit
		if digit != soundexBreak {
			code[n] = digit
			n++
		}
	}
	return code
}
