package candidates

import "github.com/spellrank/spellrank/internal/model/lm"

// A word that its neighbour vouches for may be an edit away for each vouchedLettersPerEdit typed letters, and
// mostVouchedEdits at most, which is further than the index looks.
const vouchedLettersPerEdit, mostVouchedEdits = 2, 3

// seenInContext proposes words that have been seen beside the word on either side.
type seenInContext struct{}

func (seenInContext) propose(b *builder) {
	span, model := &b.span, b.dict.LM
	if len(span.typed) <= shortestPart { // the edit-distance generator finds all that it can mean
		return
	}
	mostEdits := min((len(span.typed)+vouchedLettersPerEdit-1)/vouchedLettersPerEdit, mostVouchedEdits)
	b.searcher.Aim(span.typed)
	consider := func(id uint32) {
		if edits := b.searcher.Distance(b.dict.Lexicon, id, mostEdits); edits <= mostEdits && edits > 0 {
			b.offerWord(id, proposal{by: Context, minCost: b.leastCost(edits), near: true})
		}
	}
	if after := model.After(span.left.Term.ID); span.left.IsWord() && len(after) <= lm.MaxNeighbours {
		for i, pair := range after {
			b.dict.Lexicon.PrefetchShape(after[min(i+scanAhead, len(after)-1)].Next())
			consider(pair.Next())
		}
	}
	if span.right.IsWord() {
		before := model.Before(span.right.Term.ID)
		for i, id := range before {
			b.dict.Lexicon.PrefetchShape(before[min(i+scanAhead, len(before)-1)])
			consider(id)
		}
	}
}
