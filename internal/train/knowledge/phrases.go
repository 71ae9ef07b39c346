package knowledge

import (
	"bytes"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

const (
	// mostPhrases bounds the index, at about 70 bytes a phrase.
	mostPhrases = 100_000
	// A phrase is kept if it has been searched for twice or stands in three catalog lines, which repeat each other more.
	searchWorth, catalogWorth, leastWorth = 3, 2, 6
)

// phraseCount is phrases.Counts while lines are added and taken away.
type phraseCount struct{ log, whole, catalog float64 }

func (c phraseCount) worth() float64 { return searchWorth*c.log + catalogWorth*c.catalog }

func (c *phraseCount) add(line spelledLine, whole bool) {
	if line.source == lm.Catalog {
		c.catalog += line.count
		return
	}
	c.log += line.count
	if whole {
		c.whole += line.count
	}
}

// spelledLine is a line as phrases are spelt. A word that no phrase may hold is empty.
type spelledLine struct {
	codes  string
	source lm.Source
	count  float64
}

// eachRun visits the runs of so many words, each with what it is without its last word and without its first.
func (l spelledLine) eachRun(words int, visit func(run, front, back string)) {
	var starts [phrases.MaxWords]int
	seen, start := 0, 0
	for word := range strings.SplitSeq(l.codes, " ") {
		end := start + len(word)
		starts[seen%words] = start
		seen++
		if word == "" {
			seen = 0
		}
		if from := starts[seen%words]; seen >= words && end-from <= phrases.MaxLength {
			visit(l.codes[from:end], l.codes[from:max(start-1, from)], l.codes[starts[(seen+1)%words]:end])
		}
		start = end + 1
	}
}

// eachPhrase visits all runs that could be phrases.
func (l spelledLine) eachPhrase(visit func(run, _, _ string)) {
	for words := 1; words <= phrases.MaxWords; words++ {
		l.eachRun(words, visit)
	}
	if l.longQuery() {
		visit(l.codes, "", "")
	}
}

// longQuery reports whether the line is a query that is kept whole, though it is longer than any run.
func (l spelledLine) longQuery() bool {
	return l.source == lm.Log && len(l.codes) <= phrases.MaxLength && strings.Count(l.codes, " ") >= phrases.MaxWords &&
		!strings.Contains(" "+l.codes+" ", "  ")
}

// spell returns lines as phrases are spelt, with each noise word read as what it stands for.
func (b *Base) spell(source lm.Source, lines []corpus.Line) []spelledLine {
	return b.spellWith(b.appendMeant, source, lines)
}

func (b *Base) spellWith(add func([]byte, text.Token) []byte, source lm.Source, lines []corpus.Line) []spelledLine {
	tokenizer, spelled := b.Corpus.Tokenizer(), make([]spelledLine, len(lines))
	var codes []byte
	for i, line := range lines {
		codes = codes[:0]
		for _, token := range tokenizer.Split(line.Text) {
			codes = append(add(codes, token), ' ')
		}
		spelled[i] = spelledLine{string(bytes.TrimSuffix(codes, []byte{' '})), source, line.Count}
	}
	return spelled
}

func (b *Base) appendMeant(codes []byte, token text.Token) []byte {
	id := b.Corpus.Lexicon.ID(token.Codes)
	if reading, noise := b.Noise[id]; noise {
		return reading.appendTo(codes, b.Corpus.Lexicon)
	}
	if token.Foreign || b.flags[id]&lm.Offensive != 0 {
		return codes
	}
	return append(codes, token.Codes...)
}

// phraseTally holds the counts of the phrases that are worth keeping.
type phraseTally map[string]phraseCount

// countPhrases counts the runs of each length in turn, and only those whose parts were kept. So it never holds the
// many runs that are seen once.
func countPhrases(lines []spelledLine) phraseTally {
	tally, least := phraseTally{}, float64(leastWorth)
	for words := 1; words <= phrases.MaxWords; words++ {
		level := phraseTally{}
		for _, line := range lines {
			line.eachRun(words, func(run, front, back string) {
				if words == 1 || tally.has(front) && tally.has(back) {
					level.add(run, line)
				}
			})
			if words == phrases.MaxWords && line.longQuery() {
				level.add(line.codes, line)
			}
		}
		maps.DeleteFunc(level, func(_ string, count phraseCount) bool { return count.worth() < least })
		maps.Copy(tally, level)
		least = tally.trim(least)
	}
	return tally
}

func (t phraseTally) has(phrase string) bool {
	_, ok := t[phrase]
	return ok
}

func (t phraseTally) add(phrase string, line spelledLine) {
	count := t[phrase]
	count.add(line, len(phrase) == len(line.codes))
	t[phrase] = count
}

// trim keeps at most mostPhrases, and returns the least worth that a phrase needs from now on.
func (t phraseTally) trim(least float64) float64 {
	if len(t) <= mostPhrases {
		return least
	}
	worths := make([]float64, 0, len(t))
	for _, count := range t {
		worths = append(worths, count.worth())
	}
	slices.Sort(worths)
	least = worths[len(worths)-mostPhrases-1] + 1
	maps.DeleteFunc(t, func(_ string, count phraseCount) bool { return count.worth() < least })
	return least
}

// recount adds lines to the phrases that the tally holds, or with a sign of −1 takes them away.
func (t phraseTally) recount(lines []spelledLine, sign float64) {
	for _, line := range lines {
		line.count *= sign
		line.eachPhrase(func(run, _, _ string) {
			if t.has(run) {
				t.add(run, line)
			}
		})
	}
}

// index lays out the phrases that are still worth keeping.
func (t phraseTally) index() phrases.Index {
	counts := make(map[string]phrases.Counts, len(t))
	for phrase, count := range t {
		if count.worth() >= leastWorth {
			counts[phrase] = phrases.Counts{Log: clamped(count.log), Whole: clamped(count.whole),
				Catalog: clamped(count.catalog)}
		}
	}
	return phrases.New(counts)
}

func clamped(count float64) uint32 { return uint32(min(max(count, 0), math.MaxUint32)) }

// learnPhrases counts the phrases of the catalog and the log, and cleans the log by them.
func (b *Base) learnPhrases() {
	lines := &b.Corpus.Lines
	b.phrases = countPhrases(slices.Concat(b.spell(lm.Catalog, lines[lm.Catalog]), b.spell(lm.Log, lines[lm.Log])))
	b.dropPrivatePhrases()
	if !b.options.RawLog {
		b.mendLog()
	}
	b.shared.Phrases = b.phrases.index()
}

// dropPrivatePhrases keeps a phrase that the catalog lacks only if enough searches hold it as it is spelt: those that
// cleaning adds may all be one visitor's. The log's counts of its words and pairs, which may be limited, must agree.
func (b *Base) dropPrivatePhrases() {
	c, searches := b.Corpus, map[string]float64{}
	asTyped := func(codes []byte, token text.Token) []byte { return append(codes, token.Codes...) }
	for _, line := range b.spellWith(asTyped, lm.Log, c.Lines[lm.Log]) {
		var seen []string
		line.eachPhrase(func(run, _, _ string) {
			if b.phrases.has(run) && !slices.Contains(seen, run) {
				searches[run], seen = searches[run]+line.count, append(seen, run)
			}
		})
	}
	maps.DeleteFunc(b.phrases, func(phrase string, count phraseCount) bool {
		return count.catalog == 0 && (searches[phrase] < float64(c.MinCount) ||
			c.AnyPair(c.Pack.Alphabet.Decode([]byte(phrase)), b.rarelySearched))
	})
}

// rarelySearched reports whether too few searches count for a pair of words, or for its second.
func (b *Base) rarelySearched(first, second uint32) bool {
	log, least := &b.Corpus.Tallies[lm.Log], float64(b.Corpus.MinCount)
	return second >= lexicon.FirstWord && (log.Count(second) < least ||
		first >= lexicon.FirstWord && log.PairCount(lm.PairKey(first, second)) < least)
}

// phrasesOf returns the phrases that a view may know.
func (b *Base) phrasesOf(v View) phrases.Index {
	if !v.WithoutHeldOut {
		return b.shared.Phrases
	}
	tally := maps.Clone(b.phrases)
	for _, source := range [...]lm.Source{lm.Catalog, lm.Log} {
		tally.recount(b.spell(source, b.asMended(source, b.HeldOut[source])), -1)
	}
	return tally.index()
}
