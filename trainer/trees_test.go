package main

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train/xgboost"
)

func requireXGBoost(t *testing.T) {
	t.Helper()
	t.Setenv("OMP_NUM_THREADS", "1") // threads only slow so small a fit down
	if err := xgboost.Check(context.Background()); err != nil {
		testenv.Missing(t, err.Error())
	}
}

func TestLambdaMARTWithoutXGBoostSaysHowToInstallItFirst(t *testing.T) {
	t.Setenv("SPELLRANK_PYTHON", filepath.Join(t.TempDir(), "no-python"))
	_, stderr, code := runTrainer(t, "", "train", "--lang", "es", "--ranker", "lambdamart", "--catalog",
		"sample/catalog.txt", "--out", filepath.Join(t.TempDir(), "m"))
	if code != exitFailure || !strings.Contains(stderr, "install xgboost") || strings.Contains(stderr, "reading") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}

func TestLambdaMARTIsServedWithoutPython(t *testing.T) {
	requireXGBoost(t)
	model := trainQuickly(t, "--lang", "en", "--ranker", "lambdamart", "--catalog", "sample/catalog.txt",
		"--pairs", "sample/pairs.tsv")
	t.Setenv("SPELLRANK_PYTHON", "no-python")
	if stdout, _, _ := runTrainer(t, "", "inspect", "--model", model, "--json"); !strings.Contains(stdout,
		"ranker.trees") || !strings.Contains(stdout, "ranker.linear") ||
		!strings.Contains(stdout, `"ranker":"lambdamart"`) {
		t.Errorf("want trees blended with a regression, got %.300s", stdout)
	}
	wantCorrections(t, model, "cordles drill\ngarden hose", "cordless drill\ngarden hose")
}

// fitElsewhere is what an engineer would write to fit trees on an export.
const fitElsewhere = `
import csv, sys, numpy, xgboost
header, *rows = csv.reader(open(sys.argv[1]), delimiter="\t")
assert header[:4] == ["group", "part", "weight", "label"]
assert {row[1] for row in rows} == {"train", "holdout"}
rows = [row for row in rows if row[1] == "train"]
data = xgboost.DMatrix(numpy.array([row[4:] for row in rows], dtype="float32"), feature_names=header[4:],
                       label=[float(row[3]) for row in rows], qid=[int(row[0]) for row in rows])
xgboost.train({"objective": "rank:pairwise", "max_depth": 3, "nthread": 1}, data, 20).save_model(sys.argv[2])
`

func TestTreesFittedElsewhereCanBeAttached(t *testing.T) {
	requireXGBoost(t)
	catalog, folder := tiny.File(t, "catalog.txt", tiny.Spanish.Catalog), t.TempDir()
	trees, out := filepath.Join(folder, "trees.ubj"), filepath.Join(folder, "attached.spellrank")
	if _, stderr, code := runTrainer(t, "", "features", "--lang", "es", "--catalog", catalog, "--out",
		folder); code != 0 {
		t.Fatal(stderr)
	}
	python := cmp.Or(os.Getenv("SPELLRANK_PYTHON"), "python3")
	if output, err := exec.Command(python, "-c", fitElsewhere, filepath.Join(folder, "features.tsv"),
		trees).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	model := trainQuickly(t, "--lang", "es", "--catalog", catalog)
	if _, stderr, code := runTrainer(t, "", "attach", "--model", model, "--trees", catalog, "--features", folder, "--out",
		out); code != exitFailure || !strings.Contains(stderr, catalog) {
		t.Errorf("a file that holds no trees: exit %d: %s", code, stderr)
	}
	if _, stderr, code := runTrainer(t, "", "attach", "--model", model, "--trees", trees, "--features", folder, "--out",
		out); code != 0 {
		t.Fatal(stderr)
	}
	wantCorrections(t, out, "lampara de mesa\nllave inglesa", "lámpara de mesa\nllave inglesa")
}

func TestAnExportNamesEachValueInAMixOfLanguages(t *testing.T) {
	folder := t.TempDir()
	shop{T: t}.run(0, "Wrote", "features", "--lang=de,en", "--no-general-counts", "--out", folder,
		"--catalog", tiny.File(t, "catalog.txt", strings.Repeat(shopCatalog+"kabellose kopfhörer\n", 12)))
	content, err := os.ReadFile(filepath.Join(folder, "features.tsv"))
	rows := strings.Split(strings.TrimSpace(string(content)), "\n")
	if err != nil || len(rows) < 3 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows {
		if names, values := strings.Count(rows[0], "\t"), strings.Count(row, "\t"); names != values {
			t.Fatalf("%d names over %d values", names, values)
		}
	}
}
