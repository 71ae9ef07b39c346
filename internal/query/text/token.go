// Package text cuts a query into tokens that remember where they stood, marks what is not a typo,
// and turns corrections into edits that leave every other byte alone.
//
// Everything here accepts any bytes, valid UTF-8 or not.
package text

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lang"
)

// MaxTokenLength is the longest token, in characters, that may be corrected. Longer ones are Protected.
const MaxTokenLength = 64

// Token is a run of letters, digits and combining marks, with any apostrophes between its letters.
type Token struct {
	// Start (inclusive) and End (exclusive) are byte offsets in the text.
	Start, End int
	// Codes holds the codes of its letters. It is a slice of the Tokenizer's buffer.
	Codes []byte
	// Gap is what stands between the previous token and this one.
	Gap Gap
	// Protected tokens must stay byte for byte.
	Protected bool
	// Unfinished marks a last word that is still being typed. It is also Protected.
	Unfinished bool
	// Quoted tokens are Protected by the phrase or the brackets around them, whatever their own shape.
	Quoted bool
	// Foreign tokens hold a character outside the alphabet. They are also Protected, unless they are Han: one Chinese
	// character, under a pack that knows those.
	Foreign, Han        bool
	HasDigit, HasLetter bool
	// Reading says what normalising did to get the Codes.
	Reading alphabet.Reading
	// Chunk is the index of the whitespace-delimited chunk that holds the token.
	Chunk int
}

// Gap is the kind of text between two tokens.
type Gap uint8

// The kinds of gap.
const (
	GapStart      Gap = iota // before the first token
	GapSpace                 // exactly one U+0020
	GapHyphen                // exactly one '-'
	GapSign                  // exactly one other ASCII sign
	GapSentence              // holds . ! ? or … followed by whitespace
	GapOther                 // anything else, also the empty gap between two scripts
	GapApostrophe            // one that the language writes between two words, or before an ending
)

// Tokenizer splits texts, in linear time and with no allocation once its buffers have grown.
// It is not safe for concurrent use.
type Tokenizer struct {
	// Pack gives the codes. Without one, they are those of alphabet.Basic, which does where only the tokens' places
	// matter.
	Pack *lang.Pack

	letters *alphabet.Alphabet
	tokens  []Token
	codes   []byte
}

// Split returns the tokens of s. Only foreign and over-long ones are Protected.
// The result is valid until the next call.
func (t *Tokenizer) Split(s string) []Token {
	t.tokens = t.tokens[:0]
	t.codes = slices.Grow(t.codes[:0], len(s))
	t.letters = alphabet.Basic
	if t.Pack != nil {
		t.letters = t.Pack.Alphabet
	}
	chunk, inChunk, gapStart := -1, false, 0
	for at := 0; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		class := t.classify(r)
		if class != classSpace && !inChunk {
			chunk++
		}
		inChunk = class != classSpace
		if class <= classSign || class == classMark && decoratesEmoji(r) {
			at += size
			continue
		}
		token := Token{Start: at, Chunk: chunk}
		if len(t.tokens) > 0 {
			token.Gap = gapOf(s[gapStart:at])
			if gap := s[gapStart:at]; (gap == "'" || gap == "’") &&
				t.endsAtApostrophe(s[t.tokens[len(t.tokens)-1].Start:gapStart]) {
				token.Gap = GapApostrophe
			}
		}
		if class == classHan {
			scanHan(s, &token)
		} else {
			t.scan(s, &token, class == classOtherScript)
		}
		t.tokens = append(t.tokens, token)
		at, gapStart = token.End, token.End
	}
	return t.tokens
}

// scan reads the token that begins at token.Start.
func (t *Tokenizer) scan(s string, token *Token, otherScript bool) {
	at, afterLetter := token.Start, false
	for at < len(s) {
		r, size := utf8.DecodeRuneInString(s[at:])
		class := t.classify(r)
		if class <= classSign {
			size = t.tie(s[token.Start:at], s[at:], otherScript)
			if !afterLetter || size == 0 {
				break
			}
		} else if class == classHan || class != classMark && otherScript != (class == classOtherScript) {
			break
		}
		token.HasDigit = token.HasDigit || class == classDigit
		token.HasLetter = token.HasLetter || class == classLetter || class == classOtherScript
		afterLetter = class >= classLetter
		at += size
	}
	first := len(t.codes)
	t.codes, token.Reading = t.letters.Read(t.codes, s[token.Start:at])
	if len(t.codes) == first { // nothing but marks
		t.codes = append(t.codes, alphabet.Foreign)
	}
	token.End, token.Codes = at, t.codes[first:len(t.codes):len(t.codes)]
	token.Foreign = slices.Contains(token.Codes, alphabet.Foreign)
	token.Protected = token.Foreign || len(token.Codes) > MaxTokenLength
}

// tie returns the length of the signs at the start of rest that stand inside a word: an apostrophe, or invisible
// characters such as a soft hyphen. It is 0 where the word ends.
func (t *Tokenizer) tie(word, rest string, otherScript bool) int {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case isApostrophe(r) && !t.endsAtApostrophe(word):
	case r >= utf8.RuneSelf:
		size = len(rest) - len(strings.TrimLeftFunc(rest, isInvisibleRune))
	default:
		return 0
	}
	if t.classify(firstRune(rest[size:])) != letterClass(otherScript) {
		return 0
	}
	return size
}

// endsAtApostrophe reports whether an apostrophe after word leads to another word, as in l'eau, or to an ending.
func (t *Tokenizer) endsAtApostrophe(word string) bool {
	if t.Pack == nil || len(word) > MaxTokenLength {
		return false
	}
	first := len(t.codes)
	t.codes = t.letters.Append(t.codes, word)
	elided := t.Pack.Elides(t.codes[first:])
	t.codes = t.codes[:first]
	return elided || t.Pack.SuffixApostrophe
}

func isInvisibleRune(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) }

// unspaced are the scripts that are written without spaces between words.
var unspaced = []*unicode.RangeTable{
	unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Bopomofo, unicode.Thai, unicode.Lao, unicode.Khmer,
	unicode.Myanmar, unicode.Tibetan, unicode.Yi,
}

// IsUnspaced reports whether r is of a script that is written without spaces.
func IsUnspaced(r rune) bool { return unicode.In(r, unspaced...) }

// classify lets the letters of a word be of any script that has spaces, since a look-alike may be. Hangul stays
// apart, since it follows Latin names with no space.
func (t *Tokenizer) classify(r rune) class {
	class := classify(r)
	switch {
	case class != classOtherScript:
	case t.Pack != nil && t.Pack.Han != nil && han.Is(r):
		return classHan
	case !IsUnspaced(r) && !unicode.Is(unicode.Hangul, r):
		return classLetter
	}
	return class
}

func gapOf(gap string) Gap {
	if len(gap) == 1 {
		switch c := gap[0]; {
		case c == ' ':
			return GapSpace
		case c == '-':
			return GapHyphen
		case ' ' < c && c <= '~':
			return GapSign
		}
	}
	afterStop := false
	for _, r := range gap {
		if afterStop && unicode.IsSpace(r) {
			return GapSentence
		}
		afterStop = r == '.' || r == '!' || r == '?' || r == '…'
	}
	return GapOther
}

// class is the part that a character plays in a token. Those up to classSign separate tokens.
type class uint8

const (
	classSpace class = iota
	classSign
	classDigit
	classLetter      // Latin or Cyrillic, in the alphabet or not
	classOtherScript // a letter that never shares a token with the two above
	classMark        // continues a token of any script
	classHan         // a token by itself
)

func classify(r rune) class {
	switch {
	case 'a' <= r|0x20 && r|0x20 <= 'z', 'А' <= r && r <= 'я':
		return classLetter
	case '0' <= r && r <= '9':
		return classDigit
	case unicode.IsSpace(r):
		return classSpace
	case r < utf8.RuneSelf:
		return classSign
	}
	return classifyRare(r)
}

func classifyRare(r rune) class {
	switch {
	case han.Is(r): // not rare in Chinese
		return classOtherScript
	case unicode.IsNumber(r):
		return classDigit
	case unicode.IsMark(r):
		return classMark
	case !unicode.IsLetter(r):
		return classSign
	case unicode.Is(unicode.Latin, r), unicode.Is(unicode.Cyrillic, r):
		return classLetter
	case unicode.Is(unicode.Common, r): // µ, ʼ and ー belong to the word around them
		return classMark
	}
	return classOtherScript
}

func letterClass(otherScript bool) class {
	if otherScript {
		return classOtherScript
	}
	return classLetter
}

// decoratesEmoji reports whether the mark r belongs to the picture before it, not to a word after it.
func decoratesEmoji(r rune) bool {
	const keycap = '\u20E3'
	return r == keycap || unicode.Is(unicode.Variation_Selector, r)
}

func isApostrophe(r rune) bool { return r == '\'' || r == '’' }

// firstRune and lastRune read the edge of a text as a space.
func firstRune(s string) rune {
	if s == "" {
		return ' '
	}
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func lastRune(s string) rune {
	if s == "" {
		return ' '
	}
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

// gapBefore returns the text between tokens i-1 and i. With i == len(tokens), it is the text after the last.
func gapBefore(s string, tokens []Token, i int) string {
	start, end := 0, len(s)
	if i > 0 {
		start = tokens[i-1].End
	}
	if i < len(tokens) {
		end = tokens[i].Start
	}
	return s[start:end]
}
