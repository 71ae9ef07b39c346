package testenv

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// RunPythonClient runs a script that drives search clients, and fails the test unless that prints "all passed".
func RunPythonClient(t *testing.T, script string, args ...string) {
	t.Helper()
	python := os.Getenv("SPELLRANK_CLIENTS_PYTHON")
	if python == "" {
		Missing(t, "SPELLRANK_CLIENTS_PYTHON does not name a Python with internal/server/testdata/clients/requirements.txt")
	}
	output, err := exec.CommandContext(t.Context(), python, append([]string{"-B", script}, args...)...).CombinedOutput()
	if err != nil || !strings.Contains(string(output), "all passed") {
		t.Fatalf("%v\n%s", err, output)
	}
}
