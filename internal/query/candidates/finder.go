package candidates

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

// TierSettings say when each tier of generators runs. Surprise is −ln of the probability of a word's best reading.
type TierSettings struct {
	// MiddleGap is how much less surprise the middle tier needs than the costly one.
	MiddleGap float32 `json:"middle_gap" range:"0,1000"`
	// CostlyShortest is the shortest word for the costly tier: two edits reach nearly all that a shorter one can mean.
	CostlyShortest int `json:"costly_shortest" range:"1,64"`
	// From a search width of WideSearch on, the trie search finds more than that, and WideCostlyShortest holds.
	WideSearch         int `json:"wide_search" range:"1,1000"`
	WideCostlyShortest int `json:"wide_costly_shortest" range:"1,64"`
	// Most common words are right, so one must be this surprising where it stands before near spellings are tried,
	// and more so before sound-alikes and the words seen beside its neighbours are.
	UnlikelySurprise     float32 `json:"unlikely_surprise" range:"-1000,1000"`
	VeryUnlikelySurprise float32 `json:"very_unlikely_surprise" range:"-1000,1000"`
	// CorrectedScore is the score past which a word is surely a typo, and its neighbours see its best edit instead.
	CorrectedScore float32 `json:"corrected_score" range:"-1000,1000"`
}

// LongTextSettings bound the time of a query with many doubtful words.
type LongTextSettings struct {
	// FullWidthWords is how many doubtful words get the trie search at its full width. More share that much work.
	FullWidthWords int `json:"full_width_words" range:"1,64"`
	// Text with more doubtful words than DoubtfulWords is no query. It gets no costly tier, and this narrow beam.
	DoubtfulWords int     `json:"doubtful_words" range:"0,100"`
	PerWord       int     `json:"per_word" range:"1,1000"`
	Margin        float32 `json:"margin" range:"0,1000"`
	// MiddleShortest is its shortest word for the middle tier: short words have too many neighbours to score.
	MiddleShortest int `json:"middle_shortest" range:"1,64"`
}

// Finder builds lattices: it decides which tiers of generators run on which words.
// It holds scratch memory, so each goroutine needs its own. The zero Finder is ready for Use.
type Finder struct {
	// MinCount raises that of the dictionary, from the next Use on.
	MinCount int

	builder   builder
	reader    slotReader
	proposers [tiers][]registered
	phrase    []byte
	joined    []byte
}

// registered is a row of the registry with a Finder's own proposer.
type registered struct {
	row   int
	names Generator
	// ask says that its gate is asked before it runs.
	ask bool
	proposer
}

// Use says what the Finder works with from now on. overlay may be nil.
func (f *Finder) Use(dict *dictionary.Dictionary, settings Settings, overlay *Overlay) {
	b := &f.builder
	if b.dict == nil {
		for i, row := range registry {
			f.proposers[row.tier] = append(f.proposers[row.tier],
				registered{i, row.names, row.gate != ungated && !row.gate.asks, row.build()})
		}
	}
	// Training has hidden the words under a minimum of its own, by counts that are more exact than the stored ones.
	b.minCount, b.raisedCount = float32(min(dict.MinCount(), lm.DefaultMinCount)), float32(f.MinCount)
	b.dict, b.letters, b.settings = dict, dict.Pack.Alphabet, settings
	b.overlay, b.lattice.dict = overlay.in(b.letters), dict
	b.boundary, b.gates = dict.Term(lexicon.Boundary, nil), nil
}

// Gate makes the Finder spare the work that gates think useless, until the next Use. gates may be nil.
func (f *Finder) Gate(gates *Gates) { f.builder.gates = gates }

// Trace makes the Finder do all work and record it in trace, until it is given nil.
func (f *Finder) Trace(trace *Trace) { f.builder.trace = trace }

// Find returns the lattice of a query and its tokens.
func (f *Finder) Find(query string, tokens []text.Token) *Lattice {
	b, l := &f.builder, &f.builder.lattice
	b.reset(query, len(tokens))
	f.prefetchWords(tokens)
	doubtful := f.reader.read(b, tokens)
	b.prefetchSlots()
	b.beam = b.settings.beamFor(doubtful)

	// Doubtful words go first, so that the others are judged beside what was probably meant.
	for i := range l.Slots {
		if slot := &l.Slots[i]; !slot.Frozen && slot.doubtful() {
			b.slot = i
			f.proposeForDoubtful(slot)
		}
	}
	b.rescoreBesideCorrected()
	for i := range l.Slots {
		slot := &l.Slots[i]
		b.slot = i
		if !slot.Frozen && !slot.doubtful() {
			f.proposeForCommon(slot)
			f.run(afterCommon)
		}
		f.run(anySlot)
		if !slot.Frozen && slot.Native {
			f.proposeForPhrases(i)
			f.run(startsHere)
		}
	}
	for b.slot = range l.Slots {
		f.run(afterAll)
	}
	b.markLongShots()
	if len(l.Edits) > 1 {
		slices.SortStableFunc(l.Edits, func(a, b Edit) int { return a.First - b.First })
	}
	return l
}

// beam is the effort spent on one query: that of the settings, or less where it would take too long.
type beam struct {
	perWord, searchWidth int
	margin               float32
	longText             bool
}

func (s *Settings) beamFor(doubtfulWords int) beam {
	long := &s.LongText
	searchWidth := max(s.SearchWidth*long.FullWidthWords/max(doubtfulWords, long.FullWidthWords), 1)
	if doubtfulWords > long.DoubtfulWords {
		return beam{min(s.PerWord, long.PerWord), searchWidth, min(s.Margin, long.Margin), true}
	}
	return beam{s.PerWord, searchWidth, s.Margin, false}
}

// run calls the proposers of a tier that are switched on.
func (f *Finder) run(t tier) {
	b := &f.builder
	cascade := b.settings.Cascade && t.ofOneWord()
	for i := range f.proposers[t] {
		p := &f.proposers[t][i]
		if cascade && len(b.lattice.Edits) > b.span.firstEdit {
			return
		}
		if p.names != always && !b.enabled(p.names) {
			continue
		}
		b.row = p.row
		if !p.ask || !b.gated() || b.passes(b.describeSearch()) {
			p.propose(b)
			b.trace.endSearch()
		}
	}
}

// ofOneWord reports whether the tier runs with the span of one word open.
func (t tier) ofOneWord() bool {
	return t >= withDigit && t <= costly || t >= common && t <= veryUnlikelyCommon
}

func (f *Finder) proposeForDoubtful(slot *Slot) {
	b := &f.builder
	firstEdit := len(b.lattice.Edits)
	f.run(beforeDoubtful)
	if slot.Native || b.dict.Pack.TwoScripts() {
		b.openSlot(b.slot)
		if slot.HasDigit {
			f.run(withDigit)
		} else {
			f.proposeByCost(len(slot.Codes))
		}
		b.prune()
	}
	b.lattice.dropSignless(firstEdit)
	b.dropUnfaithful(slot, firstEdit)
	b.showBestToNeighbours(firstEdit)
}

// proposeByCost runs the costlier tiers only while the word is explained badly.
func (f *Finder) proposeByCost(length int) {
	b, s := &f.builder, &f.builder.settings
	f.run(cheap)
	if b.surprise() > s.Surprise-s.Tiers.MiddleGap && (!b.beam.longText || length >= s.LongText.MiddleShortest) {
		f.run(middle)
	}
	shortest := s.Tiers.CostlyShortest
	if b.beam.searchWidth >= s.Tiers.WideSearch {
		shortest = s.Tiers.WideCostlyShortest
	}
	if b.surprise() > s.Surprise && length >= shortest && !b.beam.longText {
		f.run(costly)
	}
}

func (f *Finder) proposeForCommon(slot *Slot) {
	if f.clearlyValid(slot) {
		return
	}
	b := &f.builder
	firstEdit := len(b.lattice.Edits)
	f.run(beforeCommon)
	b.openSlot(b.slot)
	f.run(common)
	if b.surprise() > b.settings.Tiers.UnlikelySurprise {
		tier, confused := unlikelyCommon, false
		if b.confusions, confused = b.dict.Confusions.Of(slot.Term.ID); confused {
			tier = unlikelyConfused
		}
		f.run(tier)
	}
	if b.surprise() > b.settings.Tiers.VeryUnlikelySurprise {
		f.run(veryUnlikelyCommon)
	}
	b.prune()
	b.lattice.dropSignless(firstEdit)
	b.dropUnfaithful(slot, firstEdit)
}

// clearlyValid is the checker: a trusted word that has been seen beside both its neighbours needs no candidates.
func (f *Finder) clearlyValid(slot *Slot) bool {
	b, model := &f.builder, f.builder.dict.LM
	if b.rewritten(slot.Codes) || !model.Words[slot.Term.ID].Trusted() {
		return false
	}
	left, right := b.lattice.Around(b.slot, b.slot+1, b.boundary)
	return b.transition(b.slot, left.Term.ID, slot.Term).seen && b.transition(b.slot+1, slot.Term.ID, right.Term).seen
}
