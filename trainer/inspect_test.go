package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/workbench/inspect"
)

func TestInspectDescribesAModel(t *testing.T) {
	stdout, stderr, _ := runTrainer(t, "", "inspect", "--model", sampleModel(t))
	for _, want := range []string{"linear, added to the general ranker's",
		`catalog "catalog.txt"`, "correct from", "F1", "as loaded",
		"largest weights", "the trees' gain"} {
		if !strings.Contains(stdout, want) {
			t.Errorf("no %q in:\n%s%s", want, stdout, stderr)
		}
	}

	stdout, _, _ = runTrainer(t, "", "inspect", "--model", sampleModel(t), "--json")
	var d inspect.Description
	if err := json.Unmarshal([]byte(stdout), &d); err != nil || d.Language != "en" || d.Training.LabelledPairs == 0 ||
		len(d.Weights) == 0 || len(d.Regression) == 0 {
		t.Fatalf("%v: %.300s", err, stdout)
	}
	file, err := os.Stat(sampleModel(t))
	if err != nil {
		t.Fatal(err)
	}
	const directoryAndPadding = 64
	unlisted := int(file.Size())
	for _, section := range d.Sections {
		unlisted -= int(section.Bytes)
	}
	if unlisted < 0 || unlisted > directoryAndPadding*len(d.Sections) {
		t.Errorf("the sections leave %d bytes of the file out", unlisted)
	}

	if _, stderr, code := runTrainer(t, "", "inspect", "--model", "sample/log.txt"); code != exitFailure ||
		!strings.Contains(stderr, "sample/log.txt") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}
