package candidates

import (
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Lengths in letters that several generators go by.
const (
	// shortestPart is the shortest string that is not some word by chance.
	shortestPart = 3
	// shortestMistyped is the shortest in which a typo is looked for on top of another change.
	shortestMistyped = 5
)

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
	han       hanFinder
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
	// A search that has nothing to look in is not run, so its gate learns only from the models that have.
	if !dict.HasHunspell() {
		settings.Generators &^= WordForms
	}
	if len(dict.Compounds.Parts) == 0 {
		settings.Generators &^= Compound
	}
	b.dict, b.letters, b.settings = dict, dict.Pack.Alphabet, settings
	b.overlay, b.lattice.dict = overlay.in(b.letters), dict
	b.hanRules = overlay.HanRules(dict.Pack.Han)
	b.boundary, b.gates = dict.Term(lexicon.Boundary, nil), nil
}

// Gate makes the Finder spare the work that gates think useless, until the next Use. gates may be nil. Each lets
// through work whose log odds are up to leniency under its threshold.
func (f *Finder) Gate(gates *Gates, leniency float32) {
	f.builder.gates, f.builder.leniency = gates, leniency
}

// Trace makes the Finder do all work and record it in trace, until it is given nil.
func (f *Finder) Trace(trace *Trace) { f.builder.trace = trace }

// Find returns the lattice of a query and its tokens.
func (f *Finder) Find(query string, tokens []text.Token) *Lattice {
	b, l := &f.builder, &f.builder.lattice
	b.reset(query, len(tokens))
	f.prefetchWords(tokens)
	doubtful := f.reader.read(b, tokens)
	b.prefetchSlots()
	b.describeQuery()
	b.beam = b.settings.beamFor(doubtful)

	// Doubtful words go first, so that the others are judged beside what was probably meant.
	for i := range l.Slots {
		if slot := &l.Slots[i]; !slot.Frozen && slot.doubtful() {
			b.slot = i
			f.proposeForDoubtful(slot)
		}
	}
	b.rescoreBesideCorrected()
	b.lookUpItems()
	b.describeQuery()
	for i := range l.Slots {
		slot := &l.Slots[i]
		b.slot = i
		if !slot.Frozen && !slot.doubtful() {
			f.proposeForCommon(slot)
		}
		if !slot.Frozen && slot.Native {
			f.proposeForPhrases(i)
		}
		f.run(anySlot)
	}
	for b.slot = range l.Slots {
		f.run(afterAll)
	}
	for b.slot = range l.Slots {
		if l.Slots[b.slot].doubtful() {
			b.keepMeaning()
		}
	}
	b.markLongShots()
	if b.dict.Pack.Han != nil {
		f.han.find(b, tokens)
	}
	l.sortEdits()
	return l
}

// beam is the effort spent on one query: that of the settings, or less where it would take too long.
type beam struct {
	perWord, searchWidth int
	margin               float32
	longText             bool
}

func (s *Settings) beamFor(doubtfulWords int) beam {
	// Past fullWidthWords, they share the trie search's work. Past mostWords, the text is no query.
	const fullWidthWords, mostWords, longPerWord, longMargin = 6, 24, 3, 4
	searchWidth := max(s.SearchWidth*fullWidthWords/max(doubtfulWords, fullWidthWords), 1)
	if doubtfulWords > mostWords {
		return beam{min(s.PerWord, longPerWord), searchWidth, min(s.Margin, longMargin), true}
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
	b.filterByAccents(slot, firstEdit)
	b.showBestToNeighbours(firstEdit)
}

// proposeByCost runs the costlier tiers only while the word is explained badly.
func (f *Finder) proposeByCost(length int) {
	const (
		// middleGap is how much less surprise the middle tier needs than the costly one.
		middleGap = 8
		// In a long text, shorter words have too many neighbours to score.
		shortestInLongText = 7
		// Two edits reach nearly all that a shorter word can mean, unless the trie search is wide.
		shortestCostly, wideSearch = 5, 40
	)
	b, s := &f.builder, &f.builder.settings
	f.run(cheap)
	if b.surprise() > s.Surprise-middleGap && (!b.beam.longText || length >= shortestInLongText) {
		f.run(middle)
	}
	shortest := shortestCostly
	if b.beam.searchWidth >= wideSearch {
		shortest--
	}
	if b.surprise() > s.Surprise && length >= shortest && !b.beam.longText {
		f.run(costly)
	}
}

func (f *Finder) proposeForCommon(slot *Slot) {
	// Most common words are right, so one must be this surprising where it stands before anything is searched for.
	const unlikely, veryUnlikely = 6, 11
	if f.clearlyValid(slot) {
		return
	}
	b := &f.builder
	firstEdit := len(b.lattice.Edits)
	b.openSlot(b.slot)
	f.run(common)
	if b.surprise() > unlikely {
		f.run(unlikelyCommon)
	}
	if b.surprise() > veryUnlikely {
		f.run(veryUnlikelyCommon)
	}
	b.prune()
	b.filterByAccents(slot, firstEdit)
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
