package candidates

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/wordforms"
)

// formList shortlists words that the lexicon may lack, by their rough cost and their prior.
type formList struct {
	best  shortlist
	codes []byte
	found []foundForm
}

type foundForm struct {
	start, end, edits int
	term              lm.Term
}

func (l *formList) reset(size int) {
	l.best.reset(size)
	l.codes, l.found = l.codes[:0], l.found[:0]
}

// add weighs a word that is so many edits away, besides its accents.
func (l *formList) add(b *builder, codes []byte, edits int) {
	id := b.dict.ID(codes)
	if b.dict.LM.Words[id].Flags != 0 || b.overlay.blocks(codes) || !sameNumbers(b.span.typed, codes) {
		return
	}
	term := b.dict.Term(id, codes)
	cost := b.scorer.Rough(b.dict.Channel, b.span.typed, codes) - lm.Ln(term.Prior)
	if id == lexicon.Unknown {
		cost -= lm.Ln(lm.PriorShare)
	}
	l.best.add(uint32(len(l.found)), cost)
	l.found = append(l.found, foundForm{len(l.codes), len(l.codes) + len(codes), edits, term})
	l.codes = append(l.codes, codes...)
}

func (l *formList) offer(b *builder, by Generator) {
	for _, entry := range l.best.entries {
		form := &l.found[entry.id]
		word := Word{form.term, b.keep(l.codes[form.start:form.end])}
		if form.edits == 0 {
			offerAccented(b, word)
		} else {
			b.offer(word.Codes, []Word{word}, proposal{by: by, minCost: b.leastCost(form.edits)})
		}
	}
}

// wordForms proposes the forms of the Hunspell dictionaries within some edits, besides any number of accents.
type wordForms struct {
	scratch wordforms.Scratch
	formList
}

// Short forms that no source holds are mostly curiosities.
const shortestNearForm, shortestFarForm = 4, 7

type (
	accentedForms struct{ wordForms }
	nearForms     struct{ wordForms }
	farForms      struct{ wordForms }
)

func (g *accentedForms) propose(b *builder) {
	if b.dict.Pack.HasAccents {
		g.search(b, 0)
	}
}

func (g *nearForms) propose(b *builder) {
	if len(b.span.typed) >= shortestNearForm {
		g.search(b, 1)
	}
}

func (g *farForms) propose(b *builder) {
	if len(b.span.typed) >= shortestFarForm && b.span.band == Unknown {
		g.search(b, 2)
	}
}

func (g *wordForms) search(b *builder, edits int) {
	if !b.dict.HasHunspell() {
		return
	}
	const proposed, scanned = 12, 600 // a rich language has thousands within two edits
	typed := b.span.typed
	g.reset(proposed)
	for i := range b.dict.Hunspell {
		b.dict.Hunspell[i].Forms.Near(&g.scratch, typed, edits, b.letters.PlainCodes(),
			func(codes []byte, distance int, _ wordforms.Form) {
				if distance == edits && len(g.found) < scanned && !bytes.Equal(codes, typed) {
					g.add(b, codes, edits)
				}
			})
	}
	g.offer(b, WordForms)
}
