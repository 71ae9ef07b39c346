package candidates

// So many words of a key are looked at, the likeliest first: of the typed key, of each of the many similar ones, and of
// a Soundex code, which is coarse.
const sameSoundScanned, similarSoundScanned, soundexScanned = 40, 8, 300

// sameSound proposes words of the same phonetic key.
type sameSound struct{ list soundAlikes }

func (g *sameSound) propose(b *builder) {
	if g.list.start(b) {
		ids := b.searcher.SameSound(b.dict.Lexicon, b.dict.Pack, b.span.typed)
		g.list.consider(b, ids, sameSoundScanned)
		g.list.offer(b, proposal{by: Phonetic, minCost: b.leastCost(1)})
	}
}

// similarSound proposes words whose phonetic key is nearly the same.
type similarSound struct{ list soundAlikes }

func (g *similarSound) propose(b *builder) {
	if g.list.start(b) {
		b.searcher.SimilarSound(b.dict.Lexicon, b.dict.Pack, b.span.typed, func(ids []uint32) {
			g.list.consider(b, ids, similarSoundScanned)
		})
		g.list.offer(b, proposal{by: Phonetic, minCost: b.leastCost(1)})
	}
}

// soundAlikes shortlists words by their rarity and their distance from the typed one.
type soundAlikes struct{ shortlist }

// start empties the list, and reports whether the typed word is long enough to look up.
func (l *soundAlikes) start(b *builder) bool {
	const proposed = 10
	if len(b.span.typed) < shortestPart {
		return false
	}
	b.searcher.Aim(b.span.typed)
	l.reset(proposed)
	return true
}

// consider looks at so many of the ids, which are sorted by rarity.
func (l *soundAlikes) consider(b *builder, ids []uint32, scanned int) {
	// Keys alone match too much, so the edits are bounded too. Each counts editWeight against a word's rarity.
	const lettersPerEdit, editWeight, cheapest = 2, 3, 6
	words := b.dict.Lexicon
	mostEdits, rarest := len(b.span.typed)/lettersPerEdit+1, b.rarestWorthTrying(cheapest)
	ids = ids[:min(len(ids), scanned)]
	for i, id := range ids {
		words.PrefetchShape(ids[min(i+scanAhead, len(ids)-1)])
		if words.Rarity(id) > rarest {
			return
		}
		if edits := b.searcher.Distance(words, id, mostEdits); edits <= mostEdits && edits > 0 {
			l.add(id, editWeight*float32(edits)+b.rarity(id))
		}
	}
}
