package lexicon

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/table"
)

// Private words are those that too few visitors searched for. They have the last ids. Training knows their spellings,
// but a model holds only their hashes, so it can recognise one that is typed and can offer none. The rarest words of a
// general model are kept in the same way, to save room.

// WithPrivate is New with private words after the public ones. Their order must say nothing of their spelling.
func WithPrivate(public, private []string) *Lexicon {
	l := New(slices.Concat(public, private))
	if len(private) > 0 {
		l.private = []uint32{uint32(len(private))}
	}
	return l
}

// Public returns the number of ids before the first private word.
func (l *Lexicon) Public() int {
	if len(l.private) == 0 {
		return l.Len()
	}
	return l.Len() - int(l.private[0])
}

// spelt returns the number of ids before the first word whose spelling was dropped.
func (l *Lexicon) spelt() int {
	if len(l.hashed) == 0 {
		return l.Len()
	}
	return l.Public()
}

// Hashed returns the lexicon of a model: the private words are empty, and only PrivateID finds them. standIns leads from
// more words to the private ones whose ids they share.
func (l *Lexicon) Hashed(standIns map[string]uint32) *Lexicon {
	if l.Public() == l.Len() {
		return l
	}
	end, ids := l.offsets[l.Public()], map[uint64]uint64{}
	hashed := &Lexicon{text: l.text[:end], offsets: slices.Clone(l.offsets), private: l.private}
	for id := l.Public(); id < l.Len(); id++ {
		ids[table.Hash(l.Word(uint32(id)))], hashed.offsets[id+1] = uint64(id-l.Public()), end
	}
	for word, id := range standIns {
		ids[table.Hash([]byte(word))] = uint64(int(id) - l.Public())
	}
	hashed.hashed = table.New(ids)
	hashed.indexSpellings(nil)
	return hashed
}

// PrivateID returns the id of a word whose hash alone is kept, or Unknown.
func (l *Lexicon) PrivateID(word []byte) uint32 {
	if place, ok := l.hashed.Get(table.Hash(word)); ok && place < uint64(l.Len()-l.Public()) {
		return uint32(l.Public()) + uint32(place)
	}
	return Unknown
}
