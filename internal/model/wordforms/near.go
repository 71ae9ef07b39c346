package wordforms

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/table"
)

const (
	// MaxEdits is the widest search. Compounds are sought within one edit: at two, nearly any string is near one.
	MaxEdits = 2
	// maxNearStates bounds the states that a search enters. Two edits take some thousands.
	maxNearStates = 100_000
	// maxCompounds bounds the compounds that a search checks.
	maxCompounds = 256
)

// Scratch is the memory of one search at a time. The zero value is ready for use.
type Scratch struct {
	forms    *Forms
	visit    func(word []byte, edits int, form Form)
	matches  [256]uint64 // for each letter, the positions in the typed word that it matches
	whole    uint64      // the position after the last typed letter
	maxEdits int
	states   int
	path     [MaxLength]byte
	checked  []uint64 // hashes of the compounds met so far, as one can be reached by several splits
	room     [maxCompounds]uint64
}

// alignment is a bit-parallel Levenshtein automaton. Bit i of a field says that the letters walked so far can
// stand for the first i typed ones, with two, one or no edits to spare. The swap fields hold transpositions of
// which only the first letter has been walked.
type alignment struct{ spare2, spare1, spare0, swap1, swap0 uint64 }

// Near visits, once each, the forms that may be offered and lie within maxEdits of word, itself included.
// An edit adds, drops or replaces a letter, or swaps two neighbours. Letters with the same value in plain
// count as equal; plain may be nil. Simple forms come first, in byte order, and then compounds.
// The bytes given to visit hold only during the call, and visit must not search with the same scratch.
func (f *Forms) Near(
	s *Scratch, word []byte, maxEdits int, plain *[256]byte, visit func(word []byte, edits int, form Form),
) {
	if f.Empty() || len(word) == 0 || len(word) > MaxLength || maxEdits < 0 {
		return
	}
	s.forms, s.visit, s.whole = f, visit, 1<<len(word)
	s.setMatches(word, plain)
	s.simple(f.Header[0].Root, 0, s.start(min(maxEdits, MaxEdits)))
	if f.Header[0].Classes > 0 {
		s.checked = s.room[:0]
		s.compounds(f.Header[0].Root, 0, 0, FirstJoin, s.start(min(maxEdits, 1)))
	}
	s.forms, s.visit = nil, nil
}

func (s *Scratch) setMatches(word []byte, plain *[256]byte) {
	var positions [256]uint64
	for i, letter := range word {
		if plain != nil {
			letter = plain[letter]
		}
		positions[letter] |= 1 << i
	}
	if plain == nil {
		s.matches = positions
		return
	}
	for letter, base := range plain {
		s.matches[letter] = positions[base]
	}
}

// start begins a walk. Each edit may drop one of the first typed letters.
func (s *Scratch) start(maxEdits int) alignment {
	s.maxEdits, s.states = maxEdits, 0
	dropped := uint64(1)<<(maxEdits+1) - 1
	return alignment{spare2: dropped >> 2, spare1: dropped >> 1, spare0: dropped}
}

// step walks a letter that matches the given positions.
func (a alignment) step(matches, whole uint64) alignment {
	valid := whole<<1 - 1
	spare2 := a.spare2 & matches << 1
	spare1 := (a.spare1&matches<<1 | a.spare2 | (a.spare2|spare2)<<1 | a.swap1&matches<<2) & valid
	spare0 := (a.spare0&matches<<1 | a.spare1 | (a.spare1|spare1)<<1 | a.swap0&matches<<2) & valid
	return alignment{spare2, spare1, spare0, a.spare2 & (matches >> 1), a.spare1 & (matches >> 1)}
}

// survives tells quickly whether a step leaves any position.
func (a alignment) survives(matches uint64) bool { return a.spare1|(a.spare0|a.swap0)&matches != 0 }

// edits returns the cost of an alignment that has reached the end of the typed word.
func (s *Scratch) edits(a alignment) int {
	switch {
	case a.spare2&s.whole != 0:
		return s.maxEdits - 2
	case a.spare1&s.whole != 0:
		return s.maxEdits - 1
	}
	return s.maxEdits
}

func (s *Scratch) simple(state uint32, depth int, a alignment) {
	head, edges := s.forms.state(state)
	s.states++
	if head&LeadsToSuggestion == 0 || s.states > maxNearStates {
		return
	}
	if a.spare0&s.whole != 0 && depth > 0 {
		if traits := s.forms.tag(head).Traits; traits&IsSuggested != 0 {
			s.visit(s.path[:depth], s.edits(a), simpleForm(traits))
		}
	}
	if depth == MaxLength {
		return
	}
	for _, edge := range edges {
		if matches := s.matches[byte(edge)]; a.survives(matches) {
			s.path[depth] = byte(edge)
			s.simple(edge>>8, depth+1, a.step(matches, s.whole))
		}
	}
}

// compounds walks a part that began at partStart, and goes back to the root wherever another may follow.
// It heeds only the order of parts, and leaves the other checks to Lookup.
func (s *Scratch) compounds(state uint32, depth, partStart int, join uint16, a alignment) {
	f, header := s.forms, &s.forms.Header[0]
	head, edges := f.state(state)
	s.states++
	if head&LeadsToPart == 0 || s.states > maxNearStates {
		return
	}
	if part := f.tag(head); part.Class != 0 && depth-partStart >= max(1, int(header.MinPart)) {
		next, ends := f.join(join, part)
		if ends && a.spare0&s.whole != 0 {
			s.checkCompound(s.path[:depth], s.edits(a))
		}
		if next != 0 {
			s.compounds(header.Root, depth, depth, next, a)
			if header.Checks&ShortTriple != 0 && depth-partStart > 2 && s.path[depth-1] == s.path[depth-2] {
				s.shareLetter(depth, next, a)
			}
		}
	}
	if depth == MaxLength {
		return
	}
	for _, edge := range edges {
		if matches := s.matches[byte(edge)]; a.survives(matches) {
			s.path[depth] = byte(edge)
			s.compounds(edge>>8, depth+1, partStart, join, a.step(matches, s.whole))
		}
	}
}

// shareLetter starts a part with the letter that ended the one before.
func (s *Scratch) shareLetter(depth int, join uint16, a alignment) {
	_, edges := s.forms.state(s.forms.Header[0].Root)
	if state, ok := follow(edges, s.path[depth-1]); ok {
		s.compounds(state, depth, depth-1, join, a)
	}
}

func (s *Scratch) checkCompound(word []byte, edits int) {
	hash := table.Hash(word)
	if len(s.checked) == maxCompounds || slices.Contains(s.checked, hash) {
		return
	}
	s.checked = append(s.checked, hash)
	if form := s.forms.lookup(word); form.Kind == Compound && !form.NoSuggest {
		s.visit(word, edits, form)
	}
}
