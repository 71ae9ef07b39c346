// Package corpus streams a model's sources into counts of words and word pairs.
//
// Unless the memory budget is reached or the log outgrows its sample, the result depends only on how often each line
// occurs: not on the order of the lines, nor on whether repeats were added up beforehand.
package corpus

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/inverted"
	"github.com/spellrank/spellrank/internal/train/ngram"
	"github.com/spellrank/spellrank/internal/train/packs"
)

// Sources names what to read.
type Sources struct {
	Catalog, Log, Reference, Counts []string
	Input                           input.Options
	// Pairs lend their corrections' words to the lexicon, and their queries are taken out of the log.
	Pairs []input.Pair
	// Mined pairs were inferred from searches, and lend their words likewise. They make none public.
	Mined []input.Pair
	// Searches are a log that has been counted already.
	Searches []Search
	// MinCount is how many visitors make a text public that only searchers gave. Zero means lm.DefaultMinCount.
	MinCount int
	// Unseen pairs are taken out of the log as well, and lend nothing.
	Unseen []input.Pair
	// Reserved words are in the lexicon even if no source holds them.
	Reserved []string
	// General holds the counts that stand behind the sources.
	General []*general.Model
	// Complete, if set, is given the sources' words, and returns the pack of the corpus. The one that Read was given then
	// only cuts the text into words.
	Complete func(words []packs.Word) (*lang.Pack, error)
	// MemoryMB bounds the counts while they are gathered. Past it, the rarest are dropped.
	MemoryMB int
	// Progress is told of each file as it is opened, with 0, and then of its lines so far.
	Progress func(path string, lines int64)
}

// Corpus is the counted sources.
type Corpus struct {
	Pack *lang.Pack
	// Lexicon spells the private words too, so a model gets only its hashed form.
	Lexicon  *lexicon.Lexicon
	MinCount int
	// Mined holds the mined pairs that may be learnt from.
	Mined []input.Pair
	// Tallies has nothing for lm.Labelled, which changes with the fold.
	Tallies [lm.Sources]ngram.Tally
	// Lists counts, by id, the count files that hold a word.
	Lists []uint8
	// Hyphenated counts the word pairs that were written with a hyphen.
	Hyphenated []ngram.PairCount
	// Elided counts those that were written with an apostrophe between them.
	Elided    []ngram.PairCount
	Spellings dictionary.Spellings
	// ModelNumbers is the table of the dictionary.
	ModelNumbers table.Lists[byte]
	// Lines is an even sample of each text source's distinct lines, in an order that looks random.
	// Where the log's sample is not all of it, its popular queries follow.
	Lines [lm.Reference + 1][]Line
	// Texts are the catalog's distinct texts but for prose, each counted by its items' popularity. The most popular come
	// first, and among equals the shortest.
	Texts []Line
	Files []File
	// HanWords holds the Chinese words of the count files.
	HanWords []general.Word
	// Pruned says that the memory budget was reached.
	Pruned bool

	items *inverted.Builder
	// labelled counts the answers of Sources.Pairs.
	labelled ngram.Tally
	standIns map[string]string
}

// File records one source.
type File struct {
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Lines int64  `json:"lines"`
}

// EventsKind is the kind of a file of events.
const EventsKind = "events"

// Read counts the sources.
func Read(pack *lang.Pack, sources Sources) (*Corpus, error) {
	r := newReader(pack, sources)
	defer r.items.Close()
	if err := r.readAll(); err != nil {
		return nil, err
	}
	return r.finish()
}

// walk visits the word pairs of a line, from the boundary before it to the one after.
// Sentences are told apart only in prose: in a product title a full stop ends an abbreviation.
// One search is one visitor, so a word that it repeats is visited once.
func walk(tokens []text.Token, source lm.Source, id func(*text.Token) uint32,
	visit func(first, second uint32, gap text.Gap)) {
	previous, seen := lexicon.Boundary, make([]uint32, 0, 16)
	for i := range tokens {
		token, next := &tokens[i], lexicon.Unknown
		if source == lm.Reference && token.Gap == text.GapSentence {
			visit(previous, lexicon.Boundary, token.Gap)
			previous = lexicon.Boundary
		}
		if dictionary.IsNumber(token.Codes) {
			next = lexicon.Number
		} else if len(token.Codes) <= lexicon.MaxWordLength {
			next = id(token)
		}
		if source != lm.Log || next < lexicon.FirstWord {
			visit(previous, next, token.Gap)
		} else if !slices.Contains(seen, next) {
			visit(previous, next, token.Gap)
			seen = append(seen, next)
		}
		previous = next
	}
	if len(tokens) > 0 {
		visit(previous, lexicon.Boundary, text.GapOther)
	}
}

// Count returns the tally of some lines of a source.
func (c *Corpus) Count(source lm.Source, lines []Line) ngram.Tally {
	if len(lines) == 0 {
		return ngram.Tally{}
	}
	tally := ngram.Tally{Words: make([]float64, c.Lexicon.Len())}
	tokenizer := c.Tokenizer()
	for _, line := range lines {
		walk(tokenizer.Split(line.Text), source, c.id, func(first, second uint32, _ text.Gap) {
			if second != lexicon.Unknown {
				tally.Words[second] += line.Count
			}
			if first != lexicon.Unknown && second != lexicon.Unknown {
				tally.Pairs = append(tally.Pairs, ngram.PairCount{Key: lm.PairKey(first, second), Count: line.Count})
			}
		})
	}
	tally.Pairs = ngram.SumPairs(tally.Pairs)
	return tally
}

func (c *Corpus) id(token *text.Token) uint32 { return c.Lexicon.ID(token.Codes) }

// CountAnswers returns the tally of the first answer of each pair. An undone text is kept as typed, but is no answer
// to offer.
func (c *Corpus) CountAnswers(pairs []input.Pair) ngram.Tally {
	var answers []Line
	for _, pair := range pairs {
		if !IsUndone(pair) {
			answers = append(answers, Line{Text: pair.Accepted[0], Count: 1})
		}
	}
	return c.Count(lm.Labelled, answers)
}

// Tokenizer returns a new tokenizer in the corpus's alphabet.
func (c *Corpus) Tokenizer() *text.Tokenizer { return &text.Tokenizer{Pack: c.Pack} }

// queryKey is the same for queries that differ only in case and spacing.
func (r *reader) queryKey(query string) string {
	return strings.Join(strings.Fields(text.Fold(r.pack.Alphabet.Lower(query))), " ")
}
