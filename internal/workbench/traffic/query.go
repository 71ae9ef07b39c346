package traffic

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/spellrank/spellrank/internal/query/text"
)

// Query is what is known of one query, whatever its letter case and spacing.
type Query struct {
	// Text is its first spelling.
	Text string
	// Searches counts them all. In the other counts a visitor counts once.
	Searches, Visitors int64
	// Corrected counts the visitors who got the results of Correction, the latest of its corrections.
	Corrected  int64
	Correction string
	// Undone counts the visitors who went back to the query as typed.
	Undone int64
	// Latest is how its latest search went.
	Latest Search
	// Followers are the commonest texts that visitors went on to: by retyping, by taking a suggestion, or by clicking
	// a result of a correction.
	Followers []Follower

	// clicks were on the results of the query as typed. bareClicks do not say whose results they were on.
	clicks, bareClicks int64
}

// Search is how a search was answered.
type Search struct {
	Time time.Time
	// Correction was searched for if Corrected, and otherwise only offered.
	Correction string
	Corrected  bool
	// Hits are those that the visitor saw. Either may be input.UnknownHits.
	Hits, TypedHits int64
}

// Follower is a text that visitors went on to.
type Follower struct {
	Text     string
	Visitors int64
}

// Key is the same for the spellings of a query that count as one.
func Key(query string) string { return strings.Join(strings.Fields(text.Fold(query)), " ") }

// Accepted is the least number of visitors who showed that they meant the query as typed.
func (q *Query) Accepted() int64 {
	if q.Latest.TypedHits == 0 { // there was nothing to click on
		return max(q.Undone, q.clicks)
	}
	return max(q.Undone, q.clicks+max(0, q.bareClicks-q.Corrected))
}

// WentTo returns how many visitors went on to a text.
func (q *Query) WentTo(other string) int64 {
	if at := q.follower(Key(other)); at >= 0 {
		return q.Followers[at].Visitors
	}
	return 0
}

func (q *Query) follower(key string) int {
	return slices.IndexFunc(q.Followers, func(f Follower) bool { return f.Text == key })
}

// follow keeps the followers in order, the commonest first. A new one takes the last place from its holder.
func (q *Query) follow(key string) {
	const mostFollowers = 6
	if at := q.follower(key); at >= 0 {
		q.Followers[at].Visitors++
	} else {
		q.Followers = append(q.Followers[:min(len(q.Followers), mostFollowers-1)], Follower{strings.Clone(key), 1})
	}
	slices.SortStableFunc(q.Followers, func(a, b Follower) int { return cmp.Compare(b.Visitors, a.Visitors) })
}
