package opensearch

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv"
	"github.com/spellrank/spellrank/internal/testenv/fake"
	node "github.com/spellrank/spellrank/internal/testenv/opensearch"
)

// patience is far more than any step takes on a busy machine.
const patience = 10 * time.Minute

// engine is an OpenSearch with three gateways before it, which have the fake corrector.
type engine struct {
	url, plain, rescuing, correcting string

	folder, address, transportAddress string
	process                           *testenv.Server
}

func TestGatewayBeforeOpenSearch(t *testing.T) {
	e := startEngine(t)
	e.fill(t)
	for _, test := range []struct {
		name string
		run  func(*testing.T)
	}{
		{"passing", e.testPassing}, {"suggesters", e.testSuggesters}, {"filter_path", e.testFilterPath},
		{"detect", e.testDetect},
		{"collate", e.testCollate}, {"rescue", e.testRescue}, {"rescue in msearch", e.testRescueInMultiSearch},
		{"left alone", e.testLeftAlone}, {"applications", e.testApplications}, {"Python", e.testPython}, {"JavaScript", e.testJavaScript},
		{"autocorrect", e.testAutocorrect}, {"pages", e.testPages}, {"new words", e.testNewWords}, {"Django", e.testDjango},
		{"catalog", e.testCatalog}, {"restart", e.testRestart},
	} {
		t.Run(test.name, test.run)
	}
}

func startEngine(t *testing.T) *engine {
	if os.Getenv("SPELLRANK_OPENSEARCH") == "" {
		testenv.Missing(t, "SPELLRANK_OPENSEARCH does not name a conda environment with OpenSearch")
	}
	// Another user could not reach a folder inside t.TempDir.
	parent, err := os.MkdirTemp("", "spellrank-opensearch")
	if err != nil {
		t.Fatal(err)
	}
	free, err := testenv.FreeAddresses()
	if err != nil {
		t.Fatal(err)
	}
	e := &engine{folder: filepath.Join(parent, "node"), address: free[0], transportAddress: free[1]}
	e.url = "http://" + e.address
	t.Cleanup(func() {
		e.kill()
		os.RemoveAll(parent)
	})
	e.start(t)
	e.plain = startGateway(t, e.url, gateway.Config{})
	e.rescuing = startGateway(t, e.url, gateway.Config{Rescue: true})
	e.correcting = startGateway(t, e.url, gateway.Config{Autocorrect: true})
	return e
}

func (e *engine) start(t *testing.T) {
	command, err := node.Command(context.Background(), os.Getenv("SPELLRANK_OPENSEARCH"), e.folder, e.address,
		e.transportAddress)
	if err != nil {
		t.Fatal(err)
	}
	// A test is over before the optimising compiler would pay.
	command.Env = append(command.Env, "OPENSEARCH_JAVA_OPTS=-XX:TieredStopAtLevel=1 -Xms512m -Xmx512m")
	e.process, err = testenv.StartServer(command, e.url+"/_cluster/health?wait_for_status=yellow")
	if err != nil {
		t.Fatal(err)
	}
}

func (e *engine) kill() {
	if e.process != nil {
		e.process.Kill()
	}
}

func waitFor(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func startGateway(t *testing.T, url string, config gateway.Config) string {
	var indexes wire.Indexes
	for _, given := range []string{"app-*=main", "client-*=main", "site-*=main"} {
		pattern, _ := wire.ParseIndexPattern(given)
		indexes.Patterns = append(indexes.Patterns, pattern)
	}
	source, err := live.New(live.Config{Load: fake.New().Load, Indexes: indexes})
	if err != nil {
		t.Fatal(err)
	}
	upstream, err := gateway.NewUpstream(url, "")
	if err != nil {
		t.Fatal(err)
	}
	var listeners [2]net.Listener
	for i := range listeners {
		listeners[i], err = net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
	}
	s := server.New(source, server.Config{Limits: server.Limits{ReadTimeout: patience, RequestTimeout: patience, ShutdownTimeout: patience}})
	config.Upstream, config.Dialects, config.Timeout = upstream, []gateway.Dialect{elastic.Dialect{}}, patience
	port := s.Gateway(listeners[1], config)
	done := make(chan error)
	go func() { done <- s.Run(t.Context(), listeners[0], port) }()
	t.Cleanup(func() {
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return "http://" + listeners[1].Addr().String()
}

// fill makes the index shop, through the gateway.
func (e *engine) fill(t *testing.T) {
	mustSend(t, e.plain, "PUT /shop", `{"settings":{"number_of_replicas":0},"mappings":{"properties":{
		"title":{"type":"text","fields":{"keyword":{"type":"keyword"}}},"kind":{"type":"keyword"},
		"box":{"type":"completion"},"parts":{"type":"nested","properties":{"name":{"type":"text"}}}}}}`)
	mustSend(t, e.plain, "POST /shop/_bulk?refresh=true", `{"index":{"_id":"1"}}
{ "title" : "Garden hose <50 ft> \u00e9", "kind":"hose", "price":1.50, "box":"garden hose", "parts":{"name":"hose"}}
{"index":{"_id":"2"}}
{"title":"Solar garden lamp","kind":"solar","price":1e2,"box":"solar lamp"}
{"index":{"_id":"a/b c"}}
{"title":"Café garden, 庭","kind":"sign"}
`)
}

type reply struct {
	status int
	header http.Header
	body   string
}

// at gives the JSON at a path of names, as it is written.
func (r reply) at(path ...string) string {
	return gjson.Get(r.body, strings.Join(path, ".")).Raw
}

// item gives a response of a multi-search.
func (r reply) item(i int) reply {
	items := gjson.Get(r.body, "responses").Array()
	if i >= len(items) {
		return r
	}
	return reply{body: items[i].Raw}
}

var client = &http.Client{Timeout: patience, Transport: &http.Transport{MaxIdleConnsPerHost: 16}}

// trySend sends a request such as "GET /shop", perhaps with a header's name and value.
// The client asks for gzip, and undoes it.
func trySend(base, line, body string, header ...string) (reply, error) {
	method, target, _ := strings.Cut(line, " ")
	request, err := http.NewRequest(method, base+target, strings.NewReader(body))
	if err != nil {
		return reply{}, err
	}
	request.Header.Set("Content-Type", "application/json")
	if header != nil {
		request.Header.Set(header[0], header[1])
	}
	response, err := client.Do(request)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, string(content)}, err
}

func send(t *testing.T, base, line, body string) reply {
	t.Helper()
	r, err := trySend(base, line, body)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func mustSend(t *testing.T, base, line, body string) reply {
	t.Helper()
	r := send(t, base, line, body)
	if r.status != http.StatusOK || r.at("errors") == "true" {
		t.Fatalf("%s %s: %d %s", line, body, r.status, r.body)
	}
	return r
}

func want(t *testing.T, what, got, wanted string) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s:\n got %s\nwant %s", what, got, wanted)
	}
}

func (e *engine) testDetect(t *testing.T) {
	mustSend(t, e.url, "PUT /tools-1", `{"settings":{"number_of_replicas":0},"aliases":{"tools":{}}}`)
	defer mustSend(t, e.url, "DELETE /tools-1", "")
	upstream, err := gateway.NewUpstream(e.url, "")
	if err != nil {
		t.Fatal(err)
	}
	get := upstream.Getter(t.Context())
	for name, wanted := range map[string]int{"tools-1": 200, "tools": 200, "Books": 404} {
		if status, _ := get(fmt.Sprintf(elastic.Dialect{}.Detect(get), name)); status != wanted {
			t.Errorf("%s: status %d", name, status)
		}
	}
}
