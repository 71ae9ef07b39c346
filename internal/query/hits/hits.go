// Package hits counts the items of a catalog that hold all the words of a text.
package hits

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/text"
)

// AppendTerm appends what a word is filed under: its singular, without a possessive or apostrophes.
// A number or a part number is filed as it is.
func AppendTerm(dst []byte, pack *lang.Pack, word []byte) []byte {
	if pack.Han != nil && len(word) > 0 && word[0] == alphabet.Foreign {
		return append(dst, pack.Han.Simplified(string(word))...)
	}
	if slices.ContainsFunc(word, alphabet.IsDigit) || bytes.IndexByte(word, alphabet.Foreign) >= 0 {
		return append(dst, word...)
	}
	if bytes.IndexByte(word, '\'') < 0 {
		return pack.AppendSingular(dst, word)
	}
	if len(word) > len(pack.Possessive) {
		word = bytes.TrimSuffix(word, pack.Possessive)
	}
	var room [text.MaxTokenLength]byte
	return pack.AppendSingular(dst, slices.DeleteFunc(append(room[:0], word...), isApostrophe))
}

func isApostrophe(code byte) bool { return code == '\'' }

// Spelling returns the word of a token of s: its codes, or where the alphabet lacks a letter, its text after a mark.
func Spelling(s string, token *text.Token) []byte {
	if token.Foreign {
		return append([]byte{alphabet.Foreign}, text.Fold(s[token.Start:token.End])...)
	}
	return token.Codes
}

// IsSought reports whether the token of s at an index is a word to find. Operators, and what they exclude, are not.
func IsSought(s string, tokens []text.Token, index int) bool {
	token := &tokens[index]
	return (len(tokens) == 1 || !text.IsOperatorWord(s[token.Start:token.End])) &&
		(!text.MayHaveOperator(s[:token.Start]) || text.OperatorOf(s, token.Start) != text.Excluded)
}

// Counter counts hits. It holds scratch memory, so each goroutine needs its own. The zero Counter is ready for use.
type Counter struct {
	postings.Counter
	tokenizer text.Tokenizer
	term      []byte
	lists     []postings.List
	// union holds the items of the last unfinished word, which the candidates of one query mostly share.
	union       postings.Union
	unionPrefix []byte
	unionOf     *dictionary.Dictionary
}

// List returns the items that hold a word, given in codes.
func (c *Counter) List(d *dictionary.Dictionary, word []byte) postings.List {
	c.term = AppendTerm(c.term[:0], d.Pack, word)
	return d.Postings.Find(c.term)
}

// Text returns how many items hold all the words of s, or limit if that is less. A text without words has none.
// With partial, any word that starts like the last one stands for it.
func (c *Counter) Text(d *dictionary.Dictionary, s string, partial bool, limit int) int {
	c.tokenizer.Pack, c.lists = d.Pack, c.lists[:0]
	tokens := c.tokenizer.Split(s)
	var within *postings.Union
	for i := range tokens {
		token := &tokens[i]
		if !IsSought(s, tokens, i) {
			continue
		}
		word := Spelling(s, token)
		if partial && token.End == len(s) {
			within = c.startingWith(d, word)
			break
		}
		list := c.List(d, word)
		if len(list) == 0 {
			return 0
		}
		if !slices.ContainsFunc(c.lists, func(other postings.List) bool { return &other[0] == &list[0] }) {
			c.lists = append(c.lists, list)
		}
	}
	return c.CountWithin(&d.Postings, c.lists, within, limit)
}

func (c *Counter) startingWith(d *dictionary.Dictionary, prefix []byte) *postings.Union {
	if c.unionOf != d || !bytes.Equal(c.unionPrefix, prefix) {
		c.unionOf, c.unionPrefix = d, append(c.unionPrefix[:0], prefix...)
		c.union.Reset(&d.Postings)
		c.union.AddPrefix(&d.Postings, prefix)
		c.union.Add(&d.Postings, c.List(d, prefix))
	}
	return &c.union
}
