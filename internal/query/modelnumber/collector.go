package modelnumber

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/query/text"
)

// shortestSerial is the fewest digits of a model number without letters. Shorter ones look like ranges: 500-1000.
const shortestSerial = 8

// Collector counts the spellings of a catalog's model numbers. The zero Collector is ready for use.
type Collector struct {
	tokenizer text.Tokenizer
	counts    map[string]int
}

// Add counts those of a line: each token with a digit, each group of tied tokens, and each such group with the few
// capitals before it, as in RTX 4070.
func (c *Collector) Add(line string) {
	const longestSeries = 4
	if c.counts == nil {
		c.counts = map[string]int{}
	}
	tokens := c.tokenizer.Split(line)
	for first, last := range stretches(line, tokens) {
		head, spelling := &tokens[first], line[tokens[first].Start:tokens[last].End]
		series := line[head.Start:head.End]
		isSeries := first < last && tokens[first+1].Gap == text.GapSpace && !head.HasDigit &&
			len(head.Codes) <= longestSeries && series == strings.ToUpper(series)
		if spaces := strings.Count(spelling, " "); first < last && (spaces == 0 || spaces == 1 && isSeries) {
			c.counts[strings.Clone(spelling)]++
		}
	}
	for _, token := range tokens {
		if token.HasDigit {
			c.counts[strings.Clone(line[token.Start:token.End])]++
		}
	}
}

// Table returns the commonest spelling of each model number by its key. Two that differ in an O and a 0 are both left
// out.
func (c *Collector) Table(pack *lang.Pack) table.Lists[byte] {
	counts := map[string]int{}
	for spelling, count := range c.counts {
		counts[string(pack.Alphabet.Encode(spelling))] += count
	}
	best, ambiguous := map[uint64][]byte{}, map[uint64]bool{}
	for _, spelling := range slices.Sorted(maps.Keys(counts)) {
		bare := appendBare(nil, []byte(spelling))
		if !isModelNumber(pack, bare) {
			continue
		}
		key := table.Hash(appendKey(nil, bare))
		rival, taken := best[key]
		ambiguous[key] = ambiguous[key] || taken && !bytes.Equal(appendBare(nil, rival), bare)
		if counts[spelling] > counts[string(rival)] {
			best[key] = []byte(spelling)
		}
	}
	maps.DeleteFunc(best, func(key uint64, _ []byte) bool { return ambiguous[key] })
	if len(best) == 0 {
		return table.Lists[byte]{}
	}
	return table.NewLists(best)
}

// isModelNumber tells one from a plain number, a size and a measure.
func isModelNumber(pack *lang.Pack, bare []byte) bool {
	at := slices.IndexFunc(bare, alphabet.IsLetter)
	switch {
	case len(bare) > text.MaxTokenLength || slices.Contains(bare, alphabet.Foreign):
		return false
	case at < 0:
		return len(bare) >= shortestSerial && countDigits(bare) == len(bare)
	case bytes.ContainsAny(bare[:at], "./,"):
		return false
	}
	letters := bare[at:]
	if end := slices.IndexFunc(letters, alphabet.IsDigit); end >= 0 {
		letters = letters[:end]
	}
	return !text.IsMeasure(pack, bare) && (at == 0 || !pack.IsUnit(letters) && !pack.IsTimes(letters[0]))
}
