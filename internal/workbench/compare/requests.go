package compare

import (
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

// leastBacking is the share of a query's visitors who must back a reading of it. Any popular query has a few visitors
// who click on anything, or who go on to a word that happens to look like it.
const leastBacking = 0.1

// edit is what some words become, in plain form.
type edit struct{ from, to string }

func editsOf(query, other string) (edits []edit) {
	for _, e := range text.QuickDiff(query, other) {
		edits = append(edits, edit{text.Plain(query[e.Start:e.End]), text.Plain(e.To)})
	}
	return edits
}

// requests holds what visitors and labels ask of a model. A model learns words, not whole queries, so what enough
// visitors ask of a word in one query counts for every query that holds it.
type requests struct {
	minVisitors int64
	// labels holds the accepted answers of a query, all by their keys.
	labels map[string][]string
	// unwanted counts the visitors who undid an edit of these words, and wanted those who made an edit themselves.
	unwanted map[string]int64
	wanted   map[edit]int64
}

func newRequests(t *traffic.Traffic, labels []input.Pair, minVisitors int64) requests {
	r := requests{minVisitors, map[string][]string{}, map[string]int64{}, map[edit]int64{}}
	for _, pair := range labels {
		for _, accepted := range pair.Accepted {
			key := traffic.Key(pair.Query)
			r.labels[key] = append(r.labels[key], text.Plain(accepted))
		}
	}
	for _, entry := range t.Queries() {
		q := &entry.Value
		if q.Undone > 0 {
			for _, e := range editsOf(q.Text, q.Correction) {
				r.unwanted[e.from] += q.Undone
			}
		}
		for _, follower := range q.Followers {
			if prefers(q, follower.Visitors) {
				for _, e := range editsOf(q.Text, follower.Text) {
					r.wanted[e] += follower.Visitors
				}
			}
		}
	}
	return r
}

func backs(q *traffic.Query, visitors int64) bool {
	return visitors > 0 && float64(visitors) >= leastBacking*float64(q.Visitors)
}

// prefers reports whether so many visitors who went on to another text speak for the query's visitors.
func prefers(q *traffic.Query, visitors int64) bool {
	return backs(q, visitors) && visitors > q.Accepted()
}

func (r requests) byLabel(query, answer string) bool {
	return slices.Contains(r.labels[traffic.Key(query)], text.Plain(answer))
}

func (r requests) verdict(q *traffic.Query, was, is string) Verdict {
	// Few visitors click, and fewer undo, so enough of them count however many others there are.
	accepted := q.Accepted() >= r.minVisitors
	switch {
	case r.byLabel(q.Text, is), prefers(q, q.WentTo(is)):
		return Asked
	case accepted && was == q.Text:
		return Spoiled
	case accepted && is == q.Text, r.coverEdits(editsOf(q.Text, was), editsOf(q.Text, is)):
		return Asked
	}
	return Unasked
}

// coverEdits reports whether every edit that came was wanted, and every one that went was unwanted or replaced.
func (r requests) coverEdits(before, after []edit) bool {
	for _, e := range after {
		if !slices.Contains(before, e) && r.wanted[e] < r.minVisitors {
			return false
		}
	}
	for _, e := range before {
		if !slices.ContainsFunc(after, func(other edit) bool { return other.from == e.from }) &&
			r.unwanted[e.from] < r.minVisitors {
			return false
		}
	}
	return !slices.Equal(before, after)
}
