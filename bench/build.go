package main

import (
	"archive/zip"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// version is a commit of Spellrank.
type version string

// checkout is the source as it stands.
const checkout version = "checkout"

// program returns the path of trainer or serve, which it builds if need be.
func (v version) program(b *bench, name string) (path string, err error) {
	path = b.kept(string(v), name)
	if v == checkout { // one that was kept may be stale
		path = b.path(name)
	}
	if exists(path) {
		return path, nil
	}
	b.note("building %s of %s", name, v)
	command := b.command("go", "build", "-o", path, "github.com/spellrank/spellrank/"+name)
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	if v != checkout {
		if command.Dir, err = b.export(string(v)); err != nil {
			return "", err
		}
	}
	return path, runQuietly(command)
}

// export returns a folder that holds the files of a commit.
func (b *bench) export(commit string) (string, error) {
	archive, source := b.path("source.zip"), b.path("source", commit)
	if exists(source) {
		return source, nil
	}
	root, err := b.command("git", "rev-parse", "--show-toplevel").Output()
	if err != nil {
		return "", fmt.Errorf("the release is built from git, so run this in a clone: %w", err)
	}
	err = runQuietly(b.command("git", "-C", strings.TrimSpace(string(root)), "archive", "-0", "--output", archive,
		"--end-of-options", commit))
	if err != nil {
		return "", err
	}
	files, err := zip.OpenReader(archive)
	if err != nil {
		return "", err
	}
	defer files.Close()
	return source, os.CopyFS(source, files)
}

func (b *bench) path(names ...string) string { return filepath.Join(b.folder, filepath.Join(names...)) }

// kept is path for what may outlast the run.
func (b *bench) kept(names ...string) string {
	return filepath.Join(cmp.Or(b.Keep, b.path("kept")), filepath.Join(names...))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (b *bench) command(program string, args ...string) *exec.Cmd {
	return exec.CommandContext(b, program, args...)
}

// runQuietly shows what a command printed only if it fails.
func runQuietly(command *exec.Cmd) error {
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	return nil
}
