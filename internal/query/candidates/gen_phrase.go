package candidates

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/query/text"
)

// nearPhrases proposes what makes a stretch of the query, from b.slot on, a far more popular phrase. It finds typos
// that are words, which the checker may have passed, and those that reach across a space.
type nearPhrases struct {
	searcher       phrases.Searcher
	letters, codes []byte
	typed, meant   [][]byte
	// least holds the count that a phrase needs, by its distance.
	least []float32
}

func (g *nearPhrases) propose(b *builder) {
	// A phrase must be lead times as frequent as the stretch, and that again for each edit past the first.
	// Spaces are free.
	const longest, lettersPerEdit, mostEdits, lead = 4, 4, 3, 3
	index, slots := &b.dict.Phrases, b.lattice.Slots[b.slot:]
	if index.Len() == 0 || b.beam.longText {
		return
	}
	g.letters, g.typed = g.letters[:0], g.typed[:0]
	var key phrases.Key
	var count float32
	for i := range min(len(slots), longest) {
		slot := &slots[i]
		if slot.Foreign || i > 0 && slot.Gap != text.GapSpace {
			return
		}
		g.letters, g.typed = append(g.letters, slot.Codes...), append(g.typed, slot.Codes)
		key = key.Then(phrases.WordKey(slot.Codes))
		if i == 0 && !slot.doubtful() {
			continue
		}
		if count > 0 || i < 2 { // a run that the index lacks is part of no other
			count = index.Find(key).Total()
		}
		if len(g.letters) < phrases.AnchorLength ||
			b.gated() && !b.passes(b.describeStretch(b.slot, b.slot+i+1, len(g.letters), count)) {
			continue
		}
		least := lead * max(count, 1)
		g.least = append(g.least[:0], least)
		for range min(len(g.letters)/lettersPerEdit, mostEdits) {
			g.least, least = append(g.least, least), least*lead
		}
		for _, match := range g.searcher.Near(index, g.letters, g.least) {
			if counts := index.Counts(match.ID); counts.Catalog > 0 || int(counts.Log) >= b.dict.MinCount() {
				g.offerPhrase(b, index.Text(match.ID), lm.Ln(counts.Total()/g.least[match.Distance]), count > 0)
			}
		}
	}
}

// offerPhrase proposes the words in which a phrase differs from the stretch. seen says that the sources hold that too.
func (g *nearPhrases) offerPhrase(b *builder, phrase []byte, lead float32, seen bool) {
	g.meant = g.meant[:0]
	for word := range bytes.SplitSeq(phrase, []byte{' '}) {
		g.meant = append(g.meant, word)
	}
	head, tail := phrases.Difference(g.typed, g.meant)
	first, typed, meant := b.slot+head, g.typed[head:len(g.typed)-tail], g.meant[head:len(g.meant)-tail]
	switch {
	case len(typed) == 0 || len(meant) == 0: // a word more or less is no typo
	case len(g.typed) == 1 && len(g.meant) == 1: // other generators know single words better
	case len(typed) > 1 && len(typed[len(typed)-1]) <= longestClitic: // `size s` is no `sizes`
	case len(typed) == 1 && len(meant) == 1 && seen && g.onlyNumberDiffers(b, &b.lattice.Slots[first], meant[0]):
	case len(typed) == 1 || len(meant) == 1:
		g.offerWords(b, first, first+len(typed), meant, lead)
	}
}

// onlyNumberDiffers reports whether a known word and another are singular and plural. Where people write a phrase
// both ways, that more of them write one does not make the other a typo.
func (g *nearPhrases) onlyNumberDiffers(b *builder, slot *Slot, meant []byte) bool {
	if slot.Band == Unknown {
		return false
	}
	g.codes = b.dict.Pack.AppendSingular(g.codes[:0], slot.Codes)
	cut := len(g.codes)
	g.codes = b.dict.Pack.AppendSingular(g.codes, meant)
	return bytes.Equal(g.codes[:cut], g.codes[cut:])
}

// offerWords proposes words for the slots from first up to last. The phrase's lead, in nats, lowers the bar.
func (g *nearPhrases) offerWords(b *builder, first, last int, words [][]byte, lead float32) {
	l := &b.lattice
	if slices.ContainsFunc(l.Slots[first:last], func(slot Slot) bool { return slot.Frozen || !slot.Native }) {
		return
	}
	g.codes = g.codes[:0]
	for _, word := range words {
		g.codes = append(append(g.codes, word...), ' ')
	}
	meant := g.codes[:len(g.codes)-1]
	if b.confirmed(first, last, meant, Phrase) {
		return
	}
	start, end := l.Slots[first].Start, l.Slots[last-1].End
	from := len(b.codes)
	b.codes = b.letters.Append(b.codes, l.Query[start:end])
	typed := b.codes[from:len(b.codes):len(b.codes)]
	if !sameNumbers(typed, meant) || slices.ContainsFunc(typed, alphabet.IsDigit) !=
		slices.ContainsFunc(meant, alphabet.IsDigit) {
		return
	}
	b.open(first, last, start, end, typed)
	b.span.floor -= lead
	if !b.otherRegion(b.dict.ID(meant)) {
		b.offerText(meant, proposal{by: Phrase, minCost: b.leastCost(1)})
	}
}
