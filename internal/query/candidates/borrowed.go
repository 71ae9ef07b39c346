package candidates

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/distance"
)

// filterByAccents takes back the edits of a slot, from firstEdit on, that its accents speak against. A word with accents
// that the language lacks is mostly one of another language, typed with care: so an edit must be one slip that leaves
// them standing. It also takes back all edits of a slot that a generator found to be right.
func (b *builder) filterByAccents(slot *Slot, firstEdit int) {
	l := &b.lattice
	if !slot.Frozen && slot.Reading&alphabet.Unaccented == 0 {
		return
	}
	typed := b.letters.Surface(l.Query[slot.Start:slot.End])
	kept := slices.DeleteFunc(l.Edits[firstEdit:], func(e Edit) bool {
		if slot.Frozen || len(e.Typed) < shortestMistyped || distance.Damerau(e.Typed, e.Meant) > 1 {
			return true
		}
		meant := b.letters.Surface(l.Render(&e).To)
		return strings.ContainsFunc(typed, func(r rune) bool {
			return b.letters.Code(r) == alphabet.Foreign && !strings.ContainsRune(meant, r)
		})
	})
	l.Edits = l.Edits[:firstEdit+len(kept)]
}
