package server

import (
	"net/http"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

func TestComplete(t *testing.T) {
	s := newServer(t, Config{})
	const want = `[{"text":"garden hose","probability":0.5,"hits":10}]`
	for _, c := range [][2]string{
		{"GET /complete?q=gardn+ho", ""}, {"GET /complete?q=gar&top=1&_=123", ""},
		{"POST /complete", `{"query":"gar","top":1}`}, {"POST /complete?top=1", `{"q":"gar"}`},
	} {
		wantAt(t, call(s, c[0], c[1]), "completions", want)
	}
	wantAt(t, call(s, "GET /complete?q=", ""), "completions", `[]`)
	wantAt(t, call(s, "GET /complete?q=gar&model=shop", ""), "model", `"shop"`)
	wantWords(t, call(s, "GET /metrics", ""), 200, `spellrank_completions_total{model="main",result="found"} 4`,
		`spellrank_completions_total{model="main",result="empty"} 1`,
		`spellrank_requests_total{route="complete",status="200"} 6`)
}

func TestCompleteRefuses(t *testing.T) {
	s := newServer(t, Config{})
	for _, c := range []struct{ line, body, code, words string }{
		{"GET /complete", "", "invalid_request", "the query is missing"},
		{"GET /complete?q=a&top=x", "", "invalid_request", "whole number"},
		{"GET /complete?q=a&top=-1", "", "invalid_request", "negative"},
		{"GET /complete?q=a&top=101", "", "too_many_candidates", "limit is 100"},
		{"GET /complete?q=" + strings.Repeat("a", 1001), "", "query_too_long", "limit is 1000"},
		{"GET /complete?q=%ff", "", "invalid_encoding", "UTF-8"},
		{"GET /complete?q=a&model=x", "", "unknown_model", "x"},
		{"POST /complete", `{"query":"a","min_count":1}`, "invalid_request", "min_count"},
	} {
		wantRefusal(t, call(s, c.line, c.body), http.StatusBadRequest, c.code, c.words)
	}
}

func TestMinCountIsTheOperatorsInEveryProtocol(t *testing.T) {
	s := newServer(t, Config{MinCount: 6})
	for _, c := range [][2]string{
		{"GET /complete?q=gar&min_count=1", ""}, {"GET /solr/shop/suggest?q=gar&suggest.count=5", ""},
		{"POST /_search", suggestBody("gar", "completion", "")},
	} {
		if body := call(s, c[0], c[1]).Body.String(); !strings.Contains(body, "hose") || strings.Contains(body, "lamp") {
			t.Errorf("%s: %s", c[0], body)
		}
	}
}

func TestCompletionsAreCachedApartFromCorrections(t *testing.T) {
	models := fake.New()
	s := New(newLive(t, live.Config{Load: models.Load, CacheBytes: 1 << 20}), Config{})
	for range 3 {
		wantAt(t, call(s, "GET /complete?q=solr", ""), "completions.0.hits", `8`)
		wantAt(t, call(s, "GET /rank?q=solr", ""), "correction", `"solar"`)
		wantAt(t, call(s, "GET /complete?q=g&top=1", ""), "completions.1", `null`)
		wantAt(t, call(s, "GET /complete?q=g", ""), "completions.1.text", `"garden lamp"`)
	}
	if calls := models.Calls.Load(); calls != 4 {
		t.Errorf("the corrector was asked %d times, want 4", calls)
	}
}

func TestSolrSuggest(t *testing.T) {
	s := newServer(t, Config{})
	const hose = `{"term":"garden hose","weight":500000,"payload":""}`
	wantAt(t, call(s, "GET /solr/shop/suggest?q=gar", ""), "suggest",
		`{"default":{"gar":{"numFound":1,"suggestions":[`+hose+`]}}}`)
	reply := call(s, "POST /solr/shop/suggest",
		"suggest=true&suggest.dictionary=a&suggest.dictionary=b&q=x&suggest.q=gardn&suggest.count=2&wt=json",
		"Content-Type", "application/x-www-form-urlencoded")
	wantAt(t, reply, "suggest.a.gardn.suggestions.0", hose)
	wantAt(t, reply, "suggest.b.gardn.numFound", `2`)
	wantAt(t, call(s, "GET /solr/shop/suggest?q=zzz", ""), "suggest.default.zzz", `{"numFound":0,"suggestions":[]}`)
	wantAt(t, call(s, "GET /solr/shop/suggest?suggest.build=true", ""), "command", `"build"`)
	for params, words := range map[string]string{
		"suggest.cfq=books": "suggest.cfq", "wt=csv": "wt=csv", "suggest.count=x": "suggest.count",
		strings.Repeat("suggest.dictionary=a&", 17): "limit is 16",
	} {
		wantWords(t, call(s, "GET /solr/shop/suggest?q=a&"+params, ""), 400, "responseHeader", words)
	}
}
