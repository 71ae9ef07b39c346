package candidates

import (
	"math"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// builder is all that a proposer works with: the vocabulary, the settings, the open span, and the ways to offer an
// edit of it. It scores what is offered, and keeps the best in the lattice.
type builder struct {
	vocabulary
	settings Settings
	beam     beam
	boundary lm.Term

	lattice Lattice
	// slot is the index of the slot whose turn it is.
	slot int
	span span
	// row is that of the registry whose turn it is.
	row         int
	gates       *Gates
	trace       *Trace
	inputs      [max(searchInputs, editInputs)]float32
	queryInputs [queryInputs]float32
	catalog     catalogView
	leniency    float32
	// serial counts the edits found.
	serial int32

	// searcher is lent to proposers, since it is large. Its results last until its next search.
	searcher lexicon.Searcher
	scorer   channel.Scorer
	// The lattice's slices point into codes and words, which only grow until the next query.
	codes   []byte
	words   []Word
	pair    []byte
	regular []regularForm
	// transitions holds the last one asked for before each slot, and after the last.
	transitions []transition
}

// span is the stretch of the query for which edits are being proposed.
type span struct {
	// first and last bound its slots, and start and end its bytes, as in Edit.
	first, last, start, end int
	typed                   []byte
	left, right             Word
	band                    FrequencyBand
	// asTyped is the log probability of the typed words in their context.
	asTyped float32
	fit     fit
	// firstEdit is where its edits start in the lattice.
	firstEdit int
	// best is its best score so far, and floor the least score worth keeping.
	best, floor float32
	// described says that the builder's inputs are still those of this span.
	described bool
}

// fit is the pointwise mutual information of a span with its neighbours, and the least between its own words.
// seen counts the neighbours that some source holds beside it.
type fit struct{ left, right, inner, seen float32 }

// transition is what the language model says of one word after another.
type transition struct {
	from      uint32
	to        lm.Term
	seen      bool
	logP, pmi float32
}

// transition returns the one into the slot at a place. Every span over that place asks for it.
func (b *builder) transition(place int, from uint32, to lm.Term) *transition {
	t := &b.transitions[place]
	if t.from != from || t.to != to {
		pair := b.dict.LM.Pair(from, to.ID)
		logP := b.dict.LM.LogProbabilityOf(pair, from, to)
		*t = transition{from, to, pair != 0, logP, logP - lm.Ln(to.Prior)}
	}
	return t
}

func (b *builder) reset(query string, slots int) {
	l := &b.lattice
	l.Query, l.Slots, l.Edits = query, l.Slots[:0], l.Edits[:0]
	b.codes, b.words, b.serial, b.catalog.found = b.codes[:0], b.words[:0], 0, false
	b.transitions = append(b.transitions[:0], make([]transition, slots+1)...)
}

// enabled reports whether any of the generators is switched on.
func (b *builder) enabled(g Generator) bool { return b.settings.Generators&g != 0 }

// keep copies codes to where they last as long as the lattice.
func (b *builder) keep(codes []byte) []byte {
	from := len(b.codes)
	b.codes = append(b.codes, codes...)
	return b.codes[from:len(b.codes):len(b.codes)]
}

func (b *builder) openSlot(i int) {
	slot := &b.lattice.Slots[i]
	b.open(i, i+1, slot.Start, slot.End, slot.Codes)
}

// open starts a span. typed must last as long as the lattice.
func (b *builder) open(first, last, start, end int, typed []byte) {
	s := &b.span
	*s = span{
		first: first, last: last, start: start, end: end, typed: typed,
		firstEdit: len(b.lattice.Edits), best: -channel.Impossible,
	}
	s.left, s.right = b.lattice.Around(first, last, b.boundary)
	previous := s.left.Term.ID
	for i := first; i < last; i++ {
		slot := &b.lattice.Slots[i]
		t := b.transition(i, previous, slot.Term)
		s.asTyped += t.logP
		if i == first {
			s.fit.left, s.fit.seen = t.pmi, oneIf(t.seen && s.left.IsWord())
		} else if i == first+1 || t.pmi < s.fit.inner {
			s.fit.inner = t.pmi
		}
		previous, s.band = slot.Term.ID, max(s.band, slot.Band)
	}
	t := b.transition(last, previous, s.right.Term)
	s.asTyped, s.fit.right = s.asTyped+t.logP, t.pmi
	s.fit.seen += oneIf(t.seen && s.right.IsWord())
	s.floor = b.keepFloor(s.band)
}

// keepFloor is the least score worth keeping against leaving words of this band as typed.
func (b *builder) keepFloor(band FrequencyBand) float32 {
	if band == Unknown {
		// Its probability is only a guess from its spelling, so a thorough search looks well past it: from 5 to 13 nats.
		const scale, offset = 2, 11
		return -max(scale*b.beam.margin-offset, b.settings.KeepMargin)
	}
	return -b.settings.KeepMargin
}

// prune sorts the span's edits, and drops those that better ones have left behind.
func (b *builder) prune() {
	edits := b.lattice.Edits[b.span.firstEdit:]
	if len(edits) < 2 {
		return
	}
	// Edits are large and nearly sorted, so they are moved by hand.
	for i := 1; i < len(edits); i++ {
		at := i
		for at > 0 && edits[at-1].Score() < edits[i].Score() {
			at--
		}
		if at < i {
			moved := edits[i]
			copy(edits[at+1:i+1], edits[at:i])
			edits[at] = moved
		}
	}
	kept := 0
	for i := range edits {
		e := &edits[i]
		if kept < b.beam.perWord && (e.Score() >= b.span.floor || e.Generators&Rewrite != 0 || e.Generators == Layout) {
			edits[kept] = *e
			kept++
		}
	}
	b.lattice.Edits = b.lattice.Edits[:b.span.firstEdit+kept]
}

// surprise is −ln of the probability of the span's best reading, typo and all.
func (b *builder) surprise() float32 {
	s := &b.span
	return lm.Ln(s.right.Term.Prior) - s.asTyped - s.lead()
}

// lead is the score of the best reading. That of an unknown word as typed is only a guess, and does not count.
func (s *span) lead() float32 {
	if s.band == Unknown {
		return s.best
	}
	return max(s.best, 0)
}

// rarestWorthTrying returns the rarity past which a word cannot reach the floor at this cost, unless its
// neighbours vouch for it. Words that they do vouch for are found by the generator that starts from them.
func (b *builder) rarestWorthTrying(cost float32) uint8 {
	rarity := (b.surprise() + b.span.lead() - b.span.floor - cost) * lm.StepsPerNat
	return uint8(min(max(rarity, 1), math.MaxUint8))
}

// leastCost is about the cheapest that the error model makes so many edits.
func (b *builder) leastCost(edits int) float32 {
	const first, further = 1, 2.5
	return first + further*float32(edits-1)
}

// gain returns what words in place of the span add to the log probability of the query.
func (b *builder) gain(words []Word) float32 {
	var total float32
	previous := b.span.left.Term.ID
	for _, word := range words {
		total += b.dict.LM.LogProbability(previous, word.Term)
		previous = word.Term.ID
	}
	return total + b.dict.LM.LogProbability(previous, b.span.right.Term) - b.span.asTyped
}

// showBestToNeighbours lets the neighbours see the best of the edits from firstEdit on, if it is good enough.
func (b *builder) showBestToNeighbours(firstEdit int) {
	var best *Edit
	bar := float32(2) // past this score a word is surely a typo
	for i := firstEdit; i < len(b.lattice.Edits); i++ {
		if e := &b.lattice.Edits[i]; e.Score() > bar && len(e.Words) > 0 {
			best, bar = e, e.Score()
		}
	}
	if best != nil {
		first, last := &b.lattice.Slots[best.First], &b.lattice.Slots[best.Last-1]
		first.AsRight, first.Corrected = best.Words[0], true
		last.AsLeft, last.Corrected = best.Words[len(best.Words)-1], true
	}
}

// rescoreBesideCorrected brings up to date the edits that were scored before the word after them was corrected.
func (b *builder) rescoreBesideCorrected() {
	l := &b.lattice
	for i := range l.Edits {
		if e := &l.Edits[i]; e.Last < len(l.Slots) && l.Slots[e.Last].Corrected {
			b.open(e.First, e.Last, e.Start, e.End, e.Typed)
			e.Gain = b.gain(e.Words)
		}
	}
}
