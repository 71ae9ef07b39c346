// Package knowledge builds dictionaries from a corpus.
//
// A ranker must learn from features that never saw the answer. So besides the final
// dictionary, training needs several that each leave some text out. What is costly and
// the same in all of them is built once, in a Base.
package knowledge

import (
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/embed"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/wordforms"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/errormodel"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/hanzi"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// Options steer the building.
type Options struct {
	Seed uint64
	// HeldOut is about how many of each text source's sampled lines are kept for synthetic pairs.
	// No vector or association learns from them.
	HeldOut [lm.Reference + 1]int
	// Offensive words are never offered.
	Offensive []string
	Extras    lexicon.Extras
	// Hunspell holds the forms of up to dictionary.MaxHunspell dictionaries.
	Hunspell []*wordforms.Forms
	// Lender, if set, is the language whose words turn up in queries as loanwords.
	Lender *general.Model
	// The dictionaries get Pretrained and Attested as they are.
	Pretrained embed.Pretrained
	Attested   dictionary.Attested
	// HanWords is the general word list of Chinese, and Pairs holds those of every view. Only Chinese needs them.
	HanWords *general.Model
	Pairs    []input.Pair
	// RawLog turns log cleaning off.
	RawLog bool
}

// Base is what all dictionaries of one training run share.
type Base struct {
	Corpus *corpus.Corpus
	// Errors is the error model before any labelled pair: from open data and the log.
	Errors *errormodel.Estimates
	// Noise lists the log's typos, by id.
	Noise map[uint32]Reading
	// Doubtful holds the words of the log that are as likely typos as not. A line with one makes no fair example.
	Doubtful map[uint32]bool
	// HeldOut holds the lines that are kept for synthetic pairs.
	HeldOut [lm.Reference + 1][]corpus.Line
	// Han is nil unless the pack has Chinese characters.
	Han *hanzi.Base

	options Options
	shared  dictionary.Dictionary
	// hashed is the lexicon that the dictionaries get.
	hashed  *lexicon.Lexicon
	flags   []lm.Flags
	heldOut [lm.Sources]ngram.Tally
	totals  [lm.Sources]float64
	// listTypos leads from a typo that a count file holds to its word.
	listTypos map[uint32]uint32
	// wellKnown holds the open misspellings that apply to this corpus.
	wellKnown []errormodel.Typo
	// lookalikes holds the words of the log that some commoner word could have been mistyped as.
	lookalikes map[uint32]bool
	// kept holds the lines that are not held out.
	kept [lm.Reference + 1][]corpus.Line
	// mended leads from a line of the log to what it is without its typo of a phrase. The tallies count it so.
	mended        map[string]string
	doubtfulLines map[string]bool
	tallies       [lm.Sources]ngram.Tally
	phrases       phraseTally
}

// NewBase builds the shared parts.
func NewBase(c *corpus.Corpus, o Options) *Base {
	b := &Base{Corpus: c, options: o, tallies: c.Tallies, flags: make([]lm.Flags, c.Lexicon.Len())}
	b.shared = dictionary.Dictionary{Pack: c.Pack, Lexicon: c.Lexicon, Spellings: c.Spellings, Pretrained: o.Pretrained,
		Attested: o.Attested}
	b.shared.SetMinCount(c.MinCount)
	b.shared.ModelNumbers = c.ModelNumbers
	for _, word := range o.Offensive {
		if id := c.Lexicon.ID(c.Pack.Alphabet.Encode(word)); id != lexicon.Unknown {
			b.flags[id] = lm.Offensive
		}
	}
	for s, lines := range c.Lines {
		b.HeldOut[s], b.kept[s] = holdOut(lm.Source(s), lines, o.HeldOut[s])
		b.heldOut[s] = c.Count(lm.Source(s), b.HeldOut[s])
	}
	for s, tally := range c.Tallies {
		b.totals[s] = tally.Total()
	}
	for i, forms := range o.Hunspell {
		b.shared.Hunspell[i] = b.weighForms(forms)
	}
	b.learnLoanwords(o.Lender)
	b.listTypos = b.findListTypos()
	b.shared.Compounds, b.shared.Elided = b.learnCompounds(), b.elided()
	sentences := b.sentences()
	parallel.Do(
		func() { b.trainVectors(sentences) },
		func() {
			if c.Pack.Han != nil {
				b.Han = hanzi.NewBase(c,
					hanzi.Sources{Words: o.HanWords, Pairs: o.Pairs, Offensive: o.Offensive, HeldOut: b.HeldOut})
			}
		},
		func() { b.shared.Postings, b.hashed = c.Postings(nil), c.HashedLexicon() },
		func() {
			if c.Pack.Inflected {
				b.shared.Government = b.government()
			}
		},
		func() {
			b.Errors, b.wellKnown = b.withListTypos(DefaultErrors(c.Pack)), wellKnownTypos(c)
			b.shared.Chars = ngram.BuildChars(slices.Values(b.sureWords()))
			b.shared.Paradigms, b.shared.LatinNames = b.learnParadigms(), b.latinNames()
			b.associate(sentences)
			b.shared.Hyphens, b.shared.Regional = b.hyphens(), b.regional()
		},
	)
	if !o.RawLog {
		b.findNoise()
	}
	b.learnPhrases()
	b.heldOut[lm.Log] = c.Count(lm.Log, b.asMended(lm.Log, b.HeldOut[lm.Log]))
	return b
}

// Common reports whether some source holds a word too often for it to be a rare name.
func (b *Base) Common(id uint32) bool {
	const leastCount, leastShare = 8, 1e-6
	for s, tally := range b.Corpus.Tallies {
		if count := tally.Count(id); count >= leastCount && count >= leastShare*b.totals[s] {
			return true
		}
	}
	return false
}

// Share returns the greatest share of a source's words that a word has, or 0 for a typo or an offensive word.
func (b *Base) Share(id uint32) (share float64) {
	if _, noise := b.Noise[id]; noise || b.flags[id] != 0 {
		return 0
	}
	for s, tally := range b.Corpus.Tallies {
		share = max(share, tally.Count(id)/max(b.totals[s], 1))
	}
	return share
}

// View says what one dictionary may know.
type View struct {
	Pairs []input.Pair
	// Typos are those of Pairs.
	Typos []errormodel.Typo
	// WithoutHeldOut takes the held-out lines from the counts.
	WithoutHeldOut bool
	Mixtures       Mixtures
}

// LabelledErrorsPrior is how many sightings of a letter sequence the general error model is worth against a site's own
// pairs.
const LabelledErrorsPrior = 300

// Dictionary builds the dictionary of a view.
func (b *Base) Dictionary(v View) *dictionary.Dictionary {
	d := b.shared
	in := b.modelInput(v)
	in.Public = b.Corpus.PublicPair
	d.Lexicon, d.LM = b.hashed, ngram.Build(in)
	d.Channel = b.Errors.Learn(v.Typos, LabelledErrorsPrior).Compile()
	d.Rewrites = learnRewrites(slices.Concat(b.publicTypos(v), b.wellKnown))
	if v.WithoutHeldOut {
		d.Postings = b.Corpus.Postings(b.HeldOut[lm.Catalog])
	}
	d.Phrases = b.phrasesOf(v)
	if b.Han != nil {
		d.Han = b.Han.Model(v.Pairs, v.WithoutHeldOut)
	}
	d.Rank(b.options.Extras)
	d.Confusions = confusions(&d)
	return &d
}

func (b *Base) modelInput(v View) ngram.Input {
	c := b.Corpus
	in := ngram.Input{Size: c.Lexicon.Len(), Tallies: b.tallies, Lists: c.Lists, Prior: v.Mixtures.Prior,
		InContext: v.Mixtures.InContext}
	in.Tallies[lm.Labelled] = c.CountAnswers(v.Pairs)
	for s := range in.Tallies {
		if v.WithoutHeldOut {
			in.Tallies[s] = in.Tallies[s].Minus(b.heldOut[s])
		}
	}
	in.RawLog, in.Flags = in.Tallies[lm.Log].Words, append([]lm.Flags(nil), b.flags...)
	mistyped := make([]bool, in.Size)
	for id, reading := range b.Noise {
		// A word that a labeller let stand is vouched for.
		mistyped[id] = in.Tallies[lm.Labelled].Count(id) == 0 &&
			in.Tallies[lm.Log].Count(id)+in.Tallies[lm.Counts].Count(id)+in.Tallies[lm.Catalog].Count(id) > 0
		if mistyped[id] && !reading.Listed {
			in.Flags[id] |= lm.Noise
		}
	}
	b.markUnconfirmed(&in)
	in.Tallies[lm.Log] = b.cleaned(in.Tallies[lm.Log], mistyped)
	in.Tallies[lm.Catalog] = b.cleaned(in.Tallies[lm.Catalog], mistyped)
	return in
}

func without(t ngram.Tally, hidden map[uint32]bool) ngram.Tally {
	var part ngram.Tally
	part.Words = make([]float64, len(t.Words))
	for id := range hidden {
		if t.Words != nil {
			part.Words[id] = t.Words[id]
		}
	}
	for _, pair := range t.Pairs {
		if first, second := pair.Words(); hidden[first] || hidden[second] {
			part.Pairs = append(part.Pairs, pair)
		}
	}
	return t.Minus(part)
}
