// Package traffic sums up searches and what followed them, by query, in bounded memory.
package traffic

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/table"
)

const (
	// MaxQueries is the most distinct queries that are kept. Past it, the rare ones are sampled.
	MaxQueries = 200_000
	// DefaultMinVisitors is how many visitors must agree before they are believed. One or two may be a robot, or a slip.
	DefaultMinVisitors = 3

	// A visitor's action is known for a repeat within the last rememberedActions, and a search is known to follow another
	// within the last rememberedVisitors.
	rememberedActions, rememberedVisitors = 1_000_000, 50_000
	// retypeWithin allows for a glance at the results and for typing again.
	retypeWithin = 2 * time.Minute
	// verdictBoost is the searches that a visitor's verdict on a query is worth, when rare queries are dropped.
	verdictBoost = 5
)

// Traffic is the sum of some events.
type Traffic struct {
	// Searches counts them all, sampled or not.
	Searches int64

	queries *sample[Query]
	actions recent[struct{}]
	last    recent[lastSearch]
	words   *sample[Word]
	days    map[Date]*Day
}

type lastSearch struct {
	key  string
	time time.Time
}

// New returns an empty sum, which keeps at most so many queries. Only with trends does it count days and words.
func New(maxQueries int, trends bool) *Traffic {
	t := &Traffic{queries: newSample[Query](maxQueries),
		actions: recent[struct{}]{limit: rememberedActions}, last: recent[lastSearch]{limit: rememberedVisitors}}
	if trends {
		t.words, t.days = newSample[Word](maxQueries), map[Date]*Day{}
	}
	return t
}

// Queries lists the queries, each weighed by its visitors. A search with no visitor's id counts as a visitor.
func (t *Traffic) Queries() []*Weighted[Query] { return t.queries.entries }

// Find returns nil for a query that was not searched for, or not kept.
func (t *Traffic) Find(query string) *Query {
	if entry := t.queries.byKey[Key(query)]; entry != nil {
		return &entry.Value
	}
	return nil
}

// Sampled reports whether there were too many distinct queries to keep them all.
func (t *Traffic) Sampled() bool { return t.queries.thinned }

// Read adds the files of plain logs, search logs, feedback and events.
func (t *Traffic) Read(ctx context.Context, paths []string, o input.Options) error {
	add := func(e input.Event) error {
		t.Add(e)
		return ctx.Err()
	}
	var events []string
	for _, path := range paths {
		if !isOnlyALog(path, o) {
			events = append(events, path)
			continue
		}
		err := input.Log(path, o, func(query string, count int64) error { return add(Searched(query, count)) })
		if err != nil {
			return err
		}
	}
	if len(events) == 0 {
		return nil
	}
	return input.Events(events, o, add)
}

// Searched returns the event of so many searches, of which nothing else is known.
func Searched(query string, count int64) input.Event {
	return input.Event{Query: query, Count: count, Hits: input.UnknownHits, TypedHits: input.UnknownHits}
}

// isOnlyALog reports whether a file has one of the layouts that can be read as a log, but not as events.
func isOnlyALog(path string, o input.Options) bool {
	if input.IsPipe(path) {
		return false
	}
	quiet := o
	quiet.Warn, quiet.Skipped = nil, nil
	read := errors.New("a row was read")
	err := input.Events([]string{path}, quiet, func(input.Event) error { return read })
	if err == nil || errors.Is(err, read) ||
		!errors.Is(input.Log(path, quiet, func(string, int64) error { return read }), read) {
		return false
	}
	if o.Warn != nil {
		o.Warn(fmt.Sprintf("%v; only its queries are read", err))
	}
	return true
}

// Add counts an event. Events may come in any order, but a retyped query is seen only if they come in that of time.
func (t *Traffic) Add(e input.Event) {
	key := Key(e.Query)
	if key == "" || utf8.RuneCountInString(e.Query) > spellrank.MaxQueryLength {
		return
	}
	entry := t.queries.at(key)
	q := &entry.Value
	if q.Text == "" {
		q.Text, q.Latest = strings.Clone(e.Query), Search{Hits: input.UnknownHits, TypedHits: input.UnknownHits}
	}
	if e.Kind == input.Search {
		t.addSearch(entry, e)
	}
	switch {
	case e.Kind == input.CorrectionUndone:
		if t.isFirst(e.Voter(), "undone", key) {
			q.Undone++
			entry.boost += verdictBoost
			t.day(e.Time).Undone++
		}
		if q.Correction == "" {
			q.Correction = strings.Clone(e.Correction)
		}
	case e.Kind == input.SuggestionTaken, e.Clicked && e.Corrected && e.Correction != "":
		t.follow(q, e.Voter(), key, Key(e.Correction))
	case !e.Clicked, e.Corrected, e.Kind == input.Search && e.Hits == 0, !t.isFirst(e.Voter(), "clicked", key):
	case e.Kind == input.Search:
		q.clicks++
		entry.boost += verdictBoost
	default:
		q.bareClicks++
		entry.boost += verdictBoost
	}
}

func (t *Traffic) addSearch(entry *Weighted[Query], e input.Event) {
	q, key := &entry.Value, entry.key
	// No one count may make a sum wrap around.
	const largestCount = 1 << 40
	e.Count = min(e.Count, largestCount)
	visitors := e.Count
	if e.Visitor != 0 {
		visitors = 0
		if t.isFirst(e.Visitor, "searched", key) {
			visitors = 1
		}
		t.noteRetyping(e, key)
	}
	t.Searches, q.Searches, q.Visitors = t.Searches+e.Count, q.Searches+e.Count, q.Visitors+visitors
	entry.Weight += float64(visitors)
	if !e.Time.Before(q.Latest.Time) {
		q.Latest = Search{e.Time, strings.Clone(e.Correction), e.Corrected, e.Hits, e.TypedHits}
		if e.Corrected {
			q.Correction = q.Latest.Correction
		}
	}
	if e.Corrected && t.isFirst(e.Visitor, "corrected", key) {
		q.Corrected += max(visitors, 1)
		if q.Correction == "" {
			q.Correction = strings.Clone(e.Correction)
		}
	}
	t.addToTrends(e, q)
}

func (t *Traffic) noteRetyping(e input.Event, key string) {
	last, ok := t.last.get(e.Visitor)
	gap := e.Time.Sub(last.time)
	if before := t.queries.byKey[last.key]; ok && before != nil && last.key != key && gap >= 0 && gap <= retypeWithin {
		t.follow(&before.Value, e.Visitor, last.key, key)
	}
	if e.Clicked {
		key = "" // what follows a click is another need
	}
	t.last.put(e.Visitor, lastSearch{key, e.Time})
}

func (t *Traffic) follow(q *Query, visitor uint64, from, to string) {
	if to != "" && to != from && t.isFirst(visitor, "went on", from, to) {
		q.follow(to)
	}
}

// isFirst reports whether a visitor does this for the first time. Without a visitor's id, it always is.
func (t *Traffic) isFirst(visitor uint64, action ...string) bool {
	if visitor == 0 {
		return true
	}
	hash := visitor
	for _, part := range action {
		hash = table.Mix(hash ^ table.Hash([]byte(part)))
	}
	_, done := t.actions.get(hash)
	t.actions.put(hash, struct{}{})
	return !done
}

// AddPhrases stands in for a log where there is none: a model's phrases or, if it has none, its words, each searched
// for as often as its sources hold it.
func (t *Traffic) AddPhrases(d *dictionary.Dictionary) {
	for id := range uint32(d.Phrases.Len()) {
		var words []string
		for word := range bytes.SplitSeq(d.Phrases.Text(id), []byte{' '}) {
			words = append(words, d.Spell(word))
		}
		t.Add(Searched(strings.Join(words, " "), max(1, int64(d.Phrases.Counts(id).Total()))))
	}
	for id := lexicon.FirstWord; d.Phrases.Len() == 0 && int(id) < d.Lexicon.Public(); id++ {
		t.Add(Searched(d.Spell(d.Lexicon.Word(id)), max(1, d.LM.Frequency(id))))
	}
}
