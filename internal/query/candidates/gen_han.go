package candidates

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lm"
)

const (
	// hanTried is how many characters are read in place of a typed one, out of the many whose bonds are looked at.
	// roughMargin is how far above the floor their bonds must bring them.
	hanTried, roughMargin = 5, 0
	// slipsOfKnown is how many of the likeliest slips are looked at where the typed text is known.
	slipsOfKnown = 8
	// pairSaving is what two slips in one word cost less than apart, since an input method picks whole words.
	pairSaving = 3
	// swapCost is that of two characters in the wrong order, and rewriteCost the most that a labeller's change costs.
	swapCost, rewriteCost = 7, 4
)

// proposeForCharacters offers the edits of the spans that start at a Chinese character.
func (h *hanFinder) proposeForCharacters(b *builder, first int) {
	slots := b.lattice.Slots
	for last := first + 1; last <= min(first+han.MaxRun, len(slots)); last++ {
		if next := &slots[last-1]; !next.Han || next.Frozen || last > first+1 && next.Start > slots[last-2].End {
			return
		}
		h.open(first, last)
		switch last - first {
		case 1:
			h.proposeSlips(b)
		case 2:
			h.proposeSwap(b)
			h.proposeAlike(b, 0, 0)
			h.proposeAlike(b, 1, 0)
			h.proposeAlike(b, 0, 1)
		default:
			h.proposeAlike(b, 0, 0)
		}
		if b.enabled(Rewrite) {
			h.proposeRewrites(b)
		}
	}
}

// rough returns about the log probability of some symbols in place of the open span, and of the symbol after them.
func (h *hanFinder) rough(meant []han.Symbol) (logP float32) {
	from, to := h.bounds()
	previous := h.text.Symbols[from-1]
	for _, symbol := range meant {
		logP, previous = logP+h.text.Bond(previous, symbol)+h.text.Prior(symbol), symbol
	}
	return logP + h.text.Bond(previous, h.text.Symbols[to])
}

// roughBar is what that must pass, less the cost, for an edit to be read.
func (h *hanFinder) roughBar(b *builder) float32 {
	if h.bar == 0 {
		from, to := h.bounds()
		h.bar = h.rough(h.text.Symbols[from:to]) + b.hanFloor() + roughMargin
	}
	return h.bar
}

// isKnown reports whether the three symbols from a place on are public text. Little is wrong within such runs.
func (h *hanFinder) isKnown(from int) bool {
	g := h.text.Run(max(from, 0), 3)
	return g != 0 && g&han.Private == 0
}

// slipGenerators names the generators of each han.Why.
var slipGenerators = [...]Generator{
	han.BySound: HanSound, han.ByShape: HanShape, han.BySound | han.ByShape: HanSound | HanShape,
}

// proposeSlips offers the characters that sound or look like the typed one, or that it has been seen to stand for.
func (h *hanFinder) proposeSlips(b *builder) {
	type tried struct {
		han.Slip
		by    Generator
		score float32
	}
	at, floor := h.places[h.first], b.hanFloor()
	left, typed, right := h.text.Symbols[at-1], h.text.Symbols[at], h.text.Symbols[at+1]
	bar := h.roughBar(b)
	best := make([]tried, 0, hanTried+1)
	slips := h.text.Model.Slips.Get(han.Key(typed))
	if h.isKnown(at-1) && (h.isKnown(at-2) || h.isKnown(at)) {
		slips = slips[:min(len(slips), slipsOfKnown)]
	}
	for _, slip := range slips {
		h.text.Model.Bonds.Prefetch(left, slip.Meant, right)
	}
	for _, slip := range slips {
		score := h.text.Bond(left, slip.Meant) + h.text.Bond(slip.Meant, right) + h.text.Prior(slip.Meant) -
			float32(slip.Cost)/lm.StepsPerNat
		if score <= bar {
			continue
		}
		by := slipGenerators[slip.Why&(han.BySound|han.ByShape)]
		if slip.Why&han.ByExample != 0 {
			by |= Rewrite
		}
		if by &= b.settings.Generators; by == 0 {
			continue
		}
		place := len(best)
		for place > 0 && best[place-1].score < score {
			place--
		}
		if best = slices.Insert(best, place, tried{slip, by, score}); len(best) >= hanTried {
			best, bar = best[:hanTried], best[hanTried-1].score
		}
	}
	for _, t := range best {
		if e := h.offer([]han.Symbol{t.Meant}, t.by, float32(t.Cost)/lm.StepsPerNat, floor); e != nil {
			e.InLog = uint8(t.Why / han.InLog)
		}
	}
}

// proposeSwap offers the two typed characters in the other order.
func (h *hanFinder) proposeSwap(b *builder) {
	at := h.places[h.first]
	first, second := h.text.Symbols[at], h.text.Symbols[at+1]
	if b.enabled(HanSwap) && first != second {
		h.try(b, []han.Symbol{second, first}, HanSwap, swapCost)
	}
}

// try offers an edit unless its bonds speak against it.
func (h *hanFinder) try(b *builder, meant []han.Symbol, by Generator, cost float32) {
	if h.rough(meant)-cost > h.roughBar(b) {
		h.offer(meant, by, cost, b.hanFloor())
	}
}

// proposeAlike offers the common runs that sound like the span with so many characters before and after it, and that
// differ from it at both of its ends.
func (h *hanFinder) proposeAlike(b *builder, before, after int) {
	const leastCost = 4
	from, to := h.bounds()
	typed, around := h.text.Symbols[from:to], h.text.Symbols[from-before:to+after]
	key := b.dict.Pack.Han.SoundKey(around)
	if key == 0 || !b.enabled(HanWord) {
		return
	}
	runs := h.text.Model.Alike.Get(key)
	for i := range runs {
		meant := runs[i][before : before+len(typed)]
		if meant[0] != typed[0] && meant[len(meant)-1] != typed[len(typed)-1] &&
			slices.Equal(runs[i][:before], around[:before]) && (after == 0 || runs[i][len(typed)] == around[len(typed)]) &&
			h.rough(meant)-leastCost > h.roughBar(b) {
			h.try(b, meant, HanWord, max(h.cost(typed, meant)-pairSaving, leastCost))
		}
	}
}

// proposeRewrites offers what labellers made of the span beside the same neighbour, or of a longer span anywhere.
func (h *hanFinder) proposeRewrites(b *builder) {
	from, to := h.bounds()
	for i, key := range han.RewriteKeys(h.text.Symbols, from, to) {
		// Many characters start or end some query, so that is no context.
		if i == 0 && to == from+1 || i == 1 && !h.text.Symbols[from-1].IsCharacter() ||
			i == 2 && !h.text.Symbols[to].IsCharacter() {
			continue
		}
		rewrites := h.text.Model.Rewrites.Get(key)
		for k := range rewrites {
			meant := rewrites[k].Meant.Symbols()
			h.offer(meant, Rewrite, min(h.cost(h.text.Symbols[from:to], meant), rewriteCost), b.hanFloor())
		}
	}
}
