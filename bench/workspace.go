package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// workspace is a temporary folder that holds Spellrank's programs, built from the checkout.
type workspace struct {
	*session
	folder string
}

func newWorkspace(s *session) (*workspace, error) {
	if runtime.GOOS != "linux" {
		return nil, errNeedsLinux
	}
	folder, err := os.MkdirTemp("", "spellrank-bench")
	if err != nil {
		return nil, err
	}
	w := &workspace{s, folder}
	if err := w.build("trainer"); err != nil {
		w.remove()
		return nil, err
	}
	return w, nil
}

func (w *workspace) build(program string) error {
	command := w.command("go", "build", "-o", w.path(program), "github.com/spellrank/spellrank/"+program)
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	return runQuietly(command)
}

func (w *workspace) remove() { os.RemoveAll(w.folder) }

func (w *workspace) path(name string) string { return filepath.Join(w.folder, name) }

func (w *workspace) command(program string, args ...string) *exec.Cmd {
	return exec.CommandContext(w.Context, program, args...)
}

func (w *workspace) writeLines(name string, lines []string) (string, error) {
	return w.path(name), os.WriteFile(w.path(name), []byte(strings.Join(lines, "\n")+"\n"), 0o644)
}

// runQuietly shows what a command printed only if it fails.
func runQuietly(command *exec.Cmd) error {
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	return nil
}
