package candidates

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lexicon"
)

// SplitTypoSettings tune the reading of a long unknown word as three words or more, one of them mistyped.
type SplitTypoSettings struct {
	// Shortest is the shortest text. Nearly any shorter one has such a reading by chance.
	Shortest int `json:"shortest" range:"0,64"`
	// Stretches is how many stretches of it are looked up as the mistyped word.
	Stretches int `json:"stretches" range:"1,32"`
	// The mistyped word has from ShortestMistyped to LongestMistyped letters.
	ShortestMistyped int `json:"shortest_mistyped" range:"1,64"`
	LongestMistyped  int `json:"longest_mistyped" range:"0,64"`
	// LetterCost is what a stretch pays for each letter when they are picked: about what a word's letters cost.
	LetterCost float32 `json:"letter_cost" range:"0,100"`
	// Whoever leaves out one space leaves out all, so the first costs FirstSpaceCost and each further one less.
	FirstSpaceCost   float32 `json:"first_space_cost" range:"0,100"`
	FurtherSpaceCost float32 `json:"further_space_cost" range:"0,100"`
}

// manyWordsWithTypo proposes `black leather belt` for `blackletherbelt`. It reads exact words from both ends, and looks
// up the stretches between them that leave the best readings.
type manyWordsWithTypo struct {
	// before and after hold, for each place, the best reading of the text up to there and from there on.
	before, after   []reach
	stretches, near shortlist
	words           []Word
	meant           []byte
}

// reach is a reading from one end of the text. Its innermost word has this id, and its other edge at next.
type reach struct {
	cost        float32
	id          uint32
	next, words int
}

func (g *manyWordsWithTypo) propose(b *builder) {
	s, typed := &b.settings.SplitTypo, b.span.typed
	if len(typed) < s.Shortest || b.span.band != Unknown {
		return
	}
	g.readFromEnds(b)
	places := len(typed) + 1
	g.stretches.reset(s.Stretches)
	for start := range typed {
		for end := start + s.ShortestMistyped; end <= min(start+s.LongestMistyped, len(typed)); end++ {
			before, after := g.before[start], g.after[end]
			exact, cost := before.words+after.words, before.cost+after.cost+s.LetterCost*float32(end-start)
			if exact >= 2 && exact < b.settings.Split.MostWords && cost < math.MaxFloat32 {
				g.stretches.add(uint32(start*places+end), cost)
			}
		}
	}
	for _, stretch := range g.stretches.entries {
		start, end := int(stretch.id)/places, int(stretch.id)%places
		for _, near := range g.near.likeliestNear(b, typed[start:end]) {
			g.offer(b, start, end, near.id)
		}
	}
}

// readFromEnds fills before and after by the words' priors. Rare words are left out: they fit anywhere.
func (g *manyWordsWithTypo) readFromEnds(b *builder) {
	typed := b.span.typed
	g.before, g.after = g.before[:0], g.after[:0]
	for range len(typed) + 1 {
		unreached := reach{cost: float32(math.Inf(1))}
		g.before, g.after = append(g.before, unreached), append(g.after, unreached)
	}
	g.before[0], g.after[len(typed)] = reach{}, reach{}
	for start := range typed {
		eachCommonWord(b, start, func(end int, id uint32, cost float32) {
			if from := g.before[start]; from.cost+cost < g.before[end].cost {
				g.before[end] = reach{from.cost + cost, id, start, from.words + 1}
			}
		})
	}
	for start := len(typed) - 1; start > 0; start-- {
		eachCommonWord(b, start, func(end int, id uint32, cost float32) {
			if from := g.after[end]; from.cost+cost < g.after[start].cost {
				g.after[start] = reach{from.cost + cost, id, end, from.words + 1}
			}
		})
	}
}

// eachCommonWord visits the common words that start at a place of the typed text.
func eachCommonWord(b *builder, start int, visit func(end int, id uint32, cost float32)) {
	s, typed, words := &b.settings.Split, b.span.typed, b.dict.Lexicon
	node := uint32(0)
	for end := start + 1; end <= len(typed); end++ {
		node = words.Trie.Child(node, typed[end-1])
		if node == 0 {
			return
		}
		if words.Trie[node].WordRarity == 0 || end-start < s.ShortestExact {
			continue
		}
		id := words.ID(typed[start:end])
		if id != lexicon.Unknown && b.offerable(id) && b.dict.LM.Words[id].Prior() > s.LeastExactPrior {
			visit(end, id, b.rarity(id)+s.SpacePenalty)
		}
	}
}

// offer proposes the reading that has this word for the stretch from start up to end.
func (g *manyWordsWithTypo) offer(b *builder, start, end int, mended uint32) {
	g.words, g.meant = append(g.words[:0], b.word(mended)), g.meant[:0]
	for at := start; at > 0; at = g.before[at].next {
		g.words = append(g.words, b.word(g.before[at].id))
	}
	slices.Reverse(g.words)
	for at := end; at < len(b.span.typed); at = g.after[at].next {
		g.words = append(g.words, b.word(g.after[at].id))
	}
	for _, word := range g.words {
		g.meant = append(append(g.meant, word.Codes...), ' ')
	}
	s := &b.settings.SplitTypo
	slip := b.scorer.Score(b.dict.Channel, b.span.typed[start:end], b.dict.Lexicon.Word(mended), channel.Impossible).Best
	cost := slip + s.FirstSpaceCost + s.FurtherSpaceCost*float32(len(g.words)-2)
	b.offer(g.meant[:len(g.meant)-1], g.words, proposal{by: Split | EditDistance, minCost: cost, maxCost: cost})
}
