package dictionary

import (
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/model/table"
)

// Attestation is what large lists of English words and of names say of a spelling. They hold too many curiosities to
// offer their words as corrections, but a word that they hold is less likely to be a typo.
type Attestation uint8

// The parts of an Attestation.
const (
	// Commonness runs from 0, where no spelling dictionary has the word, to 3, where an everyday one does.
	Commonness Attestation = 3
	// Spoken counts steps of the word's frequency in speech, from SpokenStep up.
	Spoken     Attestation = 7 * SpokenStep
	SpokenStep Attestation = 1 << 2
	GivenName  Attestation = 1 << 5
	// FamilyName stands for places too.
	FamilyName Attestation = 1 << 6
	// KnownName is a word in the name of a brand, a drug, a program or a well-known thing.
	KnownName Attestation = 1 << 7
)

// Attested holds the Attestation of each word that has one, in under four bytes a word. About one other word in 3,000
// gets one by chance.
type Attested struct{ lists table.Lists[attestedWord] }

type attestedWord struct {
	mark        [2]byte
	attestation Attestation
}

// attestedPlace returns the key of the list that holds a word of this table.Hash, and its mark there.
func attestedPlace(hash uint64) (key uint64, mark [2]byte) {
	const lists = 1 << 15
	return table.Mix(hash % lists), [2]byte{byte(hash >> 48), byte(hash >> 56)}
}

// NewAttested takes the words by their table.Hash.
func NewAttested(words map[uint64]Attestation) Attested {
	lists := map[uint64][]attestedWord{}
	for _, hash := range slices.Sorted(maps.Keys(words)) {
		key, mark := attestedPlace(hash)
		lists[key] = append(lists[key], attestedWord{mark, words[hash]})
	}
	return Attested{table.NewLists(lists)}
}

// Attestation returns what the lists say of a word, which is 0 if none holds it.
func (d *Dictionary) Attestation(word []byte) Attestation {
	key, mark := attestedPlace(table.Hash(word))
	for _, other := range d.Attested.lists.Get(key) {
		if other.mark == mark {
			return other.attestation
		}
	}
	return 0
}
