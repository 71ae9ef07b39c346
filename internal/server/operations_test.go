package server

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

// stalling gives models in which the query "wait" reports on entered, and then waits for release to close.
func stalling(t *testing.T) (source *live.Live, entered, release chan struct{}) {
	models := fake.New()
	entered, release = make(chan struct{}), make(chan struct{})
	models.BeforeRank = func(query string) {
		if query == "wait" {
			entered <- struct{}{}
			<-release
		}
	}
	return newLive(t, live.Config{Load: models.Load}), entered, release
}

// send opens a connection and writes raw bytes to it.
func send(t *testing.T, address, raw string) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	if err := conn.SetDeadline(time.Now().Add(time.Minute)); err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(conn, raw); err != nil {
		t.Fatal(err)
	}
	return conn
}

func get(path string) string { return "GET " + path + " HTTP/1.1\r\nHost: test\r\n\r\n" }

func wantReply(t *testing.T, conn net.Conn, status int, words string) {
	t.Helper()
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); response.StatusCode != status || !strings.Contains(string(body), words) {
		t.Errorf("got %d %s, want %d with %q", response.StatusCode, body, status, words)
	}
}

func TestOverloadIsRefusedAtOnce(t *testing.T) {
	source, entered, release := stalling(t)
	s := New(source, Config{Limits: Limits{MaxInFlight: 2}})
	done := make(chan int)
	wait := func() {
		go func() { done <- call(s, "GET /rank?q=wait", "").Code }()
		<-entered
	}
	large := `{"query":"a"}` + strings.Repeat(" ", 3*bytesPerLoad)
	wantAt(t, call(s, "POST /rank", large), "query", `"a"`)
	wait()
	wantRefusal(t, call(s, "POST /rank", large), 429, "overloaded", "--max-in-flight")
	wantAt(t, call(s, "GET /rank?q=a", ""), "query", `"a"`)
	wait()
	refused := call(s, "GET /rank?q=a", "")
	wantRefusal(t, refused, 429, "overloaded", "--max-in-flight")
	if refused.Header().Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	wantWords(t, call(s, "POST /_search", "{}"), 429, "rejected_execution_exception")
	wantWords(t, call(s, "GET /solr/x/spell?q=a", ""), 429, `"code":429`)
	wantAt(t, call(s, "GET /healthz", ""), "status", `"ok"`)
	wantWords(t, call(s, "GET /metrics", ""), 200, "spellrank_in_flight 2")
	close(release)
	if first, second := <-done, <-done; first != 200 || second != 200 {
		t.Error("an admitted request failed")
	}
	wantAt(t, call(s, "GET /rank?q=a", ""), "query", `"a"`)
}

func TestTooManyConnections(t *testing.T) {
	address, _ := listen(t, newServer(t, Config{Limits: Limits{MaxConnections: 1}}))
	wantReply(t, send(t, address, get("/rank?q=a")), 200, "keep")
	wantReply(t, send(t, address, get("/rank?q=a")), 503, "--max-connections")
	wantReply(t, send(t, address, get("/healthz")), 200, "ok")
}

func TestBatchStopsAtItsTimeout(t *testing.T) {
	models := fake.New()
	models.BeforeRank = func(string) { time.Sleep(2 * time.Millisecond) }
	s := New(newLive(t, live.Config{Load: models.Load}), Config{Limits: Limits{RequestTimeout: time.Millisecond}})
	wantRefusal(t, call(s, "POST /rank", `{"queries":["a","b","c"]}`), 503, "timeout", "--request-timeout")
	if calls := models.Calls.Load(); calls != 1 {
		t.Errorf("%d queries were ranked", calls)
	}
}

func TestSlowClientsAreCutOff(t *testing.T) {
	address, _ := listen(t, newServer(t, Config{Limits: Limits{ReadTimeout: 500 * time.Millisecond}}))
	headers := send(t, address, "GET /rank?q=a HTTP/1.1\r\nHost: te")
	body := send(t, address, "POST /rank HTTP/1.1\r\nHost: test\r\nContent-Length: 50\r\n\r\n{")
	wantReply(t, body, 408, "--read-timeout")
	if _, err := io.ReadAll(headers); err != nil {
		t.Errorf("the connection stayed open: %v", err)
	}
}

func TestSlowWorkDoesNotUseUpTheClientsTime(t *testing.T) {
	const timeout = 500 * time.Millisecond
	source, entered, release := stalling(t)
	address, _ := listen(t, New(source, Config{Limits: Limits{WriteTimeout: timeout}}))
	conn := send(t, address, get("/rank?q=wait"))
	<-entered
	time.Sleep(timeout + timeout/5)
	close(release)
	wantReply(t, conn, 200, `"wait"`)
}

func TestLargeBodyGetsItsRefusal(t *testing.T) {
	address, _ := listen(t, newServer(t, Config{}))
	const size, start = 16 << 20, "POST /rank HTTP/1.1\r\nHost: test\r\n"
	announced, content := fmt.Sprintf("%sContent-Length: %d\r\n\r\n", start, size), strings.Repeat(" ", size)
	for _, raw := range []string{
		announced, // refused before any of it is sent
		announced + content,
		fmt.Sprintf("%sTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", start, size, content),
	} {
		conn := send(t, address, raw)
		wantReply(t, conn, 413, "1 MiB")
		conn.Close()
	}
}

func TestShutdownFinishesRequests(t *testing.T) {
	source, entered, release := stalling(t)
	s := New(source, Config{})
	address, stop := listen(t, s)
	wantAt(t, call(s, "GET /readyz", ""), "status", `"ok"`)
	conn := send(t, address, get("/rank?q=wait"))
	<-entered
	stopped := make(chan error)
	go func() { stopped <- stop() }()
	for !s.draining.Load() {
		runtime.Gosched()
	}
	wantRefusal(t, call(s, "GET /readyz", ""), 503, "shutting_down", "")
	wantAt(t, call(s, "GET /healthz", ""), "status", `"ok"`)
	close(release)
	wantReply(t, conn, 200, `"wait"`)
	if err := <-stopped; err != nil {
		t.Error(err)
	}
}

func TestShutdownGivesUp(t *testing.T) {
	source, entered, release := stalling(t)
	defer close(release)
	address, stop := listen(t, New(source, Config{Limits: Limits{ShutdownTimeout: time.Millisecond}}))
	send(t, address, get("/rank?q=wait"))
	<-entered
	if err := stop(); err == nil || !strings.Contains(err.Error(), "--shutdown-timeout") {
		t.Errorf("Run returned %v", err)
	}
}

func TestMetrics(t *testing.T) {
	s := New(newLive(t, live.Config{CacheBytes: 1 << 20}), Config{Version: "v9"})
	call(s, "POST /rank", `{"queries":["hoze","hoze","lamp"]}`)
	call(s, "GET /solr/shop/spell?q=hoze", "")
	call(s, "GET /rank", "")
	call(s, "GET /chosen-by-a-client", "")
	wantWords(t, call(s, "GET /metrics", ""), 200,
		`spellrank_requests_total{route="rank",status="200"} 1`,
		`spellrank_requests_total{route="unknown",status="404"} 1`,
		`spellrank_errors_total{code="invalid_request",route="rank"} 1`,
		`spellrank_request_duration_seconds_count{route="rank"} 2`,
		`spellrank_queries_total{action="correct",model="main"} 2`,
		`spellrank_queries_total{action="keep",model="main"} 1`,
		`spellrank_queries_total{action="correct",model="shop"} 1`,
		`spellrank_build_info{version="v9"} 1`,
		"spellrank_cache_hits_total 1", "spellrank_cache_misses_total 3", "go_goroutines")
}

func TestQueriesAreLoggedOnlyOnRequest(t *testing.T) {
	logOf := func(config Config) string {
		var log bytes.Buffer
		config.Logger = slog.New(slog.NewJSONHandler(&log, nil))
		s := newServer(t, config)
		call(s, "GET /rank?q=private%0A%22", "")
		call(s, "GET /rank?q=a&lang=private", "")
		return log.String()
	}
	if log := logOf(Config{}); log != "" {
		t.Errorf("by default: %s", log)
	}
	if log := logOf(Config{LogRequests: true}); strings.Contains(log, "private") ||
		!strings.Contains(log, `"error":"unknown_language"`) {
		t.Errorf("with requests: %s", log)
	}
	first, _, _ := strings.Cut(logOf(Config{LogQueries: true}), "\n")
	if line := decode[map[string]any](t, first); line["query"] != "private\n\"" || line["model"] != "main" ||
		line["status"] != 200.0 {
		t.Errorf("with queries: %s", first)
	}
}
