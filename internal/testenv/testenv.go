// Package testenv lets tests depend on programs that a fresh machine may lack.
package testenv

import (
	"os"
	"testing"
)

// Missing skips the test for want of a program, or fails it where SPELLRANK_REQUIRE_TOOLS=1, as in CI.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("SPELLRANK_REQUIRE_TOOLS") == "1" {
		t.Fatalf("required tool missing: %s", reason)
	}
	t.Skip(reason)
}
