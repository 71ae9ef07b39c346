package wordforms

import (
	"bytes"
	"math/bits"

	"github.com/spellrank/spellrank/internal/model/table"
)

const (
	// maxProbes bounds a search of Lemmas. At the table's load, a run of this length does not occur by chance.
	maxProbes = 512
	// MaxPrefixes is the most items of Prefixes that are tried.
	MaxPrefixes = 20000
)

// Lemma names the dictionary entry that a form comes from. Entries that are spelt alike count as one.
type Lemma struct {
	ID uint32 // below LemmaCount
	// Affix is a hash of the letters that the affixes take off and put on, and 0 for the entry itself.
	Affix uint32
}

// LemmaCount returns the bound on the ids of lemmas. About a quarter of the ids below it are unused.
func (f *Forms) LemmaCount() int { return len(f.Lemmas) }

// Lemma returns the entry of a right word, and for a compound that of its last part.
// Of several entries, it takes the one that is spelt most like the word.
func (f *Forms) Lemma(word []byte) (lemma Lemma, ok bool) {
	var converted [MaxLength]byte
	word = f.convert(&converted, word)
	form := f.lookup(word)
	if form.Kind == Unknown {
		return Lemma{}, false
	}
	if form.Kind == Compound {
		word = word[bits.Len64(form.Seams)-1:]
	}
	var buffer, spare [2 * MaxLength]byte
	stem := append(buffer[:0], word...)
	for range 2 {
		tag := f.find(stem)
		kept, restored := len(stem)-int(tag.Cut), f.text(tag.Restore)
		if kept < 0 || kept+len(restored) > len(buffer) {
			return Lemma{}, false
		}
		lemma.Affix = hashSwap(lemma.Affix, stem[kept:], restored)
		stem = append(stem[:kept], restored...)
		if tag.Traits&SecondSuffix == 0 {
			break
		}
	}
	if id, found := LemmaSlot(f.Lemmas, stem); found {
		return Lemma{id, lemma.Affix}, true
	}
	// Tags say nothing of prefixes, so that a word shares its states with its prefixed forms.
	for _, prefix := range f.Prefixes[:min(len(f.Prefixes), MaxPrefixes)] {
		added, stripped := f.text(prefix.From), f.text(prefix.To)
		if !bytes.HasPrefix(stem, added) || len(stem)+len(stripped) > len(spare) {
			continue
		}
		if id, found := LemmaSlot(f.Lemmas, append(append(spare[:0], stripped...), stem[len(added):]...)); found {
			return Lemma{id, hashSwap(lemma.Affix, added, stripped)}, true
		}
	}
	return Lemma{}, false
}

func hashSwap(before uint32, from, to []byte) uint32 {
	if len(from)+len(to) == 0 {
		return before
	}
	const odd = 0x9e3779b1
	return (before*odd+uint32(table.Hash(from)>>32))*odd + uint32(table.Hash(to)>>32) | 1
}

// Fingerprint is what Lemmas holds for an entry. It is never 0, which marks a free slot.
func Fingerprint(stem []byte) uint16 { return max(1, uint16(table.Hash(stem)>>40)) }

// LemmaSlot returns the slot that holds an entry, or else the one where the search for it ended.
func LemmaSlot(slots []uint16, stem []byte) (slot uint32, found bool) {
	if len(slots) == 0 {
		return 0, false
	}
	at, fingerprint := int(uint32(table.Hash(stem))%uint32(len(slots))), Fingerprint(stem)
	for probes := 0; probes < maxProbes && slots[at] != 0 && slots[at] != fingerprint; probes++ {
		at++
		if at == len(slots) {
			at = 0
		}
	}
	return uint32(at), slots[at] == fingerprint
}
