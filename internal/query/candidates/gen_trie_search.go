package candidates

import "github.com/spellrank/spellrank/internal/model/channel"

// trieSearch proposes the likeliest words under the error model, at any edit distance.
type trieSearch struct {
	search channel.Search
	word   []byte
}

func (g *trieSearch) propose(b *builder) {
	// The search does not see the context, so many are proposed. costLimit holds while nothing explains the word.
	const proposed, costLimit = 30, 50
	words := b.dict.Lexicon
	limit := min(b.surprise()+b.beam.margin, costLimit)
	g.search.Run(b.dict.Channel, words.Trie, b.span.typed, b.beam.searchWidth, proposed, limit, func(node uint32) {
		g.word = words.Trie.Spell(g.word[:0], node)
		b.offerWord(words.ID(g.word), proposal{by: TrieSearch, minCost: b.leastCost(1)})
	})
}
