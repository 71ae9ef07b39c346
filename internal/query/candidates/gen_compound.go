package candidates

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/lexicon"
)

// compounds proposes the word with one of its two ends mended, where the other end is a part of compounds as it stands.
type compounds struct {
	formList
	whole []byte
}

func (g *compounds) propose(b *builder) {
	const proposed, shortest = 6, 4 // with shorter parts, any name is one edit from some compound
	typed, parts := b.span.typed, b.dict.Compounds
	if len(parts.Parts) == 0 || b.span.band == Common {
		return
	}
	g.reset(proposed)
	g.restoreAccent(b, typed)
	for cut := shortest; cut <= len(typed)-shortest; cut++ {
		head, tail := typed[:cut], typed[cut:]
		if parts.Leading(head) > 0 {
			g.mend(b, head, tail, nil)
		}
		if parts.Ending(tail) == 0 && b.dict.CompoundPrior(tail) == 0 {
			continue
		}
		for _, link := range b.dict.Pack.Links {
			if stem, ok := bytes.CutSuffix(head, link); ok && len(link) <= 1 && len(stem) >= shortest {
				g.mend(b, nil, stem, typed[len(stem):])
			}
			if len(link) == 1 && parts.Leading(head) > 0 { // the link itself is missing
				g.weigh(b, 1, head, link, tail)
			}
		}
	}
	g.offer(b, Compound)
}

// restoreAccent weighs the word with one accent put back, at each place that can have one.
func (g *compounds) restoreAccent(b *builder, typed []byte) {
	pack := b.dict.Pack
	for k, letter := range pack.Letters {
		for at := 0; pack.IsAccented(letter) && at < len(typed); at++ {
			if speltOut := pack.SpeltOut(letter); speltOut != nil && bytes.HasPrefix(typed[at:], speltOut) {
				g.weigh(b, 0, typed[:at], pack.Letters[k:k+1], typed[at+len(speltOut):])
			} else if typed[at] != letter && typed[at] == b.letters.Plain(letter) {
				g.weigh(b, 0, typed[:at], pack.Letters[k:k+1], typed[at+1:])
			}
		}
	}
}

// mend weighs each word one edit from part, between two stretches that stay.
func (g *compounds) mend(b *builder, before, part, after []byte) {
	for _, match := range b.searcher.Near(b.dict.Lexicon, part, 1) {
		if b.offerable(match.ID) {
			g.weigh(b, 1, before, b.dict.Lexicon.Word(match.ID), after)
		}
	}
}

func (g *compounds) weigh(b *builder, edits int, before, part, after []byte) {
	g.whole = append(append(append(g.whole[:0], before...), part...), after...)
	if b.dict.CompoundPrior(g.whole) != 0 && b.dict.ID(g.whole) == lexicon.Unknown {
		g.add(b, g.whole, edits)
	}
}
