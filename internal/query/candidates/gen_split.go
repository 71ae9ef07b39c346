package candidates

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// twoWords proposes each pair of known words that the word can be cut into.
type twoWords struct{}

func (twoWords) propose(b *builder) { cutInTwo(b, b.span.typed, Split) }

func cutInTwo(b *builder, codes []byte, by Generator) {
	for cut := 1; cut < len(codes); cut++ {
		cutAt(b, codes, cut, by)
	}
}

func cutAt(b *builder, codes []byte, cut int, by Generator) {
	first, ok := b.known(codes[:cut])
	if !ok {
		return
	}
	// Where compounds are made freely, that a word's parts are words is no reason to part them, unless a source holds
	// them side by side.
	second, ok := b.known(codes[cut:])
	if ok && (b.dict.CompoundPrior(codes) == 0 || b.dict.LM.Pair(first.Term.ID, second.Term.ID) != 0) {
		b.offerPair(first, second, proposal{by: by, minCost: b.leastCost(1), near: true})
	}
	// Where two words meet in the same letter, it is often typed once: `lampost`.
	if min(cut, len(codes)-cut) < shortestPart || b.span.band != Unknown {
		return
	}
	if second, ok := b.known(codes[cut-1:]); ok {
		b.offerPair(first, second, proposal{by: by | EditDistance, minCost: b.leastCost(2), near: true})
	}
}

// segmenter reads a run of letters as words, by a Viterbi search from each end.
type segmenter struct {
	// found holds the words in the text, by where they start.
	found []segment
	// before and after hold, for each place, the best reading of the text up to there and from there on.
	before, after []segment
	words         []Word
	meant         []byte
}

// segment is a word of the text. As a reading it is the innermost word, and cost and words count the whole.
type segment struct {
	term              lm.Term
	start, end, words int
	cost              float32
}

// mostWords is the longest reading. Beyond it, the words are mostly single letters.
const mostWords = 8

// read finds the best readings by words of at least so many letters, and above a prior.
func (g *segmenter) read(b *builder, shortest int, leastPrior float32) {
	const spacePenalty = 2 // so that fewer and longer words win
	typed, words, model := b.span.typed, b.dict.Lexicon, b.dict.LM
	g.found, g.before, g.after = g.found[:0], g.before[:0], g.after[:0]
	for start := range typed {
		node := words.Trie.Child(0, typed[start])
		for end := start + 1; node != 0; end++ {
			if words.Trie[node].WordRarity != 0 && end-start >= shortest && end-start < len(typed) {
				if id := words.ID(typed[start:end]); b.offerable(id) && model.Words[id].Prior() > leastPrior {
					g.found = append(g.found, segment{term: b.word(id).Term, start: start, end: end})
				}
			}
			if end == len(typed) {
				break
			}
			node = words.Trie.Child(node, typed[end])
		}
	}
	for range len(typed) + 1 {
		unreached := segment{cost: float32(math.Inf(1))}
		g.before, g.after = append(g.before, unreached), append(g.after, unreached)
	}
	g.before[0], g.after[len(typed)] = segment{term: b.span.left.Term}, segment{}
	extend := func(best, from *segment, word segment, logP float32) {
		if word.cost, word.words = from.cost+spacePenalty-logP, from.words+1; word.cost < best.cost {
			*best = word
		}
	}
	for _, word := range g.found {
		if from := &g.before[word.start]; word.start == 0 || from.words > 0 {
			extend(&g.before[word.end], from, word, model.LogProbability(from.term.ID, word.term))
		}
	}
	for _, word := range slices.Backward(g.found) {
		extend(&g.after[word.start], &g.after[word.end], word, lm.Ln(word.term.Prior))
	}
}

// spell lists the best reading up to start, some words, and the best reading from end on. It returns their text.
func (g *segmenter) spell(b *builder, start, end int, between ...Word) []byte {
	g.words, g.meant = append(g.words[:0], between...), g.meant[:0]
	for at := start; at > 0; at = g.before[at].start {
		g.words = append(g.words, b.word(g.before[at].term.ID))
	}
	slices.Reverse(g.words)
	for at := end; at < len(b.span.typed); at = g.after[at].end {
		g.words = append(g.words, b.word(g.after[at].term.ID))
	}
	for _, word := range g.words {
		g.meant = append(append(g.meant, word.Codes...), ' ')
	}
	return g.meant[:len(g.meant)-1]
}

// manyWords proposes the best reading of an unknown word as three words or more.
type manyWords struct{ segmenter }

func (g *manyWords) propose(b *builder) {
	const shortest = 7
	if end := len(b.span.typed); end >= shortest && b.span.band == Unknown {
		if g.read(b, 1, 0); g.before[end].words > 2 && g.before[end].words <= mostWords {
			meant := g.spell(b, end, end)
			b.offer(meant, g.words, proposal{by: Split})
		}
	}
}

// wordsWithTypo proposes readings of which one word is mistyped: `black leather belt` for `blackletherbelt`.
// It looks up the stretches that leave the best readings on either side.
type wordsWithTypo struct {
	segmenter
	stretches, near shortlist
}

func (g *wordsWithTypo) propose(b *builder) {
	const (
		// With a typo in it, nearly any text has some reading. So the other words must be common, and only a text of
		// shortestOfMany letters is read as more than two.
		shortestExact, leastExactPrior, shortestOfMany = 2, 2e-6, 11
		// So many stretches are looked up. They are picked as if each of their letters cost letterCost.
		mostStretches, letterCost = 10, 1.5
	)
	typed := b.span.typed
	g.read(b, shortestExact, leastExactPrior)
	places, many := len(typed)+1, len(typed) >= shortestOfMany && b.span.band == Unknown
	g.stretches.reset(mostStretches)
	for start := range typed {
		for end := start + shortestPart; end <= len(typed); end++ {
			before, after := &g.before[start], &g.after[end]
			exact, cost := before.words+after.words, before.cost+after.cost+letterCost*float32(end-start)
			if cost < math.MaxFloat32 && (exact == 1 && end-start > shortestPart || many && exact > 1 && exact < mostWords) {
				g.stretches.add(uint32(start*places+end), cost)
			}
		}
	}
	for _, stretch := range g.stretches.entries {
		start, end := int(stretch.id)/places, int(stretch.id)%places
		for _, near := range g.near.likeliestNear(b, typed[start:end]) {
			g.offer(b, start, end, b.word(near.id))
		}
	}
}

// offer proposes the reading that has a word for the stretch from start up to end.
func (g *wordsWithTypo) offer(b *builder, start, end int, mended Word) {
	// Whoever leaves out one space leaves out all, so the further ones cost less.
	const firstSpaceCost, furtherSpaceCost = 4, 1.5
	meant := g.spell(b, start, end, mended)
	if len(g.words) == 2 {
		b.offerPair(g.words[0], g.words[1], proposal{by: Split | EditDistance, minCost: b.leastCost(2), near: true})
		return
	}
	slip := b.scorer.Score(b.dict.Channel, b.span.typed[start:end], mended.Codes, channel.Impossible).Best
	cost := slip + firstSpaceCost + furtherSpaceCost*float32(len(g.words)-2)
	b.offer(meant, g.words, proposal{by: Split | EditDistance, minCost: cost, maxCost: cost})
}
