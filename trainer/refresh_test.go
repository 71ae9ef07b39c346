package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/workbench/refresh"
)

const shopCatalog = "cordless hammer drill\ngarage door opener\nwireless mouse\noak floor lamp\n"

// shop is a folder of sources with a model, which was trained in it by relative paths.
type shop struct {
	*testing.T
	folder, model string
}

func newShop(t *testing.T, flags ...string) shop {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "shop [1]")
	s := shop{t, folder, filepath.Join(folder, "shop.spellrank")}
	s.write("catalog.txt", strings.Repeat(shopCatalog, 12))
	s.write("logs/1.log", "wireless mouse\t30\ngarage door\t20\n")
	t.Chdir(folder)
	s.run(0, "Wrote", slices.Concat([]string{"train", "--lang=en", "--out=shop.spellrank", "--catalog=catalog.txt"},
		quickFlags, flags)...)
	t.Chdir(t.TempDir())
	return s
}

func (s shop) write(name, content string) string {
	s.Helper()
	path := filepath.Join(s.folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755),
		os.WriteFile(path, []byte(content), 0o644)); err != nil {
		s.Fatal(err)
	}
	return path
}

func (s shop) run(wantCode int, want string, args ...string) {
	s.Helper()
	stdout, stderr, code := execute("", args...)
	if code != wantCode || !strings.Contains(stdout+stderr, want) {
		s.Fatalf("%q: exit %d, want %d and %q:\n%s%s", args, code, wantCode, want, stdout, stderr)
	}
}

func (s shop) refresh(wantCode int, want string, flags ...string) {
	s.Helper()
	s.run(wantCode, want, append([]string{"refresh", "--model", s.model}, flags...)...)
}

func (s shop) read(name string) []byte {
	content, _ := os.ReadFile(filepath.Join(s.folder, name))
	return content
}

// unchanged checks that the work leaves the model and the names in its folder as they were.
func (s shop) unchanged(work func()) {
	s.Helper()
	state := func() string {
		entries, _ := os.ReadDir(s.folder)
		return fmt.Sprintf("%v %s %s", entries, s.read("shop.spellrank"), s.read("shop.spellrank.previous"))
	}
	before := state()
	if work(); state() != before {
		s.Error("the folder has changed")
	}
}

func TestRefreshTrainsFromTheRecordedSources(t *testing.T) {
	s := newShop(t, "--log=logs/*.log", "--seed=7", "--skip=phonetic,phrase", "--gate-loss=0.25",
		"--offensive=none", "--compact")
	first := s.read("shop.spellrank")
	s.unchanged(func() { s.refresh(0, "is up to date") })

	s.write("logs/2.log", "quorvanto hose\t90\n")
	s.write("logs/3.log", "")
	s.unchanged(func() { s.refresh(0, "would be replaced", "--dry-run") })
	extra := s.write("more.txt", strings.Repeat("zanzibar rug\n", 12))
	s.refresh(0, "Replaced", "--catalog", extra)
	wantCorrections(t, s.model, "quorvnato hose\nzanzibra rug\ncordles hammer drill",
		"quorvanto hose\nzanzibar rug\ncordless hammer drill")
	if !bytes.Equal(s.read("shop.spellrank.previous"), first) {
		t.Error("the old model was not kept")
	}
	s.run(0, "--catalog="+extra, "inspect", "--model", s.model)

	if err := os.Remove(extra); err != nil {
		t.Fatal(err)
	}
	s.unchanged(func() { s.refresh(exitFailure, "more.txt: no such file") })
	s.refresh(exitNotReloaded, "the new model is in place", "--forget", extra, "--reload-pid", extra)
}

func TestARefreshThatFailsChangesNothing(t *testing.T) {
	s := newShop(t)
	s.write("catalog.txt", strings.Repeat("wireless mouse\n", 12))
	s.unchanged(func() {
		s.refresh(exitRefused, "loses all its hits")
		s.refresh(exitUsage, "token", "--reload=127.0.0.1:1", "--admin-token=")

		held, err := refresh.Hold(s.model)
		if err != nil {
			t.Fatal(err)
		}
		s.refresh(exitBusy, "another refresh")
		held.Close()

		ctx, interrupt := context.WithCancel(t.Context())
		atFirstStage := writerFunc(func(p []byte) (int, error) { interrupt(); return len(p), nil })
		if code := run(newSession(ctx, nil, io.Discard, atFirstStage),
			[]string{"refresh", "--force", "--model", s.model}); code != exitInterrupted {
			t.Errorf("interrupted: exit %d", code)
		}
	})
	s.refresh(0, "Replaced", "--force")
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestAModelWithoutARecipeIsGivenOne(t *testing.T) {
	s := newShop(t, "--no-recipe")
	if bytes.Contains(s.read("shop.spellrank"), []byte(s.folder)) {
		t.Error("the model holds a path")
	}
	s.refresh(exitFailure, "It was made from: --lang en --catalog catalog.txt", "--log", filepath.Join(s.folder, "logs"))
	s.refresh(0, "Replaced", append([]string{"--lang=en", "--catalog", filepath.Join(s.folder, "catalog.txt")},
		quickFlags...)...)
	s.refresh(0, "is up to date")
}

func TestRefreshJudgesOnlyOnLabelsThatItDoesNotTrainOn(t *testing.T) {
	address := filepath.Join(t.TempDir(), "labels.db")
	store, err := labels.Open(t.Context(), address)
	if err != nil {
		t.Fatal(err)
	}
	_, err = store.Enqueue(t.Context(), []labels.Item{{Query: "garge door", Sample: true}})
	for _, pair := range [][]string{{"wirless mouse", "wireless mouse"}, {"oak lamp", "oak lamp"},
		{"garge door", "garage door"}} {
		_, _, addErr := store.Add(t.Context(), labels.Judgement{Query: pair[0], Accepted: pair[1:], Annotator: "Kim"})
		err = errors.Join(err, addErr)
	}
	if err := errors.Join(err, store.Close()); err != nil {
		t.Fatal(err)
	}
	s := newShop(t, "--pairs", address)
	s.refresh(exitFailure, "trained on all of these pairs",
		"--heldout", s.write("seen.tsv", "query\tcorrection\nWirless mouse\twireless mouse\n"))
	s.refresh(0, "On held-out labels:\n1 pairs ", "--seed=2", "--force")
}

func TestARecipeHoldsNoSecret(t *testing.T) {
	flags := map[string][]string{"pairs": {"postgres://kim@db.test/labels"}}
	mergeFlags(flags, map[string][]string{"pairs": {"postgres://kim:s3cret@db.test/labels"}})
	if got := fmt.Sprint(flags["pairs"], newRecipe(flags).Args()); got !=
		"[postgres://kim:s3cret@db.test/labels] [--pairs=postgres://kim@db.test/labels]" {
		t.Error(got)
	}
}

func TestCompareOnALog(t *testing.T) {
	s := newShop(t)
	// A site that sells no mice takes them for a typo.
	other := trainQuickly(t, "--lang=en", "--catalog", tiny.File(t, "c.txt", strings.Repeat("wireless mousse\n", 12)))
	clicks := "visit,query,hits,clicked\na,wireless mouse,3,1\nb,wireless mouse,3,1\nc,wireless mouse,3,1\n"
	compare := func(code int, want, older, newer string, flags ...string) {
		t.Helper()
		s.run(code, want, append([]string{"compare", "--model", older, "--model", newer}, flags...)...)
	}
	log := "--log=" + filepath.Join(s.folder, "logs")
	compare(0, "roll-out check: passed", s.model, s.model, log)
	compare(exitFailure, `"wireless mouse" × 30: was as typed (hits: 12), now "wireless mousse" (hits: 12)`,
		s.model, other, log)
	lenient := []string{"--max-changed=100", "--max-emptied=100", log}
	compare(0, `"share":60,`, s.model, other, append(lenient, "--json")...)
	compare(exitFailure, "searchers accepted", s.model, other, append(lenient, "--log", s.write("e.csv", clicks))...)
	compare(exitUsage, "--better works only with --pairs", s.model, other, log, "--better")
	compare(exitUsage, "either --pairs or --log", s.model, other)
}
