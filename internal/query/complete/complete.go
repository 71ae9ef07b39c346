// Package complete finishes a query that is still being typed.
//
// The corrector reads the finished words, and each of its readings is a lead. The error model says which prefixes the
// last word may stand for. The words with those prefixes are ranked after each lead, together with the popular queries
// that start so.
package complete

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/models"
)

// Completion is a whole query.
type Completion struct {
	Text string
	// Probability is its share among all completions that were weighed.
	Probability float64
}

// leastShare keeps a list from being filled up with what is this much less probable than its first entry.
const leastShare = 5e-4

// Completer completes queries. It holds scratch memory, so each goroutine needs its own. The zero Completer is ready.
type Completer struct {
	filter
	// typed splits the query, and spare any other text.
	typed, spare text.Tokenizer
	search       channel.PrefixSearch
	scorer       channel.Scorer
	descent      descent
	counter      hits.Counter
	lists        []postings.List

	query  string
	tokens []text.Token
	// last is the unfinished word. After a space it has no codes, and stands at the end of the query.
	last    text.Token
	top     int
	leads   []lead
	options []option
	popular []uint32
	// codes holds the spellings that live no longer than a query.
	codes []byte
}

// option is one way to go on from a lead.
type option struct {
	lead *lead
	// codes spell what follows the lead: one word, or the rest of a popular query. word is the first of it.
	codes []byte
	word  uint32
	// prefix is the one that led to a word of the lexicon.
	prefix *channel.Prefix
	// cost is that of the slips in the unfinished word, and fit is ln P(codes | lead). Both are in nats.
	cost, fit float32
	slipped   bool
	popular   bool
	score     float32
	// stem is that of a word, once the option is scored.
	stem uint64
}

// Complete returns the model that answered, and the r.Top best completions of a query, best first.
// What fewer than minCount searches hold, and no public source, is never offered.
func (c *Completer) Complete(engine *decode.Engine, r *decode.Request, query string, minCount int) (
	*models.Model, []Completion) {
	model := c.pick(engine, r.Models, query)
	c.use(engine, r, model, minCount)
	c.typed.Pack, c.spare.Pack = c.dict.Pack, c.dict.Pack
	c.query, c.top, c.tokens = query, r.Top, c.typed.SplitQuery(query)
	c.leads, c.options, c.codes = c.leads[:0], c.options[:0], c.codes[:0]
	if len(c.tokens) == 0 {
		return model, nil
	}
	r.Rules.Protect(query, c.tokens)
	model.Protect(query, c.tokens)
	c.last = text.Token{Start: len(query), End: len(query)}
	if last := c.tokens[len(c.tokens)-1]; last.End == len(query) {
		c.last = last
	}
	// After a sign, as in 1/ or 2., nothing says that a word comes next.
	if end, _ := utf8.DecodeLastRuneInString(query); len(c.last.Codes) > 0 || unicode.IsSpace(end) || end == '-' {
		c.findLeads()
		c.propose()
	}
	c.scoreOptions()
	c.demoteFruitless()
	list := c.render(c.forced())
	if len(list) == 0 {
		list = c.correction()
	}
	return model, normalise(list, c.top)
}

// pick returns the model of the query's language. A lone unfinished word is no word of any language yet, so it goes to
// the model that has the likeliest word with that start.
func (c *Completer) pick(engine *decode.Engine, list []*models.Model, query string) *models.Model {
	if len(list) == 1 {
		return list[0]
	}
	var best *models.Model
	var least uint8
	for i, model := range list {
		if slices.ContainsFunc(list[:i], func(m *models.Model) bool { return m.Language == model.Language }) {
			continue
		}
		c.spare.Pack = model.Dictionary.Pack
		if tokens := c.spare.Split(query); len(tokens) == 1 {
			rarity := rarityOfStart(model.Dictionary, tokens[0].Codes)
			if rarity > 0 && (best == nil || rarity < least) {
				best, least = model, rarity
			}
		}
	}
	if best == nil {
		return engine.Pick(list, query)
	}
	return best
}

// rarityOfStart returns the rarity of the likeliest word with a prefix, or 0 if there is none.
func rarityOfStart(d *dictionary.Dictionary, prefix []byte) uint8 {
	if node := nodeOf(d, prefix); node != 0 {
		return d.Lexicon.Trie[node].Rarity
	}
	return 0
}

// nodeOf returns the trie node of a prefix, or 0.
func nodeOf(d *dictionary.Dictionary, prefix []byte) (node uint32) {
	for _, code := range prefix {
		node = d.Lexicon.Trie.Child(node, code)
		if node == 0 {
			break
		}
	}
	return node
}

// forced returns what a rule makes of a query whose last word it rewrites. It weighs as much as the best of the rest.
func (c *Completer) forced() []Completion {
	edits := c.request.Rules.Rewrites(c.query, c.tokens)
	if len(edits) == 0 || edits[len(edits)-1].End <= c.last.Start {
		return nil
	}
	return c.correction()
}

// correction takes the last word as finished, and returns the query's correction if it has one that may be offered.
func (c *Completer) correction() []Completion {
	out := c.decode(c.query, 0)
	if out.Action != decode.Correct || !c.mayOfferText(out.Change.Text) {
		return nil
	}
	return []Completion{{strings.TrimSpace(out.Change.Text), 1}}
}

// mayOfferText judges each word of a text that was made of the query.
func (c *Completer) mayOfferText(made string) bool {
	tokens := c.spare.Split(made)
	c.request.Rules.Protect(made, tokens)
	return c.mayOfferTokens(tokens)
}

func (c *Completer) mayOfferTokens(tokens []text.Token) bool {
	for _, token := range tokens {
		typed := slices.ContainsFunc(c.tokens, func(t text.Token) bool { return string(t.Codes) == string(token.Codes) })
		if !c.mayRepeat(token) || !typed && !token.Protected && c.private(c.dict.ID(token.Codes), token.Codes) {
			return false
		}
	}
	return true
}

// render adds the options to a list, each with its weight against the best one. Options that read alike add up.
func (c *Completer) render(list []Completion) []Completion {
	slices.SortStableFunc(c.options, func(a, b option) int { return cmp.Compare(b.score, a.score) })
	var best *option
	for i := range c.options {
		o := &c.options[i]
		weight := math.Exp(float64(o.score - cmp.Or(best, o).score))
		if weight < leastShare {
			break
		}
		if len(list) >= c.top+spareEntries {
			// The rest are not spelt, and only count towards the whole.
			list[len(list)-1].Probability += weight
			list[len(list)-1].Text = ""
			continue
		}
		spelt, ok := c.spell(o)
		if !ok {
			continue
		}
		best = cmp.Or(best, o)
		at := slices.IndexFunc(list, func(other Completion) bool { return alike(other.Text, spelt) })
		if at < 0 {
			at, list = len(list), append(list, Completion{Text: spelt})
		}
		list[at].Probability += weight
	}
	return list
}

// spareEntries more than were asked for are spelt, since one that is both a word and a popular query moves up.
const spareEntries = 2

// alike reports whether two texts differ at most in letter case and in a hyphen for a space.
func alike(a, b string) bool {
	return len(a) == len(b) && strings.EqualFold(strings.ReplaceAll(a, "-", " "), strings.ReplaceAll(b, "-", " "))
}

// spell returns the text of an option under the live rules, and whether it may be offered.
func (c *Completer) spell(o *option) (string, bool) {
	rest := c.dict.Pack.Alphabet.Decode(o.codes)
	spelt := strings.TrimFunc(o.lead.text+text.Respell(c.dict.Pack, o.lead.typed, rest), unicode.IsSpace)
	if !c.spelledRight(o, rest, spelt) {
		return "", false
	}
	if rules := c.request.Rules; rules.Len() > 0 {
		tokens := c.spare.SplitQuery(spelt)
		rules.Protect(spelt, tokens)
		if edits := rules.Rewrites(spelt, tokens); len(edits) > 0 {
			spelt = text.Apply(spelt, edits)
		}
	}
	return spelt, true
}

// normalise turns weights into probabilities, and keeps the top entries that have a text.
func normalise(list []Completion, top int) []Completion {
	var total float64
	for _, entry := range list {
		total += entry.Probability
	}
	list = slices.DeleteFunc(list, func(entry Completion) bool { return entry.Text == "" })
	slices.SortStableFunc(list, func(a, b Completion) int { return cmp.Compare(b.Probability, a.Probability) })
	list = list[:min(len(list), top)]
	for i := range list {
		list[i].Probability /= total
	}
	return list
}

// keep copies codes for the life of the query.
func (c *Completer) keep(parts ...[]byte) []byte {
	from := len(c.codes)
	for _, part := range parts {
		c.codes = append(c.codes, part...)
	}
	return c.codes[from:len(c.codes):len(c.codes)]
}
