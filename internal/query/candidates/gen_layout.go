package candidates

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// Keys seldom spell a word in the other layout by chance, so a switch costs little, and more if it also guesses a
	// sign that the search box took out. Nor could the writer see that letters of the other script are look-alikes.
	layoutCost, lostSignCost, lookalikeCost = 1, 3, 2
	// Up to weakLetters Latin letters spell some word in the other layout by chance, as KFC does. Unless the rest of the
	// query is in the wrong layout too, they are switched only to a word whose share of the count files is above
	// weakPrior, and never as initials.
	weakLetters, weakPrior = 3, 1e-4
)

// otherLayout proposes what the keys of a word spell in the other layout.
type otherLayout struct {
	switched []byte
	near     shortlist
}

func (g *otherLayout) propose(b *builder) {
	slot := &b.lattice.Slots[b.slot]
	if slot.Native && (slot.Band != Unknown || !b.letters.IsNonLatin(slot.Codes[0])) {
		return
	}
	last, start, end, ok := chunkAt(&b.lattice, b.slot)
	if !ok || !slot.Native && !b.dict.Pack.TwoScripts() && !g.allSwitchToWords(b) {
		return
	}
	// A sign at the end may be a letter or may be punctuation.
	g.switchChunk(b, last, start, end)
	if bare := b.lattice.Slots[last-1].End; bare != end {
		g.switchChunk(b, last, start, bare)
	}
	if !slot.Native && b.dict.Pack.TwoScripts() {
		g.switchAcrossLostSign(b)
	}
}

// chunkAt returns the slots and the bytes of the unbroken stretch of text that starts with slot i.
// ok is false unless i is its first slot and all its slots may be edited.
func chunkAt(l *Lattice, i int) (last, start, end int, ok bool) {
	if i > 0 && l.Slots[i-1].Chunk == l.Slots[i].Chunk {
		return 0, 0, 0, false
	}
	for last = i; last < len(l.Slots) && l.Slots[last].Chunk == l.Slots[i].Chunk; last++ {
		if l.Slots[last].Frozen {
			return 0, 0, 0, false
		}
	}
	start = len(strings.TrimRightFunc(l.Query[:l.Slots[i].Start], l.dict.Pack.IsLayoutSign))
	end = len(l.Query) - len(strings.TrimLeftFunc(l.Query[l.Slots[last-1].End:], l.dict.Pack.IsLayoutSign))
	return last, start, end, true
}

// switchChunk reads the slots from b.slot up to last, and the bytes from start up to end, in the other layout.
func (g *otherLayout) switchChunk(b *builder, last, start, end int) {
	var ok bool
	g.switched, ok = b.dict.Pack.SwitchLayout(g.switched[:0], b.lattice.Query[start:end])
	isSign := func(code byte) bool { return !alphabet.IsLetter(code) && code != '-' }
	if !ok || len(g.switched) > text.MaxTokenLength || slices.ContainsFunc(g.switched, isSign) {
		return
	}
	switched := b.keep(g.switched)
	word, known := b.known(switched)
	// Only where whole queries are typed in the wrong layout is a word that no source holds worth offering.
	guess := b.dict.Pack.TwoScripts() && !b.lattice.Slots[b.slot].Native
	if guess {
		const perBillion = 1e9
		weak := len(switched) <= weakLetters && b.dict.LM.Words[word.Term.ID].Count(lm.Counts)/perBillion <= weakPrior
		if (weak || isInitials(b.lattice.Query[start:end], b.lattice.Query)) && !g.anotherSwitches(b, last) {
			return
		}
	}
	b.open(b.slot, last, start, end, switched)
	if known || guess {
		b.offerText(switched, proposal{by: Layout, maxCost: layoutCost})
	}
	if !known && guess && len(switched) >= shortestMistyped {
		for _, near := range g.near.likeliestNear(b, switched) {
			b.offerWord(near.id, proposal{by: Layout | EditDistance})
		}
	}
	b.prune()
}

// switchAcrossLostSign reads the slot and the next as one word. Some letters are signs in the other layout,
// and a search box that turns signs into spaces cuts the word there.
func (g *otherLayout) switchAcrossLostSign(b *builder) {
	l, i := &b.lattice, b.slot
	if i+1 == len(l.Slots) || l.Slots[i+1].Native || l.Slots[i+1].Frozen || l.Slots[i+1].Gap != text.GapSpace {
		return
	}
	left, right := &l.Slots[i], &l.Slots[i+1]
	for _, sign := range b.dict.Pack.LetterSigns() {
		keys := l.Query[left.Start:left.End] + string(sign) + l.Query[right.Start:right.End]
		g.switched, _ = b.dict.Pack.SwitchLayout(g.switched[:0], keys)
		if word, ok := b.known(g.switched); ok {
			b.open(i, i+2, left.Start, right.End, word.Codes)
			b.offer(word.Codes, []Word{word}, proposal{by: Layout | Join, maxCost: lostSignCost})
		}
	}
}

// anotherSwitches reports whether a word outside the slots from b.slot up to last is unknown as typed, and long enough
// to be in the wrong layout if it spells a word in the other.
func (g *otherLayout) anotherSwitches(b *builder, last int) bool {
	for i := range b.lattice.Slots {
		slot := &b.lattice.Slots[i]
		if i >= b.slot && i < last || slot.Native || slot.Frozen || len(slot.Codes) <= weakLetters {
			continue
		}
		g.switched, _ = b.dict.Pack.SwitchLayout(g.switched[:0], b.lattice.Query[slot.Start:slot.End])
		if _, ok := b.known(g.switched); ok && slot.Band == Unknown {
			return true
		}
	}
	return false
}

// allSwitchToWords tells a query in the wrong layout from one in a language that the model does not
// know: every word of the other script must spell a known word, and together they must be too long for chance.
func (g *otherLayout) allSwitchToWords(b *builder) bool {
	total := 0
	for i := range b.lattice.Slots {
		if slot := &b.lattice.Slots[i]; !slot.Native && !slot.Frozen {
			g.switched, _ = b.dict.Pack.SwitchLayout(g.switched[:0], b.lattice.Query[slot.Start:slot.End])
			if _, ok := b.known(g.switched); !ok {
				return false
			}
			total += len(slot.Codes)
		}
	}
	return total > weakLetters
}

// lookalikes proposes a word of mixed scripts with all its letters in one.
// Its edits count as the keyboard generator's, since no keys are read in another layout.
type lookalikes struct{ folded []byte }

func (g *lookalikes) propose(b *builder) {
	if slot := &b.lattice.Slots[b.slot]; slot.Reading&alphabet.Lookalike != 0 { // already read as its letters look
		if word, ok := b.known(slot.Codes); ok {
			b.offer(word.Codes, []Word{word}, proposal{by: Keyboard})
		}
	}
	var mixed bool
	g.folded, mixed = b.dict.Pack.FoldLookalikes(g.folded[:0], b.span.typed)
	if mixed {
		b.offerWord(b.dict.Lexicon.ID(g.folded), proposal{by: Keyboard, maxCost: lookalikeCost})
	}
}
