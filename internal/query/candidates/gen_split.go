package candidates

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// SplitSettings tune the generators that put spaces into a word.
type SplitSettings struct {
	// ShortestSharing is the shortest part of two words that share a letter. Shorter ones match by chance.
	ShortestSharing int `json:"shortest_sharing" range:"1,64"`
	// Where one of two words has a typo, nearly any text can be read as a pair. So the exact word must have
	// ShortestExact letters and a prior above LeastExactPrior, and the mistyped one ShortestMistyped letters.
	ShortestExact    int     `json:"shortest_exact" range:"1,64"`
	ShortestMistyped int     `json:"shortest_mistyped" range:"1,64"`
	LeastExactPrior  float32 `json:"least_exact_prior" range:"0,1"`
	// ManyShortest is the shortest text that is read as three words or more, and MostWords the most that it is read
	// as. Beyond either, the words are mostly single letters.
	ManyShortest int `json:"many_shortest" range:"1,64"`
	MostWords    int `json:"most_words" range:"3,64"`
	// SpacePenalty is what each word pays in the search for that reading, so that fewer and longer ones win.
	SpacePenalty float32 `json:"space_penalty" range:"0,100"`
}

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
	if min(cut, len(codes)-cut) < b.settings.Split.ShortestSharing || b.span.band != Unknown {
		return
	}
	if second, ok := b.known(codes[cut-1:]); ok {
		b.offerPair(first, second, proposal{by: by | EditDistance, minCost: b.leastCost(2), near: true})
	}
}

// twoWordsWithTypo proposes pairs where one word is as typed and the other is one edit away.
type twoWordsWithTypo struct{ near shortlist }

func (g *twoWordsWithTypo) propose(b *builder) {
	s, typed := &b.settings.Split, b.span.typed
	p := proposal{by: Split | EditDistance, minCost: b.leastCost(2), near: true}
	for cut := s.ShortestExact; cut <= len(typed)-s.ShortestExact; cut++ {
		head, tail := typed[:cut], typed[cut:]
		if first, ok := b.known(head); ok && len(tail) >= s.ShortestMistyped && first.Term.Prior > s.LeastExactPrior {
			for _, second := range g.near.likeliestNear(b, tail) {
				b.offerPair(first, b.word(second.id), p)
			}
		}
		if second, ok := b.known(tail); ok && len(head) >= s.ShortestMistyped && second.Term.Prior > s.LeastExactPrior {
			for _, first := range g.near.likeliestNear(b, head) {
				b.offerPair(b.word(first.id), second, p)
			}
		}
	}
}

// manyWords proposes the best reading of an unknown word as three words or more.
type manyWords struct {
	// best holds, for each place in the word, the last segment of the best reading up to there.
	best  []segment
	words []Word
	meant []byte
}

type segment struct {
	score float32
	start int
	id    uint32
}

func (g *manyWords) propose(b *builder) {
	s, typed := &b.settings.Split, b.span.typed
	if len(typed) < s.ManyShortest || b.span.band != Unknown {
		return
	}
	g.segment(b)
	g.words = g.words[:0]
	for end := len(typed); end > 0; end = g.best[end].start {
		if len(g.words) == s.MostWords || g.best[end].id == lexicon.Unknown {
			return
		}
		g.words = append(g.words, b.word(g.best[end].id))
	}
	if len(g.words) <= 2 { // twoWords has those
		return
	}
	slices.Reverse(g.words)
	g.meant = g.meant[:0]
	for _, word := range g.words {
		g.meant = append(append(g.meant, word.Codes...), ' ')
	}
	b.offer(g.meant[:len(g.meant)-1], g.words, proposal{by: Split})
}

// segment fills best by a Viterbi search under the language model.
func (g *manyWords) segment(b *builder) {
	typed, words, model := b.span.typed, b.dict.Lexicon, b.dict.LM
	g.best = slices.Grow(g.best[:0], len(typed)+1)[:len(typed)+1]
	clear(g.best)
	g.best[0].id = b.span.left.Term.ID
	for start := range typed {
		before := g.best[start]
		if start > 0 && before.id == lexicon.Unknown {
			continue
		}
		node := uint32(0)
		for end := start + 1; end <= len(typed); end++ {
			node = words.Trie.Child(node, typed[end-1])
			if node == 0 {
				break
			}
			if words.Trie[node].WordRarity == 0 || end-start == len(typed) {
				continue
			}
			id := words.ID(typed[start:end])
			term := lm.Term{ID: id, Prior: model.Words[id].Prior()}
			score := before.score - b.settings.Split.SpacePenalty + model.LogProbability(before.id, term)
			if best := &g.best[end]; b.offerable(id) && (best.id == lexicon.Unknown || score > best.score) {
				*best = segment{score, start, id}
			}
		}
	}
}

// numberAndWord parts a number from the word stuck to it, and corrects that word.
type numberAndWord struct {
	near  shortlist
	meant []byte
}

func (g *numberAndWord) propose(b *builder) {
	typed := b.span.typed
	leading := alphabet.IsDigit(typed[0])
	cut := slices.IndexFunc(typed, func(code byte) bool { return alphabet.IsDigit(code) != leading })
	if cut < 0 {
		return
	}
	digits, rest := typed[cut:], typed[:cut]
	if leading {
		digits, rest = rest, digits
	}
	if slices.ContainsFunc(digits, alphabet.IsLetter) || slices.ContainsFunc(rest, alphabet.IsDigit) {
		return
	}
	number := Word{b.dict.Term(lexicon.Number, nil), digits}
	offer := func(word Word, by Generator) {
		switch {
		case !leading:
			b.offerPair(word, number, proposal{by: by})
		case b.dict.Pack.IsUnit(word.Codes):
			b.offerPair(number, word, proposal{by: by | Unit})
		default:
			b.offerPair(number, word, proposal{by: by})
		}
	}
	if word, ok := b.known(rest); ok {
		if !leading && len(digits) == 1 && b.enabled(Stray) && endsInSlip(b, word, digits[0]) {
			return // the two readings would share the probability, and neither pass
		}
		offer(word, Split)
		if word.Term.Prior >= b.settings.Words.RarePrior {
			return
		}
	}
	// The letter between a name and a number belongs to the model: galaxys7.
	if name := typed[:cut-1]; !leading && isCommonWord(b, name) {
		g.meant = append(append(append(g.meant[:0], name...), ' '), typed[cut-1:]...)
		word, _ := b.known(name)
		b.offer(g.meant, []Word{word, {number.Term, typed[cut-1:]}}, proposal{by: Split})
		return
	}
	for _, near := range g.near.likeliestNear(b, rest) {
		offer(b.word(near.id), Split|EditDistance)
	}
}
