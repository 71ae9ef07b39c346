package candidates

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/query/text"
)

// accents proposes the words that differ only in their accents, however many, or in letters that were spelt out.
type accents struct {
	word []byte
	left int
}

func (g *accents) propose(b *builder) {
	const proposed = 8 // few bare spellings have more than three words
	if b.dict.Pack.HasAccents {
		g.word, g.left = g.word[:0], proposed
		g.follow(b, 0, b.span.typed)
	}
}

// follow walks the trie from a node along every letter that the rest of the typed word may stand for.
func (g *accents) follow(b *builder, node uint32, rest []byte) {
	trie := b.dict.Lexicon.Trie
	if len(rest) == 0 {
		if trie[node].WordRarity != 0 && !bytes.Equal(g.word, b.span.typed) {
			g.left--
			offerAccented(b, b.word(b.dict.Lexicon.ID(g.word)))
		}
		return
	}
	length := len(g.word)
	for child, end := trie.Children(node); child < end && g.left > 0; child++ {
		letter := trie[child].Letter
		if b.letters.Plain(letter) == b.letters.Plain(rest[0]) {
			g.word = append(g.word[:length], letter)
			g.follow(b, child, rest[1:])
		}
		if speltOut := b.dict.Pack.SpeltOut(letter); speltOut != nil && bytes.HasPrefix(rest, speltOut) {
			g.word = append(g.word[:length], letter)
			g.follow(b, child, rest[len(speltOut):])
		}
	}
	g.word = g.word[:length]
}

// offerAccented proposes a word that differs from the typed one only in its accents. Where capitals hide the
// difference, as in STRASSE, the typed word is right, and its slot is frozen.
func offerAccented(b *builder, word Word) {
	s, slot := &b.span, &b.lattice.Slots[b.slot]
	if b.overlay.blocks(word.Codes) {
		return
	}
	if text.CapitalsHide(b.dict.Pack, b.lattice.Query[s.start:s.end], word.Codes) {
		slot.Frozen, slot.AsLeft, slot.AsRight = true, word, word
		return
	}
	b.offer(word.Codes, []Word{word}, proposal{by: Accents})
}
