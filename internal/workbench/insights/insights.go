// Package insights turns traffic into a page that says what to mend, and by which rule.
package insights

import (
	"cmp"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

// Row is a query, with the lines of a rules file that would mend it.
type Row struct {
	*traffic.Query
	Rules []string
	// Target is the text that a rewrite leads to, and Why says where it comes from.
	Target, Why string
	// Others counts the further queries in which the same words were undone.
	Others int
}

// RisingWord is a word that is searched for far more than before.
type RisingWord struct {
	Word           string
	Recent, Before int64
	// Example is a query that holds it.
	Example *traffic.Query
	Rules   []string

	surprise float64
}

// Insights is what the page shows. Each list has the most pressing first.
type Insights struct {
	Total       traffic.Day
	Days        []*traffic.Day
	Sampled     bool
	Corrections []Row
	Undone      []Row
	Empty       []Row
	Rising      []RisingWord
	// Uncorrected are the queries that were last searched for as typed, though the model had another spelling.
	Uncorrected []*traffic.Query
	// RecentDays are the last days, which Rising compares with those before them. There may be none.
	RecentDays int
}

// Find lists up to top rows of each kind. The traffic must have trends.
func Find(t *traffic.Traffic, top int) *Insights {
	in := &Insights{Sampled: t.Sampled()}
	for _, day := range t.Days() {
		total := &in.Total
		total.Searches, total.Corrected = total.Searches+day.Searches, total.Corrected+day.Corrected
		total.Suggested, total.Undone = total.Suggested+day.Suggested, total.Undone+day.Undone
		total.Empty, total.Counted = total.Empty+day.Empty, total.Counted+day.Counted
		if day.Date != 0 {
			in.Days = append(in.Days, day)
		}
	}
	for _, q := range busiest(t, top, func(q *traffic.Query) int64 { return q.Corrected }) {
		in.Corrections = append(in.Corrections, Row{Query: q, Rules: protecting(q.Text, q.Correction)})
	}
	in.Undone = mostUndone(t, top)
	in.Uncorrected = busiest(t, top, func(q *traffic.Query) int64 {
		if q.Latest.Corrected || q.Latest.Correction == "" {
			return 0
		}
		return q.Visitors
	})
	stillEmpty := func(q *traffic.Query) int64 {
		if q.Latest.Hits != 0 {
			return 0
		}
		return q.Visitors
	}
	empty := busiest(t, top, stillEmpty)
	for i, shorter := range shorten(t, empty) {
		in.Empty = append(in.Empty, mendEmpty(t, empty[i], shorter))
	}
	in.findRising(t, top)
	return in
}

func busiest(t *traffic.Traffic, top int, count func(*traffic.Query) int64) (queries []*traffic.Query) {
	for _, entry := range t.Queries() {
		if count(&entry.Value) > 0 {
			queries = append(queries, &entry.Value)
		}
	}
	slices.SortFunc(queries, func(a, b *traffic.Query) int {
		return cmp.Or(cmp.Compare(count(b), count(a)), cmp.Compare(a.Text, b.Text))
	})
	return queries[:min(top, len(queries))]
}

const (
	// leastGrowth is how many times its earlier share of the searches a word must now have.
	leastGrowth = 8
	// leastSurprise is in nats. Among thousands of steady words, hardly one gets this far by chance.
	leastSurprise = 7
)

// findRising compares the last week with the time before it, or in a shorter log the second half with the first.
func (in *Insights) findRising(t *traffic.Traffic, top int) {
	days := slices.DeleteFunc(slices.Clone(in.Days), func(day *traffic.Day) bool { return day.Searches == 0 })
	if len(days) < 2 {
		return
	}
	last := days[len(days)-1].Date
	in.RecentDays = min(traffic.RecentDays, int(last-days[0].Date+1)/2)
	since := last - traffic.Date(in.RecentDays) + 1
	var all, recent float64
	for _, day := range days {
		all += float64(day.Searches)
		if day.Date >= since {
			recent += float64(day.Searches)
		}
	}
	for _, entry := range t.Words() {
		word := &entry.Value
		now := word.Since(since)
		// The weight makes up for the earlier visitors that sampling has lost.
		before := max(word.Visitors, int64(entry.Weight)) - now
		rising := RisingWord{Word: word.Text, Recent: now, Before: before,
			surprise: surprise(float64(now), float64(before), recent/all)}
		if now >= traffic.DefaultMinVisitors && rising.surprise >= leastSurprise &&
			float64(now)/recent >= leastGrowth*float64(before)/(all-recent) {
			rising.Example = cmp.Or(t.Find(word.Example), &traffic.Query{Text: word.Example})
			in.Rising = append(in.Rising, rising)
		}
	}
	slices.SortFunc(in.Rising, func(a, b RisingWord) int {
		return cmp.Or(cmp.Compare(b.surprise, a.surprise), cmp.Compare(a.Word, b.Word))
	})
	// A known word that rises beside a new one in the same query is no news.
	hasNewWord := map[string]bool{}
	for _, word := range in.Rising {
		hasNewWord[word.Example.Text] = hasNewWord[word.Example.Text] || word.Before == 0
	}
	in.Rising = slices.DeleteFunc(in.Rising,
		func(w RisingWord) bool { return w.Before > 0 && hasNewWord[w.Example.Text] })
	in.Rising = in.Rising[:min(top, len(in.Rising))]
	for i := range in.Rising {
		in.Rising[i].Rules = adding(in.Rising[i].Word)
	}
}

// surprise is the log likelihood ratio of a word's own split between the two times, against that of all searches.
func surprise(now, before, usualShare float64) float64 {
	term := func(n, expectedShare float64) float64 {
		if n == 0 {
			return 0
		}
		return n * math.Log(n/(now+before)/expectedShare)
	}
	return term(now, usualShare) + term(before, 1-usualShare)
}

// Piece is a stretch of a text, which may differ from another text.
type Piece struct {
	Text    string
	Differs bool
}

// Pieces cuts a text where it differs from the other.
func Pieces(s, other string) (list []Piece) {
	at := 0
	for _, edit := range text.QuickDiff(s, other) {
		list = append(list, Piece{s[at:edit.Start], false}, Piece{s[edit.Start:edit.End], true})
		at = edit.End
	}
	return append(list, Piece{s[at:], false})
}
