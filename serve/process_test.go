//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const (
	token       = "s3cret"
	starterPath = "../models/starter/starter.spellrank"
)

// TestMain turns the test program into serve when a test starts it so. Under -race the server is then checked too.
func TestMain(m *testing.M) {
	if os.Getenv("BE_SERVE") == "1" {
		main()
		return
	}
	os.Exit(m.Run())
}

func command(t *testing.T, env []string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env = append([]string{"BE_SERVE=1", "SPELLRANK_ADDR=127.0.0.1:0", "GORACE=atexit_sleep_ms=0"}, env...)
	return cmd
}

// process is a running serve.
type process struct {
	t      *testing.T
	cmd    *exec.Cmd
	url    string
	client *http.Client
	ended  chan struct{}

	logLock sync.Mutex
	log     strings.Builder
}

func start(t *testing.T, env []string, args ...string) *process {
	t.Helper()
	p := &process{
		t: t, cmd: command(t, env, args...), ended: make(chan struct{}),
		client: &http.Client{Timeout: time.Minute, Transport: &http.Transport{MaxIdleConnsPerHost: 64}},
	}
	stderr, err := p.cmd.StderrPipe()
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(p.ended)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			p.logLock.Lock()
			p.log.WriteString(lines.Text() + "\n")
			p.logLock.Unlock()
		}
		_ = p.cmd.Wait() // stop reads the exit code
	}()
	t.Cleanup(func() { <-p.ended })
	var listening struct{ URL string }
	if err := json.Unmarshal([]byte(p.waitForLog(`"listening"`)), &listening); err != nil {
		t.Fatal(err)
	}
	p.url = listening.URL
	return p
}

func (p *process) logged() string {
	p.logLock.Lock()
	defer p.logLock.Unlock()
	return p.log.String()
}

// waitForLog returns the first line of the log that holds words.
func (p *process) waitForLog(words string) string {
	p.t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		for line := range strings.Lines(p.logged()) {
			if strings.Contains(line, words) {
				return line
			}
		}
		if strings.HasPrefix(p.logged(), "serve:") {
			break
		}
	}
	p.t.Fatalf("%q is not in the log:\n%s", words, p.logged())
	return ""
}

func (p *process) signal(signal syscall.Signal) {
	if err := p.cmd.Process.Signal(signal); err != nil {
		p.t.Error(err)
	}
}

func (p *process) stop(signal syscall.Signal) (exitCode int) {
	p.client.CloseIdleConnections()
	p.signal(signal)
	<-p.ended
	return p.cmd.ProcessState.ExitCode()
}

// call sends a POST, or a GET if there is no body. A request that is lost has the status 0.
func (p *process) call(path, body string) (status int, reply string) {
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	request, err := http.NewRequest(method, p.url+path, strings.NewReader(body))
	if err != nil {
		return 0, err.Error()
	}
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Content-Type", "application/json")
	response, err := p.client.Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(content)
}

// want checks a reply's status and some of its text, and returns it.
func (p *process) want(path, body string, status int, words string) string {
	p.t.Helper()
	got, reply := p.call(path, body)
	if got != status || !strings.Contains(reply, words) {
		p.t.Errorf("%s %s: got %d %.500s, want %d with %s", path, body, got, reply, status, words)
	}
	return reply
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// write overwrites a file in place, as cp does.
func write(t *testing.T, path string, content []byte) string {
	t.Helper()
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Error(err)
	}
	return path
}

func tempFile(t *testing.T, name string, content []byte) string {
	t.Helper()
	return write(t, filepath.Join(t.TempDir(), name), content)
}

// tinyModel is a second English model, for tests that tell models apart.
func tinyModel(t *testing.T) []byte {
	t.Helper()
	paths, _ := filepath.Glob("../models/testdata/*.spellrank")
	if len(paths) == 0 {
		t.Fatal("there is no model in models/testdata")
	}
	return read(t, paths[0])
}
