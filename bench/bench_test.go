package main

import (
	"bufio"
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv"
)

// sampleData lays the trainer's sample out as a data folder.
func sampleData(t *testing.T) string {
	t.Helper()
	data := t.TempDir()
	shop := filepath.Join(data, "shop")
	for _, err := range []error{
		os.CopyFS(shop, os.DirFS("../trainer/sample")),
		os.Rename(filepath.Join(shop, "heldout.tsv"), filepath.Join(shop, "dev.tsv")),
		os.Rename(filepath.Join(shop, "pairs.tsv"), filepath.Join(shop, "train.tsv")),
		os.WriteFile(filepath.Join(data, "recipes.tsv"),
			[]byte("shop\t--lang en --no-general-counts --catalog shop/catalog.txt\n"), 0o644),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return data
}

func runBench(t *testing.T, args string) string {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("needs Linux")
	}
	var o options
	var stdout, stderr bytes.Buffer
	_, err := newParser(&o).Parse(append(strings.Fields(args), "--data", sampleData(t), "--repeat=1", "--warm-up=50"))
	if err == nil {
		err = run(t.Context(), o, &stdout, &stderr)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	return stdout.String()
}

// cell returns a figure of the row that starts so, in the table of that title.
func cell(t *testing.T, output, title, row string, column int) float64 {
	t.Helper()
	_, section, _ := strings.Cut(output, "## "+title)
	section, _, _ = strings.Cut(section, "## ")
	_, rest, found := strings.Cut(section, "\n| "+row)
	if !found {
		t.Fatalf("no row %q under %q in:\n%s", row, title, output)
	}
	figure, err := strconv.ParseFloat(strings.Trim(strings.Split(rest, "|")[column], " "), 64)
	if err != nil || math.IsNaN(figure) || math.IsInf(figure, 0) {
		t.Fatalf("%s, %s, column %d: %v, %v", title, row, column, figure, err)
	}
	return figure
}

func TestTheTablesOfSpellrankAlone(t *testing.T) {
	// The checkout stands in for the release, which would take minutes to build.
	output := runBench(t, "--models linear --peers lucene --commit checkout --meilisearch= --opensearch "+t.TempDir())
	for title, row := range map[string]string{
		"Beside": "Spellrank", "`/rank`": "Spellrank", "`/complete`": "Spellrank", "Against": "`/rank`, linear",
	} {
		if cell(t, output, title, row, 1) < 30 || cell(t, output, title, row, 2) <= 0 {
			t.Errorf("%s: want answers that match their queries, and their time:\n%s", title, output)
		}
	}
	if cell(t, output, "Beside", "Spellrank", 1) != cell(t, output, "`/rank`", "Spellrank", 1) ||
		!strings.Contains(output, "Skipped Lucene DirectSpellChecker: run `micromamba") {
		t.Errorf("want one F1 by both ways, and a note on what is missing:\n%s", output)
	}
}

func TestTheTablesWithOpenSearch(t *testing.T) {
	if os.Getenv("SPELLRANK_OPENSEARCH") == "" {
		testenv.Missing(t, "needs OpenSearch in SPELLRANK_OPENSEARCH")
	}
	output := runBench(t, "correct gateway --models linear --peers lucene,opensearch")
	for _, row := range [][2]string{{"Beside", "Lucene"}, {"Beside", "OpenSearch"}} {
		if cell(t, output, row[0], row[1], 1) == 0 {
			t.Errorf("%s has no right answer:\n%s", row, output)
		}
	}
	empty := func(row string) float64 { return cell(t, output, "The gateway", row, 5) }
	if empty("Through") != empty("Straight") || empty("The same") >= empty("Straight") {
		t.Errorf("want fewer searches that find nothing, and only with --rescue:\n%s", output)
	}
}

func TestCompletionBesideMeilisearch(t *testing.T) {
	if os.Getenv("SPELLRANK_MEILISEARCH") == "" {
		testenv.Missing(t, "needs Meilisearch in SPELLRANK_MEILISEARCH")
	}
	output := runBench(t, "complete")
	for _, row := range []string{"Spellrank", "Meilisearch"} {
		if cell(t, output, "`/complete`", row, 1) < 80 || cell(t, output, "`/complete`", row, 3) < 80 {
			t.Errorf("%s: want most titles, and completions that find something:\n%s", row, output)
		}
	}
}

func TestAspellAnswers(t *testing.T) {
	if exec.Command("aspell", "-a", "-l", "en_US").Run() != nil {
		testenv.Missing(t, "needs aspell and its English dictionary")
	}
	output := runBench(t, "correct --models starter --peers aspell,aspell-site")
	if cell(t, output, "Beside", "Aspell, stock", 1) == 0 ||
		cell(t, output, "Beside", "Aspell, the", 1) == 0 {
		t.Errorf("want some right answers:\n%s", output)
	}
}

func TestAspellSuggestionsGoWhereTheWordsStand(t *testing.T) {
	reply := "@(#) banner\n*\n& dor 2 6: door, dot\n# zzqx 10\n& dor 1 15: do r\n\n"
	if got, err := readAspell(bufio.NewReader(strings.NewReader(reply)),
		"café dor zzqx dor!"); got != "café door zzqx do r!" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestACommitIsExportedFromTheRoot(t *testing.T) {
	if exec.Command("git", "rev-parse", "HEAD").Run() != nil {
		t.Skip("needs git and a clone")
	}
	b := &bench{Context: t.Context(), folder: t.TempDir()}
	if source, err := b.export("HEAD"); err != nil || !exists(filepath.Join(source, "trainer", "main.go")) {
		t.Errorf("got %s, %v", source, err)
	}
	if _, err := b.export("no-such-commit"); err == nil {
		t.Error("a commit that does not exist was exported")
	}
}

func TestWrongUsage(t *testing.T) {
	for _, args := range []string{"", "--data . --repeat 0", "--data . --peers hunspell", "--data . plot"} {
		if _, err := newParser(&options{}).Parse(strings.Fields(args)); err == nil {
			t.Errorf("%q was accepted", args)
		}
	}
}
