package decode

import (
	"cmp"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/query/text"
)

// Word is one token of a query with the edits of it alone.
type Word struct {
	Start, End   int // bytes
	Frequency    int64
	Misspelled   bool
	Alternatives []Alternative
}

// Alternative is another reading of a Word.
type Alternative struct {
	Text        string
	Probability float64
	Frequency   int64
}

// Words returns every token of the query, each with its r.Top best alternatives.
func (e *Engine) Words(r *Request, query string) []Word {
	tokens := e.tokens(r, query)
	forced := e.forced(r, query, tokens)
	e.find(query, tokens)
	e.score()
	model, words := e.model.Dictionary.LM, make([]Word, len(tokens))
	totals := e.slotTotals()
	for i, token := range tokens {
		words[i] = Word{Start: token.Start, End: token.End, Frequency: model.Frequency(e.lattice.Slots[i].Term.ID)}
	}
	for i := range e.lattice.Edits {
		edit := &e.lattice.Edits[i]
		if edit.Last > edit.First+1 {
			continue
		}
		word, change := &words[edit.First], e.lattice.Render(edit)
		alternative := Alternative{
			Text:        change.To + query[min(change.End, word.End):word.End],
			Probability: math.Exp(float64(e.scores[i]) - totals[edit.First]),
			Frequency:   math.MaxInt64,
		}
		for _, meant := range edit.Words {
			alternative.Frequency = min(alternative.Frequency, max(model.Frequency(meant.Term.ID), 1))
		}
		word.Alternatives = append(word.Alternatives, alternative)
	}
	suggest := r.policy(e.model).Suggest
	for i := range words {
		word := &words[i]
		at := slices.IndexFunc(forced, func(f text.Edit) bool { return f.Start == word.Start && f.End == word.End })
		if at >= 0 {
			word.Alternatives = []Alternative{{Text: forced[at].To, Probability: 1, Frequency: 1}}
		}
		slices.SortStableFunc(word.Alternatives, func(a, b Alternative) int {
			return cmp.Compare(b.Probability, a.Probability)
		})
		word.Alternatives = word.Alternatives[:min(len(word.Alternatives), r.Top)]
		word.Misspelled = len(word.Alternatives) > 0 && word.Alternatives[0].Probability >= suggest
	}
	return words
}
