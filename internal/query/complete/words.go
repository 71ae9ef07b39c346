package complete

import (
	"bytes"
	"math"
	"slices"
	"sort"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/filing"
)

const (
	// spareWords more than were asked for are ranked by all their features, and as many are taken by their priors.
	// More would put a few more in a thousand among the first five, but a completion may cost only two corrections.
	spareWords = 6
	// While the options are gathered, roughSlipCost stands for the ranker's own charge for a slip, and a word's fit
	// counts as much as its prior.
	roughSlipCost = 3
)

// proposeWords gathers the words seen after each lead, the likeliest ones out of context, and those of its items.
func (c *Completer) proposeWords() {
	if len(c.leads) == 0 {
		return
	}
	prefixes, searched := c.prefixes()
	var likeliest []start
	if len(c.last.Codes) > 0 {
		likeliest = c.descent.run(c.dict.Lexicon, prefixes, c.top+spareWords, c.mayPropose)
	}
	for i := range c.leads {
		if l := &c.leads[i]; l.kind == plain {
			c.proposeAfter(l, prefixes, likeliest)
		}
	}
	for i := range c.leads {
		l := &c.leads[i]
		if l.kind == plain {
			continue
		}
		moved := []channel.Prefix{{Node: c.dict.Lexicon.Trie.Follow(0, l.prefix), Codes: l.prefix}}
		switch l.kind {
		case split:
			c.proposeAfter(l, moved, nil)
		case joined:
			c.proposeAfter(l, moved, c.descent.run(c.dict.Lexicon, moved, c.top, c.mayPropose))
		}
	}
	first := &c.leads[0]
	if first.kind == plain && len(c.last.Codes) > 0 && len(prefixes) > 0 && c.dict.Postings.Items() > 0 {
		c.proposeFinding(first, &prefixes[0])
	}
	c.priceSlips(prefixes[:searched])
	c.proposeAdded(first)
	if first.kind == plain && c.dict.ID(c.last.Codes) == lexicon.Number && !c.last.Foreign && c.mayRepeat(c.last) {
		c.options = append(c.options, option{lead: first, word: lexicon.Number, codes: c.last.Codes})
	}
}

// proposeFinding adds the words with a prefix that stand anywhere in a lead's items, however rare they are.
func (c *Completer) proposeFinding(l *lead, p *channel.Prefix) {
	mostScanned, mostTried := uint32(2000), uint32(100)
	// The search goes much further if the list would otherwise find nothing.
	if !l.fruitless && len(l.items) > 0 &&
		!slices.ContainsFunc(c.options, func(o option) bool { return c.itemsWith(l, o.codes) > 0 }) {
		mostScanned, mostTried = 20*mostScanned, 20*mostTried
	}
	first, end := c.dict.Lexicon.WithPrefix(p.Codes)
	tried, room := uint32(0), len(c.options)+c.top+spareWords
	for id := first; id < end && end-first <= mostScanned && tried < mostTried && len(c.options) < room; id++ {
		// Among few words, the other forms of the catalog's are tried too.
		if !c.dict.LM.Words[id].In(lm.Catalog) && end-first > mostTried ||
			slices.ContainsFunc(c.options, func(o option) bool { return o.word == id && o.lead == l }) {
			continue
		}
		if tried++; c.itemsWith(l, c.dict.Lexicon.Word(id)) > 0 && c.mayPropose(id) {
			c.options = append(c.options, c.wordOption(l, id, p))
		}
	}
}

func (c *Completer) wordOption(l *lead, word uint32, p *channel.Prefix) option {
	return option{
		lead: l, word: word, codes: c.dict.Lexicon.Word(word), fit: c.fit(l, word),
		cost: float32(p.Cost) / channel.StepsPerNat, slipped: p.Slips > 0, prefix: p,
	}
}

func (c *Completer) proposeAfter(l *lead, prefixes []channel.Prefix, likeliest []start) {
	for _, s := range likeliest {
		c.dict.LM.PrefetchPair(l.previous, s.word)
	}
	for _, s := range likeliest {
		c.consider(l, s.word, &prefixes[s.prefix])
	}
	for i := range prefixes {
		p := &prefixes[i]
		// What a pair and its prior need to reach the list. It spares nearly all of a long run of pairs their logarithm.
		needed := func() float32 { return float32(math.Exp(2*float64(c.bar()-l.logProbability+roughCost(p)))) / 2 }
		least := needed()
		if least > 1 {
			continue
		}
		for _, pair := range c.followers(l.previous, p.Codes) {
			mass, _ := l.least.mass(c.dict.LM, pair)
			if mass > least && mass*c.dict.LM.Words[pair.Next()].Prior() > least && c.mayPropose(pair.Next()) {
				c.consider(l, pair.Next(), p)
				least = needed()
			}
		}
	}
}

// followers returns the pairs of a word whose second word has a prefix. Ids follow the spelling, so they lie together.
func (c *Completer) followers(previous uint32, prefix []byte) []lm.Pair {
	pairs, words := c.dict.LM.After(previous), c.dict.Lexicon
	pairs = pairs[sort.Search(len(pairs), func(i int) bool {
		return bytes.Compare(words.Word(pairs[i].Next()), prefix) >= 0
	}):]
	past := func(i int) bool { return !bytes.HasPrefix(words.Word(pairs[i].Next()), prefix) }
	// Most runs are short or empty, so their end is sought from their start.
	reach := 1
	for reach < len(pairs) && !past(reach-1) {
		reach *= 4
	}
	return pairs[:sort.Search(min(reach, len(pairs)), past)]
}

func roughCost(p *channel.Prefix) float32 {
	return float32(p.Cost)/channel.StepsPerNat + roughSlipCost*float32(min(p.Slips, 1))
}

// bar returns the rough score that an option must beat.
func (c *Completer) bar() float32 {
	const margin, none = 7, -40
	switch {
	case len(c.options) == 0:
		return none
	case len(c.options) < c.top+spareWords:
		return c.options[0].score - margin
	}
	return max(c.options[len(c.options)-1].score, c.options[0].score-margin)
}

// consider keeps the best options by their rough score, in order, and each word of a lead once.
func (c *Completer) consider(l *lead, word uint32, p *channel.Prefix) {
	o := c.wordOption(l, word, p)
	if len(c.last.Codes) == 0 && filing.IsLittle(c.dict, o.codes) {
		return
	}
	o.score = l.logProbability + (o.fit+lm.Ln(c.dict.LM.Words[word].Prior()))/2 - roughCost(p)
	if o.score <= c.bar() {
		return
	}
	for i := range c.options {
		if other := &c.options[i]; other.word == word && other.lead == l {
			if other.score >= o.score {
				return
			}
			c.options = slices.Delete(c.options, i, i+1)
			break
		}
	}
	at := sort.Search(len(c.options), func(i int) bool { return c.options[i].score < o.score })
	c.options = slices.Insert(c.options[:min(len(c.options), c.top+spareWords-1)], at, o)
}

// proposeAdded proposes the words of live rules: those with the typed start, or with a slip after its first letter.
func (c *Completer) proposeAdded(l *lead) {
	const mostScanned, mostCost = 500, 9
	typed := c.last.Codes
	if c.added == nil || len(typed) == 0 || l.kind != plain {
		return
	}
	first, end := c.added.WithPrefix(typed)
	if first == end && len(typed) > shortestForSlip && !c.last.Protected {
		first, end = c.added.WithPrefix(typed[:1])
	}
	for id := first; id < min(end, first+mostScanned); id++ {
		word := c.added.Word(id)
		o := option{lead: l, word: lexicon.Added, codes: word, slipped: !bytes.HasPrefix(word, typed)}
		if o.slipped {
			o.cost = mostCost
			for length := len(typed) - 1; length <= min(len(typed)+1, len(word)); length++ {
				o.cost = min(o.cost, c.scorer.Rough(c.dict.Channel, typed, word[:length]))
			}
		}
		if o.cost < mostCost {
			o.fit = c.fit(l, lexicon.Added)
			c.options = append(c.options, o)
		}
	}
}
