package gateway_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

var spelled = strings.TrimSuffix(oneHit, "}") + "," + suggestion + "}"

func TestSpellingIsTakenOutAndPutIn(t *testing.T) {
	const vendor = "application/vnd.elasticsearch+json; compatible-with=8"
	r := newRig(t, gateway.Config{}, "", func(w http.ResponseWriter, s seen) {
		w.Header().Set("X-Elastic-Product", "Elasticsearch")
		w.Header().Set("Content-Type", s.Header.Get("Accept"))
		w.Header().Set("Content-Encoding", s.Header.Get("Accept-Encoding"))
		_, _ = io.WriteString(w, zip(oneHit))
	})
	response, body := r.send("POST /shop/_search", zip(withSuggester), "Content-Encoding: gzip", "Accept: "+vendor,
		"Accept-Encoding: zstd, gzip", "Content-Type: "+vendor, "Authorization: ApiKey k")
	got := r.got()[0]
	want(t, "request", got.body+got.Header.Get("Content-Encoding"), plainSearch)
	want(t, "headers", got.Header.Get("Content-Type")+got.Header.Get("Authorization"), vendor+"ApiKey k")
	want(t, "reply", unzip(t, body), spelled)
	want(t, "its headers", response.Header.Get("Content-Type")+response.Header.Get("X-Elastic-Product"),
		vendor+"Elasticsearch")
	r.wantMetric(`requests_total{outcome="spelled"} 1`)
}

func TestRefusalIsTheReply(t *testing.T) {
	const refusal = `{"error":"who are you?"}`
	r := newRig(t, gateway.Config{Rescue: true}, "", func(w http.ResponseWriter, _ seen) {
		w.Header().Set("WWW-Authenticate", "Basic")
		w.WriteHeader(http.StatusUnauthorized)
		_, _ = io.WriteString(w, refusal)
	})
	for _, search := range []string{withSuggester, plainSearch,
		`{"suggest":{"w":{"text":"gardn","term":{"field":"t"}}}}`} {
		response, body := r.send("POST /shop/_search", search)
		want(t, search, fmt.Sprint(response.StatusCode, response.Header["Www-Authenticate"],
			response.Header["X-Spellrank-Model"], len(r.got()), " ", body), "401 [Basic] [] 1 "+refusal)
	}
}

func TestSearchGoesThroughAsItCame(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	long := strings.Repeat(" ", wire.MaxBodySize) + withSuggester
	for name, c := range map[string]struct {
		body, header, reason string
		corrector            func(string)
		timeout              time.Duration
	}{
		"panic": {body: withSuggester, reason: "panic", corrector: func(string) { panic("a fault") }},
		"slow":  {body: withSuggester, reason: "timeout", corrector: func(string) { <-release }, timeout: 1},
		"long text": {body: strings.ReplaceAll(withSuggester, "gardn", strings.Repeat("a ", 600)),
			reason: "not_understood"},
		"unknown option": {body: strings.Replace(withSuggester, "size", "new", 1), reason: "not_understood"},
		"CBOR":           {body: withSuggester, header: "Content-Type: application/cbor", reason: "not_understood"},
		"deep":           {body: `{"suggest":` + strings.Repeat("[", 100_000), reason: "not_understood"},
		"deflate":        {body: withSuggester, header: "Content-Encoding: deflate"},
		"broken gzip":    {body: zip(withSuggester)[:30], header: "Content-Encoding: gzip"},
		"large":          {body: long, reason: "too_large"},
		"large unzipped": {body: zip(long), header: "Content-Encoding: gzip"},
	} {
		r := newRig(t, gateway.Config{Timeout: c.timeout}, "", always(oneHit))
		r.models.BeforeRank = c.corrector
		_, body := r.send("POST /shop/_search", c.body, cmp.Or(c.header, "Accept: */*"))
		want(t, name, body, oneHit)
		// The corrector works while the engine searches without the suggester, so its failure costs a second search.
		asked := r.got()
		want(t, name, asked[len(asked)-1].body, c.body)
		want(t, name+", searches", len(asked) == 2, c.corrector != nil || name == "long text")
		if c.reason != "" {
			r.wantMetric(`fallbacks_total{reason="` + c.reason + `"} 1`)
		}
	}

	r := newRig(t, gateway.Config{}, "", always(oneHit))
	for body, reply := range map[string]string{long + long: oneHit, withSuggester: spelled} {
		_, got := r.raw(fmt.Sprintf("POST /shop/_search HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n"+
			"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", len(body), body))
		want(t, "chunked", got, reply)
		want(t, "chunked, as it came", r.got()[0].body == body, reply == oneHit)
	}
}

func TestReplyThatCannotBeEdited(t *testing.T) {
	r := newRig(t, gateway.Config{}, "", always("<html>"))
	_, body := r.send("POST /shop/_search", withSuggester)
	want(t, "reply", body, "<html>")
	want(t, "the second request", r.got()[1].body, withSuggester)

	large := noHits + strings.Repeat(" ", 5<<20)
	r = newRig(t, gateway.Config{Rescue: true}, "", always(large))
	_, body = r.send("POST /shop/_search", plainSearch)
	want(t, "a large reply", fmt.Sprint(body == large, len(r.got())), "true 1")
}

const fieldTypes = `{"fields":{"t":{"text":{}},"owner":{"text":{}},"sku":{"keyword":{}},"mixed":{"text":{},"keyword":{}}}}`

// rescuable answers the corrected search with second.
func rescuable(second func(http.ResponseWriter, seen)) func(http.ResponseWriter, seen) {
	return func(w http.ResponseWriter, s seen) {
		switch {
		case strings.HasSuffix(s.URL.Path, "_field_caps"):
			_, _ = io.WriteString(w, fieldTypes)
		case strings.Contains(s.body, "garden"):
			second(w, s)
		default:
			_, _ = io.WriteString(w, noHits)
		}
	}
}

func TestFailedRescueGivesTheFirstReply(t *testing.T) {
	for name, second := range map[string]func(http.ResponseWriter, seen){
		"nothing": always(noHits + " "),
		"refused": func(w http.ResponseWriter, _ seen) { http.Error(w, oneHit, http.StatusTooManyRequests) },
		"dropped": func(http.ResponseWriter, seen) { panic(http.ErrAbortHandler) },
		"slow":    func(_ http.ResponseWriter, s seen) { <-s.Context().Done() },
	} {
		config := gateway.Config{Rescue: true}
		if name == "slow" {
			config.Timeout = 100 * time.Millisecond
		}
		response, body := newRig(t, config, "", rescuable(second)).send("POST /shop/_search", plainSearch)
		want(t, name, fmt.Sprint(response.StatusCode, response.Header[gateway.CorrectedHeader], body), "200 []"+noHits)
	}
}

// searchLog keeps a line for each logged search.
type searchLog chan string

func newSearchLog() searchLog { return make(chan string, 100) }

func (l searchLog) add(_ *http.Request, _, visit string, searches []searchlog.Record) {
	for _, r := range searches {
		hits, _ := json.Marshal([]*int{r.Hits, r.CorrectedHits})
		l <- fmt.Sprintf("%s %s %s %s %s %s", visit, r.Index, r.Model, r.Query, r.Action, hits)
	}
}

// take gives the lines since it was last called.
func (l searchLog) take() (lines string) {
	for len(l) > 0 {
		lines += <-l
	}
	return lines
}

func TestRescueIsLoggedAndCarriesCredentials(t *testing.T) {
	log := newSearchLog()
	r := newRig(t, gateway.Config{Rescue: true, Log: log.add}, "/prefix", rescuable(always(oneHit)))
	search := `{"query":{"match":{"t":"gardn\r\nX: ü"}}}`
	response, body := r.send("POST /shop/_search?visit=7&routing=a", search, "Authorization: Basic eA==")
	want(t, "reply", response.Header.Get(gateway.CorrectedHeader)+body, "garden%0D%0AX%3A%20%C3%BC"+oneHit)
	var targets []string
	for _, got := range r.got() {
		targets = append(targets, got.RequestURI)
		want(t, got.RequestURI, got.Header.Get("Authorization"), "Basic eA==")
	}
	want(t, "requests", fmt.Sprint(targets),
		"[/prefix/shop/_search?routing=a /prefix/shop/_field_caps?fields=t /prefix/shop/_search?routing=a]")
	want(t, "log", log.take(), "7 shop shop gardn\r\nX: ü correct [0,1]")

	r.send("POST /shop/_search", `{"query":{"match":{"t":"garden"}}}`, "X-Spellrank-Visit: 8")
	want(t, "log", log.take(), "8 shop shop garden keep [1,null]")
	want(t, "the visit at the engine", r.got()[0].Header.Get(wire.VisitHeader), "")
}

func TestVisitIsTakenOutWithoutALog(t *testing.T) {
	r := newRig(t, gateway.Config{}, "", always(oneHit))
	for line, target := range map[string]string{
		"GET /a/_search?visit=7&q=x": "/a/_search?q=x", "GET /solr/a/ingest?visit=7": "/solr/a/ingest?visit=7",
	} {
		r.send(line, "")
		want(t, line, r.got()[0].RequestURI, target)
	}
}

func TestWhatIsNeitherRescuedNorLogged(t *testing.T) {
	log := newSearchLog()
	r := newRig(t, gateway.Config{Rescue: true, Log: log.add}, "", rescuable(always(oneHit)))
	with := func(members string) string { return strings.TrimSuffix(plainSearch, "}") + "," + members + "}" }
	for _, c := range [][2]string{
		// Other indexes.
		{"/patients/_search", plainSearch}, {"/shop,patients/_search", plainSearch}, {"/_search", plainSearch},
		{"/_all/_search", plainSearch}, {"/s*/_search", plainSearch}, {"/shop,main/_search", plainSearch},
		{"/shop/_msearch", `{"index":"patients"}` + "\n" + plainSearch + "\n"},
		// Exports.
		{"/shop/_search?scroll=1m", plainSearch}, {"/shop/_search?terminate_after=1", plainSearch},
		{"/shop/_search", with(`"pit":{"id":"a"}`)}, {"/shop/_search", with(`"slice":{"id":0,"max":2}`)},
		{"/shop/_search", with(`"terminate_after":1`)}, {"/shop/_search", with(`"sort":"_id","search_after":[1]`)},
		{"/shop/_search", with(`"sort":[{"_doc":"asc"}]`)},
		// Exact values.
		{"/shop/_search", `{"query":{"match":{"t.keyword":"gardn"}}}`}, {"/shop/_search", `{"query":{"match":{"sku":"gardn"}}}`},
		{"/shop/_search", `{"query":{"match":{"mixed":"gardn"}}}`},
		// Either text may be the application's own condition.
		{"/shop/_search", `{"query":{"bool":{"must":[{"match":{"owner":"gardn"}},{"match":{"t":"lamp"}}]}}}`},
	} {
		reply := noHits
		if strings.HasSuffix(c[0], "_msearch") {
			reply = `{"responses":[` + noHits + `]}`
		}
		response, body := r.send("POST "+c[0], c[1])
		searches := slices.DeleteFunc(r.got(), func(s seen) bool { return strings.HasSuffix(s.URL.Path, "_field_caps") })
		want(t, c[0]+c[1], fmt.Sprint(len(searches), response.Header[gateway.CorrectedHeader], log.take()), "1 []")
		want(t, c[0]+c[1], strings.Contains(reply, body) && searches[0].body == c[1], true)
	}
	want(t, r.logged(), strings.Count(r.logged(), "--index-model"), 1)

	r.send("POST /patients/_search", withSuggester)
	want(t, "a search with a suggester", fmt.Sprint(len(r.got()), log.take()), "1")
}

func TestOnlyTheUsersTextIsCorrectedAndLogged(t *testing.T) {
	log := newSearchLog()
	r := newRig(t, gateway.Config{Rescue: true, Log: log.add}, "", rescuable(always(oneHit)))
	// USER stands for the user's text. What is misspelled elsewhere is a condition.
	for _, query := range []string{
		`{"bool":{"must":[{"match":{"owner":"hoze"}},{"multi_match":{"query":"USER"}},{"match":{"t":"USER"}}]}}`,
		`{"bool":{"must":[{"match":{"sku":"hoze"}},{"match":{"t":"USER"}}]}}`,
		`{"query_string":{"query":"owner:hoze AND USER"}}`,
		`{"match":{"t":"USER"}},"rescore":[{"query":{"rescore_query":{"match":{"t":"USER"}}}}],` +
			`"highlight":{"highlight_query":{"match":{"owner":"hoze"}}}`,
	} {
		body := ` {"query":` + query + "}"
		r.send("POST /shop/_search", strings.ReplaceAll(body, "USER", "gardn"))
		got := r.got()
		want(t, "the second search", got[len(got)-1].body, strings.ReplaceAll(body, "USER", "garden"))
		want(t, query, log.take(), " shop shop gardn correct [0,1]")
		r.send("POST /shop/_search", strings.ReplaceAll(body, "USER", "garden"))
		want(t, query, log.take(), " shop shop garden keep [1,null]")
	}
}

func TestNothingIsRescuedWhileTheEngineIsUnsure(t *testing.T) {
	for name, answer := range map[string]func(http.ResponseWriter, seen){
		"no types": func(w http.ResponseWriter, s seen) {
			if strings.HasSuffix(s.URL.Path, "_field_caps") {
				w.WriteHeader(http.StatusTooManyRequests)
			}
			_, _ = io.WriteString(w, noHits)
		},
		"timed out":  always(`{"timed_out":true,` + noHits[1:]),
		"lost shard": always(`{"_shards":{"failed":1},` + noHits[1:]),
	} {
		r := newRig(t, gateway.Config{Rescue: true}, "", answer)
		r.send("POST /shop/_search", plainSearch)
		got := r.got()
		want(t, name, slices.ContainsFunc(got, func(s seen) bool { return strings.Contains(s.body, "garden") }), false)
		want(t, name, len(got) == 2, name == "no types")
	}
}

func TestRescueIsNoSecondSearchForUBI(t *testing.T) {
	const id = `"ext":{"ubi":{"query_id":"first"}}`
	r := newRig(t, gateway.Config{Rescue: true}, "", func(w http.ResponseWriter, s seen) {
		if strings.Contains(s.body, `"ubi"`) {
			_, _ = io.WriteString(w, "{"+id+","+noHits[1:])
			return
		}
		rescuable(always(oneHit))(w, s)
	})
	_, body := r.send("POST /shop/_search", `{"ext":{"ubi":{"user_query":"gardn"},"other":1},`+plainSearch[1:])
	want(t, "the second search", r.got()[2].body, `{"ext":{"other":1},"query":{"match":{"t":"garden"}}}`)
	want(t, body, strings.Contains(body, id) && strings.Contains(body, `"value":1`), true)
}

func TestLargeRepliesShareABudget(t *testing.T) {
	large := `{"pad":"` + strings.Repeat("x", 24<<20) + `",` + oneHit[1:]
	r := newRig(t, gateway.Config{}, "", func(w http.ResponseWriter, s seen) {
		if s.URL.Query().Has("small") {
			_, _ = io.WriteString(w, oneHit)
			return
		}
		_, _ = io.WriteString(w, large)
	})
	// This client takes only the start of its reply, so the gateway holds the rest.
	conn, in := r.dial()
	fmt.Fprint(conn, request("POST /shop/_search", withSuggester))
	if _, err := in.Peek(1); err != nil {
		t.Fatal(err)
	}
	_, body := r.send("POST /shop/_search", withSuggester)
	want(t, "a second large reply is streamed as it came", body == large, true)
	r.wantMetric(`fallbacks_total{reason="overloaded"} 1`)
	_, body = r.send("POST /shop/_search?small", withSuggester)
	want(t, "a small reply", body, spelled)
	_, body = read(t, in, "POST")
	want(t, "the first is spelled", strings.HasSuffix(body, suggestion+"}"), true)
}
