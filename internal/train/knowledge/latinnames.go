package knowledge

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
)

// latinNames files the catalog's Latin words by their sound, in a language that has another script.
func (b *Base) latinNames() table.Lists[uint32] {
	const shortest = 3
	c, lists := b.Corpus, map[uint64][]uint32{}
	for id := lexicon.FirstWord; int(id) < c.Lexicon.Len() && c.Pack.TwoScripts(); id++ {
		word := c.Lexicon.Word(id)
		if c.Tallies[lm.Catalog].Count(id) > 0 && len(word) >= shortest && !hasDigit(word) &&
			!slices.ContainsFunc(word, c.Pack.Alphabet.IsNonLatin) {
			key := table.Hash(c.Pack.PhoneticKey(nil, word))
			lists[key] = append(lists[key], id)
		}
	}
	return table.NewLists(lists)
}
