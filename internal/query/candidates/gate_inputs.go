package candidates

import (
	"math/bits"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// This file holds the inputs of the gates: what is known without another look-up, each scaled to a few units.
// A model stores its gates' weights in the order of these inputs.

const (
	searchInputs  = 42
	stretchInputs = 20
	editInputs    = 44 + len(GeneratorNames)
	// natsPerUnit scales log probabilities, and lettersPerUnit lengths.
	natsPerUnit, lettersPerUnit = 4, 4
)

// part returns how much of x lies between two knots, so that a linear gate can bend there.
func part(x, from, to float32) float32 {
	switch { // min and max of floats mind NaN, and are slow
	case x < from:
		return 0
	case x > to:
		x = to
	}
	return (x - from) / natsPerUnit
}

func oneIf(condition bool) float32 {
	if condition {
		return 1
	}
	return 0
}

// bestEdit is the best edit so far of those that cover a slot.
type bestEdit struct {
	found, inCatalog bool
	score, cost      float32
}

// noteBest tells the slots of a new edit about it.
func (b *builder) noteBest(e *Edit) {
	for i := e.First; i < e.Last; i++ {
		if best := &b.lattice.Slots[i].best; !best.found || e.Score() > best.score {
			b.span.described = false
			inCatalog := len(e.Words) > 0 && b.dict.LM.Words[e.Words[0].Term.ID].In(lm.Catalog)
			*best = bestEdit{true, inCatalog, e.Score(), e.Cost.Best}
		}
	}
}

// survey returns the least probable of some slots, and the best edit that covers any of them.
func (b *builder) survey(first, last int) (weakest *Slot, best bestEdit) {
	weakest, best = &b.lattice.Slots[first], bestEdit{score: -channel.Impossible}
	for i := first; i < last; i++ {
		slot := &b.lattice.Slots[i]
		if slot.Term.Prior < weakest.Term.Prior {
			weakest = slot
		}
		if slot.best.found && slot.best.score > best.score {
			best = slot.best
		}
	}
	return weakest, best
}

// describeSearch returns the inputs of a search of the open span. They last until the next call.
func (b *builder) describeSearch() []float32 {
	s := &b.span
	if s.described {
		return b.inputs[:searchInputs]
	}
	s.described = true
	weakest, best := b.survey(s.first, s.last)
	word, prior := &b.dict.LM.Words[weakest.Term.ID], lm.Ln(weakest.Term.Prior)
	unknown, length, lead := oneIf(s.band == Unknown), float32(len(s.typed)), best.score
	if s.band != Unknown || !best.found {
		lead = max(lead, 0)
	}
	surprise := lm.Ln(s.right.Term.Prior) - s.asTyped - lead
	left, right := s.left.Term.ID, s.right.Term.ID
	*(*[searchInputs]float32)(b.inputs[:]) = [...]float32{
		1, unknown, oneIf(s.band == Rare), float32(s.last - s.first - 1),
		part(length, 1, 4), part(length, 4, 7), part(length, 7, 11), part(length, 11, 20),
		oneIf(best.found), oneIf(best.inCatalog), part(best.cost, 0, 6), part(best.cost, 6, 16),
		part(best.score, -6, 0), part(best.score, 0, 4), part(best.score, 4, 9), part(best.score, 9, 20),
		unknown * part(best.score, -6, 0), unknown * part(best.score, 0, 6),
		part(surprise, 0, 10), part(surprise, 10, 15), part(surprise, 15, 20), part(surprise, 20, 26),
		part(surprise, 26, 40),
		part(prior, -40, -22), part(prior, -22, -15), part(prior, -15, -5), part(prior/length, -5, -1),
		oneIf(word.In(lm.Catalog)), oneIf(word.Trusted()), part(word.LogCount(lm.Catalog), 0, 8),
		part(word.LogCount(lm.Log), 0, 8), part(word.LogCount(lm.Labelled), 0, 8),
		oneIf(left == lexicon.Boundary), oneIf(right == lexicon.Boundary),
		oneIf(left == lexicon.Unknown || right == lexicon.Unknown),
		oneIf(left == lexicon.Number || right == lexicon.Number),
		part(s.fit.left, -3, 0), part(s.fit.left, 0, 6), part(s.fit.right, -3, 0), part(s.fit.right, 0, 6),
		part(s.fit.inner, -3, 0), part(s.fit.inner, 0, 6),
	}
	return b.inputs[:searchInputs]
}

// describeStretch returns the inputs of a search for phrases near the slots from first up to last, which the sources
// hold count times. A query has many stretches, so the inputs are few. They last until the next call.
func (b *builder) describeStretch(first, last, letters int, count float32) []float32 {
	slots := b.lattice.Slots[first:last]
	weakest, best := b.survey(first, last)
	var unseen, worst, sum float32
	for i := 1; i < len(slots); i++ {
		t := b.transition(first+i, slots[i-1].Term.ID, slots[i].Term)
		unseen, sum = unseen+oneIf(!t.seen), sum+t.pmi
		if i == 1 || t.pmi < worst {
			worst = t.pmi
		}
	}
	word := &b.dict.LM.Words[weakest.Term.ID]
	*(*[stretchInputs]float32)(b.inputs[:]) = [...]float32{
		1, oneIf(len(slots) == 1), oneIf(len(slots) == 2), oneIf(len(slots) == len(b.lattice.Slots)),
		float32(letters) / lettersPerUnit, oneIf(count > 0), lm.Ln(1+count) / natsPerUnit,
		oneIf(unseen > 0), unseen, worst / natsPerUnit, sum / natsPerUnit,
		oneIf(weakest.Band == Unknown), oneIf(word.In(lm.Catalog)), word.LogCount(lm.Catalog) / natsPerUnit,
		word.LogCount(lm.Log) / natsPerUnit, oneIf(best.found), oneIf(best.inCatalog),
		part(best.score, -6, 0), part(best.score, 0, 4), part(best.score, 4, 12),
	}
	return b.inputs[:stretchInputs]
}

// describeEdit returns the inputs of an edit. They last until the next call.
func (b *builder) describeEdit(e *Edit) []float32 {
	weakest, best := b.survey(e.First, e.Last)
	var typedPrior, meantPrior float32
	for i := e.First; i < e.Last; i++ {
		typedPrior += lm.Ln(b.lattice.Slots[i].Term.Prior)
	}
	rarest := lm.Term{Prior: 1}
	for _, word := range e.Words {
		meantPrior += lm.Ln(word.Term.Prior)
		if word.Term.Prior < rarest.Prior {
			rarest = word.Term
		}
	}
	typed, meant := &b.dict.LM.Words[weakest.Term.ID], &b.dict.LM.Words[rarest.ID]
	band, score, length := b.lattice.Band(e), e.Score(), float32(len(e.Typed))
	unknown, behind, context := oneIf(band == Unknown), best.score-score, e.Gain-(meantPrior-typedPrior)
	last := min(len(e.Typed), len(e.Meant)) - 1
	const dense = editInputs - len(GeneratorNames)
	*(*[dense]float32)(b.inputs[:]) = [...]float32{
		1, unknown, oneIf(band == Rare), oneIf(len(e.Words) > e.Last-e.First), oneIf(len(e.Words) < e.Last-e.First),
		part(length, 1, 4), part(length, 4, 7), part(length, 7, 14),
		part(score, -12, -4), part(score, -4, 0), part(score, 0, 4), part(score, 4, 16), unknown * part(score, -6, 6),
		oneIf(behind <= 0), part(behind, 0, 2), part(behind, 2, 5), part(behind, 5, 14),
		part(e.Cost.Best, 0, 6), part(e.Cost.Best, 6, 10), part(e.Cost.Best, 10, 24), part(e.Cost.Best-e.Cost.Sum, 0, 4),
		part(e.Cost.Best/max(length, 1), 0, 4), part(context, -6, 0), part(context, 0, 4), part(context, 4, 12),
		part(typedPrior, -40, -20), part(typedPrior, -20, -5), part(meantPrior, -30, -14), part(meantPrior, -14, -4),
		oneIf(typed.In(lm.Catalog)), oneIf(typed.Trusted()), part(typed.LogCount(lm.Catalog), 0, 8),
		part(typed.LogCount(lm.Log), 0, 8), part(typed.LogCount(lm.Labelled), 0, 8), part(typed.LogCount(lm.Counts), 0, 12),
		oneIf(meant.In(lm.Catalog)), part(meant.LogCount(lm.Catalog), 0, 8),
		part(meant.LogCount(lm.Log), 0, 8), part(meant.LogCount(lm.Labelled), 0, 8), part(meant.LogCount(lm.Counts), 0, 12),
		oneIf(last < 0 || e.Typed[0] != e.Meant[0]), oneIf(last >= 0 && string(e.Typed[:last]) == string(e.Meant[:last])),
		oneIf(len(e.Meant) < len(e.Typed)), oneIf(len(b.lattice.Slots) == e.Last-e.First),
	}
	clear(b.inputs[dense:])
	for set := uint64(e.Generators); set != 0; set &= set - 1 {
		b.inputs[dense+bits.TrailingZeros64(set)] = 1
	}
	return b.inputs[:editInputs]
}
