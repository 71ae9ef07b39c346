package labels

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
)

func manyRows(n int) string {
	var rows strings.Builder
	for i := range n {
		fmt.Fprintf(&rows, "dor %d,door %d\n", i, i)
	}
	return rows.String()
}

func TestImportAddsNothingTheSecondTime(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		rows := "dor,door\ndor,door\ndor,dot\nmat,mat\nlone,\n" + manyRows(250)
		if got, want := f.load(rows), (ImportReport{ID: 1, Added: 253, Repeated: 1, Skipped: 1, Disputed: 1}); got != want {
			t.Errorf("first import: %+v, want %+v", got, want)
		}
		if got, want := f.load(rows), (ImportReport{Repeated: 254, Skipped: 1}); got != want {
			t.Errorf("second import: %+v, want %+v", got, want)
		}
		for _, format := range input.Formats {
			var out bytes.Buffer
			must(f.Export(f.ctx, &out, format, Selection{}))
			file := f.file(out.String())
			report := must(f.Import(f.ctx, []string{file}, ImportOptions{Annotator: "lee"}))
			if report != (ImportReport{ID: report.ID, Repeated: 252}) {
				t.Errorf("import of the store's own %s: %+v", format, report)
			}
		}
		label := f.find("mat").History[0]
		if label.Annotator != "kim" || label.Source != "pairs.csv" || label.Line != 5 || label.Time.IsZero() {
			t.Errorf("label %+v", label)
		}
	})
}

func TestLabelsFromAFolderKeepTheirFile(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		path := f.file("mat,mat\ndor,door\n")
		must(f.Import(f.ctx, []string{filepath.Dir(path)}, ImportOptions{Annotator: "kim"}))
		if label := f.find("dor").History[0]; label.Source != path || label.Line != 2 {
			t.Errorf("label %+v, want it from %s:2", label, path)
		}
	})
}

func TestImportIsAllOrNothing(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		good := f.file(manyRows(350))
		_, err := f.Import(f.ctx, []string{good, filepath.Join(t.TempDir(), "gone.csv")},
			ImportOptions{Annotator: "kim"})
		if _, ok := errors.AsType[FileError](err); !ok {
			t.Errorf("a missing file gave %v", err)
		}
		ctx, interrupt := context.WithCancel(f.ctx)
		_, err = f.Import(ctx, []string{good}, ImportOptions{Annotator: "kim", Seen: func(p input.Pair) {
			if p.Line == 250 {
				interrupt()
			}
		}})
		interrupt()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("an interrupted import gave %v", err)
		}
		report := must(f.Import(f.ctx, []string{good}, ImportOptions{Annotator: "kim", DryRun: true}))
		if report != (ImportReport{Added: 350}) {
			t.Errorf("dry run: %+v", report)
		}
		f.expect(Selection{Part: All})
	})
}

func TestUndoImport(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		first := f.load("both,both\ndor,dot\n" + manyRows(250))
		second := f.load("both,both\ndor,door\n")
		f.judge("lee", "own", "own")
		if undone := must(f.UndoImport(f.ctx, first.ID)); undone != (UndoReport{Undone: 251, Kept: 1}) {
			t.Errorf("undid %+v", undone)
		}
		f.expect(Selection{Undisputed: true}, "both>both", "dor>door", "own>own")
		if history := f.find("dor").History; len(history) != 2 || !history[0].Undone {
			t.Errorf("history %+v", history)
		}
		must(f.UndoImport(f.ctx, second.ID))
		f.expect(Selection{}, "own>own")

		_, err := f.UndoImport(f.ctx, second.ID)
		expectError(t, err, "already undone")
		_, err = f.UndoImport(f.ctx, 1<<40)
		expectError(t, err, "not found")
		if report := f.load("dor,dot\n"); report.Added != 1 {
			t.Errorf("import after its undo: %+v", report)
		}
	})
}

func TestUndoImportKeepsWhatALaterFileBrought(t *testing.T) {
	for name, later := range map[string]string{
		"nothing new": "query,correction\ndor,door\ndor,dot\n", "an export": "query\tcorrection\ndor\tdoor\tdot\n",
	} {
		t.Run(name, func(t *testing.T) {
			onEach(t, func(t *testing.T, f fixture) {
				first := f.load("dor,door\ndor,dot\nwrong,wrung\n")
				file := filepath.Join(t.TempDir(), "later.txt")
				check(os.WriteFile(file, []byte(later), 0o644))
				second := must(f.Import(f.ctx, []string{file}, ImportOptions{Annotator: "lee"}))
				if got := must(f.UndoImport(f.ctx, first.ID)); second.Added != 0 || got != (UndoReport{Undone: 1, Kept: 2}) {
					t.Errorf("after %+v the undo gave %+v", second, got)
				}
				f.expect(Selection{}, "dor>door|dot")
				must(f.UndoImport(f.ctx, second.ID))
				f.expect(Selection{})
			})
		})
	}
}

func TestTextStaysText(t *testing.T) {
	onEach(t, func(_ *testing.T, f fixture) {
		var long strings.Builder
		for i := range input.MaxPairLength {
			long.WriteRune(0x20000 + rune(i*37%4001))
		}
		var want []string
		for _, text := range []string{"'); DROP TABLE label_history; --", "? $1 %s \\", "<script>x</script>", "007", "Door",
			"door", long.String()} {
			f.judge("o'neil ?", text, text)
			want = append(want, text+">"+text)
		}
		f.expect(Selection{}, want...)
	})
}

func TestAgreement(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		f.load("a,a\nb,b\nc,cc\nd,dd\nonly,only\n")
		own := f.file("query,correction\na,a\nb,bb\nc,cc\nd,ddd\n")
		must(f.Import(f.ctx, []string{own}, ImportOptions{Annotator: "lee", Independent: true}))
		f.add(Judgement{Query: "b", Accepted: []string{"b"}, Annotator: "lee", Decision: true})
		must(f.Import(f.ctx, []string{f.file("query,correction\na,a\nonly,lonely\n")}, ImportOptions{Annotator: "team"}))
		got := must(f.Agreements(f.ctx))
		// They agree on typo or not in 3 of 4, and would by chance in 2.
		if len(got) != 1 || got[0].First != "kim" || got[0].Shared != 4 || got[0].Agreed != 2 || *got[0].Kappa != 0.5 {
			t.Errorf("agreements %+v", got)
		}
	})
}

func BenchmarkImport(b *testing.B) {
	const rows = 50_000
	path := filepath.Join(b.TempDir(), "pairs.csv")
	check(os.WriteFile(path, []byte(manyRows(rows)), 0o644))
	for b.Loop() {
		s := must(Open(b.Context(), filepath.Join(b.TempDir(), "a.db")))
		if report := must(s.Import(b.Context(), []string{path},
			ImportOptions{Annotator: "kim"})); report.Added != rows {
			b.Fatalf("%+v", report)
		}
		s.Close()
	}
	b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds(), "pairs/s")
}
