package candidates

// sameSoundex proposes words of the same Soundex code.
type sameSoundex struct{ list soundAlikes }

func (g *sameSoundex) propose(b *builder) {
	if g.list.start(b) {
		g.list.consider(b, b.dict.Lexicon.SameSoundex(b.dict.Pack, b.span.typed), soundexScanned)
		g.list.offer(b, proposal{by: Soundex, minCost: b.leastCost(1)})
	}
}
