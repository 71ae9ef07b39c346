package candidates

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/distance"
)

// keepMeaning drops the edits of the word of b.slot that change more than its typo. The language model prefers the
// commonest form of a word, but whoever typed `refrdgerators` meant the plural, and whoever typed `unsanded` the
// prefix.
func (b *builder) keepMeaning() {
	// regularShare is the least share of the words that take an ending.
	const shortestPrefix, regularShare = 2, 0.15
	if !b.lattice.Slots[b.slot].best.found {
		return
	}
	l, typed := &b.lattice, b.lattice.Slots[b.slot].Codes
	b.regular = b.regular[:0]
	for cut, sibling := range b.dict.Siblings(typed) {
		if sibling.Share() >= regularShare {
			b.regular = append(b.regular, regularForm{cut, sibling.Ending()})
		}
	}
	for i := len(l.Edits) - 1; i >= 0; i-- {
		e := &l.Edits[i]
		if e.First != b.slot || e.Last != b.slot+1 || e.Generators&(Rewrite|Layout|LatinName) != 0 {
			continue
		}
		prefix, cut := bytes.CutSuffix(typed, e.Meant)
		// A start that holds the word's first letter is a stutter.
		lostPrefix := cut && len(prefix) >= shortestPrefix && bytes.IndexByte(prefix, e.Meant[0]) < 0 &&
			!l.Slots[b.slot].HasDigit
		if lostPrefix || b.offerTypedForm(typed, e.Meant) {
			l.Edits, l.Slots[b.slot].best = slices.Delete(l.Edits, i, i+1), bestEdit{}
		}
	}
	// The gates must not judge the other edits against one that was dropped.
	for i, dropped := 0, !l.Slots[b.slot].best.found; dropped && i < len(l.Edits); i++ {
		b.noteBest(&l.Edits[i])
	}
}

// regularForm is where the typed word's ending starts, and an ending that its stem may take instead.
type regularForm struct {
	cut    int
	ending []byte
}

// offerTypedForm reports whether the lattice has, or now gets, a word with the typed ending in place of its own, if
// that is nearer to what was typed.
func (b *builder) offerTypedForm(typed, meant []byte) bool {
	const formLead = 6 // how far under the usual bar the typed form may score
	for _, form := range b.regular {
		cut := form.cut
		stem, ok := bytes.CutSuffix(meant, form.ending)
		if !ok || bytes.Equal(stem, typed[:cut]) {
			continue
		}
		b.pair = append(append(b.pair[:0], stem...), typed[cut:]...)
		if distance.Damerau(typed, b.pair) >= distance.Damerau(typed, meant) {
			continue
		}
		if !b.confirmed(b.slot, b.slot+1, b.pair, 0) {
			b.openSlot(b.slot)
			b.span.floor -= formLead
			b.offerWord(b.dict.Lexicon.ID(b.pair), proposal{by: Inflection})
		}
		if b.confirmed(b.slot, b.slot+1, b.pair, 0) {
			return true
		}
	}
	return false
}
