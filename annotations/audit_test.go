package main

import (
	"os"
	"strings"
	"testing"
)

func TestAudit(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("pairs.tsv", []byte(header+"garage door\tgarage door\nwirless mouse\twireless mouse\n"+
		"stainless steel refrigeratr\tstainless steel refrigeratr\ngarden hose\tgarden horse\n"), 0o644))
	expect(t, "audit", 1, "no such label store")
	expect(t, "import pairs.tsv", 0, "added 4")
	expect(t, "audit --limit=-1", 2, "--limit must be from 0")
	expect(t, "audit --catalog gone.txt", 1, "gone.txt")
	found := expect(t, "audit", 0, "audited 4 labels, queued 2")
	if !strings.Contains(found, "refrigeratr\tstainless steel refrigerator\t") ||
		!strings.Contains(found, "garden horse\tgarden hose\t") {
		t.Errorf("got %q", found)
	}
	expect(t, "status", 0, "waiting for a second look 2")
	expect(t, "undo 1", 0, "")
	expect(t, "audit", 1, "no labels to audit")
}
