package candidates

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/query/text"
)

// units proposes units of measure for the word after a number.
type units struct{}

func (units) propose(b *builder) {
	typed := b.span.typed
	if b.span.left.Term.ID != lexicon.Number || len(typed) < shortestPart {
		return
	}
	mostEdits := min(len(typed)/vouchedLettersPerEdit, mostVouchedEdits)
	for _, unit := range b.dict.Pack.Units() {
		lengthGap := max(len(unit)-len(typed), len(typed)-len(unit))
		if lengthGap <= mostEdits && distance.Damerau(typed, unit) <= mostEdits {
			b.offerWord(b.dict.Lexicon.ID(unit), proposal{by: Unit})
		}
	}
}

// dimensions puts back the space in `4in.x 4in.`, where the other side of the x has one.
type dimensions struct{ meant []byte }

func (g *dimensions) propose(b *builder) {
	const cost = 1 // the pattern leaves no doubt
	i, slots := b.slot, b.lattice.Slots
	if i == 0 || i+1 >= len(slots) || string(slots[i].Codes) != "x" || slots[i].Protected {
		return
	}
	before, x, after := &slots[i-1], &slots[i], &slots[i+1]
	unit := bytes.TrimLeft(before.Codes, "0123456789")
	stuckToUnit := x.Gap == text.GapSign && b.lattice.Query[x.Start-1] == '.' && b.dict.Pack.IsUnit(unit)
	if stuckToUnit && after.Gap == text.GapSpace && alphabet.IsDigit(after.Codes[0]) {
		b.openSlot(i)
		g.meant = append(append(g.meant[:0], ' '), x.Codes...)
		b.offer(g.meant, []Word{x.Typed()}, proposal{by: Unit | Split, maxCost: cost})
	}
}
