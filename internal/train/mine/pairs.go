package mine

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

const (
	// leastShare of those who type a typo mend it. Fewer than that change their mind in any one way.
	leastShare = 0.2
	// leastLead is how many times more usual than a typo its correction is.
	leastLead = 4
	// leastAgreeing visitors who make the same change need no help from the rest of the log, where a rare wish has none.
	leastAgreeing = 3
	// A correction is refused once leastUndone visitors undid it. Each outweighs undoneWorth who went along with it,
	// which takes no effort.
	leastUndone, undoneWorth = 3, 2
	// A query is right as typed once leastClicks visitors clicked its results, or leastContent made it and next to none
	// mended it.
	leastClicks, leastContent = 2, 3
	// mostWeight leaves a checked label the last word.
	mostWeight = 0.9
	// These bound the pairs of each kind.
	mostCorrections, mostCorrect = 25_000, 75_000
)

// Pairs returns what the evidence supports: the undone texts, the corrections, and the queries that are right as
// typed. In each part the weightiest come first.
func (l *Log) Pairs() []input.Pair {
	refused, words := l.refused(), l.wordUses()
	corrections := l.corrections(refused, words)
	var undone []input.Pair
	for text := range refused {
		pair := newPair(text, text, input.Evidence{})
		if id, searched := l.ids[text]; searched {
			pair = newPair(l.queries[id].text, l.queries[id].text, l.evidence(id))
		}
		pair.Evidence.Undone, pair.Weight = max(int(l.undoneWithID[text]), 1), weight(int(l.undone[text]))
		undone = append(undone, pair)
	}
	return slices.Concat(weightiest(impersonal(undone), mostCorrections),
		weightiest(impersonal(l.corrected(corrections)), mostCorrections),
		weightiest(sample(impersonal(l.correct(corrections, refused)), mostCorrect), mostCorrect))
}

// impersonal leaves out the pairs with an e-mail address or a long number.
func impersonal(pairs []input.Pair) []input.Pair {
	return slices.DeleteFunc(pairs, func(p input.Pair) bool {
		return corpus.PersonalParts(p.Query) != nil || corpus.PersonalParts(p.Accepted[0]) != nil
	})
}

func newPair(query, answer string, evidence input.Evidence) input.Pair {
	return input.Pair{Query: query, Accepted: []string{answer}, Origin: input.Mined, Evidence: &evidence}
}

// weight is the chance that the next visitor agrees with so many, were each as likely right as not at first.
func weight(votes int) float64 {
	return min(math.Floor(100*float64(votes)/float64(votes+1))/100, mostWeight)
}

// sample picks by a hash, which favours no part of the alphabet and no popularity.
func sample(pairs []input.Pair, most int) []input.Pair {
	hash := func(p input.Pair) uint32 { return crc32.ChecksumIEEE([]byte(p.Query)) }
	slices.SortFunc(pairs, func(a, b input.Pair) int {
		return cmp.Or(cmp.Compare(hash(a), hash(b)), strings.Compare(a.Query, b.Query))
	})
	return pairs[:min(len(pairs), most)]
}

func weightiest(pairs []input.Pair, most int) []input.Pair {
	slices.SortStableFunc(sample(pairs, len(pairs)), func(a, b input.Pair) int { return cmp.Compare(b.Weight, a.Weight) })
	return pairs[:min(len(pairs), most)]
}

// visitors counts those who made a query. Feedback alone has no searches, and tells only of those who acted.
func (q *query) visitors() int { return max(q.searches(), int(q.changed)+q.clicksAsTyped()) }

// clicksAsTyped leaves out the clicks that may have been on the results of another text.
func (q *query) clicksAsTyped() int {
	switch {
	case q.hits == 0:
		return 0
	case q.corrected > 0:
		return int(q.clicks)
	}
	return int(q.clicks + q.blindClicks)
}

// stands reports whether most who made the query left its spelling alone.
func (q *query) stands() bool { return 2*int(q.changed) < q.visitors() }

// mended is the opposite, but for a text that was only suggested, of which neither holds.
func (q *query) mended() bool { return q.changed > 0 && !q.stands() }

func (l *Log) evidence(id queryID) input.Evidence {
	q := &l.queries[id]
	return input.Evidence{Visitors: q.visitors(), Clicked: q.clicksAsTyped()}
}

// refused returns the queries and stretches whose correction visitors undid.
func (l *Log) refused() map[string]bool {
	refused := map[string]bool{}
	for text, undone := range l.undone {
		if undone >= leastUndone && undoneWorth*undone >= l.upheld[text] {
			refused[text] = true
		}
	}
	return refused
}

// wordUse is how a word fares over all queries.
type wordUse struct {
	// typed counts the visitors of its queries, and changed those who put another word in its place.
	typed, changed int
	// standing counts its queries that stand.
	standing int
}

// wordUses covers the words that some change drops or brings in.
func (l *Log) wordUses() map[string]*wordUse {
	uses := map[string]*wordUse{}
	use := func(word string) *wordUse {
		if uses[word] == nil {
			uses[word] = &wordUse{}
		}
		return uses[word]
	}
	for c, s := range l.changes {
		typed, meant := l.queries[c.typed].key, l.queries[c.meant].key
		for _, word := range ownWords(typed, meant) {
			use(word).changed += s.visitors()
		}
		for _, word := range ownWords(meant, typed) {
			use(word)
		}
	}
	for i := range l.queries {
		q := &l.queries[i]
		for _, word := range wordsOf(q.key) {
			if u := uses[word]; u != nil {
				u.typed += q.visitors()
				u.standing += one(q.stands())
			}
		}
	}
	return uses
}

func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// isTypo tells a mended typo from a change of mind, and from one typo after another.
func (l *Log) isTypo(c change, s support, words map[string]*wordUse) bool {
	typed, meant, votes := &l.queries[c.typed], &l.queries[c.meant], s.visitors()
	if float64(votes) < leastShare*float64(typed.visitors()) || votes <= typed.clicksAsTyped() ||
		votes <= int(l.undone[typed.key]) || typed.hits > 0 && meant.hits == 0 {
		return false
	}
	// The words are as usual as the rarest of them, in queries other than these two.
	dropped, added, suspect := math.MaxInt32, math.MaxInt32, false
	for _, word := range ownWords(typed.key, meant.key) {
		use := words[word]
		dropped = min(dropped, use.standing-one(typed.stands()))
		suspect = suspect || float64(use.changed) >= leastShare*float64(use.typed)
	}
	for _, word := range ownWords(meant.key, typed.key) {
		added = min(added, words[word].standing-one(meant.stands()))
	}
	rescued := typed.hits == 0 && meant.hits > 0
	// Where the log has hits for the other query, it is no sign of a typo that it has none on record for this one.
	mayFindNothing := typed.hits == 0 || typed.hits == input.UnknownHits && meant.hits == input.UnknownHits
	switch {
	case suspect && (rescued || added >= max(leastLead*dropped, 1)):
		// One visitor's word counts only against a query that found nothing, or whose results are not known.
		return votes > 1 || typed.hits <= 0
	case votes >= leastAgreeing && mayFindNothing && (suspect || surelyAbove(leastShare, votes, typed.visitors())):
		return true
	case votes == 1:
		return rescued && added >= leastLead*dropped
	}
	// A text that is mostly mended in its turn is a step on the way.
	return s.taken > 1 || meant.mended() || rescued && meant.visitors() > typed.visitors() ||
		meant.visitors() >= leastLead*typed.visitors()
}

// surelyAbove reports whether votes are two standard deviations more than a share of the visitors.
func surelyAbove(share float64, votes, visitors int) bool {
	return float64(votes)-2*math.Sqrt(float64(votes)) >= share*float64(visitors)
}

// corrections returns the best-supported change of each query that has a typo.
func (l *Log) corrections(refused map[string]bool, words map[string]*wordUse) map[queryID]queryID {
	best := map[queryID]queryID{}
	for c, s := range l.changes {
		typed, meant := &l.queries[c.typed], &l.queries[c.meant]
		if refused[typed.key] || refused[changedStretch(typed.key, meant.key)] || !l.isTypo(c, s, words) {
			continue
		}
		rival := &l.queries[best[c.typed]]
		if cmp.Or(cmp.Compare(s.visitors(), l.changes[change{c.typed, best[c.typed]}].visitors()),
			cmp.Compare(meant.visitors(), rival.visitors()), strings.Compare(meant.key, rival.key)) > 0 {
			best[c.typed] = c.meant
		}
	}
	return best
}

// corrected makes pairs of corrections. One that leads to another typo is followed on, unless that goes in a circle.
func (l *Log) corrected(corrections map[queryID]queryID) (pairs []input.Pair) {
	const mostSteps = 5
	for typed, meant := range corrections {
		answer := meant
		for range mostSteps {
			answer = cmp.Or(corrections[answer], answer)
		}
		if corrections[answer] != 0 || l.queries[answer].mended() {
			continue
		}
		s, evidence := l.changes[change{typed, meant}], l.evidence(typed)
		evidence.Retyped, evidence.Taken = int(s.retyped), int(s.taken)
		pair := newPair(l.queries[typed].text, l.queries[answer].text, evidence)
		pair.Weight = weight(s.visitors() + one(l.queries[typed].hits == 0 && l.queries[answer].hits > 0))
		pairs = append(pairs, pair)
	}
	return pairs
}

// correct returns the queries that satisfied their visitors, and that hold no word which was a typo elsewhere.
func (l *Log) correct(corrections map[queryID]queryID, refused map[string]bool) (pairs []input.Pair) {
	mistyped := map[string]bool{}
	for typed, meant := range corrections {
		mistyped[changedStretch(l.queries[typed].key, l.queries[meant].key)] = true
	}
	for i := range l.queries {
		q, votes := &l.queries[i], 0
		if clicks := q.clicksAsTyped(); clicks >= leastClicks && clicks > int(q.changed) {
			votes = clicks
		} else if len(corrections) > 0 && q.visitors() >= leastContent && q.corrected == 0 &&
			float64(q.changed) < leastShare*float64(q.visitors()) {
			votes = 1
		}
		if votes == 0 || corrections[queryID(i)] != 0 || refused[q.key] ||
			slices.ContainsFunc(wordsOf(q.key), func(word string) bool { return mistyped[word] }) {
			continue
		}
		pair := newPair(q.text, q.text, l.evidence(queryID(i)))
		pair.Weight = weight(votes)
		pairs = append(pairs, pair)
	}
	return pairs
}

// Tally counts mined pairs by what they say.
type Tally struct {
	Corrections int `json:"corrections"`
	Correct     int `json:"correct"`
	Undone      int `json:"undone"`
}

// Count tallies mined pairs.
func Count(pairs []input.Pair) (t Tally) {
	for _, pair := range pairs {
		switch {
		case pair.Query != pair.Accepted[0]:
			t.Corrections++
		case corpus.IsUndone(pair):
			t.Undone++
		default:
			t.Correct++
		}
	}
	return t
}

func (t Tally) String() string {
	return fmt.Sprintf("%d corrections, %d queries that are right as typed, and %d texts whose correction was undone",
		t.Corrections, t.Correct, t.Undone)
}
