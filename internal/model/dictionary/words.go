package dictionary

import (
	"bytes"
	"math"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
)

// IsNumber reports whether a token belongs to the class of numbers. A token with a digit does,
// unless it could be a word with a number stuck to it or a slip in it: `xbox360`, `18voult`, `w0od`.
func IsNumber(token []byte) bool {
	digits, runs := 0, 0
	for i, code := range token {
		if alphabet.IsDigit(code) {
			digits++
			if i == 0 || !alphabet.IsDigit(token[i-1]) {
				runs++
			}
		}
	}
	if digits == 0 {
		return false
	}
	if alphabet.IsDigit(token[0]) || alphabet.IsDigit(token[len(token)-1]) {
		return runs > 1 || len(token)-digits < 4
	}
	return digits > 1 || len(token) < 4
}

// ID returns the id of a token: Number for a number, and Unknown unless it is a public word that some source holds.
func (d *Dictionary) ID(token []byte) uint32 {
	if IsNumber(token) {
		return lexicon.Number
	}
	return d.ifSeen(d.Lexicon.ID(token))
}

// TypedID is ID for a word of the query. It also knows the private words, which no generator may find.
func (d *Dictionary) TypedID(token []byte) uint32 {
	if id := d.ID(token); id != lexicon.Unknown {
		return id
	}
	return d.ifSeen(d.Lexicon.PrivateID(token))
}

func (d *Dictionary) ifSeen(id uint32) uint32 {
	if d.LM.Words[id].Seen() || d.LM.Words[id].Flags != 0 {
		return id
	}
	return lexicon.Unknown
}

// leastPrior keeps products of probabilities within float32.
const leastPrior = 1e-28

// stuckShare is how probable a word is with a number stuck before it, against the word alone.
const stuckShare = 1e-4

// loanShare is about the share of a text's words that are loanwords which its sources lack.
const loanShare = 0.002

// LoanPrior returns a word's probability in the lending language, or 0.
func (d *Dictionary) LoanPrior(word []byte) float32 {
	if len(d.Loanwords) == 0 {
		return 0
	}
	packed, _ := d.Loanwords.Get(table.Hash(word))
	return lm.UnpackProbability(uint8(packed))
}

// Term returns the term of a token whose id is known. What no clean count covers is judged by its spelling.
func (d *Dictionary) Term(id uint32, token []byte) lm.Term {
	if prior := d.LM.Words[id].Prior(); prior > 0 {
		return lm.Term{ID: id, Prior: prior}
	}
	if word := bytes.TrimLeft(token, "0123456789"); len(word) < len(token) && len(word) > 0 {
		return lm.Term{ID: id, Prior: max(stuckShare*d.Term(d.ID(word), word).Prior, leastPrior)}
	}
	// Only its share of the prior reaches a word that no bigram model holds. What a dictionary or its parts say of a
	// word is no guess, and is made up for that.
	derived := max(d.formPrior(token), d.CompoundPrior(token), loanShare*d.LoanPrior(token)) / lm.PriorShare
	return lm.Term{ID: id, Prior: max(d.LM.UnknownShare()*float32(d.Chars.Novel(token)), derived, leastPrior)}
}

// CorrectionOf returns the word that a noise word is a typo of, or Unknown.
func (d *Dictionary) CorrectionOf(noise uint32) uint32 {
	if id, _ := d.LogTypos.Get(table.Mix(uint64(noise))); id < uint64(len(d.LM.Words)) {
		return uint32(id)
	}
	return lexicon.Unknown
}

// Classes are the keys under which a word is filed in the associations.
type Classes struct{ Stem, Ending uint64 }

// functionWordLength is the longest word that is its own ending: such words govern the endings around them.
const functionWordLength = 3

// Classes returns the classes of a token. An empty token is the boundary of a text.
func (d *Dictionary) Classes(token []byte) Classes {
	if IsNumber(token) {
		token = []byte{'0'}
	}
	if len(token) <= functionWordLength {
		whole := table.Hash(token)
		return Classes{whole, whole}
	}
	stem := d.Pack.Stem(token)
	return Classes{table.Hash(token[:stem]), table.Mix(table.Hash(token[max(stem, len(token)-3):]))}
}

// GovernorOffsets are the places, relative to a word, of the words that may decide its ending.
var GovernorOffsets = [...]int{-3, -2, -1, 1}

// Governors returns the keys under which a word at an offset is filed as deciding an ending: by its stem, as a
// preposition or a verb does, and by its own ending, as an adjective does.
func (c Classes) Governors(offset int) [2]uint64 {
	return [2]uint64{table.Pair(c.Stem, uint64(offset)), table.Pair(c.Ending, uint64(offset+8))}
}

// ShortestCompany is the shortest word that says something of the words around it.
const ShortestCompany = 3

// CompanyKeys orders two stems, since company has no direction.
func CompanyKeys(a, b uint64) (first, second uint64) { return min(a, b), max(a, b) }

// Log odds of a hyphen are stored in tenths, above an offset that keeps them positive.
const hyphenOffset, hyphenScale = 200, 10

// HyphenEntry returns the key and value under which Hyphens files a pair of words.
func HyphenEntry(first, second uint32, hyphenated, spaced float64) (key, value uint64) {
	odds := math.Log((hyphenated + 0.5) / (spaced + 0.5))
	return table.Mix(lm.PairKey(first, second)), uint64(max(hyphenOffset+hyphenScale*odds, 0))
}

// HyphenOdds returns the log odds of a hyphen against a space between two words, and whether a hyphen was ever seen.
func (d *Dictionary) HyphenOdds(first, second uint32) (float32, bool) {
	value, ok := d.Hyphens.Get(table.Mix(lm.PairKey(first, second)))
	if !ok {
		return 0, false
	}
	return (float32(value) - hyphenOffset) / hyphenScale, true
}

// RegionalKey returns the key under which Regional files two words, in either order.
func RegionalKey(a, b uint32) uint64 { return table.Mix(lm.PairKey(min(a, b), max(a, b))) }

// Elides reports whether two words are written with an apostrophe between them: they mostly were, or they were never
// seen together and the language ties such words.
func (d *Dictionary) Elides(first, second uint32) bool {
	if _, ok := d.Elided.Get(table.Mix(lm.PairKey(first, second))); ok {
		return true
	}
	if min(first, second) < lexicon.FirstWord || d.LM.Pair(first, second) != 0 {
		return false
	}
	if _, ending := d.Elided.Get(table.Mix(lm.PairKey(lexicon.Unknown, second))); ending {
		return true
	}
	next := d.Lexicon.Word(second)
	return len(next) > 0 && d.Pack.Elides(d.Lexicon.Word(first)) && d.Pack.IsVowel(next[0])
}
