package candidates

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/lang"
)

// repeatedKeys proposes the word with each run of three or more of a letter cut to one or to two, `cooool`, or with a
// doubled letter replaced by a neighbouring key, `lasser`.
type repeatedKeys struct{ word []byte }

func (g *repeatedKeys) propose(b *builder) {
	// Either is one slip, however many letters are wrong. Short words are meant as they are: `aaa`, `xxxl`.
	const cost, doubled = 5, 2
	typed, held := b.span.typed, false
	for i := 1; i < len(typed) && len(typed) > shortestPart; i++ {
		if typed[i] != typed[i-1] {
			continue
		}
		held = held || i > 1 && typed[i] == typed[i-2]
		g.word = append(g.word[:0], typed...)
		for _, keyboard := range [...]*lang.Keyboard{b.dict.Pack.Desktop, b.dict.Pack.Phone} {
			for _, key := range keyboard.Neighbours(typed[i]) {
				if g.word[i-1], g.word[i] = key, key; b.enabled(DoubledKey) {
					b.offerWord(b.dict.Lexicon.ID(g.word), proposal{by: DoubledKey, maxCost: cost})
				}
			}
		}
	}
	for kept := 1; kept <= doubled && held && b.span.band != Common && b.enabled(Keyboard); kept++ {
		g.word = g.word[:0]
		for start, end := 0, 0; start < len(typed); start = end {
			for end < len(typed) && typed[end] == typed[start] {
				end++
			}
			if end-start > doubled {
				start = end - kept
			}
			g.word = append(g.word, typed[start:end]...)
		}
		if len(g.word) >= shortestPart {
			b.offerWord(b.dict.Lexicon.ID(g.word), proposal{by: Keyboard, maxCost: cost})
		}
	}
}

// isNeighbourKey reports whether the first difference of two words of one length is a key for its neighbour.
func isNeighbourKey(pack *lang.Pack, typed, meant []byte) bool {
	for i := 0; len(typed) == len(meant) && i < len(typed); i++ {
		if typed[i] != meant[i] {
			return slices.Contains(pack.Desktop.Neighbours(typed[i]), meant[i]) ||
				slices.Contains(pack.Phone.Neighbours(typed[i]), meant[i])
		}
	}
	return false
}
