// Package compat_test holds today's code to what the releases stored. See README.md.
package compat_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/models"
)

// The promise to a stored model, in percent.
const leastKept, mostF1Lost = 97, 1

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, paths ...string) *spellrank.Corrector {
	corrector := must(spellrank.Open(paths...))
	t.Cleanup(func() { must(0, corrector.Close()) })
	return corrector
}

// modelPath finds a model, which may be gzipped.
func modelPath(folder, name string) string {
	return must(filepath.Glob(filepath.Join("testdata", folder, name+".spellrank*")))[0]
}

// pair is a query, what was meant by it, and what the release made of it.
type pair struct{ query, meant, released string }

// eachModel runs a test for each model that a release wrote.
func eachModel(t *testing.T, test func(t *testing.T, path string, pairs []pair)) {
	files := must(filepath.Glob("testdata/v*/answers/*.tsv"))
	if len(files) == 0 {
		t.Fatal("there are no answers")
	}
	for _, file := range files {
		var pairs []pair
		for line := range strings.Lines(string(must(os.ReadFile(file)))) {
			fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
			pairs = append(pairs, pair{fields[0], fields[1], fields[2]})
		}
		name := strings.TrimSuffix(filepath.Base(file), ".tsv")
		folder, model, _ := strings.Cut(name, "-")
		t.Run(name, func(t *testing.T) { test(t, modelPath(folder, model), pairs) })
	}
}

// corrections counts those that a release made, and those of them that are still made.
type corrections struct {
	made int
	lost []string
}

func (c *corrections) add(query, released, now string) {
	if released == query {
		return
	}
	if c.made++; now != released {
		c.lost = append(c.lost, query+": "+released+" is now "+now)
	}
}

func (c *corrections) check(t *testing.T) {
	t.Helper()
	kept := c.made - len(c.lost)
	t.Logf("%d of %d corrections are kept", kept, c.made)
	if c.made == 0 || 100*kept < leastKept*c.made {
		t.Errorf("too many are lost:\n%s", strings.Join(c.lost, "\n"))
	}
}

func f1(pairs []pair, answer func(pair) string) float64 {
	var right, changed, typos float64
	for _, p := range pairs {
		if p.meant != p.query {
			typos++
		}
		if got := answer(p); got != p.query {
			changed++
			if got == p.meant {
				right++
			}
		}
	}
	return 200 * right / (changed + typos)
}

func TestAStoredModelKeepsItsCorrectionsAndItsF1(t *testing.T) {
	eachModel(t, func(t *testing.T, path string, pairs []pair) {
		corrector := open(t, path)
		correct := func(p pair) string { return must(corrector.Correct(p.query)) }
		var count corrections
		for _, p := range pairs {
			count.add(p.query, p.released, correct(p))
		}
		count.check(t)
		was, is := f1(pairs, func(p pair) string { return p.released }), f1(pairs, correct)
		if t.Logf("F1 was %.1f, and is %.1f", was, is); is < was-mostF1Lost {
			t.Fail()
		}
	})
}

// These questions come with rules, thresholds, given candidates and several models at once.
func TestStoredModelsKeepTheirCorrectionsUnderOptions(t *testing.T) {
	var count corrections
	correctors := map[string]*spellrank.Corrector{}
	for _, file := range must(filepath.Glob("testdata/v1/*.jsonl")) {
		for line := range bytes.Lines(must(os.ReadFile(file))) {
			var q struct {
				Models       []string
				Query, Rules string
				Options      struct {
					Candidates      []string
					Language, Model string
					Correct         *float64 `json:"correct_threshold"`
				}
				Answer struct{ Correction string }
			}
			must(0, json.Unmarshal(line, &q))
			key := strings.Join(q.Models, " ")
			if correctors[key] == nil {
				var paths []string
				for _, name := range q.Models {
					// A model's name is that of its file, less one extension.
					path := filepath.Join(t.TempDir(), name+".spellrank")
					must(0, os.WriteFile(path, must(os.ReadFile(modelPath("v1", name))), 0o600))
					paths = append(paths, path)
				}
				correctors[key] = open(t, paths...)
			}
			o, ruled := q.Options, correctors[key].WithRules(must(spellrank.ParseRules("rules", []byte(q.Rules))))
			result := must(ruled.Rank(q.Query, spellrank.Options{
				Candidates: o.Candidates, Language: o.Language, Model: o.Model, CorrectThreshold: o.Correct,
			}))
			count.add(q.Query, q.Answer.Correction, result.Correction)
		}
	}
	count.check(t)
}

func TestAStoredModelOpensWhole(t *testing.T) {
	eachModel(t, func(t *testing.T, path string, _ []pair) {
		m, corrector := must(models.Read(path)), open(t, path)
		// Each model's catalog has the lines of its language's text.
		for line := range strings.Lines(string(must(os.ReadFile("testdata/recipe/" + m.Language + ".txt")))) {
			line = strings.TrimSpace(line)
			first := strings.Fields(line)[0]
			if !strings.ContainsAny(first, "-'0123456789") && m.Frequency(first) == 0 {
				t.Errorf("%q is unknown", first)
			}
			if hits := must(corrector.Rank(line, spellrank.Options{})).Hits; m.Format > 1 && (hits == nil || *hits == 0) {
				t.Errorf("%q finds nothing", line)
			}
		}
		if !bytes.Contains(m.Training, []byte(`"seed":1`)) || m.Format > 1 && !bytes.Contains(m.Recipe, []byte(`"catalog"`)) {
			t.Errorf("the training record is %s, and the recipe %s", m.Training, m.Recipe)
		}
	})
}

// `trainer attach` and users' programs save a model that they have read.
func TestAStoredModelAnswersTheSameWhenSavedAgain(t *testing.T) {
	eachModel(t, func(t *testing.T, path string, pairs []pair) {
		candidates := func(path string) (list []spellrank.Candidate) {
			corrector := open(t, path)
			for some := range slices.Chunk(pairs, 10) {
				list = append(list, must(corrector.Rank(some[0].query, spellrank.Options{})).Candidates...)
			}
			return list
		}
		for _, compact := range []bool{false, true} {
			again := filepath.Join(t.TempDir(), "again.spellrank")
			must(0, must(models.Read(path)).Save(again, compact))
			if must(models.Read(again)).Format != models.FormatVersion || !reflect.DeepEqual(candidates(again), candidates(path)) {
				t.Errorf("the answers differ, or the format is old; compact: %t", compact)
			}
		}
	})
}
