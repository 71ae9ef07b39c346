package labels

import (
	"errors"
	"strings"
	"testing"
)

func opinion(annotator, query, answer string, seen Seen) Judgement {
	return Judgement{Query: query, Accepted: []string{answer}, Annotator: annotator, Seen: seen}
}

func decision(annotator, query, answer string, seen Seen) Judgement {
	j := opinion(annotator, query, answer, seen)
	j.Decision = true
	return j
}

func found(revision int) Seen  { return Seen{Revision: &revision} }
func handed(revision int) Seen { return Seen{Revision: &revision, Blind: true} }

func (f fixture) expectStale(j Judgement) {
	f.t.Helper()
	_, _, err := f.Add(f.ctx, j)
	if _, ok := errors.AsType[*StaleError](err); !ok {
		f.t.Errorf("%+v gave %v, want it refused as stale", j, err)
	}
}

func TestARepeatedChangeIsMadeOnce(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		for _, j := range []Judgement{
			opinion("kim", "a", "aa", Seen{}), opinion("kim", "b", "bb", handed(0)), opinion("kim", "c", "cc", found(0)),
			decision("kim", "d", "dd", Seen{}), decision("kim", "e", "ee", found(0)),
		} {
			first, _ := f.add(j)
			second, e := f.add(j)
			if first != second || len(e.History) != 1 {
				t.Errorf("%+v twice: labels %d and %d, history %+v", j, first, second, e.History)
			}
			must(f.Undo(f.ctx, "kim", first, found(1)))
			must(f.Undo(f.ctx, "kim", first, found(1)))
			if j.Seen.Revision != nil {
				f.expectStale(j) // a copy that arrives after the undo
			}
		}
		f.expect(Selection{})

		// A repeat that comes after a colleague's decision does not reopen it.
		f.add(opinion("kim", "dor", "dot", handed(0)))
		f.add(decision("lee", "dor", "door", found(1)))
		f.add(opinion("kim", "dor", "dot", handed(0)))
		f.expect(Selection{}, "dor>door")
	})
}

func TestAnOutdatedChangeIsRefused(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		f.load("dor,dot\n")
		mine, _ := f.add(decision("kim", "dor", "for", found(1)))
		theirs, _ := f.add(decision("lee", "dor", "door", found(2)))
		f.expectStale(decision("kim", "dor", "odor", found(2)))
		f.expectStale(decision("kim", "dor", "for", found(1)))
		f.expectStale(opinion("max", "dor", "dog", found(0)))
		f.expectStale(opinion("max", "dor", "dog", handed(0)))
		_, err := f.Undo(f.ctx, "kim", mine, found(2))
		expectError(t, err, "have changed")
		f.expect(Selection{}, "dor>door")

		// An undo outdates what was seen, too; and a decision can be made anew in sight of a later one.
		f.add(decision("kim", "dor", "for", found(3)))
		must(f.Undo(f.ctx, "lee", theirs, found(4)))
		f.expectStale(decision("max", "dor", "dog", found(4)))
		f.expect(Selection{}, "dor>for")

		// In the queue a colleague's hidden label outdates nothing, but one's own from another tab does.
		f.add(opinion("kim", "mta", "mat", handed(0)))
		f.add(opinion("lee", "mta", "mat", handed(0)))
		f.expectStale(opinion("lee", "mta", "meta", handed(0)))
		f.add(opinion("lee", "mta", "meta", handed(1)))
		f.expect(Selection{}, "dor>for", "mta>mat|meta")
	})
}

func TestASettledQueryIsNotHandedOut(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		must(f.Enqueue(f.ctx, []Item{{Query: "edited"}, {Query: "imported"}, {Query: "twice"}}))
		f.judge("kim", "edited", "a")
		f.add(decision("kim", "edited", "b", Seen{}))
		f.load("imported,a\ntwice,a\n")
		f.add(decision("max", "imported", "b", Seen{}))
		f.judge("max", "twice", "a")
		if e := must(f.Next(f.ctx, "lee", 1)); e != nil {
			t.Errorf("handed out %+v", e)
		}

		// One that is decided while it is held takes no label from its holder, even one that names no revision.
		must(f.Enqueue(f.ctx, []Item{{Query: "held"}}))
		id := f.expectNext("lee", "held")
		f.add(decision("kim", "held", "a", Seen{}))
		f.expectStale(opinion("lee", "held", "b", Seen{}))
		f.expectNext("lee", "")
		must(f.Unskip(f.ctx, "lee", id, 1))
		f.expectNext("lee", "")
	})
}

func TestUndoBringsItsQueryBack(t *testing.T) {
	onEach(t, func(_ *testing.T, f fixture) {
		must(f.Enqueue(f.ctx, []Item{{Query: "dor", Priority: 1}, {Query: "other"}}))
		for _, meanwhile := range []func(){
			func() { must(f.Next(f.ctx, "lee", 1)) },
			func() { f.judge("lee", "dor", "door") },
			func() { f.judge("max", "dor", "dot") },
		} {
			label := f.judge("kim", "dor", "door")
			f.expectNext("kim", "other")
			meanwhile()
			must(f.Undo(f.ctx, "kim", label, Seen{}))
			f.expectNext("kim", "dor")
		}
	})
}

func TestImportTellsASetAsideAnswerFromAKeptOne(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		f.load("dor,dot\ndor,door\n")
		f.add(decision("lee", "dor", "door", Seen{}))
		f.judge("lee", "mta", "meta")
		f.judge("lee", "mta", "mat")
		var warnings []string
		o := ImportOptions{Annotator: "kim"}
		o.Input.Warn = func(message string) { warnings = append(warnings, message) }
		report := must(f.Import(f.ctx, []string{f.file("query,correction\ndor,dot\ndor,door\nmta,meta\n")}, o))
		if report != (ImportReport{ID: 2, Repeated: 1, SetAside: 2}) ||
			!strings.Contains(strings.Join(warnings, "\n"), `pairs.csv:2: "dot" for "dor" was set aside`) {
			t.Errorf("%+v, %q", report, warnings)
		}
		f.expect(Selection{}, "dor>door", "mta>mat")
	})
}
