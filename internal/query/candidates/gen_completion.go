package candidates

// completions proposes the likeliest words that start with what was typed.
type completions struct{ list shortlist }

func (g *completions) propose(b *builder) {
	const shortest, proposed, scanned = 4, 3, 400
	const cost, letterCost = 7, 0.6 // stopping early is one slip, so the missing letters add little
	typed, words := b.span.typed, b.dict.Lexicon
	if len(typed) < shortest {
		return
	}
	g.list.reset(proposed)
	first, end := words.WithPrefix(typed)
	end = min(end, first+scanned)
	for id := first; id < end; id++ {
		if rarity := b.rarity(id); rarity > 0 && len(words.Word(id)) > len(typed) {
			g.list.add(id, rarity)
		}
	}
	for _, entry := range g.list.entries {
		missing := len(words.Word(entry.id)) - len(typed)
		b.offerWord(entry.id, proposal{by: Completion, maxCost: cost + letterCost*float32(missing)})
	}
}
