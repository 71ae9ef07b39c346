package candidates

import (
	"math/bits"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/wordforms"
)

// This file holds the inputs of the gates: what is known without another look-up, each scaled to a few units.
// A model stores its gates' weights in the order of these inputs.

// Each gate has inputs of its own, and then the wordInputs that all share.
const (
	wordInputs    = 20
	searchInputs  = 42 + wordInputs + 5
	stretchInputs = 20 + wordInputs
	editInputs    = 44 + generatorInputs + wordInputs + 2
	// generatorInputs leaves room for more generators, so that a new one moves no other input.
	generatorInputs = 32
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

// evidence is what speaks for a typed word besides its counts.
type evidence struct {
	attestation                 dictionary.Attestation
	inItems, hunspell, compound bool
}

// gatherEvidence asks only Hunspell about a common word. lookUpItems finds its items later.
func (b *builder) gatherEvidence(slot *Slot) {
	d, e := b.dict, &slot.evidence
	e.hunspell = d.HasHunspell() && d.Form(slot.Codes).Kind != wordforms.Unknown
	if slot.doubtful() {
		e.attestation = d.Attestation(slot.Codes)
		e.compound = slot.Term.ID == lexicon.Unknown && d.CompoundPrior(slot.Codes) > 0
		e.inItems = d.Postings.Items() > 0 && len(b.catalog.counter.List(d, slot.Codes)) > 0
	}
}

// The inputs of a query are the last of the wordInputs.
const queryInputs = 10

// describeQuery sets the inputs that the query and the model give, before and after the doubtful words are read.
func (b *builder) describeQuery() {
	const most = 3
	d, slots := b.dict, b.lattice.Slots
	var unknown, corrected float32
	for i := range slots {
		unknown, corrected = unknown+oneIf(slots[i].Band == Unknown), corrected+oneIf(slots[i].Corrected)
	}
	b.queryInputs = [queryInputs]float32{
		oneIf(b.catalog.found), oneIf(len(slots) == 1), lm.Ln(float32(max(len(slots), 1))), min(unknown, most),
		min(corrected, most), oneIf(d.Postings.Items() > 0), oneIf(d.LM.Weight(lm.Log) > 0), oneIf(d.HasHunspell()),
		oneIf(len(d.Pack.Links) > 0), oneIf(d.Pack.Inflected),
	}
}

// describeWord sets the wordInputs of a slot, from a place on.
func (b *builder) describeWord(slot *Slot, at int) {
	e, word := &slot.evidence, &b.dict.LM.Words[slot.Term.ID]
	const own = wordInputs - queryInputs
	*(*[own]float32)(b.inputs[at:]) = [...]float32{
		oneIf(e.attestation != 0), float32(e.attestation&dictionary.Commonness) / float32(dictionary.Commonness),
		oneIf(e.attestation&(dictionary.GivenName|dictionary.FamilyName) != 0),
		oneIf(e.attestation&dictionary.KnownName != 0), oneIf(e.inItems), oneIf(e.hunspell), oneIf(e.compound),
		part(word.LogCount(lm.Counts), 0, 12), part(word.LogCount(lm.Reference), 0, 8), oneIf(word.Flags&lm.Noise != 0),
	}
	*(*[queryInputs]float32)(b.inputs[at+own:]) = b.queryInputs
}

// bestEdit is the best edit so far of those that cover a slot.
type bestEdit struct {
	found, several bool
	score, cost    float32
	// first is its first word.
	first lm.Term
}

// noteBest tells the slots of a new edit about it.
func (b *builder) noteBest(e *Edit) {
	for i := e.First; i < e.Last; i++ {
		if best := &b.lattice.Slots[i].best; !best.found || e.Score() > best.score {
			b.span.described = false
			*best = bestEdit{found: true, several: len(e.Words) > 1, score: e.Score(), cost: e.Cost.Best}
			if len(e.Words) > 0 {
				best.first = e.Words[0].Term
			}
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
	meant := &b.dict.LM.Words[best.first.ID]
	const own = 42
	*(*[own]float32)(b.inputs[:]) = [...]float32{
		1, unknown, oneIf(s.band == Rare), float32(s.last - s.first - 1),
		part(length, 1, 4), part(length, 4, 7), part(length, 7, 11), part(length, 11, 20),
		oneIf(best.found), oneIf(meant.In(lm.Catalog)), part(best.cost, 0, 6), part(best.cost, 6, 16),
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
	b.describeWord(weakest, own)
	*(*[searchInputs - own - wordInputs]float32)(b.inputs[own+wordInputs:]) = [...]float32{
		s.fit.seen, oneIf(best.several), part(lm.Ln(best.first.Prior), -22, -5),
		part(meant.LogCount(lm.Catalog), 0, 8), part(meant.LogCount(lm.Log), 0, 8),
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
	const own = stretchInputs - wordInputs
	*(*[own]float32)(b.inputs[:]) = [...]float32{
		1, oneIf(len(slots) == 1), oneIf(len(slots) == 2), oneIf(len(slots) == len(b.lattice.Slots)),
		float32(letters) / lettersPerUnit, oneIf(count > 0), lm.Ln(1+count) / natsPerUnit,
		oneIf(unseen > 0), unseen, worst / natsPerUnit, sum / natsPerUnit,
		oneIf(weakest.Band == Unknown), oneIf(word.In(lm.Catalog)), word.LogCount(lm.Catalog) / natsPerUnit,
		word.LogCount(lm.Log) / natsPerUnit, oneIf(best.found), oneIf(b.dict.LM.Words[best.first.ID].In(lm.Catalog)),
		part(best.score, -6, 0), part(best.score, 0, 4), part(best.score, 4, 12),
	}
	b.describeWord(weakest, own)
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
	const dense = 44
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
	byGenerator := (*[generatorInputs]float32)(b.inputs[dense:])[:len(GeneratorNames):generatorInputs]
	clear(byGenerator[:generatorInputs])
	for set := uint64(e.Generators); set != 0; set &= set - 1 {
		byGenerator[bits.TrailingZeros64(set)] = 1
	}
	b.describeWord(weakest, dense+generatorInputs)
	// The query was looked up with the best edit of a sure typo in its place, and with any other word as typed.
	b.inputs[editInputs-2] = oneIf(b.catalog.found && weakest.Corrected && behind <= 0)
	b.inputs[editInputs-1] = oneIf(b.catalog.found && !weakest.Corrected)
	return b.inputs[:editInputs]
}
