// Package candidates proposes the edits of a query.
//
// An edit replaces a word, or a few neighbouring words, with other words. The edits of a
// query form a lattice, and each path through it is one whole candidate. So the work
// grows with the length of a query, not with the number of its readings.
//
// A Finder reads a query into slots, and runs the tiers of the registry on them. Each generator is in a file gen_*.go,
// with its constants and its scratch memory. It offers edits to the builder, which scores them by the noisy channel
// and keeps the best. See docs/design.md.
package candidates

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Lattice is a query with its edits. It is valid until its Finder's next Find.
type Lattice struct {
	Query string
	Slots []Slot
	// Edits are sorted by their first slot.
	Edits []Edit

	dict *dictionary.Dictionary
}

// Word is a word as the language model and the string measures need it.
type Word struct {
	Term  lm.Term
	Codes []byte
}

// FrequencyBand says how well the sources know a typed word.
type FrequencyBand uint8

// The bands, from best known to least.
const (
	Common FrequencyBand = iota
	Rare
	Unknown // also a word that only the log knows and that is marked as noise
)

// Slot is one token of the query.
type Slot struct {
	text.Token
	Term lm.Term
	Band FrequencyBand
	// Frozen slots are never edited.
	Frozen bool
	// Native is false for a word in another script than the language's.
	Native bool
	// Disguised says that the word holds a letter of another script. Its codes are those of the word that it looks like,
	// but as typed no source holds it.
	Disguised bool
	// AsLeft and AsRight are the word as its neighbours see it, to their left and to their right.
	// Where the word is surely a typo they are its likeliest correction, so that two typos can be corrected at once.
	AsLeft, AsRight Word
	// Corrected says that they are.
	Corrected bool

	// Items are those of the catalog that hold AsLeft.
	Items postings.List

	best     bestEdit
	evidence evidence
}

// doubtful reports whether the word is rare, unknown or in another script.
func (s *Slot) doubtful() bool { return s.Band != Common || !s.Native }

// Typed returns the slot's word as it was typed.
func (s *Slot) Typed() Word { return Word{s.Term, s.Codes} }

// Edit replaces the slots from First up to, but not including, Last.
type Edit struct {
	First, Last int
	// Start and End are the bytes of the query that it replaces.
	Start, End int
	// Typed and Meant are both sides in codes. Typed is read in the other layout if the edit switches it.
	Typed, Meant []byte
	Words        []Word
	Generators   Generator
	Cost         channel.Cost
	// Gain is what the edit adds to the log probability of the query.
	Gain float32
	// Given edits come from the caller, and were not proposed.
	Given bool
	// LongShot says that the edit is not worth ranking. Estimate is then the log odds that its gate gives it.
	LongShot bool
	Estimate float32
	// Serial numbers the edits of a query as they are found.
	Serial int32
	// Han is set if the edit has Chinese on either side. Meant is then its text, and Typed is empty.
	Han *HanEdit
	// approximate says that Cost is only close, and maxCost is the cap on it that the edit was proposed with.
	approximate bool
	maxCost     float32
}

// Score is the noisy-channel score of the edit, against leaving the words as typed.
func (e *Edit) Score() float32 { return e.Gain - e.Cost.Best }

func (l *Lattice) sortEdits() {
	slices.SortStableFunc(l.Edits, func(a, b Edit) int { return a.First - b.First })
}

// Around returns the words on either side of the slots from first up to last.
func (l *Lattice) Around(first, last int, boundary lm.Term) (left, right Word) {
	left, right = Word{Term: boundary}, Word{Term: boundary}
	if first > 0 {
		left = l.Slots[first-1].AsLeft
	}
	if last < len(l.Slots) {
		right = l.Slots[last].AsRight
	}
	return left, right
}

// Band returns that of the least known word that the edit replaces.
func (l *Lattice) Band(e *Edit) FrequencyBand {
	band := Common
	for i := e.First; i < e.Last; i++ {
		band = max(band, l.Slots[i].Band)
	}
	return band
}

// Render returns the edit as a change to the query's text, in the case that it was typed in and the spelling of the
// sources.
func (l *Lattice) Render(e *Edit) text.Edit {
	if e.Han != nil {
		return text.Edit{Start: e.Start, End: e.End, To: string(e.Meant), Kind: l.Kind(e)}
	}
	to := text.Respell(l.dict.Pack, l.Query[e.Start:e.End], l.dict.Spell(e.Meant))
	return text.Edit{Start: e.Start, End: e.End, To: to, Kind: l.Kind(e)}
}

// Kind names what sort of typo the edit corrects.
func (l *Lattice) Kind(e *Edit) string {
	switch typed := e.Last - e.First; {
	case e.Generators&Layout != 0:
		return "layout"
	case e.Generators&(LatinName|Pinyin) != 0:
		return "transliteration"
	case e.Han != nil:
		return "real-word"
	case e.Generators&Unit != 0:
		return "unit"
	case len(e.Words) > typed:
		return "split"
	case len(e.Words) < typed || e.Generators&Hyphen != 0:
		return "join"
	case e.Generators == Completion:
		return "completion"
	case l.Band(e) == Unknown:
		return "non-word"
	}
	return "real-word"
}

// IsWord reports whether the term is a word with a spelling of its own.
func (w Word) IsWord() bool { return w.Term.ID >= lexicon.FirstWord }

func (w Word) isAdded() bool { return w.Term.ID == lexicon.Added }

// UnknownWords counts the unknown words that may be edited, in the slots from first up to last.
func (l *Lattice) UnknownWords(first, last int) int {
	count := 0
	for i := first; i < last; i++ {
		if slot := &l.Slots[i]; slot.Band == Unknown && !slot.Frozen {
			count++
		}
	}
	return count
}
