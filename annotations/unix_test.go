//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/spellrank/spellrank/internal/annotate/labels"
)

func TestCtrlCEndsAWaitForAStalledPipe(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("pairs.csv", []byte("query,correction\nmta,mat\n"), 0o644))
	for line, args := range map[string][]string{
		"dor opener\tdoor opener\n":                                    {"import", "/dev/stdin"},
		`{"version":1,"query":"a","event":"correction_undone"}` + "\n": {"queue", "--feedback", "/dev/stdin"},
	} {
		process := program(t, args...)
		var stderr strings.Builder
		process.Stderr = &stderr
		stdin, err := process.StdinPipe()
		check(t, err)
		check(t, process.Start())
		// A pipe holds little, so once this is written the program is reading.
		_, err = io.WriteString(stdin, strings.Repeat(line, 50_000))
		check(t, err)
		expect(t, "import pairs.csv", 0, "")
		check(t, process.Process.Signal(os.Interrupt))
		if process.Wait() == nil || !strings.Contains(stderr.String(), "interrupted") {
			t.Errorf("%s: %s", args, &stderr)
		}
	}
	if got := expect(t, "export", 0, ""); got != header+"mta\tmat\n" {
		t.Errorf("the store holds %.100q", got)
	}
}

// publicFolder is one that every user can enter and write.
func publicFolder(t *testing.T) string {
	folder, err := os.MkdirTemp("", "spellrank-test-")
	check(t, err)
	check(t, os.Chmod(folder, 0o777))
	t.Cleanup(func() {
		check(t, os.Chmod(folder, 0o777))
		check(t, os.RemoveAll(folder))
	})
	return folder
}

func copyFile(t *testing.T, to, from string, mode os.FileMode) {
	content, err := os.ReadFile(from)
	check(t, err)
	check(t, os.WriteFile(to, content, mode))
	check(t, os.Chmod(to, mode))
}

// unprivileged returns a runner of this program under a user to whom permissions apply, which they do not to root.
func unprivileged(t *testing.T) func(args ...string) (string, error) {
	const nobody = 65534
	folder := publicFolder(t)
	executable := filepath.Join(folder, "annotations")
	copyFile(t, executable, program(t).Path, 0o755)
	return func(args ...string) (string, error) {
		process := exec.Command(executable, args...)
		process.Dir, process.Env = folder, append(program(t).Env, "TMPDIR="+folder)
		if os.Geteuid() == 0 {
			process.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		out, err := process.CombinedOutput()
		if left, _ := filepath.Glob(filepath.Join(folder, "spellrank-*")); left != nil {
			t.Errorf("%s left %q", args, left)
		}
		return string(out), err
	}
}

func TestExportOfAReadOnlyStore(t *testing.T) {
	runAs := unprivileged(t)
	closed, live := filepath.Join(t.TempDir(), "a.db"), filepath.Join(t.TempDir(), "a.db")
	for _, path := range []string{closed, live} {
		store, err := labels.Open(t.Context(), path)
		check(t, err)
		defer store.Close()
		_, _, err = store.Add(t.Context(), labels.Judgement{Query: "dor", Accepted: []string{"door"}, Annotator: "kim"})
		check(t, err)
		if path == closed {
			check(t, store.Close())
		}
	}
	for _, c := range []struct {
		from         string
		suffixes     []string
		folder, file os.FileMode
	}{
		{closed, []string{""}, 0o555, 0o444}, {closed, []string{""}, 0o555, 0o666}, {closed, []string{""}, 0o777, 0o444},
		// The label of a store that is open, or was when it was copied, is only in its log.
		{live, []string{"", "-wal"}, 0o555, 0o444}, {live, []string{"", "-wal", "-shm"}, 0o555, 0o444},
	} {
		name := fmt.Sprintf("files %q, mode %o in a folder of mode %o", c.suffixes, c.file, c.folder)
		folder := publicFolder(t)
		db := filepath.Join(folder, "a.db")
		for _, suffix := range c.suffixes {
			copyFile(t, db+suffix, c.from+suffix, c.file)
		}
		check(t, os.Chmod(folder, c.folder))
		if out, err := runAs("export", "--db", db); err != nil || out != header+"dor\tdoor\n" {
			t.Errorf("%s: export gave %q, %v", name, out, err)
		}
		if out, err := runAs("status", "--db", db); err != nil || !strings.HasPrefix(out, "labelled 1") {
			t.Errorf("%s: status gave %q, %v", name, out, err)
		}
		if files, _ := os.ReadDir(folder); len(files) != len(c.suffixes) {
			t.Errorf("%s: the folder now holds %v", name, files)
		}
		if out, err := runAs("undo", "1", "--db", db); err == nil || !strings.Contains(out, "is read-only") {
			t.Errorf("%s: a change gave %q, %v", name, out, err)
		}
	}
}
