package solr_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/solr"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

// mock is an engine that notes each request, as its parameters without escapes and then its body.
// It does not note the questions about a new word.
type mock struct {
	url  string
	lock sync.Mutex
	seen []string
}

func newMock(t *testing.T, answer func(w http.ResponseWriter, r *http.Request, request string)) *mock {
	m := &mock{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "secret" {
			t.Errorf("%s came without the caller's credentials", r.URL)
		}
		body, _ := io.ReadAll(r.Body)
		query, _ := url.QueryUnescape(r.URL.RawQuery)
		if strings.Contains(r.Header.Get("Content-Type"), "form") {
			form, _ := url.QueryUnescape(string(body))
			body = []byte(form)
		}
		request := strings.TrimSpace(query + " " + string(body))
		m.lock.Lock()
		if !strings.Contains(request, "echoParams=none") {
			m.seen = append(m.seen, request)
		}
		m.lock.Unlock()
		answer(w, r, request)
	}))
	t.Cleanup(server.Close)
	m.url = server.URL
	return m
}

// take gives the requests since it was last called.
func (m *mock) take() (requests []string) {
	m.lock.Lock()
	defer m.lock.Unlock()
	requests, m.seen = m.seen, nil
	return requests
}

var choice = regexp.MustCompile(`<([^|]*)\|([^>]*)>`)

const nothing = `{"response":{"numFound":0,"docs":[]}}`

func findNothing(w http.ResponseWriter, _ *http.Request, _ string) { fmt.Fprint(w, nothing) }

// brokenEngine drops each connection.
func brokenEngine(t *testing.T) string {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		panic(http.ErrAbortHandler)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestSpellingIsTakenOut(t *testing.T) {
	engine := newMock(t, findNothing)
	ours := front(t, engine.url, gateway.Config{}) + "/solr/shop/select?"
	for _, c := range []struct{ params, body, want string }{
		{"z=1&spellcheck=on&spellcheck.count=2&q=gardn&a=é", "", "z=1&q=gardn&a=é&spellcheck=false"},
		{"spellcheck=true", "q=gardn&spellcheck.dictionary=x", "q=gardn&spellcheck=false"},
		{"", `{"query": "gardn", "params": {"spellcheck": true, "rows": 1e0, "spellcheck.count": 2}}`,
			`spellcheck=false {"query": "gardn", "params": {"rows":1e0}}`},
		{"q={!dismax v=$spellcheck.q}&spellcheck.q=gardn&spellcheck=true", "",
			"q={!dismax v=$spellcheck.q}&spellcheck.q=gardn&spellcheck=false"},
	} {
		got := call(t, ours+c.params, c.body)
		if seen := engine.take(); !slices.Equal(seen, []string{c.want}) || !strings.Contains(got.body, `["garden"`) {
			t.Errorf("the engine got %q, want %q; the caller got %s", seen, c.want, got.body)
		}
	}
}

func TestWhatIsNotOursGoesThroughOnce(t *testing.T) {
	engine := newMock(t, findNothing)
	ours := front(t, engine.url, gateway.Config{Rescue: true}, "spellcheck=true") + "/solr/shop/"
	for _, c := range [][2]string{
		{"select?q=gardn&wt=php", ""}, {"select?q=gardn&json.nl=other", ""}, {"select?q=gardn&isShard=true", ""},
		{"select?q=gardn&spellcheck=maybe", ""}, {"select?q=*:*&spellcheck.build=true", ""},
		{"select?q=gardn&ie=ISO-8859-1", ""}, {"select?q=gardn&json.query='hoze'", ""}, {"select?a=b", "{query:'gardn'}"},
		{"select?q=" + strings.Repeat("gardn ", 200) + "x", ""}, {"select?q=gardn\xff", ""},
		{"suggest?q=gardn", ""}, {"update/json/docs?q=gardn", `{"query":"gardn"}`}, {"admin/ping?q=gardn", ""},
	} {
		_, params, _ := strings.Cut(c[0], "?")
		got, want := call(t, ours+c[0], c[1]), strings.TrimSpace(params+" "+c[1])
		if seen := engine.take(); !slices.Equal(seen, []string{want}) || got.body != nothing {
			t.Errorf("the engine got %q, want %q; the caller got %s", seen, want, got.body)
		}
	}
}

func TestRescueChangesOnlyTypedText(t *testing.T) {
	engine := newMock(t, func(w http.ResponseWriter, r *http.Request, request string) {
		if strings.Contains(request, "debug=") && !strings.Contains(request, "sku:\"704") {
			fmt.Fprint(w, `{"debug":{"parsedquery_toString":"t:\"70419 83526\""}}`)
		} else {
			findNothing(w, r, request)
		}
	})
	ours := front(t, engine.url, gateway.Config{Rescue: true}) + "/solr/shop/select"
	// <a|b> is a in the search as typed, and b in the second. A search without it is not repeated.
	for _, pattern := range []string{
		"fq=gardn&q=<gardn|garden> -gardn NOT (hoze OR t:hoze) !hoze filter(hoze) <hoze|hose>",
		`q=gardn_t:<hoze|hose> sku:hoze id:hoze a_s:(hoze OR "gardn hoze") t:[gardn TO hoze] gardn* /hoze/ "hoze" ${hoze}`,
		"spellcheck.q=Hoze&q=title:gardn <hoze|hose>",
		"q=title:<gardenhose|(garden hose)>^2", "q=_text_:(a -hoze (<hoze|hose>))", "q=title:hoze AND <Gardn|Garden>",
		"q=<hoze|hose>~1", "bq=hoze&hl.q=<gardn|garden>&q=<gardn|garden>",
		`{"query":{"bool":{"must":{"param":"a"},"filter":{"param":"b"}}},"queries":{"a":{"#t":{"dismax":"<gardn|garden>"}},"b":"hoze"}}`,
		`{"query":"{!bool should=$a}","queries":{"a":["<gardn|garden>",{"lucene":"<gardn|garden>"}]}}`,
		`{"query":{"param":"a"},"filter":{"param":"a"},"queries":{"a":"gardn"}}`,
		"q={!bool should=$t should=$v}&t=<gardn|garden>&v={!knn_text_to_vector model=m f=v}<gardn|garden>",
		"q={!knn_text_to_vector model=m f=v}gardn",
		"<ubi=true&|>rows=1&q=<gardn|garden>", "q=title:gardn AND name:lamp", "q=gardn&qf=id sku_s^2",
		"q=gardn&cursorMark=*", "q=gardn&distrib=false", "q=gardn&collection=patients", "q=gardn&shards=h/solr/patients",
		"q=gardn&omitHeader=true&timeAllowed=5",
		`q={!edismax qf='a} gardn' bq="hoze"}<gardn|garden>`,
		`q={!dismax v=<gardenhose|'garden hose'>}hoze`, `q={!type=lucene v='<its|it\'s> <ac|a\\/c \\(-x\\)>'}`,
		`q=_query_:"{!dismax qf<\=|=>t}<gardn|garden>" AND -_query_:"{!dismax}hoze" OR _query_:"{!term f=t}hoze"`,
		`q=_query_:"{!lucene}\"an <inch|1\\\">\""`, "q=+{!dismax<}gardenhose| v='garden hose'}> +{!dismax}<hoze|hose>",
		"q={!parent which=t:gardn}title:<hoze|hose>", "q={!query v=$a}&b=hoze&a={!dismax}<gardn|garden>",
		`{"query":{"bool":{"should":[{"dismax":"<gardn|garden>"},{"field":{"f":"t","query":"hoze"}}],"filter":"hoze"}}}`,
		`{"query":{"boost":{"b":"hoze","query":{"lucene":{"df":"t","query":"<gardn|garden>"}}}}, "filter": ["hoze"]}`,
		"q={!term f=t}gardn", "q=gardn&defType=func", "q=gardn&df=id", "q={!lucene df=a_s}gardn", "q=lamp", "q=sol -ar",
		"q={!dismax v=$a}&a=gardn&fq={!dismax v=$a}", "q=gardn&fq=t:${q}", "q={!query v=$q}", "q={!gardn", "q=gardn&q=a",
		`q={!dismax v='\u0041 gardn'}`, "q=" + strings.Repeat("{!boost b=2}", 100) + "gardn",
	} {
		typed, want := choice.ReplaceAllString(pattern, "$1"), choice.ReplaceAllString(pattern, "$2")
		got := call(t, ours, typed)
		seen := slices.DeleteFunc(engine.take(), func(request string) bool { return strings.Contains(request, "debug=") })
		if !slices.Equal(seen, slices.Compact([]string{typed, want})) {
			t.Errorf("the engine got %q\nwant %q", seen, want)
		}
		if got.body != nothing || got.correctedTo() != "" {
			t.Errorf("%s: a correction that finds nothing gave %+v", typed, got)
		}
	}
}

func TestFailuresCostOnlySpelling(t *testing.T) {
	const search = "/solr/shop/select?q=gardn&spellcheck=true&spellcheck.collate=true&spellcheck.maxCollationTries=5"
	t.Run("the engine refuses", func(t *testing.T) {
		engine := newMock(t, func(w http.ResponseWriter, _ *http.Request, _ string) {
			http.Error(w, "no", http.StatusForbidden)
		})
		got := call(t, front(t, engine.url, gateway.Config{Rescue: true})+search, "")
		if got.status != 403 || got.body != "no\n" || len(engine.take()) != 1 {
			t.Errorf("got %+v", got)
		}
	})
	t.Run("the handler has a writer of its own", func(t *testing.T) {
		engine := newMock(t, func(w http.ResponseWriter, _ *http.Request, request string) { fmt.Fprint(w, request) })
		if got := call(t, front(t, engine.url, gateway.Config{})+search, ""); !strings.HasSuffix(search, got.body) {
			t.Errorf("got %+v", got)
		}
	})
	t.Run("further searches break", func(t *testing.T) {
		engine := newMock(t, func(w http.ResponseWriter, _ *http.Request, request string) {
			if !strings.Contains(request, "q=gardn") {
				panic(http.ErrAbortHandler)
			}
			fmt.Fprint(w, nothing)
		})
		got := call(t, front(t, engine.url, gateway.Config{Rescue: true})+search, "")
		got.want(t, "response.numFound", "0")
		got.want(t, "spellcheck.collations", "[]")
	})
	t.Run("the corrector hangs", func(t *testing.T) {
		engine, models, release := newMock(t, findNothing), fake.New(), make(chan struct{})
		defer close(release)
		models.BeforeRank = func(string) { <-release }
		ours := front(t, engine.url, gateway.Config{Timeout: time.Millisecond, Rescue: true,
			Session: func(ctx context.Context) (*wire.Session, func()) {
				return &wire.Session{Context: ctx, Corrector: models.WithRules(nil)}, func() {}
			}})
		for _, target := range []string{search, "/solr/shop/select?q=gardn"} {
			got := call(t, ours+target, "")
			if seen := engine.take(); got.body != nothing || !strings.HasSuffix(target, seen[len(seen)-1]) {
				t.Errorf("the engine got %q; the caller got %s", seen, got.body)
			}
		}
	})
	t.Run("the result is partial", func(t *testing.T) {
		for _, partial := range []string{"true", `"omitted"`} {
			engine := newMock(t, func(w http.ResponseWriter, _ *http.Request, _ string) {
				fmt.Fprint(w, `{"responseHeader":{"partialResults":`+partial+`},`+nothing[1:])
			})
			call(t, front(t, engine.url, gateway.Config{Rescue: true})+"/solr/shop/select?q=gardn", "")
			if seen := engine.take(); len(seen) != 1 {
				t.Errorf("the engine got %q", seen)
			}
		}
	})
}

func TestErrorsAreInTheClientsFormat(t *testing.T) {
	ours := front(t, brokenEngine(t), gateway.Config{})
	for _, c := range []struct{ target, body, opening string }{
		{"/solr/shop/select?q=a", "", `{"responseHeader":{"status":502`}, {"/solr/shop/select", "q=a&wt=xml", "<?xml"},
		{"/solr/shop/update?wt=javabin", "{}", "\x02"}, {"/solr/admin/cores?wt=csv", "", `{"responseHeader"`},
		{"/shop/select?q=a", "", `{"responseHeader"`}, {"/solr/_search?q=a", "", `{"error"`}, {"/shop", "", `{"error"`},
	} {
		if got := call(t, ours+c.target, c.body); got.status != 502 || !strings.HasPrefix(got.body, c.opening) {
			t.Errorf("%s: got %d %s", c.target, got.status, got.body)
		}
	}
}

func TestTheCorePicksTheModelAndSearchesAreRecorded(t *testing.T) {
	engine := newMock(t, func(w http.ResponseWriter, _ *http.Request, request string) {
		fmt.Fprintf(w, `{"response":{"numFound":%d}}`, 7*strings.Count(request, "garden"))
	})
	for _, c := range []struct{ prefix, path string }{
		{"", "/solr/shop/select"}, {"", "/api/c/shop/select"}, {"/solr", "/shop/site/find"}, {"/solr/shop", "/select"},
		{"", "/search/shop/select"},
	} {
		got := call(t, front(t, engine.url+c.prefix, gateway.Config{})+c.path+"?q=gardn&spellcheck=true", "")
		if model := got.header.Get("X-Spellrank-Model"); model != "shop" {
			t.Errorf("%+v was answered by %q", c, model)
		}
	}
	records := make(chan searchlog.Record, 1)
	ours := front(t, engine.url, gateway.Config{
		Rescue: true, Log: func(_ *http.Request, _, _ string, r []searchlog.Record) { records <- r[0] },
	})
	for q, want := range map[string]string{
		"{!dismax}garden lamp": "shop garden lamp keep [7,null]", "title:(gardn) AND id:1": "shop gardn correct [0,7]",
		"*:*&spellcheck=true&spellcheck.q=hoze": "shop hoze suggest [null,null]",
	} {
		call(t, ours+"/solr/patients/select?q="+q, "")
		call(t, ours+"/solr/shop/select?q="+q, "")
		r := <-records
		if hits, _ := json.Marshal([]*int{r.Hits, r.CorrectedHits}); fmt.Sprintf("%s %s %s %s", r.Index, r.Query, r.Action, hits) != want {
			t.Errorf("%s: got %+v, want %s", q, r, want)
		}
	}
}

func TestDefaults(t *testing.T) {
	ours := front(t, newMock(t, findNothing).url, gateway.Config{},
		"/find/?spellcheck=on&spellcheck.maxCollations=2", "spellcheck.collate=true&spellcheck.maxCollations=0")
	for target, want := range map[string]string{
		"/find?q=gardn": `["collation","garden","collation","garda"]`, "/spell?q=gardn": "[]", "/select?q=gardn": "",
		"/find?q=gardn&spellcheck.maxCollations=1&json.nl=map": `{"collation":"garden"}`,
		"/find?q=gardn&spellcheck=false":                       "",
	} {
		call(t, ours+"/solr/shop"+target, "").want(t, "spellcheck.collations", want)
	}
	for setting, words := range map[string]string{
		"collate=true": "collate is not", "spellcheck.colate=true": "spellcheck.colate is not", "/select": "NAME=VALUE",
		"spellcheck.count=x": "invalid count", "json.nl=x": "flat, map", "spellcheck=%zz": "malformed",
	} {
		if _, err := solr.ParseDefaults([]string{setting}); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want %q", setting, err, words)
		}
	}
}
