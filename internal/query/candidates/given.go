package candidates

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Give returns the index in the last lattice of the edit that makes a change, adding the edit if
// no generator proposed it. The lattice's edits are then no longer sorted.
func (f *Finder) Give(change text.Edit) int {
	b, l := &f.builder, &f.builder.lattice
	first := 0
	for first < len(l.Slots) && l.Slots[first].End <= change.Start {
		first++
	}
	last := first
	for last < len(l.Slots) && l.Slots[last].Start < change.End {
		last++
	}
	if b.dict.Pack.Han != nil && han.In(l.Query[change.Start:change.End]+change.To) {
		return f.han.give(b, first, last, change)
	}
	meant := bytes.Trim(b.letters.Encode(change.To), " ")
	// Diff takes l'eau for one word, and the model for two, of which one may stay.
	for ; last > first+1 && l.Slots[first+1].Gap == text.GapApostrophe; first++ {
		rest, stays := bytes.CutPrefix(meant, append(slices.Clip(l.Slots[first].Codes), '\''))
		if !stays {
			break
		}
		meant, change.Start = rest, l.Slots[first+1].Start
	}
	for ; last > first+1 && l.Slots[last-1].Gap == text.GapApostrophe; last-- {
		rest, stays := bytes.CutSuffix(meant, append([]byte{'\''}, l.Slots[last-1].Codes...))
		if !stays {
			break
		}
		meant, change.End = rest, l.Slots[last-2].End
	}
	if last == first+1 && l.Slots[first].End < change.End { // a possessive, narrowed to its word
		meant = bytes.TrimSuffix(meant, b.dict.Pack.Possessive)
		change.End = l.Slots[first].End
	}
	for i := range l.Edits {
		if e := &l.Edits[i]; e.First == first && e.Last == last && bytes.Equal(e.Meant, meant) {
			return i
		}
	}
	b.open(first, last, change.Start, change.End, b.keep(b.letters.Encode(l.Query[change.Start:change.End])))
	words := b.wordsOf(meant)
	cost := unaffordable
	if max(len(b.span.typed), len(meant)) <= maxComparedLength {
		cost = b.price(meant, proposal{}, channel.Impossible, channel.Impossible).Cost
	}
	b.add(meant, words, 0, price{Cost: cost}, b.gain(words))
	e := &l.Edits[len(l.Edits)-1]
	e.Given = true
	e.Typed = e.Typed[:min(len(e.Typed), maxComparedLength)]
	e.Meant = e.Meant[:min(len(e.Meant), maxComparedLength)]
	return len(l.Edits) - 1
}

// maxComparedLength bounds the quadratic string measures. Texts that differ over more are no typo of each other.
const maxComparedLength = 64

// Floor returns the noisy-channel score under which no generator would have kept the edit.
func (f *Finder) Floor(e *Edit) float32 {
	b := &f.builder
	floor := b.keepFloor(b.lattice.Band(e))
	if e.Han != nil {
		floor = b.hanFloor()
	}
	for i := range b.lattice.Edits {
		other := &b.lattice.Edits[i]
		if other.Given {
			break
		}
		if other.First < e.Last && e.First < other.Last {
			floor = max(floor, other.Score()-b.beam.margin)
		}
	}
	return floor
}

// Forbids reports whether the edit changes a word that must stay, or brings one that may not be offered.
func (f *Finder) Forbids(e *Edit) bool {
	for i := e.First; i < e.Last; i++ {
		if f.builder.lattice.Slots[i].Frozen {
			return true
		}
	}
	return f.builder.anyBarred(e.Words)
}
