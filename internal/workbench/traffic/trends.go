package traffic

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// RecentDays is how many days a word's visitors are counted for one by one.
	RecentDays = 7
	// maxDays bounds the memory that a column of wrong times can take.
	maxDays       = 10 * 366
	secondsPerDay = 24 * 60 * 60
)

// Date counts days from 1970, in UTC.
type Date int64

func (d Date) String() string {
	return time.Unix(int64(d)*secondsPerDay, 0).UTC().Format(time.DateOnly)
}

func dateOf(at time.Time) (Date, bool) { return Date(at.Unix() / secondsPerDay), at.Unix() > 0 }

// Day counts the searches of one day.
type Day struct {
	Date                           Date
	Searches, Corrected, Suggested int64
	// Empty searches found nothing, out of the Counted ones whose hits are known.
	Empty, Counted int64
	Undone         int64
}

// Word counts the visitors who searched for a word.
type Word struct {
	Text string
	// Example is the latest query that held it.
	Example  string
	Visitors int64
	// recent holds the visitors of the days up to lastDate, each at its date modulo RecentDays.
	recent   [RecentDays]int64
	lastDate Date
}

// Since returns the visitors from a date on, which must be one of the last RecentDays of the traffic.
func (w *Word) Since(first Date) (visitors int64) {
	for date := max(first, w.lastDate-RecentDays+1, 0); date <= w.lastDate; date++ {
		visitors += w.recent[date%RecentDays]
	}
	return visitors
}

func (w *Word) add(date Date, visitors int64) {
	for later := max(w.lastDate+1, date-RecentDays+1); later <= date; later++ {
		w.recent[later%RecentDays] = 0
	}
	w.Visitors, w.lastDate = w.Visitors+visitors, max(w.lastDate, date)
	if date > w.lastDate-RecentDays {
		w.recent[date%RecentDays] += visitors
	}
}

// Days lists the days that have an event, in order. That of the events with no time comes first, with the date 0.
func (t *Traffic) Days() []*Day {
	return slices.SortedFunc(maps.Values(t.days), func(a, b *Day) int { return cmp.Compare(a.Date, b.Date) })
}

// Words lists the words of the searches that have a time.
func (t *Traffic) Words() []*Weighted[Word] { return t.words.entries }

func (t *Traffic) day(at time.Time) *Day {
	if t.days == nil {
		return &Day{}
	}
	date, known := dateOf(at)
	if !known || t.days[date] == nil && len(t.days) >= maxDays {
		date = 0
	}
	if t.days[date] == nil {
		t.days[date] = &Day{Date: date}
	}
	return t.days[date]
}

func (t *Traffic) addToTrends(e input.Event, q *Query) {
	if t.days == nil {
		return
	}
	day := t.day(e.Time)
	day.Searches += e.Count
	if e.Corrected {
		day.Corrected += e.Count
	} else if e.Correction != "" {
		day.Suggested += e.Count
	}
	if e.Hits != input.UnknownHits {
		day.Counted += e.Count
	}
	if e.Hits == 0 {
		day.Empty += e.Count
	}
	if day.Date == 0 {
		return
	}
	visitors := e.Count
	if e.Visitor != 0 {
		visitors = 1
	}
	words := strings.FieldsFunc(strings.ToLower(e.Query), isBetweenWords)
	slices.Sort(words)
	for _, word := range slices.Compact(words) {
		if len(word) <= text.MaxTokenLength && strings.ContainsFunc(word, unicode.IsLetter) &&
			t.isFirst(e.Visitor, "word", word) {
			entry := t.words.at(word)
			entry.Weight += float64(visitors)
			entry.Value.Text, entry.Value.Example = entry.key, q.Text
			entry.Value.add(day.Date, visitors)
		}
	}
}

func isBetweenWords(r rune) bool { return text.IsSeparator(r) && !unicode.IsMark(r) }
