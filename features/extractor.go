package features

import (
	"math/bits"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/candidates"
)

// Extractor computes the features of edits. It holds scratch memory, so each goroutine needs its own.
type Extractor struct {
	dict      *dictionary.Dictionary
	width     int
	boundary  lm.Term
	lattice   *candidates.Lattice
	rivals    []rivals
	corrected int
	foreign   int
	catalog   catalogContext
	// accents counts those of the query, and bare its words that surely lack some.
	accents, bare int
	span          span
	rows          []float32
	key, slip     []byte
}

// span is what all edits of the same words share.
type span struct {
	first, last int
	typed       []byte
	words       []candidates.Word
	spelling    spelling
	context     context
	reading     reading
	topics      topics
	forms       forms
	known       known
	siblings    []formOf
	phrases     phraseContext
}

// Use says which dictionary the Extractor works with from now on.
func (x *Extractor) Use(dict *dictionary.Dictionary) {
	if x.dict != dict {
		x.dict, x.boundary = dict, dict.Term(lexicon.Boundary, nil)
		x.width = len(common) + len(dict.Pack.PatternNames())
		if dict.Pack.Han != nil {
			x.width += len(chinese)
		}
	}
}

// Width returns the length of a row.
func (x *Extractor) Width() int { return x.width }

// Rows returns a row of features for each edit of the lattice, one after another. They are valid until the next call.
func (x *Extractor) Rows(l *candidates.Lattice) []float32 { return x.extract(l, true) }

// LikelyRows is Rows without those of the long shots.
func (x *Extractor) LikelyRows(l *candidates.Lattice) []float32 { return x.extract(l, false) }

func (x *Extractor) extract(l *candidates.Lattice, longShots bool) []float32 {
	x.rows, x.lattice, x.span.first = x.rows[:0], l, -1
	for i := range l.Edits {
		e := &l.Edits[i]
		if e.LongShot && !longShots {
			continue
		}
		if len(x.rows) == 0 {
			x.surveyQuery()
		}
		x.rows = append(x.rows, make([]float32, x.width)...)
		row := x.rows[len(x.rows)-x.width:]
		if e.Han != nil {
			x.describeHan(row[x.width-len(chinese):], i)
			continue
		}
		if s := &x.span; e.First != s.first || e.Last != s.last || string(e.Typed) != string(s.typed) {
			x.openSpan(e)
		}
		x.describeSpelling(row, e)
		x.describeKind(row, e)
		x.describeChannel(row, i)
		x.describeReading(row, e)
		x.describePhrases(row, e)
		x.describeQuery(row, e)
		x.describeTopics(row, e)
		x.describeForms(row, e)
		x.describeHits(row, e)
		x.describeAccents(row, e)
		x.describeKnown(row, e)
		x.describeSite(row)
	}
	return x.rows
}

func (x *Extractor) openSpan(e *candidates.Edit) {
	s := &x.span
	s.first, s.last, s.typed, s.words = e.First, e.Last, e.Typed, s.words[:0]
	for i := e.First; i < e.Last; i++ {
		s.words = append(s.words, x.lattice.Slots[i].Typed())
	}
	x.readSpelling(&s.spelling, e.Typed)
	x.readContext(&s.context, e.First, e.Last)
	x.openTopics()
	x.openHits()
	s.reading, s.forms = x.read(s.words), x.readForms(s.words)
	s.known = x.readKnown()
	x.readPhraseContext(e.First, e.Last)
	if e.Last > e.First && x.lattice.Slots[e.First].Disguised {
		x.catalog.typed, s.reading.meaning.stemCount = found{}, 0
	}
}

func (x *Extractor) describeKind(row []float32, e *candidates.Edit) {
	typed, meant := e.Last-e.First, len(e.Words)
	switch band := x.lattice.Band(e); {
	case e.Generators&(candidates.Layout|candidates.LatinName) != 0:
		row[kindLayout] = 1
	case meant > typed:
		row[kindSplit] = 1
	case typed > 1:
		row[kindJoin] = 1
	case e.Generators&candidates.Accents != 0:
		row[kindAccents] = 1
	case band == candidates.Unknown:
		row[kindNonWord] = 1
	case row[sameStem] == 1:
		row[kindEnding] = 1
	case band == candidates.Rare:
		row[kindRareWord] = 1
	default:
		row[kindRealWord] = 1
	}
	row[spacesInserted], row[spacesDeleted] = float32(max(meant-typed, 0)), float32(max(typed-meant, 0))
	for set := uint64(e.Generators); set != 0; set &= set - 1 {
		row[byGenerator+bits.TrailingZeros64(set)] = 1
	}
}

func (x *Extractor) surveyQuery() {
	x.corrected, x.foreign = 0, 0
	for i := range x.lattice.Slots {
		slot := &x.lattice.Slots[i]
		x.corrected += int(flag(slot.Corrected))
		x.foreign += int(flag(!slot.Native))
	}
	x.surveyRivals()
	x.surveyAccents()
}

func (x *Extractor) describeQuery(row []float32, e *candidates.Edit) {
	const longName = 8 // a name of this length is seldom a slip away from a word
	slots, c := x.lattice.Slots, &x.span.context
	corrected, foreign := float32(x.corrected), float32(x.foreign)
	for i := e.First; i < e.Last; i++ {
		corrected, foreign = corrected-flag(slots[i].Corrected), foreign-flag(!slots[i].Native)
		row[hasDigit] = max(row[hasDigit], flag(slots[i].HasDigit))
	}
	others := float32(max(len(slots)-(e.Last-e.First), 1))
	row[othersMended], row[othersScript] = corrected/others, foreign/others
	row[queryWords] = lm.Ln(float32(max(len(slots), 1)))
	row[isFirst], row[isLast] = flag(e.First == 0), flag(e.Last == len(slots))
	if e.First == 0 && e.Last < len(slots) {
		row[shortLead] = float32(max(longName-len(e.Typed), 0))
	}
	row[afterNumber] = flag(c.left.Term.ID == lexicon.Number)
	row[nextUnknown] = flag(c.left.Term.ID == lexicon.Unknown) + flag(c.right.Term.ID == lexicon.Unknown)
	row[neighbourLow] = max(lm.Ln(min(c.left.Term.Prior, c.right.Term.Prior)), leastLogPrior)
}

func flag(condition bool) float32 {
	if condition {
		return 1
	}
	return 0
}
