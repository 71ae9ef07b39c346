package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/workbench/ablate"
)

func runAblate(t *testing.T, args ...string) (stdout, stderr string, code int) {
	t.Helper()
	return runTrainer(t, "", slices.Concat([]string{"ablate", "--no-general-counts", "--heldout", "sample/heldout.tsv"},
		sampleSources, args)...)
}

func TestAblateMeasuresEachVariant(t *testing.T) {
	stdout, stderr, _ := runAblate(t, "--format=json",
		"--variants=skip:split+skip:join,mute:split,without:vectors,baseline:centroid-spread")
	var rows []ablate.Row
	if err := json.Unmarshal([]byte(stdout), &rows); err != nil || len(rows) != 5 {
		t.Fatalf("%v: %s%s", err, stdout, stderr)
	}
	base, skipped, muted, refitted, baseline := rows[0], rows[1], rows[2], rows[3], rows[4]
	if base.Variant != "base" || base.F1.Change != 0 || baseline.F1.Old != base.F1.New || baseline.F1.High >= 0 {
		t.Errorf("base %+v, baseline %+v", base, baseline)
	}
	if skipped.CandidateRecall >= muted.CandidateRecall || muted.CandidateRecall >= refitted.CandidateRecall {
		t.Errorf("candidate recall does not follow the generators: %s", stdout)
	}
	for format, want := range map[string]string{"table": "* The 95%", "tsv": "\nmute:split\t",
		"markdown": "\n| mute:split |"} {
		var printed strings.Builder
		if err := (&session{stdout: &printed}).print("ablate-"+format, rows, 0); err != nil ||
			!strings.Contains(printed.String(), want) {
			t.Errorf("%s: %v\n%s", format, err, &printed)
		}
	}
}

func TestAblateChecksBeforeItTrains(t *testing.T) {
	t.Setenv("SPELLRANK_PYTHON", "no-such-python")
	for variants, want := range map[string]int{"without:nothing": exitUsage, "rankers": exitFailure} {
		if stdout, stderr, code := runAblate(t, "--variants", variants); code != want || stdout != "" ||
			strings.Contains(stderr, "1 of") {
			t.Errorf("%s: exit %d\n%s%s", variants, code, stdout, stderr)
		}
	}
	stdout, stderr, _ := runAblate(t, "--variants=decoders,drop:reference", "--list")
	if stdout != "base\ndecoder:random-walk\n" || !strings.Contains(stderr, "drop:reference") {
		t.Errorf("%s%s", stdout, stderr)
	}
}
