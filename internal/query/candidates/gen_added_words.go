package candidates

// addedWords proposes the words that live rules add, within two edits.
type addedWords struct{}

func (addedWords) propose(b *builder) {
	const lettersPerEdit = 3 // or a short word would draw in its neighbours
	if b.overlay == nil {
		return
	}
	for _, match := range b.searcher.Near(b.overlay.added, b.span.typed, 2) {
		word := b.overlay.added.Word(match.ID)
		longEnough := len(word) > int(match.Distance)*lettersPerEdit
		if longEnough && sameNumbers(b.span.typed, word) && !b.overlay.blocks(word) {
			b.offer(word, []Word{{b.addedTerm(word), word}}, proposal{by: EditDistance})
		}
	}
}
