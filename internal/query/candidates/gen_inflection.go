package candidates

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

const (
	// shortestStem is the fewest letters before an ending: a shorter stem is an edit from too many others.
	shortestStem = 3
	// A new form is taken to have newFormShare of the probability of the same word's known forms. leastFormPrior keeps
	// that of a very rare word above the guess for an unknown one.
	newFormShare, leastFormPrior = 0.1, 1e-9
)

// inflections proposes forms that no source holds: a known word's stem with the ending that was typed.
// No corpus has every form of every word, and a correction must keep the typed number and case.
type inflections struct {
	readings shortlist
	siblings []*dictionary.Sibling
	cuts     []int
	forms    []Word
	form     []byte
}

func (g *inflections) propose(b *builder) {
	const mostReadings = 4 // each costs a look-up of near words
	typed := b.span.typed
	if b.span.band != Unknown {
		return
	}
	g.readings.reset(mostReadings)
	g.siblings, g.cuts, g.forms = g.siblings[:0], g.cuts[:0], g.forms[:0]
	for cut, sibling := range b.dict.Siblings(typed) {
		if cut >= shortestStem {
			g.readings.add(uint32(len(g.cuts)), -sibling.Share())
			g.siblings, g.cuts = append(g.siblings, sibling), append(g.cuts, cut)
		}
	}
	for _, reading := range g.readings.entries {
		g.findForms(b, g.cuts[reading.id], g.siblings[reading.id].Ending())
	}
	for _, form := range g.forms {
		form.Term.Prior = max(form.Term.Prior*newFormShare, leastFormPrior) / lm.PriorShare
		b.offer(form.Codes, []Word{form}, proposal{by: Inflection, minCost: b.leastCost(1)})
	}
}

// findForms puts the typed ending on the words that are an edit from the typed stem with another ending. Each form gets
// the sum of their priors.
func (g *inflections) findForms(b *builder, cut int, ending []byte) {
	typed := b.span.typed
	g.form = append(append(g.form[:0], typed[:cut]...), ending...)
	for _, match := range b.searcher.Near(b.dict.Lexicon, g.form, 1) {
		stem, ok := bytes.CutSuffix(b.dict.Lexicon.Word(match.ID), ending)
		g.form = append(append(g.form[:0], stem...), typed[cut:]...)
		if !ok || !b.offerable(match.ID) || bytes.Equal(g.form, typed) || b.overlay.blocks(g.form) ||
			!sameNumbers(typed, g.form) || b.dict.TypedID(g.form) != lexicon.Unknown {
			continue
		}
		at := slices.IndexFunc(g.forms, func(form Word) bool { return bytes.Equal(form.Codes, g.form) })
		if at < 0 {
			at, g.forms = len(g.forms), append(g.forms, Word{Codes: b.keep(g.form)})
		}
		g.forms[at].Term.Prior += b.dict.LM.Words[match.ID].Prior()
	}
}
