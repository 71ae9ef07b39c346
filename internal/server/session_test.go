package server

import (
	"bytes"
	"fmt"
	"log/slog"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/wire"
)

func TestWhatTheSearchLogHolds(t *testing.T) {
	key := searchlog.NewVisitKey("0123456789abcdef")
	visits := map[string]string{key.Hash("7"): "7", key.Hash("header"): "header", "": "-"}
	const twice = `{"suggest":{"text":"hoze","a":{"term":{"field":"t"}},"b":{"phrase":{"field":"t"}}}}`
	for _, c := range []struct {
		line, body string
		want       []string
	}{
		{"GET /rank?q=hoze&visit=7", "", []string{"rank main hoze correct hose 7"}},
		{"POST /rank?visit=8", `{"query":"hose","visit":7,"model":"shop"}`, []string{"rank shop hose keep  7"}},
		{"POST /rank", `{"query":"hoze","correct_threshold":1}`, []string{"rank main hoze suggest hose header"}},
		{"POST /rank", `{"queries":["hoze"," ","lamp"],"visit":"7"}`,
			[]string{"rank main hoze correct hose 7", "rank main lamp keep  7"}},
		{"POST /shop/_search?visit=7", twice, []string{"search shop hoze suggest hose 7"}},
		{"POST /_msearch", "{}\n" + twice + "\n{\"index\":\"shop\"}\n" + twice + "\n",
			[]string{"msearch main hoze suggest hose header", "msearch shop hoze suggest hose header"}},
		{"GET /solr/shop/spell?q=hoze&visit=7", "", []string{"solr shop hoze suggest hose 7"}},
		{"POST /patients/_search", twice, nil},
		{"GET /solr/patients/spell?q=hoze", "", nil},
		{"GET /rank?q=hoze&partial", "", nil},
		{"GET /rank?q=hoze&explain", "", nil},
		{"GET /complete?q=gard", "", nil},
		{"GET /solr/shop/suggest?suggest.q=gard", "", nil},
		{"GET /rank?q=hoze&model=absent", "", nil},
		{"POST /rank", `{"query":"hoze","visit":{}}`, nil},
	} {
		var out bytes.Buffer
		log := searchlog.NewWriter(&out, key, slog.New(slog.DiscardHandler))
		s := newServer(t, Config{SearchLog: log})
		call(s, c.line, c.body, wire.VisitHeader, "header")
		if err := log.Close(t.Context()); err != nil {
			t.Fatal(err)
		}
		var got []string
		for line := range bytes.Lines(out.Bytes()) {
			r := decode[searchlog.Record](t, string(line))
			got = append(got,
				fmt.Sprintf("%s %s %s %s %s %s", r.Route, r.Model, r.Query, r.Action, r.Correction, visits[r.Visit]))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s %s: logged %q, want %q", c.line, c.body, got, c.want)
		}
		wantWords(t, call(s, "GET /metrics", ""), 200, fmt.Sprintf("spellrank_search_log_lines_total %d\n", len(c.want)),
			"spellrank_search_log_dropped_total 0\n")
	}
}

func TestAFloodLeavesRoomInTheSearchLog(t *testing.T) {
	const logBytes, requests = 1 << 20, 4000
	batch := `{"queries":[` + strings.Repeat(`"flood",`, 999) + `"flood"]}`
	for name, c := range map[string]struct {
		flood func(s *Server, i int)
		// part is the most that the flood may fill, and other a search that must still be logged.
		part  float64
		other string
	}{
		"batches": {func(s *Server, i int) {
			if i < 5 {
				call(s, "POST /rank?visit="+strconv.Itoa(i), batch)
			}
		}, visitPart, "/rank?q=other"},
		"one visit": {func(s *Server, _ int) { call(s, "GET /rank?q=flood&visit=1", "") }, visitPart, "/rank?q=other&visit=2"},
		"no visit":  {func(s *Server, _ int) { call(s, "GET /rank?q=flood", "") }, addressPart, "/rank?q=other&visit=2"},
		"forged visits, long lines": {func(s *Server, i int) {
			call(s, "GET /rank?q="+strings.Repeat("%01", 100)+"a&visit="+strconv.Itoa(i), "")
		}, addressPart, "/rank?q=other"},
	} {
		var out bytes.Buffer
		log := searchlog.NewWriter(&out, searchlog.NewVisitKey("0123456789abcdef"), slog.New(slog.DiscardHandler))
		s := newServer(t, Config{SearchLog: log, SearchLogBytes: logBytes, Limits: Limits{RequestTimeout: time.Hour}})
		for i := range requests {
			c.flood(s, i)
		}
		call(s, "GET "+c.other, "")
		if err := log.Close(t.Context()); err != nil {
			t.Fatal(err)
		}
		filled := float64(out.Len()-lineOverhead) / logBytes
		if filled > c.part || filled < c.part/2 || !strings.Contains(out.String(), `"other"`) || s.logQuota.skipped.Load() == 0 {
			t.Errorf("%s filled %.3f of the log, which ends in %s", name, filled, out.Bytes()[out.Len()-lineOverhead:])
		}
	}
}

func TestAQuotaComesBackOverItsPeriod(t *testing.T) {
	q, now, all := newLogQuota(1000), time.Now(), writer{1, "all"}
	admit := func(bytes int, after time.Duration) bool {
		return q.admit([3]writer{all, all, all}, bytes, now.Add(after))
	}
	if !admit(999, 0) || admit(100, 0) || admit(600, quotaPeriod/2) || !admit(400, quotaPeriod/2) {
		t.Error("a full quota must be half free after half of its period")
	}
}
