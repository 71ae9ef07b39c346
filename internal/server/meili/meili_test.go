package meili_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/meili"
	"github.com/spellrank/spellrank/internal/server/solr"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv"
	"github.com/spellrank/spellrank/internal/testenv/browser"
	"github.com/spellrank/spellrank/internal/testenv/fake"
	"github.com/spellrank/spellrank/internal/testenv/meilisearch"
)

// front starts a gateway with the fake corrector, and gives its address.
func front(t *testing.T, engine string, config gateway.Config) string {
	upstream, err := gateway.NewUpstream(engine, "")
	must(t, err)
	config.Upstream, config.Timeout = upstream, time.Hour
	config.Dialects = []gateway.Dialect{elastic.Dialect{}, solr.Dialect{}, meili.Dialect{}}
	config.Session = func(ctx context.Context) (*wire.Session, func()) {
		return &wire.Session{Context: ctx, Corrector: fake.New().WithRules(nil), Start: time.Now(), Timeout: time.Hour},
			func() {}
	}
	server := httptest.NewServer(gateway.New(config))
	t.Cleanup(upstream.Close)
	t.Cleanup(server.Close)
	return server.URL
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func want(t *testing.T, what, got, wanted string) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s:\n got %s\nwant %s", what, got, wanted)
	}
}

var timing = regexp.MustCompile(`"processingTimeMs":\d+`)

// send sends a request such as "GET /health". It gives the status with the body, and the text that was searched for.
func send(t *testing.T, base, key, line, body string) (reply, corrected string) {
	t.Helper()
	method, target, _ := strings.Cut(line, " ")
	request, err := http.NewRequest(method, base+target, strings.NewReader(body))
	must(t, err)
	request.Header = http.Header{"Content-Type": {"application/json"}, "Authorization": {"Bearer " + key}}
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	must(t, err)
	corrected, _ = url.QueryUnescape(response.Header.Get(gateway.CorrectedHeader))
	return fmt.Sprint(response.StatusCode, " ", timing.ReplaceAllString(string(content), `"processingTimeMs":0`)), corrected
}

// engine is a real Meilisearch with the indexes shop and patients. searchKey may only search.
type engine struct {
	meilisearch.Server
	searchKey string
}

func TestRealMeilisearch(t *testing.T) {
	e := engine{Server: meilisearch.Start(t, "a-master-key-for-this-test")}
	for _, index := range []string{"/indexes/shop", "/indexes/patients"} {
		_, err := e.Send("POST", index+"/documents", `[{"id":1,"title":"Garden hose","kind":"hose"},
			{"id":2,"title":"Green garden hose, 花园水管","kind":"hose"},{"id":3,"title":"Garden hose reel","kind":"reel"},
			{"id":4,"title":"Solar lamp","kind":"lamp"}]`)
		must(t, err)
		_, err = e.Send("PATCH", index+"/settings", `{"filterableAttributes":["kind"]}`)
		must(t, err)
	}
	keys, err := e.Send("GET", "/keys", "")
	must(t, err)
	e.searchKey = keys.Get(`results.#(name%"*Search*").key`).Str
	t.Run("searches", e.testSearches)
	t.Run("log", e.testLog)
	t.Run("InstantSearch", e.testInstantSearch)
	t.Run("Python", func(t *testing.T) {
		testenv.RunPythonClient(t, "testdata/client.py", front(t, e.URL, gateway.Config{Autocorrect: true}), e.Key)
	})
	t.Run("new words", e.testNewWords)
	t.Run("detect", func(t *testing.T) {
		upstream, err := gateway.NewUpstream(e.URL, "")
		must(t, err)
		get := upstream.Getter(t.Context())
		want(t, "paths", elastic.Dialect{}.Detect(get)+solr.Dialect{}.Detect(get)+meili.Dialect{}.Detect(get), "/indexes/%s")
	})
}

// choice is <a|b>: a as the client sends it, and b as the engine is to get it.
var choice = regexp.MustCompile(`<([^|]*)\|([^>]*)>`)

func (e engine) testSearches(t *testing.T) {
	correcting, rescuing := front(t, e.URL, gateway.Config{Autocorrect: true}), front(t, e.URL, gateway.Config{Rescue: true})
	const search, multi = "POST /indexes/shop/search", "POST /multi-search"
	for _, c := range []struct{ through, line, body, text string }{
		{correcting, search, `{"q":"<gardn|garden> <hoze|hose>","facets":["kind"],"offset":1}`, "garden hose"},
		{correcting, search, ` { "filter":"kind = hoze", "q" : "\u82b1园<hoze|hose>，水管 "}`, "花园hose，水管"},
		{correcting, "GET /indexes/shop/search?limit=1&q=<Hoze|Hose>&attributesToSearchOn=title<&visit=1|>", "", "Hose"},
		{correcting, search + "<?autocorrect=false|>", `{"q":"hoze"}`, ""},
		{correcting, "POST /indexes/patients/search", `{"q":"hoze"}`, ""},
		{correcting, search, `{"q":null}`, ""}, {correcting, search, `{"q":7}`, ""}, {correcting, search, `["hoze"`, ""},
		{correcting, search, `{"q":"hoze","unknown":1}`, ""}, {correcting, multi, `{"queries":["hoze"]}`, ""},
		{correcting, multi, `{"queries":[]}`, ""}, {correcting, "GET /indexes/shop/documents?limit=1", "", ""},
		{rescuing, search, `{"q":"<hoze|hose>","page":2,"hitsPerPage":2}`, "hose"},
		{rescuing, search, `{"q":"gardn"}`, ""}, // the engine's own tolerance finds it
		{rescuing, search, `{"q":"hoze","filter":"kind = none"}`, ""},
	} {
		got, text := send(t, c.through, e.Key, choice.ReplaceAllString(c.line, "$1"), choice.ReplaceAllString(c.body, "$1"))
		wanted, _ := send(t, e.URL, e.Key, choice.ReplaceAllString(c.line, "$2"), choice.ReplaceAllString(c.body, "$2"))
		want(t, c.line+c.body, got+text, wanted+c.text)
	}
	for _, c := range []struct{ line, body, text string }{
		{"POST /indexes/shop/facet-search", `{"facetName":"kind","facetQuery":"re","q":"<hoze|hose>"}`, "hose"},
		{multi, `{"queries":[{"indexUid":"shop","q":"<hoze|hose>","filter":"kind = lamp"},{"indexUid":"patients","q":"hoze"},
			{"indexUid":"shop","q":"lamp"},{"indexUid":"shop","q":"<hoze|hose>","limit":0,"facets":["kind"]}]}`, "hose,,,hose"},
	} {
		for _, through := range []string{correcting, rescuing} {
			got, text := send(t, through, e.searchKey, c.line, choice.ReplaceAllString(c.body, "$1"))
			wanted, _ := send(t, e.URL, e.searchKey, c.line, choice.ReplaceAllString(c.body, "$2"))
			want(t, c.line+c.body, got+text, wanted+c.text)
		}
	}
}

// recording gives a gateway that autocorrects, and a line for each search that it logs.
func (e engine) recording(t *testing.T) (address string, lines chan string) {
	lines = make(chan string, 100)
	return front(t, e.URL, gateway.Config{Autocorrect: true, Log: func(_ *http.Request, _, visit string, all []searchlog.Record) {
		for _, r := range all {
			lines <- strings.Join([]string{visit, r.Index, r.Query, r.Action}, " ")
		}
	}}), lines
}

func (e engine) testLog(t *testing.T) {
	ours, lines := e.recording(t)
	for _, q := range []string{"", "ga", "garden ho", "garden hose", "zyx", "hoze"} {
		send(t, ours, e.searchKey, "POST /indexes/shop/search?visit=7", `{"q":"`+q+`"}`)
	}
	want(t, "the log", fmt.Sprint(len(lines), ": ", <-lines, ", ", <-lines, ", ", <-lines),
		"3: 7 shop garden hose keep, 7 shop zyx keep, 7 shop hoze correct")
}

func (e engine) testNewWords(t *testing.T) {
	ours := front(t, e.URL, gateway.Config{Autocorrect: true})
	for _, c := range [][2]string{{"Gardner's hozelock", "garden hose"}, {"Hoze, a novel", "garden hoze"}} {
		_, err := e.Send("POST", "/indexes/shop/documents", `[{"id":9,"title":"`+c[0]+`"}]`)
		must(t, err)
		_, text := send(t, ours, e.searchKey, "POST /indexes/shop/search", `{"q":"gardn hoze","filter":"kind = reel"}`)
		want(t, c[0], text, c[1])
	}
}

// The page has another origin than the gateway, and a key that may only search.
func (e engine) testInstantSearch(t *testing.T) {
	const modules = "../testdata/clients/node_modules"
	if _, err := os.Stat(modules + "/instantsearch.js"); err != nil {
		testenv.Missing(t, "the clients are not installed: npm ci --ignore-scripts --prefix internal/server/testdata/clients")
	}
	files := http.NewServeMux()
	files.Handle("/", http.FileServer(http.Dir("testdata")))
	files.Handle("/modules/", http.StripPrefix("/modules/", http.FileServer(http.Dir(modules))))
	shop := httptest.NewServer(files)
	defer shop.Close()
	ours, lines := e.recording(t)
	tab := browser.New(t)
	waitFor := func(wanted string) {
		const shown = `["#corrected", ".ais-Hits-item", ".ais-RefinementList-count"].map(
			(all) => [...document.querySelectorAll(all)].map((one) => one.textContent).join("+")).join("|")`
		for got := ""; got != wanted; time.Sleep(20 * time.Millisecond) {
			now, err := chromedp.Run(tab, chromedp.Evaluate[string](shown))
			if err != nil { // the browser's time is up
				t.Fatalf("the page shows %q, want %q: %v", got, wanted, err)
			}
			got = now
		}
	}
	must(t, chromedp.Do(tab, chromedp.Navigate(shop.URL+"/instantsearch.html?address="+ours+"&key="+e.searchKey),
		chromedp.SendKeys("#box input", "hoze")))
	waitFor("hose|Garden hose+Green garden hose, 花园水管+Garden hose reel|2+1")
	must(t, chromedp.Do(tab, chromedp.Click("#kinds input[value=reel]")))
	waitFor("hose|Garden hose reel|1+2")
	for line := range lines {
		if line == "4711 shop hoze correct" || len(lines) == 0 {
			want(t, "the log", line, "4711 shop hoze correct")
			break
		}
	}
}

// The server of the other tests is older than federated search, so this follows Meilisearch's reference.
func TestFederatedSearchIsOneSearch(t *testing.T) {
	mock := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		texts := gjson.GetBytes(body, "queries.#.q").Raw
		fmt.Fprintf(w, `{"hits":[],"estimatedTotalHits":%d,"texts":[%s]}`, strings.Count(texts, "hose"), texts)
	}))
	defer mock.Close()
	const body = `{"federation":{},"queries":[{"indexUid":"shop","q":"hoze"},{"indexUid":%q,"q":"hoze"}]}`
	for _, config := range []gateway.Config{{Autocorrect: true}, {Rescue: true}} {
		for index, wanted := range map[string]string{"shop": `["hose","hose"]]}hose`, "patients": `["hoze","hoze"]]}`} {
			got, text := send(t, front(t, mock.URL, config), "", "POST /multi-search", fmt.Sprintf(body, index))
			if !strings.HasSuffix(got+text, wanted) {
				t.Errorf("%s: got %s, corrected to %q", index, got, text)
			}
		}
	}
}

func TestErrorsHaveTheEnginesForm(t *testing.T) {
	mock := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer mock.Close()
	got, _ := send(t, front(t, mock.URL, gateway.Config{}), "", "GET /indexes/shop/search?q=a", "")
	want(t, got, got[:4]+gjson.Get(got[4:], "[code,type]").Raw, `502 ["upstream_unreachable","system"]`)
}
