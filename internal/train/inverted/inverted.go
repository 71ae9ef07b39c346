// Package inverted turns the words of a catalog's items into the postings that a model serves.
package inverted

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/model/table"
)

// maxPostings keeps every place in the blocks of an index within 32 bits, though each posting be a block of its own.
const maxPostings = 1 << 30

// Builder gathers the words of a catalog. An item has one text or several, such as a title and a brand.
// The zero Builder is ready for use.
type Builder struct {
	// ids numbers the terms in order of appearance, and forms leads from a word to the id of its term.
	ids, forms map[string]uint32
	// terms holds the ids of each text's terms, one text after another.
	terms []uint32
	// texts are stretches of terms, and items of texts.
	texts, items []stretch
}

type stretch struct {
	hash       uint64
	start, end uint32
}

// endOf returns where the next stretch starts.
func endOf(stretches []stretch) uint32 {
	if len(stretches) == 0 {
		return 0
	}
	return stretches[len(stretches)-1].end
}

// AddWord adds a word, and the term that it is filed under, to the text that EndText will close.
func (b *Builder) AddWord(word, term []byte) {
	if b.ids == nil {
		b.ids, b.forms = map[string]uint32{}, map[string]uint32{}
	}
	id, known := b.ids[string(term)]
	if !known {
		id = uint32(len(b.ids))
		b.ids[string(term)] = id
	}
	if string(word) != string(term) {
		if _, known := b.forms[string(word)]; !known {
			b.forms[string(word)] = id
		}
	}
	b.terms = append(b.terms, id)
}

// EndText closes a text of the item that EndItem will close.
func (b *Builder) EndText(hash uint64) {
	start := endOf(b.texts)
	slices.Sort(b.terms[start:])
	b.terms = b.terms[:int(start)+len(slices.Compact(b.terms[start:]))]
	b.texts = append(b.texts, stretch{hash, start, uint32(len(b.terms))})
}

// EndItem closes an item.
func (b *Builder) EndItem() error {
	if len(b.items) == postings.MaxItems || max(len(b.terms), len(b.texts)) > maxPostings {
		return fmt.Errorf("a catalog can have at most %d items and %d words", postings.MaxItems, maxPostings)
	}
	item := stretch{start: endOf(b.items), end: uint32(len(b.texts))}
	for _, text := range b.texts[item.start:] {
		item.hash = table.Pair(item.hash, text.hash)
	}
	b.items = append(b.items, item)
	return nil
}

// Build lays an index out, without the texts of these hashes.
// It does not change the Builder, so several can be built at once.
// Items are numbered by their hashes: the order of the catalog does not matter, and any block is a fair sample of it.
func (b *Builder) Build(omit map[uint64]bool) postings.Index {
	if len(b.items) == 0 {
		return postings.Index{}
	}
	items := slices.Clone(b.items)
	slices.SortFunc(items, func(a, b stretch) int { return cmp.Compare(a.hash, b.hash) })
	lists := b.invert(items, omit)
	byTerm, termOf := make(map[string][]uint32, len(b.ids)), make([]string, len(b.ids))
	for term, id := range b.ids {
		termOf[id] = term
		if len(lists[id]) > 0 {
			byTerm[term] = lists[id]
		}
	}
	forms := make(map[string]string, len(b.forms))
	for form, id := range b.forms {
		forms[form] = termOf[id]
	}
	return postings.New(len(items), byTerm, forms)
}

// invert returns the numbers of the items of each term, by id.
func (b *Builder) invert(items []stretch, omitted map[uint64]bool) [][]uint32 {
	counts := make([]int, len(b.ids))
	for _, id := range b.terms {
		counts[id]++
	}
	lists, room := make([][]uint32, len(b.ids)), make([]uint32, len(b.terms))
	for id, count := range counts {
		lists[id], room = room[:0:count], room[count:]
	}
	for number, item := range items {
		for _, text := range b.texts[item.start:item.end] {
			if omitted[text.hash] {
				continue
			}
			for _, id := range b.terms[text.start:text.end] {
				if list := lists[id]; len(list) == 0 || list[len(list)-1] != uint32(number) {
					lists[id] = append(list, uint32(number))
				}
			}
		}
	}
	return lists
}
