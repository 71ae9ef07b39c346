// Package dictionary gathers all that a model knows about words, short of how to rank corrections.
package dictionary

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/embed"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/sys/parallel"
)

// Dictionary is read-only and safe to share.
type Dictionary struct {
	Pack    *lang.Pack
	Lexicon *lexicon.Lexicon
	LM      *lm.Model
	Chars   lm.Chars
	// Stems and Endings are about neighbours, and Company about stems a few words apart.
	Stems, Endings, Company lm.Association
	// Government is about the endings that a word asks of those near it.
	Government lm.Association
	// Site is learnt from the catalog and then the log, General from the reference text.
	Site, General embed.Vectors
	// Pretrained comes from a file of vectors or from the general model. It may be empty.
	Pretrained embed.Pretrained
	Channel    *channel.Model
	Rewrites   Rewrites
	// Confusions is empty in older models.
	Confusions Confusions
	// LogTypos leads from a noise word to the word that it is a typo of.
	LogTypos table.Table
	// Paradigms leads from an ending to its siblings.
	Paradigms table.Lists[Sibling]
	// Hyphens holds the odds that two words are written with a hyphen between them.
	Hyphens table.Table
	// Regional holds the pairs of words that are two regions' spellings of one.
	Regional table.Table
	// Elided holds the pairs of words that are mostly written with an apostrophe between them.
	Elided    table.Table
	Spellings Spellings
	// Loanwords holds the packed probability of the common words of the language that lends to all others.
	Loanwords table.Table
	Attested  Attested
	// LatinNames leads from a phonetic key to the catalog's Latin words, in a language with another script.
	LatinNames table.Lists[uint32]
	Compounds  Compounds
	Hunspell   [MaxHunspell]Hunspell
	// Postings says which items of the catalog hold which words. It is empty without a catalog, and in older models.
	Postings postings.Index
	// ModelNumbers leads from the letters and digits of a model number to how the catalog writes it, in codes.
	ModelNumbers table.Lists[byte]
	// Phrases holds the popular queries and the phrases of the log and the catalog.
	Phrases phrases.Index
	// Titles holds the catalog's texts and the popular queries, for completion.
	Titles titles.Index
	// Han is empty unless the pack has Chinese characters.
	Han han.Model
	// minCount holds MinCount and perhaps MinCountToComplete, or nothing for the default.
	minCount []uint32
}

// MinCount returns how many visitors must have searched for a text that no other source holds before it is offered.
func (d *Dictionary) MinCount() int {
	if len(d.minCount) == 0 {
		return lm.DefaultMinCount
	}
	return int(d.minCount[0])
}

// MinCountToComplete is higher than MinCount in an older model that did not tell visitors apart.
func (d *Dictionary) MinCountToComplete() int {
	if len(d.minCount) < 2 {
		return d.MinCount()
	}
	return int(d.minCount[1])
}

// SetMinCount records the count that the dictionary is built with.
func (d *Dictionary) SetMinCount(count int) { d.minCount = []uint32{uint32(count)} }

// Empty returns a Dictionary for Bind to fill.
func Empty(pack *lang.Pack) *Dictionary {
	return &Dictionary{Pack: pack, Lexicon: &lexicon.Lexicon{}, LM: &lm.Model{}, Channel: &channel.Model{}}
}

// Bind ties the dictionary to its sections. The indexes that are quick to derive can be left out: Complete derives
// them.
func (d *Dictionary) Bind(s *section.Set, indexes bool) {
	d.Lexicon.Bind(s)
	d.LM.Bind(s)
	d.Channel.Bind(s)
	d.Postings.Bind(s)
	section.BindTable(s, "chars", &d.Chars.Table)
	section.BindTable(s, "association.stems", &d.Stems.Table)
	section.BindTable(s, "association.endings", &d.Endings.Table)
	section.BindTable(s, "association.company", &d.Company.Table)
	section.BindTable(s, "association.government", &d.Government.Table)
	d.Site.Bind(s, "vectors.site")
	d.General.Bind(s, "vectors.general")
	d.Pretrained.Bind(s, "vectors.pretrained")
	section.BindLists(s, "rewrites", &d.Rewrites.lists)
	section.BindLists(s, "confusions", &d.Confusions.lists)
	section.BindLists(s, "paradigms", &d.Paradigms)
	section.BindTable(s, "stones", &d.LogTypos)
	section.BindTable(s, "hyphens", &d.Hyphens)
	section.BindTable(s, "regional", &d.Regional)
	section.BindTable(s, "loanwords", &d.Loanwords)
	section.BindLists(s, "attested", &d.Attested.lists)
	section.BindLists(s, "latin_names", &d.LatinNames)
	section.BindTable(s, "elided", &d.Elided)
	section.BindLists(s, "spellings", &d.Spellings.lists)
	section.BindTable(s, "compounds", &d.Compounds.Parts)
	for i := range d.Hunspell {
		d.Hunspell[i].bind(s, fmt.Sprint("hunspell.", i))
	}
	d.Phrases.Bind(s)
	d.Titles.Bind(s)
	d.Han.Bind(s)
	section.BindLists(s, "model_numbers", &d.ModelNumbers)
	section.Bind(s, "mincount", &d.minCount)
	if indexes {
		d.Lexicon.BindIndexes(s)
		d.LM.BindIndexes(s)
	}
}

// Complete checks a dictionary that Bind has read, and derives the indexes that it came without.
func (d *Dictionary) Complete(extras lexicon.Extras) error {
	var wordsErr, restErr error
	parallel.Do(func() { wordsErr = d.Lexicon.Validate() }, func() { restErr = d.validateRest() })
	if err := cmp.Or(wordsErr, restErr); err != nil {
		return err
	}
	var both sync.WaitGroup
	if !d.LM.Indexed() {
		both.Go(d.LM.Index)
	}
	if !d.Lexicon.Indexed() {
		d.Lexicon.Index(d.Pack, d.rarities(), extras)
	}
	both.Wait()
	return nil
}

// validateRest checks all but the word list.
func (d *Dictionary) validateRest() error {
	errs := []error{d.LM.Validate(max(d.Lexicon.Len(), 0)), d.Channel.Validate(), d.Site.Validate(), d.General.Validate(),
		d.Pretrained.Validate(), d.Postings.Validate(), d.Phrases.Complete(), d.Titles.Validate()}
	for i := range d.Hunspell {
		errs = append(errs, d.Hunspell[i].Forms.Check())
	}
	return errors.Join(errs...)
}

// Rank gives the dictionary a lexicon of its own, with the indexes that follow its language model.
func (d *Dictionary) Rank(extras lexicon.Extras) {
	ranked := *d.Lexicon
	ranked.Rank(d.Pack, d.rarities(), extras)
	d.Lexicon = &ranked
}

func (d *Dictionary) rarities() []uint8 {
	rarity := make([]uint8, len(d.LM.Words))
	for id := range rarity {
		rarity[id] = d.LM.Words[id].Rarity()
	}
	return rarity
}
