package han

import (
	"fmt"
	"strings"

	"github.com/spellrank/spellrank/internal/model/table"
)

// LongestSyllable is in letters: zhuang.
const LongestSyllable = 6

// Syllable is pinyin without its tone, with v for ü.
type Syllable struct {
	Letters string
	// Key is its own, and Near is shared by the syllables that many speakers do not tell apart.
	Key, Near uint64
}

// Pronunciation is one reading of a character.
type Pronunciation struct {
	*Syllable
	Tone byte
}

// merged spells the sounds alike that input methods call fuzzy pinyin.
var merged = strings.NewReplacer("^zh", "z", "^ch", "c", "^sh", "s", "^n", "l", "^r", "l", "^", "", "ng", "n", "v", "u")

func (c *Characters) addReadings(entry *character, readings string) error {
	if c.syllables == nil {
		c.syllables = map[string]*Syllable{}
	}
	for reading := range strings.SplitSeq(readings, ",") {
		letters := strings.TrimRight(reading, "12345")
		if letters == "" || len(letters) > LongestSyllable || len(reading) != len(letters)+1 {
			return fmt.Errorf("want pinyin and the number of its tone, such as zhong1, not %q", reading)
		}
		if c.syllables[letters] == nil {
			c.syllables[letters] = &Syllable{letters, table.Hash([]byte(letters)),
				table.Hash([]byte(merged.Replace("^" + letters)))}
		}
		entry.readings = append(entry.readings, Pronunciation{c.syllables[letters], reading[len(letters)]})
	}
	return nil
}

// Readings returns those of a character, the usual one first.
func (c *Characters) Readings(s Symbol) []Pronunciation { return c.of(s).readings }

// Syllable returns the one that some letters spell, or nil.
func (c *Characters) Syllable(letters []byte) *Syllable { return c.syllables[string(letters)] }

// Sound is how alike two characters sound.
type Sound uint8

// The degrees of Sound.
const (
	Unlike       Sound = iota
	OneLetterOff       // as by a slip of the finger
	NearSound
	OtherReading // the same syllable, in a rarer reading of either
	SameSyllable
)

// Compare returns how alike two syllables are.
func (s *Syllable) Compare(other *Syllable) Sound {
	a, b := s.Letters, other.Letters
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch {
	case s == other:
		return SameSyllable
	case s.Near == other.Near:
		return NearSound
	case len(a) > 0 && a[1:] == b, len(b) > 0 && a == b[1:], len(a) > 0 && len(b) > 0 && a[1:] == b[1:]:
		return OneLetterOff
	}
	return Unlike
}

// Sound returns how alike two characters sound, and whether they then have one tone.
func (c *Characters) Sound(a, b Symbol) (best Sound, sameTone bool) {
	for i, one := range c.Readings(a) {
		for k, other := range c.Readings(b) {
			sound := one.Compare(other.Syllable)
			if i+k > 0 && sound != Unlike {
				sound--
			}
			if sound > best {
				best, sameTone = sound, one.Tone == other.Tone
			}
		}
	}
	return best, sameTone
}

// SoundKey returns a key that runs of near sounds share, or 0 if a symbol has no reading.
func (c *Characters) SoundKey(run []Symbol) (key uint64) {
	for _, s := range run {
		readings := c.Readings(s)
		if len(readings) == 0 {
			return 0
		}
		key = table.Pair(key, readings[0].Near)
	}
	return key
}
