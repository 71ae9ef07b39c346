// Package wordforms knows every form of a spelling dictionary: its entries with their affixes, and their compounds.
//
// Words are in lower case, one byte a letter. The arrays are compiled by package hunspell and work straight from a
// mapped model file. No search allocates, and each does a bounded amount of work whatever the arrays hold.
package wordforms

import (
	"bytes"
	"math/bits"
)

// MaxLength is the most letters in a word. It lets a set of positions fit one machine word.
const MaxLength = 62

// Kind tells how a dictionary knows a word.
type Kind uint8

// The kinds of a Form.
const (
	Unknown  Kind = iota
	Simple        // an entry, with or without affixes
	Compound      // valid only as several parts joined
)

// Form is what the dictionary says of a word.
type Form struct {
	Kind        Kind
	Capitalised bool // it is never written all in lower case: a name, or a German noun
	NoSuggest   bool // it is right, but should not be offered
	// Seams has bit i set if a part of a compound starts at letter i of the converted word, other than the first part.
	Seams uint64
}

// Parts returns 1 for a simple form, and for a compound the fewest parts that make it up.
func (f Form) Parts() int { return bits.OnesCount64(f.Seams) + 1 }

// Lookup tells whether a word is right.
func (f *Forms) Lookup(word []byte) Form {
	var buffer [MaxLength]byte
	return f.lookup(f.convert(&buffer, word))
}

// convert applies the Conversions from left to right. The result is empty if it does not fit the buffer.
func (f *Forms) convert(buffer *[MaxLength]byte, word []byte) []byte {
	if len(f.Conversions) == 0 || len(word) > MaxLength {
		return word
	}
	converted := buffer[:0]
	for at := 0; at < len(word); {
		from, to := word[at:at+1], word[at:at+1]
		for _, c := range f.Conversions[:min(len(f.Conversions), MaxChecks)] {
			if letters := f.text(c.From); len(letters) > 0 && letters[0] == word[at] && bytes.HasPrefix(word[at:], letters) &&
				(c.AtStart == 0 || at == 0) && (c.AtEnd == 0 || at+len(letters) == len(word)) {
				from, to = letters, f.text(c.To)
				break
			}
		}
		if len(converted)+len(to) > MaxLength {
			return nil
		}
		converted, at = append(converted, to...), at+len(from)
	}
	return converted
}

func (f *Forms) lookup(word []byte) Form {
	if f.Empty() || len(word) == 0 || len(word) > MaxLength {
		return Form{}
	}
	traits := f.find(word).Traits
	switch {
	case traits&IsSimple != 0:
		return simpleForm(traits)
	case traits&IsForbidden != 0 || f.Header[0].Classes == 0:
		return Form{}
	}
	return f.compound(word)
}

func simpleForm(traits Traits) Form {
	return Form{Kind: Simple, Capitalised: traits&IsCapitalised != 0, NoSuggest: traits&IsSuggested == 0}
}

// find returns the tag of a word, which is empty if the automaton lacks it.
func (f *Forms) find(word []byte) Tag {
	if head, ok := f.walk(word); ok {
		return f.tag(head)
	}
	return Tag{}
}

// Starts reports whether some form, or some part of a compound, starts with prefix.
func (f *Forms) Starts(prefix []byte) bool {
	if f.Empty() {
		return false
	}
	_, ok := f.walk(prefix)
	return ok
}

// walk returns the head of the state that some letters lead to.
func (f *Forms) walk(letters []byte) (head uint32, ok bool) {
	head, edges := f.state(f.Header[0].Root)
	for _, letter := range letters {
		next, ok := follow(edges, letter)
		if !ok {
			return 0, false
		}
		head, edges = f.state(next)
	}
	return head, true
}
