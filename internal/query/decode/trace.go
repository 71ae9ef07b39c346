package decode

import (
	"math"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/models"
)

// Traced is one step on a text with all the work done that gates might have spared.
type Traced struct {
	Searches []candidates.TracedSearch
	Edits    []TracedEdit
	// Correction is empty if the text stays.
	Correction string
}

// TracedEdit is an edit with the inputs of its gate, and its probability among the edits of the same words.
type TracedEdit struct {
	Serial      int32
	Change      text.Edit
	Inputs      []float32
	Probability float64
	// Rarity is that of its first word.
	Rarity uint8
}

// Trace takes one step on a text, for training to learn gates from.
func (e *Engine) Trace(m *models.Model, query string) Traced {
	trace := candidates.Trace{Edits: map[int32][]float32{}}
	e.finder.Trace(&trace)
	defer e.finder.Trace(nil)
	step := e.Step(&Request{Models: []*models.Model{m}}, query)
	traced := Traced{Searches: trace.Searches, Correction: step.Change.Text}
	if len(trace.Edits) == 0 { // also where an edit was forced, and no lattice built
		return traced
	}
	totals := e.slotTotals()
	for i := range e.lattice.Edits {
		edit := &e.lattice.Edits[i]
		var total float64
		for _, sum := range totals[edit.First:edit.Last] {
			total = max(total, sum)
		}
		traced.Edits = append(traced.Edits, TracedEdit{
			edit.Serial, e.lattice.Render(edit), trace.Edits[edit.Serial], math.Exp(float64(e.arcs[i].Score) - total),
			m.Dictionary.Lexicon.Rarity(edit.Words[0].Term.ID),
		})
	}
	return traced
}
