package complete

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// leastShare keeps a list from being filled up with what is this much less probable than its first entry.
	leastShare = 5e-4
	// leastGuess is the same for what no title or search holds, once an item's name is listed.
	leastGuess = 0.05
	// leastFruitless is the same for a guess that finds nothing, once something is found. An engine may find more than
	// we count, so a word that the site's visitors search for needs only leastSearched.
	leastFruitless, leastSearched = 0.25, 0.02
	// spareEntries more than were asked for are spelt, since one that is both a word and a passage moves up.
	spareEntries = 3
)

// entry is a completion while the list is made. Until the end, its probability is a weight against the best option.
type entry struct {
	Completion
	key       string
	fruitless bool
}

// list returns the best options as completions, after the one that a rule forces.
func (c *Completer) list(requireHits bool) []Completion {
	hasCatalog := c.dict.Postings.Items() > 0
	requireHits = requireHits && hasCatalog
	slices.SortStableFunc(c.options, func(a, b option) int { return cmp.Compare(b.score, a.score) })
	var entries []entry
	add := func(spelt string, weight float64, fruitless bool) {
		key := string(c.read(spelt).key)
		at := slices.IndexFunc(entries, func(e entry) bool { return e.key == key })
		if at < 0 {
			at, entries = len(entries), append(entries, entry{Completion{Text: spelt}, key, fruitless})
		} else if entries[at].fruitless && !fruitless {
			entries[at].Text, entries[at].fruitless = spelt, false
		}
		entries[at].Probability += weight
	}
	addCorrection := func() {
		if spelt := c.correction(); spelt != "" && (!requireHits || c.findsText(spelt)) {
			add(spelt, 1, false)
		}
	}
	if edits := c.request.Rules.Rewrites(c.query, c.tokens); len(edits) > 0 && edits[len(edits)-1].End > c.last.Start {
		addCorrection()
	}
	var best *option
	var unlisted float64
	named := false
	for i := range c.options {
		o := &c.options[i]
		weight := math.Exp(float64(o.score - cmp.Or(best, o).score))
		// The word of a live rule may be that of an item that is newer than the model.
		fruitless := hasCatalog && !o.finds && o.word != lexicon.Added && !o.lead.hasAdded
		if weight < leastShare {
			break
		}
		least := 0.0
		switch {
		case o.passage != nil && (o.passage.searched || o.passage.whollyInCatalog()):
		case fruitless && slices.ContainsFunc(entries, func(e entry) bool { return !e.fruitless }):
			least = leastFruitless
			if !named && o.passage == nil && c.dict.LM.Words[o.word].In(lm.Log) {
				least = leastSearched
			}
		case named:
			least = leastGuess
		}
		if len(entries) >= c.top+spareEntries || weight < least {
			unlisted += weight
		} else if spelt, ok := c.spell(o); ok && (!requireHits || c.findsText(spelt)) {
			best, named = cmp.Or(best, o), named || o.passage != nil && o.passage.whollyInCatalog() && o.passage.namesItem
			add(spelt, weight, fruitless)
		}
	}
	if len(entries) == 0 {
		addCorrection()
	}
	return ordered(entries, unlisted, c.top)
}

// ordered keeps the top entries, puts those that find something first, and turns weights into probabilities.
func ordered(entries []entry, total float64, top int) (list []Completion) {
	byWeight := func(a, b entry) int { return cmp.Compare(b.Probability, a.Probability) }
	slices.SortStableFunc(entries, byWeight)
	for _, e := range entries {
		total += e.Probability
	}
	entries = entries[:min(len(entries), top)]
	most := total
	for _, fruitless := range [...]bool{false, true} {
		for _, e := range entries {
			if e.fruitless == fruitless {
				most = min(most, e.Probability)
				list = append(list, Completion{e.Text, most / total})
			}
		}
	}
	return list
}

// spell returns the text of an option under the live rules, and whether it may be offered.
func (c *Completer) spell(o *option) (spelt string, ok bool) {
	if o.passage != nil {
		spelt = o.passage.spelling(c.dict.Pack)
		ok = c.mayOfferText(spelt) && (o.passage.inCatalog || c.spelledRight(spelt))
	} else {
		spelt, ok = o.lead.text+c.spellWord(o), c.wordSpelledRight(o)
	}
	if rules := c.request.Rules; ok && rules.Len() > 0 {
		tokens := c.spare.SplitQuery(spelt)
		rules.Protect(spelt, tokens)
		spelt = text.Apply(spelt, rules.Rewrites(spelt, tokens))
	}
	return c.inScript(strings.TrimSpace(spelt)), ok
}

func (c *Completer) spellWord(o *option) string {
	return text.Respell(c.dict.Pack, o.lead.typed, c.dict.Spell(o.codes))
}
