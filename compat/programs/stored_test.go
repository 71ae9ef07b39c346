package programs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// eachRelease runs a test on the files that each release stored for a user.
func eachRelease(t *testing.T, test func(s *session)) {
	for version, model := range map[string]string{"v1": "en-linear.spellrank.gz", "v3": "en-linear.spellrank"} {
		t.Run(version, func(t *testing.T) { test(newSession(t, version, model)) })
	}
}

func (s *session) same(got, name string) {
	s.Helper()
	if want := s.read(name); got != want {
		s.Errorf("got:\n%s\nwant, as in %s:\n%s", got, name, want)
	}
}

func TestAStoredLabelStoreOpensWhole(t *testing.T) {
	eachRelease(t, func(s *session) {
		s.expect(s.run("trainer eval --model en.spellrank --pairs labels.db"), "F1")
		for _, part := range []string{"training", "sample"} {
			s.same(s.run("annotations export --db labels.db --part "+part), "labels-"+part+".tsv")
		}
		s.expect(s.run("annotations imports --db labels.db"), "ann.tsv", "bob.tsv", "undone.tsv")
	})
}

func TestStoredFeedbackIsQueued(t *testing.T) {
	eachRelease(t, func(s *session) {
		s.run("annotations queue --db new.db --model en.spellrank --feedback feedback.jsonl")
		page := s.start("annotations serve --db new.db --addr 127.0.0.1:0 --model en.spellrank", "")
		page.call("GET /api/search", "", "dor mat", "door mat", "suggestion_taken", "correction_undone")
	})
}

// stump returns one tree on the noisy channel as LightGBM writes it, for the columns of an exported table.
func stump(export string) string {
	const beforeFeatures = 4
	header, _, _ := strings.Cut(export, "\n")
	names := strings.Fields(header)[beforeFeatures:]
	return fmt.Sprintf("tree\nversion=v4\nnum_class=1\nnum_tree_per_iteration=1\nmax_feature_idx=%d\n"+
		"objective=lambdarank\nfeature_names=%s\n\nTree=0\nnum_leaves=2\nnum_cat=0\nsplit_feature=%d\nsplit_gain=1\n"+
		"threshold=1\ndecision_type=2\nleft_child=-1\nright_child=-2\nleaf_value=0 5\nleaf_weight=1 1\nleaf_count=1 1\n"+
		"internal_value=0\ninternal_weight=2\ninternal_count=2\nis_linear=0\nshrinkage=1\n\n\nend of trees\n",
		len(names)-1, strings.Join(names, " "), slices.Index(names, "noisy_channel"))
}

func TestTreesFittedOnAStoredExportAreAttached(t *testing.T) {
	eachRelease(t, func(s *session) {
		s.write("trees.txt", stump(s.read("export/features.tsv")))
		s.run("trainer attach --model en.spellrank --trees trees.txt --features export --out attached.spellrank")
		s.expect(s.exits(0, "trainer correct --model attached.spellrank", "wirless mouse\n"), "wireless mouse")
	})
}

func TestStoredRulesAreFollowed(t *testing.T) {
	s := newSession(t, "v1", "en-linear.spellrank.gz")
	const queries = "ryoby drill\ngarge king\ndor-x opner\nA/C filter\nwireless mose\n"
	s.same(s.exits(0, "trainer correct --model en.spellrank --rules shop.rules", queries), "ruled.txt")
}

func TestAStoredSearchLogIsLearntFrom(t *testing.T) {
	s := newSession(t, "v3", "en-linear.spellrank")
	s.run("trainer insights --log searches.jsonl --log feedback.jsonl --out page.html")
	s.expect(s.read("page.html"), "zentrova", "wirless", "cordless")
	// The catalog has no zentrova, for which three visitors searched.
	s.run("trainer train --lang en --no-general-counts --catalog es.txt --events searches.jsonl --events feedback.jsonl" +
		" --out new.spellrank")
	s.expect(s.exits(0, "trainer complete --model new.spellrank", "zentr\n"), "zentrova")
}

// The recipe names nearly every flag of its release, so one that is removed must be listed as retired.
func TestAStoredRecipeIsRefreshed(t *testing.T) {
	s := newSession(t, "v3", "en-linear.spellrank")
	before := s.read("recipe.spellrank")
	s.run("trainer refresh --model recipe.spellrank --force --forget catalog --catalog table.csv" +
		" --forget log --log table.csv --forget pairs --pairs table.csv --forget reference --reference es.txt")
	if s.read("recipe.spellrank") == before {
		t.Error("the model was not replaced")
	}
	s.expect(s.run("trainer inspect --json --model recipe.spellrank"), "18446744073709551615", "semicolon")
}

func TestAUsersLanguagePackIsTrainedWith(t *testing.T) {
	s := newSession(t, "v3", "en-linear.spellrank")
	s.write("catalog.txt", strings.Repeat(s.read("eo.txt"), 12))
	s.run("trainer train --lang eo --pack eo-pack --catalog catalog.txt --out eo.spellrank")
	s.expect(s.exits(0, "trainer correct --model eo.spellrank", "ligna tablo por gxardeno\n"), "ĝardeno")
	s.expect(s.run("trainer inspect --json --model eo.spellrank"), "pattern_hat")
}
