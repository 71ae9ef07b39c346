package candidates

import "github.com/spellrank/spellrank/internal/model/lexicon"

const (
	// As many edits turn a shorter word into half of all short words.
	shortestForOneEdit, shortestForTwoEdits = 2, 4
	// What the cheaper of such edits cost, less what context can give back, decides how rare a word is looked at.
	cheapestOneEdit, cheapestTwoEdits = 1, 8
)

// oneEditAway proposes the words at an edit distance of 1. It credits the keyboard generator with a neighbouring key.
type oneEditAway struct{}

func (oneEditAway) propose(b *builder) {
	if len(b.span.typed) < shortestForOneEdit {
		return
	}
	for _, match := range nearWords(b, 1, cheapestOneEdit) {
		offerSlip(b, match.ID)
	}
}

func offerSlip(b *builder, id uint32) {
	by := EditDistance
	if b.enabled(Keyboard) && isNeighbourKey(b.dict.Pack, b.span.typed, b.dict.Lexicon.Word(id)) {
		by |= Keyboard
	}
	b.offerWord(id, proposal{by: by, minCost: b.leastCost(1), near: true})
}

// twoEditsAway proposes the words at an edit distance of 2.
type twoEditsAway struct{}

func (twoEditsAway) propose(b *builder) {
	if len(b.span.typed) < shortestForTwoEdits {
		return
	}
	for _, match := range nearWords(b, 2, cheapestTwoEdits) {
		if match.Distance == 2 {
			b.offerWord(match.ID, proposal{by: EditDistance, minCost: b.leastCost(2), near: true})
		}
	}
}

// nearWords returns the words near the open span that are common enough for edits of this cost, ready to be offered.
func nearWords(b *builder, edits int, cheapest float32) []lexicon.Match {
	matches := b.searcher.NearWithin(b.dict.Lexicon, b.span.typed, edits, 0, b.rarestWorthTrying(cheapest))
	for _, match := range matches {
		b.prefetchOffer(match.ID)
	}
	return matches
}
