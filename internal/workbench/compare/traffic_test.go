package compare

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

// site has 100 visitors who search for a lamp. Each call of visits adds new ones.
type site struct {
	*traffic.Traffic
	visitors uint64
}

func newSite() *site {
	s := &site{Traffic: traffic.New(traffic.MaxQueries, false)}
	s.Add(traffic.Searched("lamp", 100))
	return s
}

func (s *site) visits(n int, events ...input.Event) {
	for range n {
		s.visitors++
		for _, e := range events {
			e.Visitor, e.Count, e.Hits, e.TypedHits = s.visitors, 1, 1, 1
			s.Add(e)
		}
	}
}

// answering returns the answers of a model that makes these corrections.
func (s *site) answering(corrections map[string]string) (list []answer) {
	for _, q := range s.Queries() {
		list = append(list, answer{text: cmp.Or(corrections[q.Value.Text], q.Value.Text)})
	}
	return list
}

var usualTrafficLimits = TrafficLimits{MaxChanged: 5, MaxEmptied: 10, MinVisitors: 3}

func TestTheRollOutCheckOnTraffic(t *testing.T) {
	type corrections = map[string]string
	type events = []input.Event
	toBelt, toZorba := corrections{"bolt": "belt"}, corrections{"zorbax saw": "zorba saw", "zorbax bit": "zorba bit"}
	undone := events{{Query: "zorbax saw", Correction: "zorba saw", Corrected: true},
		{Kind: input.CorrectionUndone, Query: "zorbax saw", Correction: "zorba saw"}}
	clicked, retyped := input.Event{Query: "bolt", Clicked: true}, events{{Query: "bolt"}, {Query: "belt"}}
	for name, c := range map[string]struct {
		visits        func(*site)
		before, after corrections
		labels        []input.Pair
		failure       string
	}{
		"a rare change": {func(s *site) { s.visits(5, input.Event{Query: "bolt"}) }, nil, toBelt, nil, ""},
		"a busy change": {func(s *site) { s.visits(6, input.Event{Query: "bolt"}) }, nil, toBelt, nil, "changes unasked"},
		"one visitor's repeats": {func(s *site) { s.visits(1, slices.Repeat(events{clicked}, 50)...) },
			nil, toBelt, nil, ""},
		"clicked as typed":  {func(s *site) { s.visits(3, clicked) }, nil, toBelt, nil, "searchers accepted"},
		"corrected already": {func(s *site) { s.visits(3, clicked) }, toBelt, toBelt, nil, ""},
		"a change of mind": {func(s *site) { s.visits(9, clicked); s.visits(4, retyped...) },
			nil, toBelt, nil, "searchers accepted"},
		"retyped by most": {func(s *site) { s.visits(3, clicked); s.visits(30, retyped...) }, nil, toBelt, nil, ""},
		"a label outranks clicks": {func(s *site) { s.visits(30, clicked) }, nil, toBelt,
			[]input.Pair{{Query: "Bolt", Accepted: []string{"belt"}}}, ""},
		"undone, and its word in another query": {
			func(s *site) { s.visits(3, undone...); s.visits(50, input.Event{Query: "zorbax bit"}) }, toZorba, nil, nil, ""},
		"a typo repeated under many ids": {func(s *site) { s.visits(200, input.Event{Query: "zorbax bit"}) },
			toZorba, nil, nil, ""},
		"a typo repeated with no id": {func(s *site) { s.Add(traffic.Searched("zorbax bit", 200)) }, toZorba, nil, nil, ""},
		"clicks with no id": {func(s *site) {
			for range 3 {
				s.Add(input.Event{Query: "bolt", Clicked: true, Hits: 1, Count: 1})
			}
		}, nil, toBelt, nil, ""},
		"many typos go unmended": {func(s *site) {
			for _, typo := range strings.Fields("a b c d e f") {
				s.visits(1, input.Event{Query: typo})
			}
		}, corrections{"a": "z", "b": "z", "c": "z", "d": "z", "e": "z", "f": "z"}, nil, nil, "changes unasked"},
		"undone, and corrected again": {func(s *site) { s.visits(3, undone...) }, nil, toZorba, nil, "searchers accepted"},
	} {
		s := newSite()
		c.visits(s)
		r := usualTrafficLimits.judge(TrafficResult{}, s.Traffic, s.answering(c.before), s.answering(c.after),
			newRequests(s.Traffic, c.labels, 3))
		if r.Passed != (c.failure == "") || !strings.Contains(strings.Join(r.Failures, ";"), c.failure) {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestACatalogThatIsCutShortFailsTheRollOutCheck(t *testing.T) {
	r := usualTrafficLimits.judge(TrafficResult{}, newSite().Traffic, []answer{{"lamp", new(7)}}, []answer{{"lamp", new(0)}},
		requests{})
	if r.Passed || r.Changed != 0 || *r.NoHits != (Shares{0, 100}) || r.Emptied != 100 {
		t.Errorf("%+v", r)
	}
}

func TestRecordsAllowForChance(t *testing.T) {
	record := func(on string, pairs int, f1 float64) train.Record {
		return train.Record{MeasuredOn: on, MeasuredPairs: pairs, Quality: eval.Scores{F1: f1, DoNothing: 70}}
	}
	for _, c := range []struct {
		newer    train.Record
		failures int
	}{{record("labelled", 5000, 89), 0}, {record("labelled", 5000, 80), 1}, {record("labelled", 100, 80), 0},
		{record("made-up", 5000, 80), 0}} {
		if r := Records(record("labelled", 5000, 90), c.newer, PairLimits{}); len(r.Failures) != c.failures {
			t.Errorf("%+v: %q", c.newer, r.Failures)
		}
	}
}
