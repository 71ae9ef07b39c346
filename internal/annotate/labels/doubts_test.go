package labels

import "testing"

func TestDoubtsGetASecondLook(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		f.load("dor,dor\nlmap,lmap\nmat,mat\nrug,rug\nsnk,snk\n")
		f.add(Judgement{Query: "mat", Accepted: []string{"mat"}, Annotator: "lee", Decision: true})
		must(f.Enqueue(f.ctx, []Item{{Query: "new", Priority: 9}, {Query: "drawn", Sample: true}}))
		doubt := func(query, label string, chance float64) Doubt {
			return Doubt{Query: query, Expected: query + "s", Accepted: []string{label}, Chance: chance}
		}
		must(f.QueueDoubts(f.ctx, []Doubt{doubt("snk", "snk", 1)}, 9))
		queued := must(f.QueueDoubts(f.ctx, []Doubt{doubt("mat", "mat", 0.9), doubt("rug", "an older label", 0.9),
			doubt("gone", "gone", 0.9), doubt("lmap", "lmap", 0.8), doubt("dor", "dor", 0.7), doubt("snk", "snk", 0.6)}, 2))
		expectOpen := func(want int64) {
			t.Helper()
			if got := must(f.Progress(f.ctx)).Doubted; got != want || len(queued) != 2 {
				t.Errorf("%d are open of %v, want %d of 2", got, queued, want)
			}
		}
		expectNext := func(annotator, query, expected string) {
			t.Helper()
			if e := must(f.Next(f.ctx, annotator, 0)); e == nil || e.Query != query || e.Expected != expected {
				t.Fatalf("%s got %+v, want %s", annotator, e, query)
			}
		}
		expectOpen(2)
		expectNext("ann", "drawn", "")
		expectNext("kim", "lmap", "lmaps") // though the label is kim's own
		expectNext("kim", "lmap", "lmaps")
		expectNext("lee", "dor", "dors")
		expectNext("max", "new", "")

		id, _ := f.add(Judgement{Query: "lmap", Accepted: []string{"lamp"}, Annotator: "kim", Decision: true})
		expectOpen(1)
		f.expect(Selection{}, "dor>dor", "lmap>lamp", "mat>mat", "rug>rug", "snk>snk")
		for _, p := range must(f.Pairs(f.ctx, Selection{})) {
			if p.Confirmed != (p.Query == "lmap" || p.Query == "mat") {
				t.Errorf("%+v", p)
			}
		}
		must(f.Undo(f.ctx, "kim", id, Seen{}))
		expectOpen(2)
		expectNext("kim", "lmap", "lmaps")

		must(f.UndoImport(f.ctx, 1))
		expectOpen(0)
	})
}

func TestADoubtEndsWithItsLabel(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		first := f.load("dor,dot\n")
		f.judge("kim", "lmap", "map")
		f.judge("kim", "snk", "sank")
		must(f.QueueDoubts(f.ctx, []Doubt{{Query: "dor", Accepted: []string{"dot"}, Expected: "door"},
			{Query: "lmap", Accepted: []string{"map"}, Expected: "lamp"},
			{Query: "snk", Accepted: []string{"sank"}, Expected: "sink"}}, 3))
		must(f.UndoImport(f.ctx, first.ID))
		f.load("dor,odor\n")
		f.judge("kim", "lmap", "lamp")
		f.judge("lee", "snk", "sank")
		if open := must(f.Progress(f.ctx)).Doubted; open != 1 {
			t.Errorf("%d doubts are open, want only that of the unchanged label", open)
		}
		f.expectNext("ann", "snk")
		f.expectNext("max", "")

		// A query that has lost its label is handed out as a new one.
		must(f.Enqueue(f.ctx, []Item{{Query: "rgu"}}))
		id := f.judge("kim", "rgu", "ragu")
		must(f.QueueDoubts(f.ctx, []Doubt{{Query: "rgu", Accepted: []string{"ragu"}, Expected: "rug"}}, 1))
		if e := must(f.Undo(f.ctx, "kim", id, Seen{})); e.Expected != "" {
			t.Errorf("after the undo: %+v", e)
		}
	})
}
