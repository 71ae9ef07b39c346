// Package phrases indexes a site's popular queries, and the runs of words that its log and catalog repeat.
//
// A phrase is the codes of its words with one space between them. Numbers keep their spelling, which the lexicon does
// not. Ids follow the byte order of the phrases. Everything else is derived from that list, so a model file may leave it out.
package phrases

import (
	"bytes"
	"errors"
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/model/table"
)

const (
	// MaxWords is the most words of a phrase that is only a part of lines. A whole query may have more.
	MaxWords = 5
	// MaxLength is the most codes of any phrase.
	MaxLength = 64
	// MaxPhrases is the most phrases of an index, since an id shares a number with a length.
	MaxPhrases = 1 << (32 - lengthBits)
)

// Counts say how often a phrase was seen.
type Counts struct {
	// Log counts the searches that hold the phrase, and Whole those that are nothing else.
	Log, Whole uint32
	Catalog    uint32
}

// Total returns how often the sources hold the phrase.
func (c Counts) Total() float32 { return float32(c.Log) + float32(c.Catalog) }

// Index is read-only and safe to share. The zero Index is empty.
type Index struct {
	text    []byte
	offsets []uint32
	counts  []Counts

	ids     table.Table
	anchors table.Lists[anchored]
}

// New returns the index of at most MaxPhrases phrases, each of 1 to MaxLength codes.
func New(counts map[string]Counts) Index {
	if len(counts) == 0 {
		return Index{}
	}
	x := Index{offsets: []uint32{0}}
	for _, phrase := range slices.Sorted(maps.Keys(counts)) {
		x.text = append(x.text, phrase...)
		x.offsets, x.counts = append(x.offsets, uint32(len(x.text))), append(x.counts, counts[phrase])
	}
	x.derive()
	return x
}

// Len returns the number of phrases.
func (x *Index) Len() int { return len(x.counts) }

// Text returns the codes of a phrase. The caller must not change them.
func (x *Index) Text(id uint32) []byte { return x.text[x.offsets[id]:x.offsets[id+1]] }

// Counts returns the counts of a phrase.
func (x *Index) Counts(id uint32) Counts { return x.counts[id] }

// Key stands for a run of words, so that one can be looked up without being spelt out. The zero Key is the empty run.
type Key uint64

// WordKey returns the key of one word.
func WordKey(word []byte) Key { return Key(table.Hash(word)) }

// Then returns the key of the run with one more word, given by its WordKey.
func (k Key) Then(word Key) Key { return Key(table.Pair(uint64(k), uint64(word))) }

// KeyOf returns the key of a phrase.
func KeyOf(phrase []byte) (k Key) {
	for word := range bytes.SplitSeq(phrase, []byte{' '}) {
		k = k.Then(WordKey(word))
	}
	return k
}

// Find returns the counts of a run of words, which are zero if the index lacks it.
func (x *Index) Find(k Key) Counts {
	if id, ok := x.ids.Get(uint64(k)); ok && id < uint64(len(x.counts)) {
		return x.counts[id]
	}
	return Counts{}
}

// Prefetch announces a call of Find.
func (x *Index) Prefetch(k Key) { x.ids.Prefetch(uint64(k)) }

// Bind ties the phrases to their sections. Complete derives the indexes where a file has none.
func (x *Index) Bind(s *section.Set) {
	section.Bind(s, "phrases.text", &x.text)
	section.Bind(s, "phrases.offsets", &x.offsets)
	section.Bind(s, "phrases.counts", &x.counts)
	section.BindTable(s, "index.phrases.ids", &x.ids)
	section.BindLists(s, "index.phrases.anchors", &x.anchors)
}

// Complete checks an index that Bind has read, and derives what it came without.
func (x *Index) Complete() error {
	if x.Len() == 0 {
		return nil
	}
	if x.Len() > MaxPhrases || len(x.offsets) != x.Len()+1 || int(x.offsets[x.Len()]) != len(x.text) {
		return errors.New("the phrases do not match their offsets")
	}
	for id := range x.Len() {
		if x.offsets[id+1] <= x.offsets[id] || x.offsets[id+1]-x.offsets[id] > MaxLength {
			return errors.New("a phrase has an impossible length")
		}
	}
	if len(x.ids) == 0 {
		x.derive()
	}
	return nil
}

func (x *Index) derive() {
	ids := make(map[uint64]uint64, x.Len())
	for id := range uint32(x.Len()) {
		ids[uint64(KeyOf(x.Text(id)))] = uint64(id)
	}
	x.ids, x.anchors = table.New(ids), x.deriveAnchors()
}
