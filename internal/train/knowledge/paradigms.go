package knowledge

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/table"
)

const (
	// commonLemmas is how many of the commonest words show what forms a word has. Word lists lack the forms of rarer
	// ones.
	commonLemmas = 25_000
	// shortestLemma keeps out the short words, which lie beside each other by chance.
	shortestLemma = 5
	// Two endings are siblings if they share leastStems stems, and leastShare of those that the commoner words have.
	leastStems, leastShare = 5, 0.04
	// mostSiblings bounds the look-ups of a typed word.
	mostSiblings = 12
)

// learnParadigms finds the endings that stand on the same stems, from the words alone.
func (b *Base) learnParadigms() table.Lists[dictionary.Sibling] {
	words := b.Corpus.Lexicon
	var lemmas []uint32
	for id := lexicon.FirstWord; int(id) < words.Len(); id++ {
		if len(words.Word(id)) >= shortestLemma && b.soundWord(id) && !hasDigit(words.Word(id)) {
			lemmas = append(lemmas, id)
		}
	}
	slices.SortStableFunc(lemmas, func(one, other uint32) int { return cmp.Compare(b.share(other), b.share(one)) })
	stems, shared := map[string]float64{}, map[string]map[string]float64{}
	for _, id := range lemmas[:min(len(lemmas), commonLemmas)] {
		lemma := words.Word(id)
		for cut := max(len(lemma)-dictionary.MaxEnding, shortestLemma-2); cut < len(lemma); cut++ {
			ending := string(lemma[cut:])
			stems[ending]++
			for other, end := words.WithPrefix(lemma[:cut+1]); other < end; other++ {
				form := words.Word(other)[cut:]
				// Words that share a further letter are counted at the next cut.
				if other == id || len(form) > dictionary.MaxEnding || !b.soundWord(other) ||
					min(len(form), len(ending)) > 1 && form[1] == ending[1] {
					continue
				}
				if shared[string(form)] == nil {
					shared[string(form)] = map[string]float64{}
				}
				shared[string(form)][ending]++
			}
		}
	}
	lists := map[uint64][]dictionary.Sibling{}
	for form, counts := range shared {
		share := func(ending string) float64 { return counts[ending] / (stems[ending] + leastStems) }
		endings := slices.DeleteFunc(slices.Collect(maps.Keys(counts)), func(ending string) bool {
			return counts[ending] < leastStems || share(ending) < leastShare
		})
		slices.SortFunc(endings, func(one, other string) int {
			return cmp.Or(cmp.Compare(counts[other], counts[one]), cmp.Compare(one, other))
		})
		for _, ending := range endings[:min(len(endings), mostSiblings)] {
			key := table.Hash([]byte(form))
			lists[key] = append(lists[key], dictionary.NewSibling(ending, share(ending)))
		}
	}
	return table.NewLists(lists)
}
