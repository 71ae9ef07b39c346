package candidates

import (
	"bytes"
	"strings"
	"unicode"
)

// Whoever held the shift key for a short word among small letters, as in `SATA cable`, meant those letters, and most
// runs of initials are an edit from some word. So an acronym changes only into a word that has been seen beside a
// neighbour, and up to longestStrictAcronym letters only in their order: `HDIM cable`.
const longestAcronym, longestStrictAcronym = 5, 4

// spoilsAcronym reports whether an edit of the open span changes an acronym on too little evidence.
func (b *builder) spoilsAcronym(meant []byte, words []Word, by Generator) bool {
	span := &b.span
	for i := span.first; i < span.last && by&(Layout|Rewrite|BrokenWord) == 0; i++ {
		slot := &b.lattice.Slots[i]
		if len(slot.Codes) > longestAcronym || !b.isAcronym(slot) {
			continue
		}
		if span.last > span.first+1 && bytes.Contains(meant, slot.Codes) { // it is joined, or a neighbour changes
			continue
		}
		first, last := words[0].Term.ID, words[len(words)-1].Term.ID
		seen := span.left.IsWord() && b.dict.LM.Pair(span.left.Term.ID, first) != 0 ||
			span.right.IsWord() && b.dict.LM.Pair(last, span.right.Term.ID) != 0
		if !seen || len(slot.Codes) <= longestStrictAcronym && !sameLetters(span.typed, meant) {
			return true
		}
	}
	return false
}

// isAcronym reports whether a slot is in capitals, but for a plural s, and stands out by that or stands alone.
func (b *builder) isAcronym(slot *Slot) bool {
	query := b.lattice.Query
	typed := query[slot.Start:slot.End]
	if 'a' <= typed[0] && typed[0] <= 'z' || slot.HasDigit {
		return false
	}
	capitals := strings.TrimSuffix(typed, "s")
	if len(slot.Codes)-(len(typed)-len(capitals)) < 2 || strings.TrimLeftFunc(capitals, unicode.IsUpper) != "" {
		return false
	}
	alone := len(b.lattice.Slots) == 1 && len(slot.Codes) <= longestStrictAcronym
	return alone || strings.ContainsFunc(query, unicode.IsLower)
}

// sameLetters reports whether two texts differ only in the order of their letters.
func sameLetters(one, other []byte) bool {
	for i := range one {
		if bytes.Count(one, one[i:i+1]) != bytes.Count(other, one[i:i+1]) {
			return false
		}
	}
	return len(one) == len(other)
}
