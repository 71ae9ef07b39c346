package main

import (
	"strings"
	"testing"
)

func TestTheBundledSampleTrainsAndSaysWhatToDoNext(t *testing.T) {
	t.Chdir(t.TempDir())
	stdout, stderr, code := runTrainer(t, "")
	if code != 0 || !strings.Contains(stdout, "F1") || !strings.Contains(stdout, "serve --model sample.spellrank") {
		t.Fatalf("exit %d: %s%s", code, stdout, stderr)
	}
	// The first is the query that it tells the user to try. The last is in no source, so general English must spare it.
	wantCorrections(t, "sample.spellrank", "cordles dril\nphilosophy", "cordless drill\nphilosophy")
}
