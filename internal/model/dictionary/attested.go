package dictionary

import "github.com/spellrank/spellrank/internal/model/table"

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

// Attestation returns what the lists say of a word, which is 0 if none holds it.
func (d *Dictionary) Attestation(word []byte) Attestation {
	value, _ := d.Attested.Get(table.Hash(word))
	return Attestation(value)
}
