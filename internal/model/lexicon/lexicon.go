// Package lexicon gives each word an integer id, and finds the words that look or sound like a typed one.
//
// Words are in the code page of package letters, and the ids of public words follow their byte order.
// Every index is derived from the word list, so a model file may leave them out.
package lexicon

import (
	"bytes"
	"errors"
	"sort"

	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/sys/prefetch"
)

// The first ids stand for classes of tokens, and have no spelling.
const (
	Unknown  uint32 = iota // any word that the lexicon lacks
	Boundary               // the start or the end of a text
	Number                 // any token with a digit
	Added                  // any word that a live rule adds
	FirstWord
)

// An id takes idBits wherever it shares a number with something else.
const (
	idBits = 24
	idMask = 1<<idBits - 1
	// MaxWords is the most words that a lexicon can hold.
	MaxWords = idMask
)

// Lexicon is a sorted word list with its indexes. It is read-only and safe to share.
type Lexicon struct {
	text    []byte
	offsets []uint32
	// private is empty, or holds the number of private words. hashed finds them once their spellings are dropped.
	private []uint32
	hashed  table.Table

	slots   []uint32 // open addressing: a byte of the word's hash above its id
	shapes  []shape
	deletes deleteIndex
	// reach is empty, or holds the rarity past which a word is indexed for one edit only.
	reach []uint8
	Trie  Trie
	// Each list holds the most probable words first, except those of letterPairs.
	phonetic, soundex, letterPairs table.Lists[uint32]
	keySymbols                     []byte
}

// shape is what rules a word out without reading its spelling.
type shape struct {
	signature uint32
	length    uint8
	rarity    uint8  // as given to Rank
	followers uint16 // how many of the next words share this word's indexed prefix
}

// Len returns the number of ids, those of classes included.
func (l *Lexicon) Len() int { return len(l.offsets) - 1 }

// Word returns the spelling of id. The caller must not change it.
func (l *Lexicon) Word(id uint32) []byte { return l.text[l.offsets[id]:l.offsets[id+1]] }

// ID returns the id of word, or Unknown.
func (l *Lexicon) ID(word []byte) uint32 {
	hash := table.Hash(word)
	mark, at := uint32(hash>>56), table.Home(hash, len(l.slots))
	for range l.slots {
		slot := l.slots[at]
		if slot == 0 {
			break
		}
		if slot>>idBits == mark && bytes.Equal(l.Word(slot&idMask), word) {
			return slot & idMask
		}
		at++
		if at == len(l.slots) {
			at = 0
		}
	}
	return Unknown
}

// PrefetchID announces a call of ID for the word of this table.Hash.
func (l *Lexicon) PrefetchID(hash uint64) { prefetch.At(l.slots, table.Home(hash, len(l.slots))) }

// PrefetchShape announces a call of Rarity or Distance.
func (l *Lexicon) PrefetchShape(id uint32) { prefetch.At(l.shapes, int(id)) }

// WithPrefix returns the ids from first up to, but not including, end: the public words with a prefix.
func (l *Lexicon) WithPrefix(prefix []byte) (first, end uint32) {
	from := sort.Search(l.Public(), func(i int) bool { return bytes.Compare(l.Word(uint32(i)), prefix) >= 0 })
	count := sort.Search(l.Public()-from, func(i int) bool { return !bytes.HasPrefix(l.Word(uint32(from+i)), prefix) })
	return uint32(from), uint32(from + count)
}

// Bind ties the word list to its sections, with the indexes that take longer to derive than to unpack.
func (l *Lexicon) Bind(s *section.Set) {
	section.Bind(s, "words.text", &l.text)
	section.Bind(s, "words.offsets", &l.offsets)
	section.Bind(s, "words.private", &l.private)
	section.BindTable(s, "words.hashed", &l.hashed)
	section.Bind(s, "words.reach", &l.reach)
	section.Bind(s, "index.trie", (*[]Node)(&l.Trie))
	section.Bind(s, "index.phonetic.symbols", &l.keySymbols)
	section.BindLists(s, "index.phonetic", &l.phonetic)
	section.BindLists(s, "index.soundex", &l.soundex)
	section.BindLists(s, "index.letterpairs", &l.letterPairs)
}

// BindIndexes ties the indexes that a compact file leaves out to their sections.
func (l *Lexicon) BindIndexes(s *section.Set) {
	section.Bind(s, "index.slots", &l.slots)
	section.Bind(s, "index.shapes", &l.shapes)
	section.Bind(s, "index.deletes.buckets", &l.deletes.buckets)
	section.Bind(s, "index.deletes.entries", &l.deletes.entries)
}

// Indexed reports whether all derived indexes are there.
func (l *Lexicon) Indexed() bool { return l.spellingsIndexed() && l.soundsIndexed() }

func (l *Lexicon) spellingsIndexed() bool {
	return len(l.shapes) == l.Len() && len(l.deletes.buckets) > 1
}

func (l *Lexicon) soundsIndexed() bool { return len(l.Trie) > 1 }

// Validate checks a word list that came from a file.
func (l *Lexicon) Validate() error {
	if l.Public() < int(FirstWord) || l.Len() > MaxWords || int(l.offsets[l.Len()]) != len(l.text) {
		return errors.New("the word list does not match its offsets")
	}
	for id := range l.Len() {
		length := l.offsets[id+1] - l.offsets[id]
		spelt := int(FirstWord) <= id && id < l.spelt()
		if l.offsets[id+1] < l.offsets[id] || length > MaxWordLength || (length > 0) != spelt {
			return errors.New("a word has an impossible length")
		}
		if id > int(FirstWord) && id < l.Public() && int(l.offsets[id+1]) <= len(l.text) &&
			bytes.Compare(l.Word(uint32(id-1)), l.Word(uint32(id))) >= 0 {
			return errors.New("the words are out of order")
		}
	}
	return nil
}
