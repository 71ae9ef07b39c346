package complete

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
)

const (
	// The popular queries are sought that go on from the mostContinued best words, down to continuedMargin nats.
	mostContinued, continuedMargin = 3, 3
	// unseenSearches are added to those of a lead, so that its few searches are not taken for all that it can start.
	unseenSearches = 2
)

// proposePopular proposes the log's whole queries that start with a lead and the typed letters, or with a good option.
// A model that has no phrases offers words alone.
func (c *Completer) proposePopular() {
	if c.dict.Phrases.Len() == 0 {
		return
	}
	words := len(c.options)
	for i := range c.leads {
		if l := &c.leads[i]; l.kind == plain && !c.last.Foreign {
			c.continueFrom(option{lead: l, codes: c.last.Codes})
		}
	}
	for i := range min(words, mostContinued) {
		o := c.options[i]
		covered := o.lead.kind == plain && bytes.HasPrefix(o.codes, c.last.Codes)
		if !covered && o.score >= c.options[0].score-continuedMargin {
			o.codes = c.keep(o.codes, []byte{' '})
			c.continueFrom(o)
		}
	}
}

// continueFrom adds the most searched queries that start as an option does, at its cost.
func (c *Completer) continueFrom(from option) {
	index, l := &c.dict.Phrases, from.lead
	if len(l.codes)+len(from.codes) > phrases.MaxLength {
		return
	}
	c.popular = slices.Grow(c.popular[:0], c.top+spareEntries)[:c.top+spareEntries]
	found := index.MostSearched(c.popular, c.keep(l.codes, from.codes), uint32(min(c.minCount, 1<<31)))
	if len(found) == 0 {
		return
	}
	searches := c.searchesFrom(l)
	for _, id := range found {
		o := from
		o.codes, o.word, o.popular = index.Text(id)[len(l.codes):], lexicon.Unknown, true
		if c.mayProposeAll(o.codes) && !lostItsSigns(index.Text(id), len(l.codes)) {
			whole := float32(index.Counts(id).Whole)
			o.fit = lm.Ln(whole / (max(searches, whole) + unseenSearches))
			c.options = append(c.options, o)
		}
	}
}

// demoteFruitless puts the popular queries that find nothing behind the options that find something and would
// otherwise be offered. Anyone can make a query popular.
func (c *Completer) demoteFruitless() {
	finds := func(o option) bool {
		return c.counter.Text(c.dict, c.dict.Pack.Alphabet.Decode(c.keep(o.lead.codes, o.codes)), false, 1) > 0
	}
	fruitless := func(o option) bool { return o.popular && !finds(o) }
	if c.dict.Postings.Items() == 0 || !slices.ContainsFunc(c.options, fruitless) {
		return
	}
	slices.SortStableFunc(c.options, func(a, b option) int { return cmp.Compare(b.score, a.score) })
	bar, places := c.options[0].score, c.top
	for _, o := range c.options {
		if places > 0 && !fruitless(o) {
			if places--; finds(o) {
				bar = o.score
			}
		}
	}
	for i := range c.options {
		if o := &c.options[i]; o.score > bar && fruitless(*o) {
			o.score = bar - 1/(1+o.score-bar) // which keeps their order
		}
	}
}

// searchesFrom returns about how many searches start with a lead.
func (c *Completer) searchesFrom(l *lead) float32 {
	if len(l.codes) == 0 {
		return float32(c.dict.LM.Words[lexicon.Boundary].Count(lm.Log))
	}
	return float32(c.dict.Phrases.Find(phrases.KeyOf(l.codes[:len(l.codes)-1])).Log)
}

// mayProposeAll reports whether no word of a popular query is barred. None is private, since the query is not.
func (c *Completer) mayProposeAll(codes []byte) bool {
	for word := range bytes.SplitSeq(codes, []byte{' '}) {
		if c.blocked(word) || c.isLongNumber(word) ||
			c.dict.LM.Words[c.dict.Lexicon.ID(word)].Flags != 0 && !c.isAdded(word) {
			return false
		}
	}
	return true
}

// lostItsSigns reports whether a phrase has a number after a number, from an offset on. Phrases keep no signs, so it
// may have been 1/2 or 2.5.
func lostItsSigns(phrase []byte, from int) bool {
	for i := max(from, 2); i < len(phrase); i++ {
		if phrase[i-1] == ' ' && alphabet.IsDigit(phrase[i-2]) && alphabet.IsDigit(phrase[i]) {
			return true
		}
	}
	return false
}

// publicCount leaves out searches that are too few.
func (c *Completer) publicCount(counts phrases.Counts) float32 {
	if float32(counts.Log) < c.minCount {
		counts.Log = 0
	}
	return counts.Total()
}
