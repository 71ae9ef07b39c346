package candidates

// sharedLetterPairs proposes the words that share the most character bigrams with the typed one.
type sharedLetterPairs struct{ list shortlist }

func (g *sharedLetterPairs) propose(b *builder) {
	const proposed = 25 // overlap is a coarse guide
	g.list.reset(proposed)
	b.searcher.SharingPairs(b.dict.Lexicon, b.span.typed, func(id uint32, overlap float32) { g.list.add(id, -overlap) })
	g.list.offer(b, proposal{by: LetterPairs, minCost: b.leastCost(1)})
}
