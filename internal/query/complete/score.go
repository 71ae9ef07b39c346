package complete

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/query/filing"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Row holds the features of an option.
type Row [featureCount]float32

func (c *Completer) scoreOptions() {
	byName := c.model[0].Completion
	if byName == nil {
		byName = BuiltInWeights()
	}
	var weights Row
	for i, name := range Features {
		weights[i] = byName[name]
	}
	for i := range c.options {
		if o := &c.options[i]; o.passage == nil && o.word != lexicon.Number {
			o.stem = c.dict.Classes(o.codes).Stem
			c.prefetch(o)
		}
	}
	for i := range c.options {
		o := &c.options[i]
		row := c.describe(o)
		o.score, o.finds = 0, row[finds] > 0
		for k, value := range row {
			o.score += weights[k] * value
		}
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

func (c *Completer) describe(o *option) (row Row) {
	row[reading] = o.lead.logProbability
	if o.passage != nil {
		c.describePassage(o.passage, &row)
	} else {
		c.describeWord(o, &row)
	}
	return row
}

func (c *Completer) describeWord(o *option, row *Row) {
	d, l := c.dict, o.lead
	row[isSplit], row[isJoined], row[unknownWords] = flag(l.kind == split), flag(l.kind == joined), float32(l.unknownWords)
	row[slipCost], row[slipped] = o.cost, flag(o.slipped)
	row[fruitlessLead], row[typedLead] = flag(l.fruitless), flag(l.text == c.query[:c.last.Start])
	items := c.itemsWith(l, o.codes)
	row[finds] = flag(items > 0 && !l.fruitless)
	row[addsNothing] = flag(bytes.Equal(o.codes, c.last.Codes))
	if o.word == lexicon.Number {
		row[isNumber] = 1
		return
	}
	word := &d.LM.Words[o.word]
	row[wordFit], row[wordPrior] = o.fit, lm.Ln(word.Prior())
	row[ending] = d.LM.LogProbability(o.word, d.Term(lexicon.Boundary, nil))
	row[catalogCount], row[searchCount] = word.LogCount(lm.Catalog), word.LogCount(lm.Log)
	row[isLittle], row[isOtherForm] = flag(filing.IsLittle(d, o.codes)), flag(items > 0 && !word.In(lm.Catalog))
	row[typedShare] = lm.Ln(float32(1+len(c.last.Codes)) / float32(1+len(o.codes)))
	c.meant = hits.AppendTerm(c.meant[:0], d.Pack, o.codes)
	row[isPlural] = flag(!bytes.Equal(c.meant, o.codes))
	row[itemCount] = lm.Ln(1 + float32(d.Postings.Len(d.Postings.Find(c.meant))))
	stem := o.stem
	row[stemCount] = lm.Ln(1 + d.Stems.Count(stem))
	if len(l.codes) == 0 {
		return
	}
	row[repeated], row[stemFit] = flag(slices.Contains(l.company, stem)), c.association(d.Stems, l.stem, stem)
	for _, other := range l.company {
		first, second := dictionary.CompanyKeys(stem, other)
		score := c.association(d.Company, first, second)
		row[bestCompany] = max(row[bestCompany], score)
		row[meanCompany] += score / float32(len(l.company))
	}
	row[cosine] = l.centroid.Cosine(d.Site.Of(o.word))
	if len(l.items) > 0 {
		row[findsWithEnd], row[sharedItems] = flag(items > 0), lm.Ln(1+float32(items))
	}
	if l.places.Len() > 0 {
		c.meant = filing.AppendKey(c.meant[:0], d.Pack, "", []text.Token{{Codes: o.codes}}, 0)
		row[afterTwoWords] = lm.Ln(1 + d.Titles.Weight(d.Titles.Narrow(l.places, c.meant)))
		row[followsTwoWords] = flag(row[afterTwoWords] > 0)
	}
}

func (c *Completer) describePassage(p *passage, row *Row) {
	// rareEnding stands for the share of a passage that no title ends with.
	const rareEnding = 0.01
	weight, titleLength := max(p.weight, p.part), lm.Ln(c.dict.Titles.UsualWords())
	row[isPassage], row[isUncorrected] = 1, flag(p.lead.kind == uncorrected)
	row[passageSlipCost], row[passageSlipped] = p.cost, flag(p.cost > 0)
	row[matchedLetters], row[matchedWords] = lm.Ln(float32(p.places.Depth)), lm.Ln(float32(p.words))
	row[isEndOnly], row[isCode] = flag(len(p.skipped) > 0), flag(p.hasDigit)
	row[addsSpace], row[dropsSpace] = flag(p.spaces > 0 && !p.hasDigit), flag(p.spaces < 0)
	row[passageShare], row[passageWeight] = lm.Ln(weight/p.lookup.weight), lm.Ln(1+weight)
	row[endingShare] = lm.Ln(rareEnding + min(max(p.ending, p.part)/weight, 1))
	row[goesOn], row[addedWords] = flag(p.after > 0), lm.Ln(1+float32(p.before+p.after))
	row[addedOfLongTitles] = row[addedWords] * titleLength
	row[startsPart], row[endsPart] = flag(p.starts), flag(p.marks&titles.Pause != 0)
	row[endsInLittleWord] = flag(p.marks&(titles.Little|titles.Pause) == titles.Little)
	row[endsInNumber], row[crosses] = flag(p.after > 0 && alphabet.IsDigit(p.key[len(p.key)-1])), flag(p.crosses)
	if p.part > 0 {
		row[isPart], row[partShare] = 1, lm.Ln(p.part/p.lookup.weight)
	}
	if p.name > 0 {
		row[isName], row[nameShare], row[nameOfLongTitles] = 1, lm.Ln(p.name/p.lookup.weight), titleLength
		row[nameWeight] = lm.Ln(1 + p.name)
	}
	if p.replacesHead {
		row[addsBefore], row[beforeOfLongTitles] = 1, titleLength
	}
	row[isSearched], row[onlySearched], row[ofLongTitles] = flag(p.searched), flag(!p.inCatalog), titleLength
	row[afterLead], row[afterSpace] = flag(c.tokens[0].Start < c.last.Start), flag(c.signs != "")
	row[rivalFit], row[addsNothing] = c.options[0].fit, flag(!p.finishes && p.cost == 0)
	row[finds] = flag(p.whollyInCatalog() || c.findsText(p.head+string(p.text)))
}

// association is 0 for classes that were seen together, but too seldom to be more than a few people's searches.
func (c *Completer) association(a lm.Association, first, second uint64) float32 {
	if count := a.Count(table.Pair(first, second)); count > 0 && lm.Under(count, c.minCount) {
		return 0
	}
	return a.Score(first, second)
}

// itemsWith returns about how many of a lead's items hold a word.
func (c *Completer) itemsWith(l *lead, word []byte) int {
	const enough = 100
	items := c.counter.List(c.dict, word)
	if len(items) == 0 {
		return 0
	}
	c.lists = append(append(c.lists[:0], l.items...), items)
	return c.counter.Count(&c.dict.Postings, c.lists, enough)
}

func (c *Completer) findsText(s string) bool {
	return c.dict.Postings.Items() > 0 && c.counter.Text(c.dict, s, false, 1) > 0
}

func flag(set bool) float32 {
	if set {
		return 1
	}
	return 0
}
