package gateway_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/common/expfmt"
	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/meili"
	"github.com/spellrank/spellrank/internal/server/solr"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

// patience is far more than any step takes on a busy machine.
const patience = 5 * time.Minute

const (
	withSuggester = `{"query":{"match":{"t":"gardn"}},"suggest":{"p":{"text":"gardn","phrase":{"field":"t","size":1}}}}`
	plainSearch   = `{"query":{"match":{"t":"gardn"}}}`
	noHits        = `{"hits":{"total":{"value":0},"hits":[]}}`
	oneHit        = `{ "hits" : {"total":{"value":1},"hits":[{"_source":{"z":1.50, "a":"garden \u00e9<"}}]}}`
	suggestion    = `"suggest":{"p":[{"text":"gardn","offset":0,"length":5,"options":[{"text":"garden","score":0.9}]}]}`
)

// seen is a request as the engine got it.
type seen struct {
	*http.Request
	body string
}

// rig is a gateway before a stand-in engine.
type rig struct {
	t       *testing.T
	engine  *httptest.Server
	address string
	models  *fake.Models
	// corrector is that of models, unless a test gives another.
	corrector wire.Corrector
	metrics   *prometheus.Registry

	lock     sync.Mutex
	requests []seen
	// asked are the questions about a word, which are no part of requests. documents has the hits of each word.
	asked     []seen
	documents map[string]string
	log       bytes.Buffer
}

// newRig notes each request and then lets answer reply.
func newRig(t *testing.T, config gateway.Config, prefix string, answer func(http.ResponseWriter, seen)) *rig {
	r := &rig{t: t}
	r.engine = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		body, _ := io.ReadAll(request.Body)
		word := gjson.GetBytes(body, `query.bool.should.0.multi_match`)
		r.lock.Lock()
		if word.Get("lenient").Bool() {
			defer r.lock.Unlock()
			r.asked = append(r.asked, seen{request, string(body)})
			fmt.Fprintf(w, `{"hits":{"hits":[%s]}}`, r.documents[word.Get("query").Str])
			return
		}
		r.requests = append(r.requests, seen{request, string(body)})
		r.lock.Unlock()
		answer(w, seen{request, string(body)})
	}))
	t.Cleanup(r.engine.Close)
	return r.start(config, r.engine.URL+prefix, "")
}

// before makes a gateway for an engine that reads its own requests.
func before(t *testing.T, engine *httptest.Server, caFile string) *rig {
	t.Cleanup(engine.Close)
	return (&rig{t: t, engine: engine}).start(gateway.Config{}, engine.URL, caFile)
}

func (r *rig) start(config gateway.Config, url, caFile string) *rig {
	upstream, err := gateway.NewUpstream(url, caFile)
	if err != nil {
		r.t.Fatal(err)
	}
	r.models, r.metrics = fake.New(), prometheus.NewRegistry()
	r.corrector = r.models.WithRules(nil)
	config.Upstream, config.Dialects = upstream, []gateway.Dialect{elastic.Dialect{}, solr.Dialect{}, meili.Dialect{}}
	config.Logger, config.Metrics = slog.New(slog.NewTextHandler(r, nil)), r.metrics
	if config.Timeout == 0 {
		config.Timeout = patience
	}
	config.Session = func(ctx context.Context) (*wire.Session, func()) {
		return &wire.Session{Context: ctx, Corrector: r.corrector, Start: time.Now(), Timeout: patience},
			func() {}
	}
	front := httptest.NewServer(gateway.New(config))
	r.t.Cleanup(upstream.Close)
	r.t.Cleanup(front.Close)
	r.address = front.Listener.Addr().String()
	return r
}

// Write takes the gateway's log.
func (r *rig) Write(line []byte) (int, error) {
	r.lock.Lock()
	defer r.lock.Unlock()
	return r.log.Write(line)
}

func (r *rig) logged() string {
	r.lock.Lock()
	defer r.lock.Unlock()
	return r.log.String()
}

// got gives the requests that the engine has had since the last call.
func (r *rig) got() []seen {
	r.lock.Lock()
	defer r.lock.Unlock()
	requests := r.requests
	r.requests = nil
	return requests
}

func (r *rig) dial() (net.Conn, *bufio.Reader) {
	conn, err := net.Dial("tcp", r.address)
	if err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(patience))
	return conn, bufio.NewReader(conn)
}

// raw sends bytes as they are, and reads the reply.
func (r *rig) raw(request string) (http.Response, string) {
	r.t.Helper()
	conn, in := r.dial()
	defer conn.Close()
	if _, err := io.WriteString(conn, request); err != nil {
		r.t.Fatal(err)
	}
	method, _, _ := strings.Cut(request, " ")
	return read(r.t, in, method)
}

func read(t *testing.T, in *bufio.Reader, method string) (http.Response, string) {
	t.Helper()
	response, err := http.ReadResponse(in, &http.Request{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return *response, string(body)
}

// request writes one such as "POST /x", as JSON unless headers say otherwise.
func request(line, body string, headers ...string) string {
	if !strings.Contains(strings.Join(headers, ""), "Content-Type") {
		headers = append(headers, "Content-Type: application/json")
	}
	return line + " HTTP/1.1\r\nHost: shop.invalid\r\n" + strings.Join(headers, "\r\n") +
		"\r\nContent-Length: " + strconv.Itoa(len(body)) + "\r\n\r\n" + body
}

func (r *rig) send(line, body string, headers ...string) (http.Response, string) {
	r.t.Helper()
	return r.raw(request(line, body, headers...))
}

func (r *rig) wantMetric(line string) {
	r.t.Helper()
	families, _ := r.metrics.Gather()
	var text strings.Builder
	for _, family := range families {
		_, _ = expfmt.MetricFamilyToText(&text, family)
	}
	if !strings.Contains(text.String(), "spellrank_gateway_"+line+"\n") {
		r.t.Errorf("no %s in\n%s", line, &text)
	}
}

func always(body string) func(http.ResponseWriter, seen) {
	return func(w http.ResponseWriter, _ seen) { _, _ = io.WriteString(w, body) }
}

func zip(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	w.Close()
	return out.String()
}

func unzip(t *testing.T, text string) string {
	t.Helper()
	reader, err := gzip.NewReader(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	plain, _ := io.ReadAll(reader)
	return string(plain)
}

func want[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s:\n got %.300s\nwant %.300s", what, fmt.Sprint(got), fmt.Sprint(wanted))
	}
}
