package knowledge

import (
	"cmp"
	"slices"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/train/general"
)

// mostLoanwords is how many of the lending language's commonest words are kept. Rarer ones are seldom borrowed, and
// each takes 24 bytes.
const mostLoanwords = 25_000

// learnLoanwords keeps the commonest words of the lending language, with their probabilities there.
func (b *Base) learnLoanwords(lender *general.Model) {
	if lender == nil {
		return
	}
	const perBillion = 1e9
	words := slices.Clone(lender.Words)
	slices.SortStableFunc(words, func(a, b general.Word) int { return cmp.Compare(b.Count, a.Count) })
	entries := map[uint64]uint64{}
	for _, word := range words[:min(len(words), mostLoanwords)] {
		entries[table.Hash(b.Corpus.Pack.Alphabet.Encode(word.Text))] = uint64(lm.PackProbability(word.Count / perBillion))
	}
	b.shared.Loanwords = table.New(entries)
}
