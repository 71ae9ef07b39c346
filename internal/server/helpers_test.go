package server

import (
	"context"
	"encoding/json"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

const token = "s3cret"

func newLive(t testing.TB, config live.Config) *live.Live {
	t.Helper()
	if config.Load == nil {
		config.Load = func() (live.Models, error) { return fake.New(), nil }
	}
	source, err := live.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func newServer(t testing.TB, config Config) *Server {
	t.Helper()
	return New(newLive(t, live.Config{}), config)
}

func tempFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	writeFile(t, path, content)
	return path
}

func writeFile(t testing.TB, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// listen runs s on loopback. stop shuts it down and gives what Run returned.
func listen(t testing.TB, s *Server, others ...Port) (address string, stop func() error) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error, 1)
	go func() { done <- s.Run(ctx, listener, others...) }()
	stop = sync.OnceValue(func() error {
		cancel()
		return <-done
	})
	t.Cleanup(func() { _ = stop() })
	return listener.Addr().String(), stop
}

// call sends a request such as "POST /rank" as JSON with the test token. headers are names and values.
func call(s http.Handler, line, body string, headers ...string) *httptest.ResponseRecorder {
	method, target, _ := strings.Cut(line, " ")
	request := httptest.NewRequest(method, target, strings.NewReader(body))
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Authorization", "Bearer "+token)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	recorder := httptest.NewRecorder()
	s.ServeHTTP(recorder, request)
	return recorder
}

func decode[T any](t testing.TB, encoded string) T {
	t.Helper()
	var value T
	if err := json.Unmarshal([]byte(encoded), &value); err != nil {
		t.Fatalf("%v in %.300q", err, encoded)
	}
	return value
}

func encode(value any) string {
	encoded, _ := json.Marshal(value)
	return string(encoded)
}

// wantAt checks the JSON at a dotted path of a reply, whose status must be 200.
func wantAt(t testing.TB, reply *httptest.ResponseRecorder, path, want string) {
	t.Helper()
	if reply.Code != http.StatusOK {
		t.Errorf("status %d: %s", reply.Code, reply.Body)
		return
	}
	got := decode[any](t, reply.Body.String())
	for step := range strings.SplitSeq(path, ".") {
		switch parent := got.(type) {
		case map[string]any:
			got = parent[step]
		case []any:
			got = nil
			if decode[int](t, step) < len(parent) {
				got = parent[decode[int](t, step)]
			}
		}
	}
	if !reflect.DeepEqual(got, decode[any](t, want)) {
		t.Errorf("%s =\n%s, want\n%s", path, encode(got), want)
	}
}

// wantRefusal checks a failure in the form of /rank.
func wantRefusal(t testing.TB, reply *httptest.ResponseRecorder, status int, code, words string) {
	t.Helper()
	failure := decode[struct {
		Error struct{ Code, Message string }
	}](t, reply.Body.String()).Error
	if reply.Code != status || failure.Code != code || !strings.Contains(failure.Message, words) {
		t.Errorf("got %d %.200s, want %d %s with %q", reply.Code, reply.Body, status, code, words)
	}
}

// wantWords checks a status and some text of a reply in any form.
func wantWords(t testing.TB, reply *httptest.ResponseRecorder, status int, words ...string) {
	t.Helper()
	for _, word := range words {
		if reply.Code != status || !strings.Contains(reply.Body.String(), word) {
			t.Errorf("got %d %.400s, want %d with %q", reply.Code, reply.Body, status, word)
		}
	}
}
