package main

import (
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// tinyModel is an English model of a few lines.
const tinyModel = "../models/testdata/v1-linear-plain.spellrank"

func TestCorrectAnswersALineForALine(t *testing.T) {
	long, huge := strings.Repeat("garge ", 200), strings.Repeat("garge ", 20000)
	in := "Garge door\r\n\n" + long + "\n\ufffd wirless mouse\n" + huge + "\n" + strings.Repeat("garge door\nlamp\n", 200) +
		"wirless mouse"
	want := "Garage door\n\n" + long + "\n\ufffd wireless mouse\n" + huge + "\n" +
		strings.Repeat("garage door\nlamp\n", 200) + "wireless mouse\n"
	for _, threads := range []string{"1", "8"} {
		got, stderr, code := runTrainer(t, in, "correct", "--model", tinyModel, "--threads", threads)
		if got != want || code != 0 {
			t.Errorf("%s threads: exit %d, got %.60q", threads, code, got)
		}
		if strings.Count(stderr, "1000 characters") != 2 || !strings.Contains(stderr, "input:3:") ||
			!strings.Contains(stderr, "input:5:") {
			t.Errorf("want a warning for lines 3 and 5, got %s", stderr)
		}
	}
}

func TestCorrectWithTheStarterAndRules(t *testing.T) {
	rules := tiny.File(t, "shop.rules", "rewrite telly => television\n")
	if got, stderr, _ := runTrainer(t, "wirless mouse\ntelly\n", "correct", "--rules",
		rules); got != "wireless mouse\ntelevision\n" || stderr != "" {
		t.Errorf("got %q, %s", got, stderr)
	}
}

func TestExitCodesOfCorrect(t *testing.T) {
	for _, row := range []struct {
		flag, value string
		code        int
		names       string
	}{
		{"--threads", "5000", exitUsage, "--threads"},
		{"--colour", "red", exitUsage, "--colour"},
		{"--model", "absent.spellrank", exitFailure, "absent.spellrank"},
		{"--model", "sample/log.txt", exitFailure, "not a Spellrank model"},
		{"--rules", tiny.File(t, "bad.rules", "\nfrobnicate x\n"), exitFailure, "bad.rules:2"},
	} {
		if stdout, stderr, code := runTrainer(t, "garge\n", "correct", row.flag, row.value); code != row.code ||
			stdout != "" || !strings.Contains(stderr, row.names) {
			t.Errorf("%s %s: exit %d: %s", row.flag, row.value, code, stderr)
		}
	}
}
