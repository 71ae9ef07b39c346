package candidates

import (
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// confusions proposes what oneEditAway and twoWords would for a common word. For the commonest, training has worked
// that out.
type confusions struct{}

func (confusions) propose(b *builder) {
	typed := b.span.typed
	slips := b.enabled(EditDistance) && len(typed) >= shortestForOneEdit
	set, found := b.dict.Confusions.Of(b.lattice.Slots[b.slot].Term.ID)
	if !found && slips {
		oneEditAway{}.propose(b)
	}
	if !found && b.enabled(Split) {
		cutInTwo(b, typed, Split)
	}
	for _, other := range set {
		b.prefetchOffer(other.Word())
	}
	for _, other := range set {
		switch {
		case other.IsCut() && b.enabled(Split):
			cutAt(b, typed, min(len(b.dict.Lexicon.Word(other.Word())), len(typed)), Split)
		case !other.IsCut() && slips && mayReachFloor(b, other):
			offerSlip(b, other.Word())
		}
	}
}

// mayReachFloor rules most of a set out without reading a spelling or asking the error model.
func mayReachFloor(b *builder, other dictionary.Confusion) bool {
	s, model, id := &b.span, b.dict.LM, other.Word()
	// Beside words that it was never seen with, a word is about as probable as anywhere, at best.
	if lm.Ln(s.right.Term.Prior)-s.asTyped-other.Cost() < s.floor &&
		!model.MayPair(s.left.Term.ID, id) && !model.MayPair(id, s.right.Term.ID) {
		return false
	}
	word := [1]Word{{Term: lm.Term{ID: id, Prior: model.Words[id].Prior()}}}
	return b.gain(word[:])-other.Cost()-lm.Ln(word[0].Term.Prior) >= s.floor
}
