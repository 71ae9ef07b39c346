package lexicon

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/table"
)

// Private words are those that too few visitors searched for. They have the last ids. Training knows their spellings,
// but a model holds only their hashes, so it can recognise one that is typed and can offer none.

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

// Hashed returns the lexicon of a model: the private words are empty, and only PrivateID finds them.
func (l *Lexicon) Hashed() *Lexicon {
	if l.Public() == l.Len() {
		return l
	}
	end, ids := l.offsets[l.Public()], map[uint64]uint64{}
	hashed := &Lexicon{text: l.text[:end], offsets: slices.Clone(l.offsets), private: l.private}
	for id := l.Public(); id < l.Len(); id++ {
		ids[table.Hash(l.Word(uint32(id)))], hashed.offsets[id+1] = uint64(id), end
	}
	hashed.hashed = table.New(ids)
	hashed.indexSpellings(nil)
	return hashed
}

// PrivateID returns the id of a word whose hash alone is kept, or Unknown.
func (l *Lexicon) PrivateID(word []byte) uint32 {
	if id, _ := l.hashed.Get(table.Hash(word)); id < uint64(l.Len()) {
		return uint32(id)
	}
	return Unknown
}
