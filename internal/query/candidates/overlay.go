package candidates

import (
	"maps"
	"slices"
	"sync"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
)

// Overlay is the words that live rules add to, or block in, every dictionary.
// It is safe to share, and a nil Overlay is empty.
type Overlay struct {
	added, blocked []string
	// encoded holds an *encodedOverlay for each *alphabet.Alphabet that has been asked for.
	encoded sync.Map
}

// NewOverlay returns the overlay of these words, or nil if there are none.
func NewOverlay(added, blocked []string) *Overlay {
	if len(added)+len(blocked) == 0 {
		return nil
	}
	return &Overlay{added: added, blocked: blocked}
}

// Prepare does now what the first query in this alphabet would otherwise wait for.
func (o *Overlay) Prepare(letters *alphabet.Alphabet) { o.in(letters) }

// encodedOverlay is an Overlay in the codes of one alphabet. A nil one is empty.
type encodedOverlay struct {
	added   *lexicon.Lexicon
	blocked map[string]bool
}

func (o *Overlay) in(letters *alphabet.Alphabet) *encodedOverlay {
	if o == nil {
		return nil
	}
	if encoded, ok := o.encoded.Load(letters); ok {
		return encoded.(*encodedOverlay)
	}
	encode := func(words []string) map[string]bool {
		set := map[string]bool{}
		for _, word := range words {
			codes := letters.Encode(word)
			if len(codes) > 0 && len(codes) <= lexicon.MaxWordLength && !slices.Contains(codes, alphabet.Foreign) {
				set[string(codes)] = true
			}
		}
		return set
	}
	encoded := &encodedOverlay{lexicon.New(slices.Sorted(maps.Keys(encode(o.added)))), encode(o.blocked)}
	o.encoded.Store(letters, encoded)
	return encoded
}

func (o *encodedOverlay) adds(word []byte) bool {
	return o != nil && o.added.ID(word) != lexicon.Unknown
}

func (o *encodedOverlay) blocks(word []byte) bool { return o != nil && o.blocked[string(word)] }

// Added returns the added words in the codes of an alphabet, or nil if there are no rules.
func (o *Overlay) Added(letters *alphabet.Alphabet) *lexicon.Lexicon {
	if o == nil {
		return nil
	}
	return o.in(letters).added
}

// Adds reports whether a word, in the codes of an alphabet, is added.
func (o *Overlay) Adds(letters *alphabet.Alphabet, word []byte) bool { return o.in(letters).adds(word) }

// Blocks reports whether a word, in the codes of an alphabet, is blocked.
func (o *Overlay) Blocks(letters *alphabet.Alphabet, word []byte) bool {
	return o.in(letters).blocks(word)
}
