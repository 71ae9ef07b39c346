package server

import (
	"bytes"
	"compress/gzip"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

func TestRankReply(t *testing.T) {
	s := newServer(t, Config{})
	const want = `{"query":"😀 Hoze; 2","correction":"😀 Hose; 2","changed":true,"action":"correct",` +
		`"confidence":0.9,"language":"en",` +
		`"model":"main","model_id":"00ff","edits":[{"start":2,"end":6,"from":"Hoze","to":"Hose","kind":"non-word"}],` +
		`"candidates":[{"text":"😀 Hose; 2","score":4,"probability":0.9}],"iterations":["😀 Hose; 2"],"converged":true}` +
		"\n"
	const body = `{"query":"😀 Hoze; 2","top":1}`
	for name, got := range map[string]string{
		"POST":            call(s, "POST /rank", body).Body.String(),
		"as curl -d":      call(s, "POST /rank", body, "Content-Type", "application/x-www-form-urlencoded").Body.String(),
		"byte-order mark": call(s, "POST /rank/", "\uFEFF"+body+"\r\n").Body.String(),
		"gzip":            call(s, "POST /rank", zipped(body), "Content-Encoding", "gzip").Body.String(),
		"GET with a body": call(s, "GET /rank", body).Body.String(),
		"POST with none":  call(s, "POST /rank?q=%F0%9F%98%80+Hoze;+2&top=1", "").Body.String(),
		"URL and body":    call(s, "POST /rank?q=loses&top=1", `{"query":"😀 Hoze; 2"}`).Body.String(),
		"GET":             call(s, "GET /rank?q=%F0%9F%98%80+Hoze;+2&top=1&_=123", "").Body.String(),
	} {
		if got != want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func zipped(content string) string {
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	_, _ = writer.Write([]byte(content))
	writer.Close()
	return buffer.String()
}

func TestRankOptions(t *testing.T) {
	s := newServer(t, Config{})
	for _, c := range []struct{ params, body, path, want string }{
		{"q=", `{"query":""}`, "action", `"keep"`},
		{"q=a&model=shop", `{"query":"a","model":"shop"}`, "model", `"shop"`},
		{"q=a&candidates=b&candidates=c", `{"query":"a","candidates":["b","c"]}`, "candidates.1.text", `"c"`},
		{"q=a&candidates[]=b&candidates%5B%5D=c", `{"query":"a","candidates":["b","c"]}`, "candidates.1.text", `"c"`},
		{"q=hoze&explain", `{"query":"hoze","explain":true}`, "candidates.0.features.0.name", `"edit_distance"`},
		{"q=hoze&explain=false", `{"query":"hoze","explain":null}`, "candidates.0.features", `null`},
		{"q=hoze&correct_threshold=0.95", `{"query":"hoze","correct_threshold":0.95}`, "suggestion", `"hose"`},
		{"q=hoze&suggest_threshold=1", `{"query":"hoze","suggest_threshold":1}`, "action", `"keep"`},
	} {
		wantAt(t, call(s, "GET /rank?"+c.params, ""), c.path, c.want)
		wantAt(t, call(s, "POST /rank", c.body), c.path, c.want)
	}
	none := call(s, "POST /rank", `{"query":"hoze","candidates":[]}`)
	wantAt(t, none, "candidates", `[]`)
	wantAt(t, none, "correction", `"hoze"`)
}

func TestBatch(t *testing.T) {
	s := newServer(t, Config{})
	batch := call(s, "POST /rank", `{"queries":["hoze","","lamp"],"model":"shop"}`)
	wantAt(t, batch, "results.0", call(s, "GET /rank?q=hoze&model=shop", "").Body.String())
	wantAt(t, batch, "results.2.query", `"lamp"`)
	wantAt(t, call(s, "POST /rank", `{"queries":[]}`), "results", `[]`)
}

func TestMalformedRequests(t *testing.T) {
	s := newServer(t, Config{})
	for _, c := range []struct {
		line, body  string
		status      int
		code, words string
	}{
		{"POST /rank", ``, 400, "invalid_json", "empty"},
		{"POST /rank", `{"query":"a`, 400, "invalid_json", "cut short"},
		{"POST /rank", `query=a`, 400, "invalid_json", "at byte 1"},
		{"POST /rank", `{"query":"a"} {}`, 400, "invalid_json", "goes on"},
		{"POST /rank", strings.Repeat("[", 100000), 400, "invalid_json", "depth"},
		{"POST /rank", `{"query":"caf` + "\xe9" + `"}`, 400, "invalid_encoding", "UTF-8"},
		{"POST /rank", `["a"]`, 400, "invalid_request", "the body: found array where an object belongs"},
		{"POST /rank", `null`, 400, "invalid_request", "missing"},
		{"POST /rank", `{"query":null}`, 400, "invalid_request", "missing"},
		{"POST /rank", `{"query":7}`, 400, "invalid_request", "query: found number where a string belongs"},
		{"POST /rank", `{"query":"a","explian":true}`, 400, "invalid_request", `unknown field "explian"`},
		{"POST /rank", `{"query":"a","top":1.5}`, 400, "invalid_request", "whole number"},
		{"POST /rank", `{"query":"a","top":-1}`, 400, "invalid_request", "negative"},
		{"POST /rank", `{"query":"a","candidates":["b",null]}`, 400, "invalid_request", "candidates[1]"},
		{"POST /rank", `{"query":"a","queries":["b"]}`, 400, "invalid_request", "cannot go with"},
		{"POST /rank", `{"query":"a","correct_threshold":1.1}`, 400, "invalid_request", "from 0 to 1"},
		{"POST /rank", `{"query":"a","lang":"xx"}`, 400, "unknown_language", "xx"},
		{"POST /rank", `{"queries":["a"],"model":"xx"}`, 400, "unknown_model", "xx"},
		{"GET /rank", "", 400, "invalid_request", "missing"},
		{"GET /rank?q=%zz", "", 400, "invalid_encoding", "%zz"},
		{"GET /rank?q=%e9", "", 400, "invalid_encoding", "UTF-8"},
		{"GET /rank?q=a&top=x", "", 400, "invalid_request", "top"},
		{"GET /rank?q=a&explain=x", "", 400, "invalid_request", "explain"},
		{"GET /rank?q=a&suggest_threshold=NaN", "", 400, "invalid_request", "from 0 to 1"},
		{"DELETE /rank", "", 405, "method_not_allowed", "GET, POST"},
		{"GET /nowhere", "", 404, "not_found", "/nowhere"},
		{"GET /a/b/c", "", 404, "not_found", "/a/b/c"},
	} {
		wantRefusal(t, call(s, c.line, c.body), c.status, c.code, c.words)
	}
	wantRefusal(t, call(s, "POST /rank", "{}", "Content-Encoding", "gzip"), 400, "invalid_encoding", "cannot be read")
	wantRefusal(t, call(s, "POST /rank", "{}", "Content-Encoding", "br"), 415, "unsupported", "br")
}

func TestEachLimitIsRefusedBeforeAnyWork(t *testing.T) {
	models := fake.New()
	s := New(newLive(t, live.Config{Load: models.Load}), Config{})
	type object = map[string]any
	list := func(n int) []string { return slices.Repeat([]string{"a"}, n) }
	for _, c := range []struct {
		limit, status int
		code, words   string
		body          func(n int) string
	}{
		{1000, 400, "query_too_long", "limit is 1000", func(n int) string {
			return encode(object{"query": strings.Repeat("я", n)})
		}},
		{1000, 400, "query_too_long", "queries[1]", func(n int) string {
			return encode(object{"queries": []string{"a", strings.Repeat("a", n)}})
		}},
		{1000, 400, "query_too_long", "candidates[0]", func(n int) string {
			return encode(object{"query": "a", "candidates": []string{strings.Repeat("a", n)}})
		}},
		{100, 400, "too_many_candidates", "limit is 100", func(n int) string {
			return encode(object{"query": "a", "candidates": list(n)})
		}},
		{100, 400, "too_many_candidates", "limit is 100", func(n int) string {
			return encode(object{"query": "a", "top": n})
		}},
		{1000, 400, "batch_too_large", "limit is 1000", func(n int) string { return encode(object{"queries": list(n)}) }},
		{1 << 20, 413, "body_too_large", "1 MiB", func(n int) string {
			return `{"query":"a"}` + strings.Repeat(" ", n-13)
		}},
	} {
		if reply := call(s, "POST /rank", c.body(c.limit)); reply.Code != http.StatusOK {
			t.Errorf("%s at the limit: %d %s", c.code, reply.Code, reply.Body)
		}
		before := models.Calls.Load()
		wantRefusal(t, call(s, "POST /rank", c.body(c.limit+1)), c.status, c.code, c.words)
		if models.Calls.Load() != before {
			t.Errorf("%s reached the corrector", c.code)
		}
	}
	expanding := zipped(strings.Repeat(" ", 2*wire.MaxBodySize))
	wantRefusal(t, call(s, "POST /rank", expanding, "Content-Encoding", "gzip"), 413, "body_too_large", "1 MiB")
	manyEdits := encode(object{"queries": slices.Repeat([]string{strings.Repeat("hoze ", 200)}, 1000)})
	wantRefusal(t, call(s, "POST /rank", manyEdits), 400, "reply_too_large", "16 MiB")
}

func TestPanicIsAnError(t *testing.T) {
	models := fake.New()
	models.BeforeRank = func(query string) {
		if query == "boom" {
			panic("the inner cause")
		}
	}
	s := New(newLive(t, live.Config{Load: models.Load}), Config{Limits: Limits{MaxInFlight: 1}})
	reply := call(s, "GET /rank?q=boom", "")
	wantRefusal(t, reply, 500, "internal", "log")
	if strings.Contains(reply.Body.String(), "inner cause") {
		t.Error("the reply leaks the cause")
	}
	// The load and the models were both given back, or these would be refused and hang.
	wantAt(t, call(s, "GET /rank?q=hoze", ""), "correction", `"hose"`)
	if err := s.Reload(); err != nil {
		t.Error(err)
	}
}
