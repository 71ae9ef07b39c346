// Package programs_test runs trainer, serve and annotations as the release's users do. See ../README.md.
package programs_test

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

const fixtures = "../testdata"

// session runs programs in a folder of its own.
type session struct {
	*testing.T
	folder string
}

// programs is the folder of the three programs.
var programs string

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("", "programs"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(programs)
	m.Run()
}

var build = sync.OnceValue(func() error {
	// `go test` reuses a result until a file that the test itself looked at changes.
	err := filepath.WalkDir("../..", func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		return err
	})
	command := exec.CommandContext(context.Background(), "go", "build", "-o", programs,
		"../../trainer", "../../serve", "../../annotations")
	command.Stderr = os.Stderr
	return errors.Join(err, command.Run())
})

// newSession starts with copies of what a release stored, and with one of its models as en.spellrank.
func newSession(t *testing.T, version, model string) *session {
	s := &session{T: t, folder: t.TempDir()}
	s.must(build())
	s.must(os.CopyFS(s.folder, os.DirFS(filepath.Join(fixtures, version, "stored"))))
	s.copyFixture(filepath.Join(version, model), "en.spellrank")
	return s
}

func (s *session) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *session) write(name, content string) {
	s.must(os.WriteFile(filepath.Join(s.folder, name), []byte(content), 0o600))
}

func (s *session) read(name string) string {
	s.Helper()
	data, err := os.ReadFile(filepath.Join(s.folder, name))
	s.must(err)
	return string(data)
}

// copyFixture gives a program its own copy, which it may change.
func (s *session) copyFixture(fixture, name string) {
	data, err := os.ReadFile(filepath.Join(fixtures, fixture))
	s.must(err)
	s.write(name, string(data))
}

func (s *session) expect(got string, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			s.Errorf("want %q in:\n%.1500s", part, got)
		}
	}
}

// command reads a line such as "NAME=value trainer eval --json". No word of it holds a space.
func (s *session) command(line string) *exec.Cmd {
	words := strings.Fields(line)
	at := slices.IndexFunc(words, func(word string) bool { return !strings.Contains(word, "=") })
	variables, program, args := words[:at], words[at], words[at+1:]
	command := exec.CommandContext(s.Context(), filepath.Join(programs, program), args...)
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SPELLRANK_") })
	command.Dir, command.Env = s.folder, append(inherited, variables...)
	return command
}

// exits runs a line that must end with this status, and returns its stdout, or the stderr of a failure without any.
func (s *session) exits(status int, line, stdin string) string {
	s.Helper()
	var stdout, stderr bytes.Buffer
	command := s.command(line)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); command.ProcessState.ExitCode() != status {
		s.Fatalf("%s: %v, want status %d\n%s%s", line, err, status, &stdout, &stderr)
	}
	if stdout.Len() == 0 && status != 0 {
		return stderr.String()
	}
	return stdout.String()
}

func (s *session) run(line string) string {
	s.Helper()
	return s.exits(0, line, "")
}

// server is a running program, with the token that its requests carry.
type server struct {
	*session
	url, token string
}

var loopbackURL = regexp.MustCompile(`http://127\.0\.0\.1:\d+`)

// start runs a server until the test ends.
func (s *session) start(line, token string) *server {
	s.Helper()
	command := s.command(line)
	stderr, err := command.StderrPipe()
	s.must(errors.Join(err, command.Start()))
	s.Cleanup(func() { _ = command.Wait() }) // the test's context has ended it
	var printed string
	for lines := bufio.NewScanner(stderr); lines.Scan(); printed += lines.Text() {
		if url := loopbackURL.FindString(lines.Text()); url != "" {
			go func() { _, _ = io.Copy(io.Discard, stderr) }()
			return &server{s, url, token}
		}
	}
	s.Fatalf("%s did not start: %s", line, printed)
	return nil
}

// answers sends a request such as "GET /rank?q=a", which must get this status, and returns the reply.
func (s *server) answers(status int, request, body string) string {
	s.Helper()
	method, target, _ := strings.Cut(request, " ")
	r, err := http.NewRequestWithContext(s.Context(), method, s.url+target, strings.NewReader(body))
	s.must(err)
	r.Header.Set("Authorization", "Bearer "+s.token)
	r.Header.Set("X-Requested-With", "test")
	r.Header.Set("Accept", "application/json")
	if strings.HasPrefix(target, "/solr/") {
		r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	} else {
		r.Header.Set("Content-Type", "application/json")
	}
	reply, err := http.DefaultClient.Do(r)
	s.must(err)
	defer reply.Body.Close()
	data, err := io.ReadAll(reply.Body)
	s.must(err)
	if reply.StatusCode != status {
		s.Fatalf("%s: status %d, want %d: %s", request, reply.StatusCode, status, data)
	}
	return string(data)
}

func (s *server) call(request, body string, parts ...string) {
	s.Helper()
	s.expect(s.answers(http.StatusOK, request, body), parts...)
}
