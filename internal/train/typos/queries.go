package typos

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// queryLength draws a number of words as people type them into a search box.
func queryLength(random *rand.Rand) int {
	weights := [...]float64{12, 30, 27, 17, 9, 5}
	return 1 + pick(random, len(weights), func(i int) float64 { return weights[i] })
}

// Fragment returns a query-sized part of a line. With loosely, it is put as a searcher
// would who does not know the line: with words left out, or in another order.
func Fragment(random *rand.Rand, line string, loosely bool) string {
	const skipped, swapped = 0.3, 0.25
	// Of the parts of a sentence, this share is as long as a question, and the rest as long as a query.
	const clauseShare, shortQuery = 0.5, 2
	var words []string
	for _, word := range strings.Fields(text.Fold(line)) {
		if word = strings.TrimFunc(word, func(r rune) bool {
			return r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
		}); word != "" {
			words = append(words, word)
		}
	}
	length := queryLength(random)
	if loosely {
		kept := slices.DeleteFunc(slices.Clone(words), func(word string) bool {
			return random.Float64() < skipped || strings.ContainsAny(word, "0123456789.") && random.IntN(3) > 0
		})
		if len(kept) > 0 {
			words = kept
		}
	} else if random.Float64() < clauseShare {
		length += queryLength(random)
	} else if length <= shortQuery { // a short query is made of a sentence's long words, not of its little ones
		if long := slices.DeleteFunc(slices.Clone(words), isLittle); len(long) > 0 {
			words = long
		}
	}
	start := random.IntN(max(len(words)-length, 0) + 1)
	words = words[start:min(start+length, len(words))]
	if loosely && len(words) > 1 && random.Float64() < swapped {
		cut := 1 + random.IntN(len(words)-1)
		words = slices.Concat(words[cut:], words[:cut])
	}
	return strings.Join(words, " ")
}

func isLittle(word string) bool {
	const longest = 3
	return utf8.RuneCountInString(word) <= longest
}

// QuerySampler makes queries from counts alone.
type QuerySampler struct {
	letters    *alphabet.Alphabet
	words      *lexicon.Lexicon
	tally      ngram.Tally
	cumulative []float64
}

// NewQuerySampler returns a QuerySampler of a tally that has words.
func NewQuerySampler(letters *alphabet.Alphabet, words *lexicon.Lexicon, tally ngram.Tally) *QuerySampler {
	// Queries hold rarer words than running text does.
	const flattening = 0.7
	b := &QuerySampler{letters: letters, words: words, tally: tally, cumulative: make([]float64, len(tally.Words))}
	var total float64
	for id := lexicon.FirstWord; int(id) < len(tally.Words); id++ {
		total += math.Pow(tally.Words[id], flattening)
		b.cumulative[id] = total
	}
	return b
}

// Query returns a few words, of which some follow each other as the counted pairs do.
func (b *QuerySampler) Query(random *rand.Rand) string {
	const followsPair = 0.35
	var words []string
	previous := lexicon.Unknown
	for range min(queryLength(random), 4) {
		at := random.Float64() * b.cumulative[len(b.cumulative)-1]
		id := uint32(sort.Search(len(b.cumulative)-1, func(i int) bool { return b.cumulative[i] > at }))
		from := func(first uint32) int {
			return sort.Search(len(b.tally.Pairs), func(i int) bool { return b.tally.Pairs[i].Key >= lm.PairKey(first, 0) })
		}
		if pairs := b.tally.Pairs[from(previous):from(previous+1)]; len(pairs) > 0 && random.Float64() < followsPair {
			_, id = pairs[random.IntN(len(pairs))].Words()
		}
		if id >= lexicon.FirstWord {
			words, previous = append(words, b.letters.Decode(b.words.Word(id))), id
		}
	}
	return strings.Join(words, " ")
}
