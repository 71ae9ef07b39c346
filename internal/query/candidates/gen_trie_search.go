package candidates

import "github.com/spellrank/spellrank/internal/model/channel"

// trieSearch proposes the likeliest words under the error model, at any edit distance.
type trieSearch struct {
	search channel.Search
	word   []byte
}

// narrowSearch is a first look, which finds the common words in a fraction of the time. Its gate can let through what
// that of the whole search must not.
type narrowSearch struct{ trieSearch }

const narrowWidth = 10

func (g *narrowSearch) propose(b *builder) {
	if b.gated() && b.beam.searchWidth > 2*narrowWidth && b.passes(b.describeSearch()) {
		g.run(b, narrowWidth)
	}
}

func (g *trieSearch) propose(b *builder) { g.run(b, b.beam.searchWidth) }

func (g *trieSearch) run(b *builder, width int) {
	// The search does not see the context, so many are proposed. costLimit holds while nothing explains the word.
	const proposed, costLimit = 30, 50
	words := b.dict.Lexicon
	limit := min(b.surprise()+b.beam.margin, costLimit)
	g.search.Run(b.dict.Channel, words.Trie, b.span.typed, width, proposed, limit, func(node uint32) {
		g.word = words.Trie.Spell(g.word[:0], node)
		b.offerWord(words.ID(g.word), proposal{by: TrieSearch, minCost: b.leastCost(1)})
	})
}
