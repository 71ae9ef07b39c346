package server

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
)

func TestTheGatewayKeepsTenantsApartAndLogsTheirSearches(t *testing.T) {
	engine := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprintf(w, `{"fields":{"t":{"text":{}}},"hits":{"total":{"value":%d}}}`, 7*bytes.Count(body, []byte("telly")))
	}))
	defer engine.Close()
	upstream, err := gateway.NewUpstream(engine.URL, "")
	if err != nil {
		t.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	var out bytes.Buffer
	key := searchlog.NewVisitKey("0123456789abcdef")
	s := newTenants(t, live.Config{Indexes: wire.Indexes{NoDefault: true}})
	s.config.SearchLog = searchlog.NewWriter(&out, key, slog.New(slog.DiscardHandler))
	port := s.Gateway(listener, gateway.Config{
		Upstream: upstream, Dialects: []gateway.Dialect{elastic.Dialect{}}, Rescue: true, Timeout: time.Hour,
	})

	const match = `{"query":{"match":{"t":"tv"}}}`
	for _, search := range [][2]string{
		{"zeta", match}, {"other", match}, {"acme", strings.Replace(match, "}}}", "}},"+suggestTV[1:], 1)},
		{"acme", strings.Replace(match, "tv", "telly", 1)}, {"zeta", `{"query":{"match_phrase_prefix":{"t":"telly"}}}`},
	} {
		wantWords(t, call(port.server.Handler, "POST /"+search[0]+"/_search?visit=7", search[1]), 200, "hits")
	}
	if err := s.config.SearchLog.Close(t.Context()); err != nil {
		t.Fatal(err)
	}
	var got []string
	for line := range bytes.Lines(out.Bytes()) {
		r := decode[searchlog.Record](t, string(line))
		got = append(got, strings.Join([]string{
			r.Model, r.Query, r.Action, r.Correction, encode(r.Hits), encode(r.CorrectedHits),
		}, " "))
		if r.Visit != key.Hash("7") || r.HitsFrom != searchlog.Engine || r.Index != r.Model {
			t.Errorf("logged %s", line)
		}
	}
	want := []string{
		"zeta tv correct telly 0 7", "acme tv suggest television 0 null",
		"acme telly keep table 7 null",
	}
	if !slices.Equal(got, want) {
		t.Errorf("logged %q, want %q", got, want)
	}
}

func TestTheGatewaysPortHasALimitOnConnections(t *testing.T) {
	engine := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "engine") }))
	defer engine.Close()
	upstream, err := gateway.NewUpstream(engine.URL, "")
	if err != nil {
		t.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s, address := newServer(t, Config{Limits: Limits{MaxConnections: 1}}), listener.Addr().String()
	listen(t, s, s.Gateway(listener, gateway.Config{Upstream: upstream, Dialects: []gateway.Dialect{elastic.Dialect{}}}))
	first := send(t, address, get("/"))
	wantReply(t, first, 200, "engine")
	wantReply(t, send(t, address, get("/a/_search")), 503, "--max-connections")
	fmt.Fprint(first, get("/"))
	wantReply(t, first, 200, "engine")
	first.Close()
	eventually(t, "both connections are closed", func() bool { return s.connections.Load() == 0 })
	wantReply(t, send(t, address, get("/")), 200, "engine")
}
