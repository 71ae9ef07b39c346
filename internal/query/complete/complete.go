// Package complete finishes a query that is still being typed.
//
// The corrector reads the finished words, and each of its readings is a lead. Two kinds of option follow a lead: the
// words that the last typed one may start, and the passages of titles and popular queries that hold the query's end.
// One log-linear model ranks them all.
package complete

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/model/titles"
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

// Completer completes queries. It holds scratch memory, so each goroutine needs its own. The zero Completer is ready.
type Completer struct {
	filter
	// typed splits the query, keyer the texts that are looked up, and spare any other.
	typed, keyer, spare text.Tokenizer
	search              channel.PrefixSearch
	scorer              channel.Scorer
	descent             descent
	counter             hits.Counter
	lists               []postings.List
	keyed               keyedText
	ranges              []titles.Range
	slipped             []lookup
	matches             []titles.Match
	meant               []byte

	query  string
	tokens []text.Token
	// last is the unfinished word. After a space or a sign it has no codes, and stands at the end of the query.
	last text.Token
	// signs is what follows the last token.
	signs       string
	top         int
	leads       []lead
	uncorrected lead
	options     []option
	passages    []passage
	// codes holds the spellings that live no longer than a query.
	codes []byte
}

// option is one way to go on from a lead: a word, or else a passage.
type option struct {
	lead    *lead
	passage *passage
	codes   []byte
	word    uint32
	// prefix is the one that led to a word of the lexicon.
	prefix *channel.Prefix
	// cost is that of the slips in the unfinished word, and fit is ln P(word | lead). Both are in nats.
	cost, fit float32
	slipped   bool
	// These are set once the option is scored.
	score float32
	finds bool
	stem  uint64
}

// Complete returns the model that answered, and the r.Top best completions of a query, best first.
// What fewer than minCount searches hold, and no public source, is never offered.
func (c *Completer) Complete(engine *decode.Engine, r *decode.Request, query string, minCount int) (
	*models.Model, []Completion) {
	if c.gather(engine, r, query, minCount); len(c.tokens) == 0 {
		return c.model[0], nil
	}
	return c.model[0], c.list(r.RequireHits)
}

// Options returns the text and the features of all that Complete would weigh, for fitting the weights.
func (c *Completer) Options(engine *decode.Engine, r *decode.Request, query string) (texts []string, rows []Row) {
	c.gather(engine, r, query, 0)
	for i := range c.options {
		if spelt, ok := c.spell(&c.options[i]); ok {
			texts, rows = append(texts, spelt), append(rows, c.describe(&c.options[i]))
		}
	}
	return texts, rows
}

// gather proposes and scores the options.
func (c *Completer) gather(engine *decode.Engine, r *decode.Request, query string, minCount int) {
	model := c.pick(engine, r.Models, query)
	c.use(engine, r, model, minCount)
	c.typed.Pack, c.keyer.Pack, c.spare.Pack = c.dict.Pack, c.dict.Pack, c.dict.Pack
	c.query, c.top, c.tokens = query, r.Top, c.typed.SplitQuery(query)
	c.leads, c.options, c.passages, c.codes = c.leads[:0], c.options[:0], c.passages[:0], c.codes[:0]
	if len(c.tokens) == 0 {
		return
	}
	r.Rules.Protect(query, c.tokens)
	model.Protect(query, c.tokens)
	c.last = c.tokens[len(c.tokens)-1]
	if c.signs = query[c.last.End:]; c.signs != "" {
		c.last = text.Token{Start: len(query), End: len(query)}
	}
	c.findLeads()
	// After a sign, as in 1/ or 2., only the titles say what comes next.
	if end, _ := utf8.DecodeLastRuneInString(query); c.signs == "" && !c.last.Han || unicode.IsSpace(end) || end == '-' {
		c.proposeWords()
	}
	c.proposePassages()
	for i := range c.passages {
		c.options = append(c.options, option{lead: c.passages[i].lead, passage: &c.passages[i]})
	}
	c.scoreOptions()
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
	if node := d.Lexicon.Trie.Follow(0, prefix); node != 0 {
		return d.Lexicon.Trie[node].Rarity
	}
	return 0
}

// correction takes the last word as finished, and returns the query's correction if it has one that may be offered.
func (c *Completer) correction() string {
	out := c.decode(c.query, 0)
	if out.Action != decode.Correct || !c.mayOfferText(out.Change.Text) {
		return ""
	}
	return strings.TrimSpace(out.Change.Text)
}

// mayOfferText judges each word of a text that was made of the query.
func (c *Completer) mayOfferText(made string) bool {
	tokens := c.spare.Split(made)
	c.request.Rules.Protect(made, tokens)
	return c.mayOfferTokens(tokens) && !c.hasBarredChinese(made)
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

// keep copies codes for the life of the query.
func (c *Completer) keep(parts ...[]byte) []byte {
	from := len(c.codes)
	for _, part := range parts {
		c.codes = append(c.codes, part...)
	}
	return c.codes[from:len(c.codes):len(c.codes)]
}
