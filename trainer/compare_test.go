package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/workbench/compare"
)

func TestCompareGatesARollOut(t *testing.T) {
	general, shop := "../models/starter/starter.spellrank", sampleModel(t)
	empty := filepath.Join(t.TempDir(), "empty.tsv")
	if err := os.WriteFile(empty, []byte("query\tcorrection\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	const pairs = "--pairs=sample/heldout.tsv"
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{"--model", general, "--model", shop, pairs, "--better"}, 0, "roll-out check: passed"},
		{[]string{"--model", shop, "--model", general, pairs}, exitFailure, "F1 fell"},
		{[]string{"--model", shop, "--model", shop, pairs, "--max-broken=0"}, 0, "broken: 0"},
		{[]string{"--model", shop, "--model", shop, "--pairs", empty}, exitFailure, "empty.tsv"},
		{[]string{"--model", shop, pairs}, exitUsage, "twice"},
		{[]string{"--model", shop, "--model", shop, pairs, "--level=0.95"}, exitUsage, "--level"},
	} {
		if stdout, stderr, code := runTrainer(t, "", append([]string{"compare"}, c.args...)...); code != c.code ||
			!strings.Contains(stdout+stderr, c.want) {
			t.Errorf("%q: exit %d\n%s%s", c.args, code, stdout, stderr)
		}
	}

	stdout, _, _ := runTrainer(t, "", "compare", "--model", shop, "--model", general, pairs, "--json")
	var r compare.Result
	if err := json.Unmarshal([]byte(stdout), &r); err != nil || r.Passed || len(r.Broken) <= len(r.Mended) ||
		r.Measures[compare.F1].High >= 0 {
		t.Errorf("%v: %s", err, stdout)
	}
}
