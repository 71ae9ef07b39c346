package candidates

// homophones proposes the words that the language pack lists as confused with the typed one.
type homophones struct{}

func (homophones) propose(b *builder) {
	const cost = 6 // the writer picked the wrong word once, however many letters differ
	for _, other := range b.dict.Pack.Homophones(b.span.typed) {
		b.offerWord(b.dict.Lexicon.ID(other), proposal{by: Homophone, maxCost: cost})
	}
}
