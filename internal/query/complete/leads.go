package complete

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/embed"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/filing"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
)

// lead is one reading of what stands before the unfinished word.
type lead struct {
	kind leadKind
	// text ends where the word starts, and typed is the word as it was typed.
	text, typed string
	// prefix is the word's start, for a lead that has moved it.
	prefix []byte
	// logProbability is that of the reading, given what was typed.
	logProbability float32
	unknownWords   int

	// codes spell the lead's words as a phrase is spelt, with a space after each.
	codes    []byte
	previous uint32
	least    leastShares
	// items holds the postings of as many of its last words as some item has. A fruitless lead has more words.
	items               []postings.List
	fruitless, hasAdded bool
	// shared is room for the one list that may stand for them all.
	shared postings.List
	// places are those at which titles have its last two words.
	places titles.Range
	// The meaning of its last words.
	stem     uint64
	company  []uint64
	centroid embed.Centroid
}

type leadKind uint8

const (
	// plain leads end where the unfinished word was started.
	plain leadKind = iota
	// split leads take the first part of that word, as in garaged|oor, and joined ones give it their last: bath tu|b.
	split
	joined
	// The uncorrected lead is the words as typed, where the corrector has no such reading. Only titles follow it.
	uncorrected
)

const (
	// mostReadings of the finished words are followed, down to leastReading of the best one's probability.
	mostReadings, leastReading = 5, 0.001
	// gateLeniency, in nats, lets the corrector find the readings that only the last word makes likely.
	gateLeniency = 3
	// shortestPart is the shortest word that is split off. Shorter ones start too many other words.
	shortestPart = 3
	// companyWords is how many words back the meaning of a lead reaches.
	companyWords = 4
	// Past mostShared items with all its words, listing them takes longer than asking for each option.
	mostShared = 1000
	mostLeads  = 10
	// A slip in fewer letters than these could make nearly any word of them.
	shortestForSlip, shortestForTwoSlips = 3, 5
)

func (c *Completer) findLeads() {
	// Options point at their leads, which therefore must not move.
	c.leads = slices.Grow(c.leads, mostLeads)
	head, typed := c.query[:c.last.Start], c.query[c.last.Start:]
	if c.tokens[0].Start == c.last.Start {
		c.addLead(lead{text: head, typed: typed})
		c.addSplits()
		return
	}
	c.request.Leniency = gateLeniency
	out := c.decode(head, mostReadings)
	c.request.Leniency = 0
	for _, reading := range out.Candidates {
		overruled := out.Action == decode.Correct && len(reading.Edits) == 0
		if !overruled && !c.changesProtected(reading.Edits) &&
			reading.Probability >= leastReading*out.Candidates[0].Probability {
			c.addLead(lead{text: reading.Text, typed: typed, logProbability: float32(math.Log(reading.Probability))})
		}
	}
	if len(c.leads) == 0 && len(out.Candidates) > 0 && c.changesProtected(out.Candidates[0].Edits) {
		c.addLead(lead{text: head, typed: typed})
	}
	if len(c.last.Codes) > 0 && len(out.Candidates) > 0 {
		c.addSplits()
		c.addJoin(out.Candidates[0].Edits)
	}
}

// changesProtected reports whether edits touch what only the whole query shows to be protected, as the field in
// title:dr.
func (c *Completer) changesProtected(edits []text.Edit) bool {
	return slices.ContainsFunc(edits, func(e text.Edit) bool {
		return e.Kind != rules.EditKind && slices.ContainsFunc(c.tokens, func(t text.Token) bool {
			return t.Protected && t.Start < e.End && e.Start < t.End
		})
	})
}

// addLead reads a lead's text, and keeps the lead if that may be offered.
func (c *Completer) addLead(l lead) {
	tokens := c.spare.Split(l.text)
	c.request.Rules.Protect(l.text, tokens)
	if len(c.leads) == mostLeads || !c.mayOfferTokens(tokens) {
		return
	}
	c.leads = c.leads[:len(c.leads)+1]
	kept := &c.leads[len(c.leads)-1]
	l.previous, l.stem, l.company = lexicon.Boundary, c.dict.Classes(nil).Stem, kept.company[:0]
	from := len(c.codes)
	for i, token := range tokens {
		c.codes = append(append(c.codes, token.Codes...), ' ')
		if unknown := c.dict.ID(token.Codes) == lexicon.Unknown; c.isAdded(token.Codes) {
			l.hasAdded = l.hasAdded || len(c.counter.List(c.dict, token.Codes)) == 0
		} else if unknown {
			l.unknownWords++
		}
		if i < len(tokens)-companyWords {
			continue
		}
		l.previous, l.stem = c.dict.ID(token.Codes), c.dict.Classes(token.Codes).Stem
		if l.previous >= lexicon.FirstWord && len(token.Codes) >= dictionary.ShortestCompany {
			l.company = append(l.company, l.stem)
			l.centroid.Add(c.dict.Site.Of(l.previous))
		}
	}
	l.items, l.shared = kept.items[:0], kept.shared[:0]
	c.findItems(&l, tokens)
	if len(tokens) >= 2 {
		c.meant = c.meant[:0]
		for i := len(tokens) - 2; i < len(tokens); i++ {
			c.meant = filing.AppendKey(c.meant, c.dict.Pack, l.text, tokens, i)
		}
		l.places = c.dict.Titles.Find(c.meant)
	}
	l.codes, l.least = c.codes[from:len(c.codes):len(c.codes)], c.sharesAfter(l.previous)
	*kept = l
}

// findItems narrows a lead's items by each of its words, from the last on, but for those that would leave none.
func (c *Completer) findItems(l *lead, tokens []text.Token) {
	for i := len(tokens) - 1; i >= 0 && c.dict.Postings.Items() > 0; i-- {
		if !hits.IsSought(l.text, tokens, i) {
			continue
		}
		items := c.counter.List(c.dict, hits.Spelling(l.text, &tokens[i]))
		if len(items) == 0 || c.counter.Count(&c.dict.Postings, append(l.items, items), mostShared) == 0 {
			l.fruitless = true
		} else if shared, ok := c.counter.Shared(); ok {
			l.shared = append(l.shared[:0], shared...)
			l.items = append(l.items[:0], l.shared)
		} else {
			l.items = append(l.items, items)
		}
	}
}

// addSplits reads the unfinished word as a word and the start of another that has been seen after it.
func (c *Completer) addSplits() {
	codes, typed := c.last.Codes, c.query[c.last.Start:]
	if len(c.leads) == 0 || c.last.Protected || utf8.RuneCountInString(typed) != len(codes) {
		return
	}
	best, cut := &c.leads[0], 0
	for length := 1; length < len(codes); length++ {
		_, size := utf8.DecodeRuneInString(typed[cut:])
		cut += size
		if length < shortestPart {
			continue
		}
		first := c.dict.ID(codes[:length])
		if c.mayPropose(first) && len(c.followers(first, codes[length:])) > 0 {
			c.addLead(lead{
				kind: split, text: best.text + typed[:cut] + " ", typed: typed[cut:], prefix: codes[length:],
				logProbability: best.logProbability + c.fit(best, first),
			})
		}
	}
}

// addJoin reads the last two tokens as one unfinished word. edits correct the finished ones.
func (c *Completer) addJoin(edits []text.Edit) {
	before := c.tokens[len(c.tokens)-2]
	if c.last.Gap != text.GapSpace || before.Protected || c.last.Protected {
		return
	}
	prefix := c.keep(before.Codes, c.last.Codes)
	if rarityOfStart(c.dict, prefix) == 0 {
		return
	}
	edits = slices.DeleteFunc(slices.Clone(edits), func(e text.Edit) bool { return e.End > before.Start })
	count := len(c.leads)
	c.addLead(lead{
		kind: joined, text: text.Apply(c.query[:before.Start], edits), prefix: prefix,
		typed: c.query[before.Start:before.End] + c.query[c.last.Start:],
	})
	if len(c.leads) > count {
		// The other leads take the word before as given, and this one has yet to pay for it.
		l, term := &c.leads[count], c.dict.Term(c.dict.ID(before.Codes), before.Codes)
		l.logProbability = min(-c.dict.LM.LogProbability(l.previous, term), mostJoinCredit)
	}
}

// mostJoinCredit bounds what an unknown word counts for, since the corrector has a likelier reading of it.
const mostJoinCredit = 14

// fit returns ln P(word | lead), by the pairs that are not private.
func (c *Completer) fit(l *lead, word uint32) float32 {
	var each [lm.Sources]float32
	model := c.dict.LM
	mixture, pair := model.BySource(l.previous, lm.Term{ID: word, Prior: model.Words[word].Prior()}, &each)
	_, private := l.least.mass(model, pair)
	// The bound only guards the logarithm against rounding.
	return lm.Ln(max(mixture-private, mixture*1e-6, 1e-30))
}

// prefixes returns what the unfinished word may stand for after a plain lead, and how many of them, at the start,
// have only a rough cost.
func (c *Completer) prefixes() ([]channel.Prefix, int) {
	const mostPrefixes = 8
	codes, slips := c.last.Codes, 0
	switch {
	case len(codes) == 0:
		return []channel.Prefix{{}}, 0
	case c.last.Foreign || len(codes) > text.MaxTokenLength:
		return nil, 0
	case c.last.Protected || c.last.HasDigit:
	case len(codes) >= shortestForTwoSlips:
		slips = 2
	case len(codes) >= shortestForSlip:
		slips = 1
	}
	found := c.search.Run(c.dict.Channel, c.dict.Lexicon.Trie, c.dict.Pack.Alphabet, codes, slips, mostPrefixes)
	return c.withOtherLayout(found), len(found)
}

// priceSlips replaces the rough costs of the options that came by these prefixes. Many prefixes lead to none.
func (c *Completer) priceSlips(prefixes []channel.Prefix) {
	for i := range prefixes {
		p := &prefixes[i]
		if p.Slips == 0 || !slices.ContainsFunc(c.options, func(o option) bool { return o.prefix == p }) {
			continue
		}
		cost := float32(c.slipCost(p)) / channel.StepsPerNat
		for k := range c.options {
			if c.options[k].prefix == p {
				c.options[k].cost = cost
			}
		}
	}
}

// slipCost asks the whole error model, which knows the letters around a slip.
func (c *Completer) slipCost(p *channel.Prefix) int32 {
	const mostAboveRough = 3
	// A prefix does not end its word, so both sides get one more letter.
	more, size := []byte{' '}, len(c.codes)
	rough := float32(p.Cost) / channel.StepsPerNat
	cost := c.scorer.Score(c.dict.Channel, c.keep(c.last.Codes, more), c.keep(p.Codes, more), rough+mostAboveRough)
	c.codes = c.codes[:size]
	return int32(min(cost.Sum, rough+mostAboveRough) * channel.StepsPerNat)
}

// withOtherLayout adds the word as it reads on the language's own keyboard, if it was typed on the other one.
func (c *Completer) withOtherLayout(found []channel.Prefix) []channel.Prefix {
	const layoutCost = 2 * channel.StepsPerNat
	pack := c.dict.Pack
	if !pack.TwoScripts() || c.last.Protected {
		return found
	}
	from := len(c.codes)
	var ok bool
	c.codes, ok = pack.SwitchLayout(c.codes, c.query[c.last.Start:])
	switched := c.codes[from:len(c.codes):len(c.codes)]
	if !ok || rarityOfStart(c.dict, switched) == 0 {
		return found
	}
	node := c.dict.Lexicon.Trie.Follow(0, switched)
	return append(found, channel.Prefix{Node: node, Codes: switched, Cost: layoutCost, Slips: 1})
}
