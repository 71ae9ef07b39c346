package labels

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestDisputeAndDecision(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		f.judge("kim", "dor", "for")
		f.judge("kim", "dor", "dot")
		f.expect(Selection{Undisputed: true}, "dor>dot")
		f.judge("lee", "dor", "door")
		f.judge("max", "dor", "door")
		f.expect(Selection{}, "dor>door|dot")
		f.expect(Selection{Undisputed: true})

		_, e := f.add(
			Judgement{Query: "dor", Accepted: []string{" odor "}, Kind: "non-word", Annotator: "kim", Decision: true})
		f.expect(Selection{Undisputed: true}, "dor>odor")
		if len(e.History) != 5 || e.Kind != "non-word" || e.History[3].Standing {
			t.Errorf("entry %+v", e)
		}
		if report := f.load("dor,dot\n"); report.Added != 0 {
			t.Errorf("an old label reopened the dispute: %+v", report)
		}
		if _, err := f.Undo(f.ctx, "lee", e.History[4].ID, Seen{}); !errors.Is(err, ErrNotFound) {
			t.Errorf("undo of another's label: %v", err)
		}
		e = must(f.Undo(f.ctx, "kim", e.History[4].ID, Seen{}))
		if e.State != Disputed || len(e.History) != 5 {
			t.Errorf("after the undo: %+v", e)
		}
	})
}

func TestInvalidJudgements(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		for _, j := range []Judgement{
			{Query: " ", Accepted: []string{"a"}, Annotator: "kim"},
			{Query: "a", Annotator: "kim"},
			{Query: "a", Accepted: []string{"a\tb"}, Annotator: "kim"},
			{Query: "a\x00", Accepted: []string{"a"}, Annotator: "kim"},
			{Query: "a", Accepted: []string{"\xff"}, Annotator: "kim"},
			{Query: "a", Accepted: []string{strings.Repeat("a", 1001)}, Annotator: "kim"},
			{Query: "a", Accepted: []string{"a"}},
		} {
			if _, _, err := f.Add(f.ctx, j); !errors.Is(err, ErrInvalid) {
				t.Errorf("%+v gave %v", j, err)
			}
		}
	})
}

func (f fixture) expectNext(annotator, want string) int64 {
	f.t.Helper()
	e := must(f.Next(f.ctx, annotator, 0))
	if e == nil {
		e = &Entry{}
	}
	if e.Query != want {
		f.t.Errorf("%s was handed %q, want %q", annotator, e.Query, want)
	}
	return e.ID
}

func TestQueueOrderAndLeases(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		f.load("known,known\n")
		items := []Item{{Query: "low", Priority: 1}, {Query: "high", Priority: 2}, {Query: "known", Priority: 9},
			{Query: "held", Sample: true}}
		if first, second := must(f.Enqueue(f.ctx, items)), must(f.Enqueue(f.ctx, items)); first != 2 || second != 0 {
			t.Errorf("queued %d and then %d", first, second)
		}
		f.expectNext("kim", "held")
		f.expectNext("kim", "held")
		high := f.expectNext("lee", "high")
		check(f.Skip(f.ctx, "lee", high))
		f.expectNext("lee", "low")
		must(f.Unskip(f.ctx, "lee", high, 0))
		f.expectNext("lee", "high")

		label := f.judge("kim", "held", "held")
		f.expectNext("kim", "low")
		f.expectNext("max", "")
		must(f.Undo(f.ctx, "kim", label, Seen{}))
		f.expectNext("kim", "held")
		f.expectNext("max", "low")

		f.now = func() time.Time { return time.Now().Add(LeaseTime + time.Second) }
		check(f.Skip(f.ctx, "max", f.expectNext("max", "held")))
		f.judge("kim", "high", "high")
		f.judge("kim", "low", "low")
		f.expectNext("max", "")
		check(f.ClearSkips(f.ctx, "max"))
		f.expectNext("max", "held")
	})
}

func TestUndoneSkipTakesNoQueryFromAnother(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		must(f.Enqueue(f.ctx, []Item{{Query: "dor", Priority: 1}, {Query: "other"}}))
		id := f.expectNext("kim", "dor")
		unskip := func(overlap float64, wantBack bool) {
			t.Helper()
			check(f.Skip(f.ctx, "kim", id))
			for range 2 { // as after a lost reply
				if e := must(f.Unskip(f.ctx, "kim", id, overlap)); (e != nil) != wantBack {
					t.Errorf("with overlap %v the undo gave %+v", overlap, e)
				}
			}
		}
		unskip(0, true)
		check(f.Skip(f.ctx, "kim", id))
		f.expectNext("lee", "dor")
		unskip(1, false)
		f.expectNext("kim", "other")
		f.expectNext("lee", "dor")
		f.judge("lee", "dor", "door")
		unskip(0, false)
		f.expectNext("kim", "other")
		unskip(1, true) // for a second opinion
	})
}

// Each annotator works through a store of their own opening, as separate processes would.
func TestAnnotatorsShareOnlyTheOverlap(t *testing.T) {
	const queries = 60
	for overlap, shared := range map[float64][2]int{0: {0, 0}, 0.5: {20, 40}, 1: {queries, queries}} {
		t.Run(fmt.Sprint(overlap), func(t *testing.T) {
			onEach(t, func(t *testing.T, f fixture) {
				items := make([]Item, queries)
				for i := range items {
					items[i].Query = fmt.Sprint("query ", i)
				}
				must(f.Enqueue(f.ctx, items))
				work := func(f fixture, name string) {
					for e := must(f.Next(f.ctx, name, overlap)); e != nil; e = must(f.Next(f.ctx, name, overlap)) {
						f.judge(name, e.Query, e.Query)
					}
				}
				var team sync.WaitGroup
				for _, name := range []string{"kim", "lee", "max"} {
					own := opened(t, f.address)
					team.Go(func() { work(own, name) })
				}
				team.Wait()
				work(f, "latecomer")
				byLabels := map[int]int{}
				for _, item := range items {
					byLabels[len(f.find(item.Query).History)]++
				}
				if byLabels[1]+byLabels[2] != queries || byLabels[2] < shared[0] || byLabels[2] > shared[1] {
					t.Errorf("queries by their number of labels: %v", byLabels)
				}
			})
		})
	}
}

func TestSearch(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		f.load("wall  lamp,wall  lamp\nte\u0301,the\u0301\ncaf\u00e9 mug,caf\u00e9 mug\n" +
			"door,door\nСтол,Стол\n100%,100%\nmta,mat\nmta,meta\n" + manyRows(120))
		// A gap in the ids stands for a large store.
		must(f.db.Exec(`UPDATE label_queries SET id = id + 120000 WHERE id > 100`))
		must(f.db.Exec(`UPDATE label_history SET query_id = query_id + 120000 WHERE query_id > 100`))
		must(f.Enqueue(f.ctx, []Item{{Query: "lamp"}}))
		all := func(search Search) (queries []string) {
			for {
				found := must(f.Search(f.ctx, search))
				for _, e := range found.Entries {
					queries = append(queries, e.Query)
				}
				search.Before = found.Before
				if found.Before == 0 {
					return queries
				}
			}
		}
		if got := all(Search{Text: "door"}); len(got) != 121 || got[0] != "door" || got[1] != "dor 119" {
			t.Errorf("found %d: %q", len(got), got)
		}
		for search, want := range map[Search][]string{
			{Text: "wall lamp"}: {"wall  lamp"}, {Text: "CAFE\u0301   m"}: {"caf\u00e9 mug"},
			{Text: "th\u00e9"}: {"te\u0301"},
			{Text: "сТО"}:      {"Стол"}, {Text: "%"}: {"100%"}, {Text: "_"}: nil, {Text: "meta"}: {"mta"},
			{Filter: "disputed"}: {"mta"}, {Filter: "waiting"}: {"lamp"}, {Text: "door", Filter: "as-typed"}: {"door"},
		} {
			if got := all(search); !slices.Equal(got, want) {
				t.Errorf("%+v found %q, want %q", search, got, want)
			}
		}
	})
}
