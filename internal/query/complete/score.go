package complete

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
)

// The features of an option.
const (
	reading      = iota // ln P(lead | what was typed)
	unknownWords        // how many of its words no source has
	isSplit             // the lead takes the first part of the unfinished word
	isJoined            // the lead gives it its last word
	slipCost            // the error model's cost of the unfinished word
	slipped             // that word holds a slip
	wordFit             // ln P(word | the word before)
	wordPrior           // ln P(word)
	ending              // ln P(the query ends | word)
	repeated            // the lead has the word already
	catalogCount        // ln(1 + the word's count there)
	searchCount         // ln(1 + the word's count in the log)
	stemFit             // how well its stem follows that of the word before
	bestCompany         // how well it goes with the lead's word that suits it best
	meanCompany         // and with all of them
	cosine              // of its vector and the mean of the lead's
	isPopular           // the option is a whole query of the log
	popularShare        // ln P(that query | lead)
	isNumber            // the word is a number or a part number
	numberShare         // ln of its share among those that start so
	stemCount           // ln(1 + how often its stem was seen)
	finds               // an item of the catalog holds the word and the lead's last two
	featureCount
)

// weights serve every model. They were fitted by maximum likelihood on queries cut at random places: 2,200 of a shop
// and 700 of a games log, each held out of its model, and some of the former on the starter.
var weights = [featureCount]float32{
	reading: 0.79, unknownWords: -1.00, isSplit: -4.55, isJoined: -5.70, slipCost: -0.64, slipped: -3.61,
	wordFit: 0.28, wordPrior: 0.34, ending: 0.29, repeated: -1.30, catalogCount: -0.09, searchCount: 0.09,
	stemFit: 0.20, bestCompany: 0.20, meanCompany: 0.24, cosine: 1.93, isPopular: 3.66, popularShare: 1.03,
	isNumber: -0.80, numberShare: 1.12, stemCount: 0.14, finds: 1.27,
}

func (c *Completer) scoreOptions() {
	for i := range c.options {
		if o := &c.options[i]; !o.popular && o.word != lexicon.Number {
			o.stem = c.dict.Classes(o.codes).Stem
			c.prefetch(o)
		}
	}
	for i := range c.options {
		c.options[i].score = c.score(&c.options[i])
	}
}

// prefetch announces what describe looks up for a word.
func (c *Completer) prefetch(o *option) {
	d := c.dict
	d.LM.PrefetchPair(o.word, lexicon.Boundary)
	d.LM.PrefetchWord(o.word)
	d.Stems.Prefetch(o.lead.stem, o.stem)
	d.Site.Prefetch(o.word)
	d.Postings.Prefetch(o.codes) // most words are their own singular
	for _, other := range o.lead.company {
		d.Company.Prefetch(dictionary.CompanyKeys(o.stem, other))
	}
}

func (c *Completer) score(o *option) (score float32) {
	for i, value := range c.describe(o) {
		score += weights[i] * value
	}
	return score
}

func (c *Completer) describe(o *option) (row [featureCount]float32) {
	d, l := c.dict, o.lead
	row[reading], row[isSplit], row[isJoined] = l.logProbability, flag(l.kind == split), flag(l.kind == joined)
	row[unknownWords] = float32(l.unknownWords)
	row[slipCost], row[slipped] = o.cost, flag(o.slipped)
	if o.word == lexicon.Number {
		row[isNumber], row[numberShare] = 1, o.fit
		return row
	}
	if o.popular {
		row[isPopular], row[popularShare] = 1, o.fit
		return row
	}
	word := &d.LM.Words[o.word]
	row[wordFit], row[wordPrior] = o.fit, lm.Ln(word.Prior())
	row[ending] = d.LM.LogProbability(o.word, d.Term(lexicon.Boundary, nil))
	row[catalogCount], row[searchCount] = word.LogCount(lm.Catalog), word.LogCount(lm.Log)
	stem := o.stem
	row[stemCount] = lm.Ln(1 + d.Stems.Count(stem))
	if len(l.codes) == 0 {
		return row
	}
	row[repeated], row[stemFit] = flag(slices.Contains(l.company, stem)), c.association(d.Stems, l.stem, stem)
	for _, other := range l.company {
		first, second := dictionary.CompanyKeys(stem, other)
		score := c.association(d.Company, first, second)
		row[bestCompany] = max(row[bestCompany], score)
		row[meanCompany] += score / float32(len(l.company))
	}
	row[finds] = flag(c.finds(l, o.codes))
	row[cosine] = l.centroid.Cosine(d.Site.Of(o.word))
	return row
}

// association is 0 for classes that were seen together, but too seldom to be more than a few people's searches.
func (c *Completer) association(a lm.Association, first, second uint64) float32 {
	if count := a.Count(table.Pair(first, second)); count > 0 && lm.Under(count, c.minCount) {
		return 0
	}
	return a.Score(first, second)
}

// finds reports whether an item holds a word together with the last words of a lead.
func (c *Completer) finds(l *lead, word []byte) bool {
	if len(l.items) == 0 {
		return false
	}
	items := c.counter.List(c.dict, word)
	c.lists = append(append(c.lists[:0], l.items...), items)
	return len(items) > 0 && c.counter.Count(&c.dict.Postings, c.lists, 1) > 0
}

func flag(set bool) float32 {
	if set {
		return 1
	}
	return 0
}
