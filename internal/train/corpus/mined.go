package corpus

import (
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
)

// IsUndone reports whether a pair is a mined text that must be left alone, since visitors undid its correction.
func IsUndone(pair input.Pair) bool {
	return pair.Evidence != nil && pair.Evidence.Undone > 0 && pair.Query == pair.Accepted[0]
}

// noteMined takes a mined typo out of the log, with the searches for its answer that only followed it.
// A query that is right as typed stays.
func (r *reader) noteMined(pair input.Pair) {
	key, e := r.queryKey(pair.Query), pair.Evidence
	if pair.Query != pair.Accepted[0] {
		r.labelled[key] = everySearch
		r.labelled[r.queryKey(pair.Accepted[0])] += int64(min(e.Retyped+e.Taken, math.MaxInt32))
		r.noteSettledTypos(pair)
		return
	}
	r.minedRight[key], r.minedRight[pair.Query] = true, true
}

// everySearch is more than a log holds of one query, and leaves room to add to it.
const everySearch = 1 << 50

// leastSettling is how many visitors must mend a word before other queries that hold it are doubted too.
const leastSettling = 3

// noteSettledTypos doubts the words that several visitors mended. A popular typo is also typed beside other words and
// other slips, and those few searches would make it a common word.
func (r *reader) noteSettledTypos(pair input.Pair) {
	e := pair.Evidence
	if e.Retyped+e.Taken < leastSettling {
		return
	}
	kept := strings.Fields(r.queryKey(pair.Accepted[0]))
	for word := range strings.FieldsSeq(r.queryKey(pair.Query)) {
		if !slices.Contains(kept, word) {
			r.settledTypos[word] += int64(min(e.Visitors, math.MaxInt32))
		}
	}
}

// takeSettledTypos returns how many searches for a query are left once those with a settled typo are out. No more go
// than there were of the mended queries, so a word that is in real use keeps most of its own.
func (r *reader) takeSettledTypos(query string, count int64) int64 {
	if len(r.settledTypos) == 0 || r.minedRight[query] {
		return count
	}
	for word := range strings.FieldsSeq(query) {
		if taken := min(r.settledTypos[word], count); taken > 0 {
			r.settledTypos[word] -= taken
			count -= taken
		}
	}
	return count
}
