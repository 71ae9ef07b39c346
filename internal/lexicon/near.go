package lexicon

import (
	"math"
	"math/bits"
	"slices"

	"github.com/spellrank/spellrank/internal/distance"
	"github.com/spellrank/spellrank/internal/table"
)

// MaxWordLength is the longest word that is stored or looked up.
const MaxWordLength = 64

// prefixLength letters of each word are indexed. Words that share them share their entries,
// which keeps the index small for an inflected language, and a lookup to at most 29 probes.
const prefixLength = 7

// deleteIndex is a symmetric-delete index: two words within distance d share a
// string that each reaches by deleting at most d letters of its prefix.
type deleteIndex struct {
	buckets []uint32
	entries []uint32 // a mark above the first id of the words that share the prefix
}

// A mark is seven bits of the deleted string's hash, and a bit that says that two letters were deleted.
const twoDeleted = 1 << 31

func deleteMark(key uint64) uint32 { return uint32(key>>57) << idBits }

// deleteKeys appends the keys of word's prefix with up to depth letters deleted, and
// returns how many of them lack at most one.
func deleteKeys(keys []uint64, word []byte, depth int) (all []uint64, shallow int) {
	var packed uint64
	length := min(len(word), prefixLength)
	for i, code := range word[:length] {
		packed |= uint64(code) << (8 * i)
	}
	without := func(x uint64, i int) uint64 {
		low := uint64(1)<<(8*i) - 1
		return x&low | x>>8&^low
	}
	keys = append(keys, table.Mix(packed))
	for i := range length {
		if i == 0 || word[i] != word[i-1] {
			keys = append(keys, table.Mix(without(packed, i)))
		}
	}
	shallow = len(keys)
	for i := 0; depth > 1 && i < length; i++ {
		for j := range i {
			keys = append(keys, table.Mix(without(without(packed, i), j)))
		}
	}
	return keys, shallow
}

// Match is a word and its Damerau distance from the typed one.
type Match struct {
	ID       uint32
	Distance int32
}

// Searcher holds the scratch memory of lookups. It is not safe to share.
type Searcher struct {
	pattern   distance.Pattern
	signature uint32
	length    int
	keys      []uint64
	key       []byte
	variant   []byte
	matches   []Match
	shared    []uint8
	touched   []uint32
}

// Aim makes word the one that Distance measures from.
func (s *Searcher) Aim(word []byte) {
	word = word[:min(len(word), MaxWordLength)]
	s.pattern.Set(word)
	s.signature, s.length = distance.Signature(word), len(word)
}

// mayBeWithin is false only if a word of this shape is surely farther than limit.
func (s *Searcher) mayBeWithin(other shape, limit int) bool {
	return uint(int(other.length)-s.length+limit) <= uint(2*limit) &&
		bits.OnesCount32(other.signature&^s.signature) <= limit &&
		bits.OnesCount32(s.signature&^other.signature) <= limit
}

// Rarity returns what Rank was given for id.
func (l *Lexicon) Rarity(id uint32) uint8 { return l.shapes[id].rarity }

// Distance returns how far id is from the word aimed at, or something above limit if it is farther than that.
func (s *Searcher) Distance(l *Lexicon, id uint32, limit int) int {
	if !s.mayBeWithin(l.shapes[id], limit) {
		return limit + 1
	}
	return s.pattern.Damerau(l.Word(id))
}

// Near returns every word at distance 1 to limit from word, where limit is 1 or 2.
// The result is valid until the Searcher's next use.
func (s *Searcher) Near(l *Lexicon, word []byte, limit int) []Match {
	return s.NearWithin(l, word, limit, 0, math.MaxUint8)
}

// NearWithin is Near for the words whose rarity is from least to most. It rules the others out before reading them.
func (s *Searcher) NearWithin(l *Lexicon, word []byte, limit int, least, most uint8) []Match {
	s.Aim(word)
	s.keys, _ = deleteKeys(s.keys[:0], word, limit)
	compared := ^uint32(idMask)
	if limit > 1 {
		compared &^= twoDeleted
	}
	// Gathering the groups before reading any lets the cache misses of the probes overlap.
	groups := s.touched[:0]
	for _, key := range s.keys {
		bucket, mark := table.Home(key, len(l.deletes.buckets)-1), deleteMark(key)
		for _, entry := range l.deletes.entries[l.deletes.buckets[bucket]:l.deletes.buckets[bucket+1]] {
			if entry&compared == mark {
				groups = append(groups, entry&idMask)
			}
		}
	}
	s.touched, s.matches = groups, s.matches[:0]
	// A group is reached by several keys. One slot a hash remembers most that were read, and a search of the matches catches the rest.
	var read [256]uint32
	var found [8]uint64
	for _, first := range groups {
		if read[uint8(first)] == first {
			continue
		}
		read[uint8(first)] = first
		for i, other := range l.shapes[first : first+uint32(l.shapes[first].followers)+1] {
			if other.rarity-least > most-least || !s.mayBeWithin(other, limit) {
				continue
			}
			id := first + uint32(i)
			cell, bit := &found[id>>6%8], uint64(1)<<(id%64)
			if *cell&bit != 0 && slices.ContainsFunc(s.matches, func(m Match) bool { return m.ID == id }) {
				continue
			}
			if d := s.pattern.Damerau(l.Word(id)); d <= limit && d > 0 {
				*cell |= bit
				s.matches = append(s.matches, Match{id, int32(d)})
			}
		}
	}
	return s.matches
}
