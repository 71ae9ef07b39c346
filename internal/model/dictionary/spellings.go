package dictionary

import (
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/table"
)

// Spellings holds how the sources write the words that their codes do not spell in full: œuvre, or café in English.
type Spellings struct{ lists table.Lists[byte] }

// NewSpellings lays out the text of each word's codes.
func NewSpellings(texts map[string]string) Spellings {
	if len(texts) == 0 {
		return Spellings{}
	}
	lists := make(map[uint64][]byte, len(texts))
	for codes, text := range texts {
		lists[table.Hash([]byte(codes))] = []byte(text)
	}
	return Spellings{table.NewLists(lists)}
}

// Spell returns the text of some words, each as the sources write it.
func (d *Dictionary) Spell(codes []byte) string {
	letters := d.Pack.Alphabet
	if len(d.Spellings.lists.Items) == 0 {
		return letters.Decode(codes)
	}
	var text strings.Builder
	for len(codes) > 0 {
		word := codes[:max(d.WordLength(codes), 1)]
		if spelling := d.Spellings.lists.Get(table.Hash(word)); len(spelling) > 0 && d.Lexicon.ID(word) != lexicon.Unknown {
			text.Write(spelling)
		} else if len(word) == len(codes) && text.Len() == 0 {
			return letters.Decode(word)
		} else {
			text.WriteString(letters.Decode(word))
		}
		codes = codes[len(word):]
	}
	return text.String()
}

// WordLength returns the length of the word that codes start with, which is 0 at a space or a sign.
func (d *Dictionary) WordLength(codes []byte) int {
	for i, code := range codes {
		inWord := alphabet.IsLetter(code) || alphabet.IsDigit(code) || code == alphabet.Foreign
		if code == '\'' {
			parts := d.Pack.SuffixApostrophe || d.Pack.Elides(codes[:i])
			inWord = !parts && i > 0
		}
		if !inWord {
			return i
		}
	}
	return len(codes)
}
