//go:build !race

// The race detector learns nothing from a second JVM that the tests with a mock do not tell it.

package solr_test

import (
	"fmt"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/solr"
	solrtest "github.com/spellrank/spellrank/internal/testenv/solr"
)

const (
	collate  = "&spellcheck=true&spellcheck.collate=true"
	extended = collate + "&spellcheck.extendedResults=true&spellcheck.collateExtendedResults=true"
	tried    = extended + "&spellcheck.maxCollationTries=5"
)

// products holds "garden" five times and "hose" four times, which are the fake corrector's counts.
func products() (documents []map[string]any) {
	for i, row := range [][2]string{
		{"garden hose", "acme"}, {"green garden hose", "acme"}, {"garden hose reel", "lux"}, {"garden hose", "hidden"},
		{"solar garden lamp", "lux"}, {"garda lamp", "italia"},
	} {
		documents = append(documents, map[string]any{
			"id": fmt.Sprint(i), "title": row[0], "title_text": row[0], "brand": row[1], "brand_s": row[1], "type": "Item",
			"stock_l": i << 40, "price_d": 1.5 * float64(i), "seen_dt": "2020-01-02T03:04:05Z", "new_b": i%2 == 0,
			"photo_bin": "AAEC", "place_v": []float32{1, float32(i)}, "tags_ss": []string{"<😀>", strings.Repeat("é", 200)},
		})
	}
	documents[1]["note_text"] = "it's a/c x 1"
	documents[0]["_childDocuments_"] = []map[string]any{{"id": "part", "brand_s": "solar", "maker": "solar"}}
	return documents
}

// TestRealSolr shares one Solr, which takes seconds to start.
func TestRealSolr(t *testing.T) {
	engine := solrtest.Start(t)
	engine.Add(t, "shop", products()...)
	engine.Add(t, "bare", products()...)
	for _, test := range []struct {
		name string
		run  func(*testing.T, *solrtest.Server)
	}{
		{"SectionIsSolrs", testSectionIsSolrs}, {"DocumentsKeepTheirBytes", testDocumentsKeepTheirBytes},
		{"Tries", testTries}, {"Handlers", testHandlers}, {"Rescue", testRealRescue},
		{"Blacklight", testBlacklight}, {"Sunspot", testSunspot}, {"SolrJ", testSolrJ}, {"Haystack", testHaystack},
		{"Detect", testDetect},
		{"Autocorrect", testAutocorrect},
		{"Catalog", testCatalog}, {"NewWords", testNewWords}, // late, since they add documents
		{"Restart", testRestart},
	} {
		t.Run(test.name, func(sub *testing.T) { test.run(sub, engine) })
	}
}

// Where both correctors agree on the words, the whole reply is what Solr's own component gives.
func testSectionIsSolrs(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{})
	alike := strings.NewReplacer("\n", "", `ions"/>`, `ions"></lst>`, `\uD83D\uDE00`, "😀")
	for _, writer := range []string{"wt=xml", "json.nl=flat", "json.nl=map", "json.nl=arrarr", "json.nl=arrmap"} {
		for _, params := range []string{
			"q=gardn hoze&spellcheck=on", "q=title:gardn AND hoze" + collate, "q=gardn" + extended, "q=lamp" + tried,
			"q=gardn hoze&q.op=AND&fq=brand_s:acme" + tried, "q=*:*&spellcheck.q=é😀 hoze" + extended, "q=*:*" + tried,
			"q=lamp hoze&spellcheck.maxResultsForSuggest=1" + tried, "q=lamp hoze&spellcheck.maxResultsForSuggest=2" + tried,
			"q=lamp hoze&fq=type:Item&spellcheck.maxResultsForSuggest=0.2" + tried,
			"q=lamp hoze&fq=type:Item&spellcheck.maxResultsForSuggest=0.5" + tried,
			"q=lamp hoze&group=true&group.field=brand_s&sort=id asc" + tried,
		} {
			query := "/select?omitHeader=true&indent=false&fl=id&" + writer + "&" + params
			want := alike.Replace(call(t, engine.URL+"/solr/shop"+query, "").body)
			for _, core := range []string{"shop", "bare"} {
				if got := alike.Replace(call(t, ours+"/solr/"+core+query, "").body); got != want {
					t.Errorf("%s%s:\n got %s\nwant %s", core, query, got, want)
				}
			}
		}
	}
}

func testDocumentsKeepTheirBytes(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{})
	for _, params := range []string{
		"fl=*,score,[child parentFilter=type:Item],[explain style=nl]&hl=true&hl.fl=title",
		"facet=true&facet.field=brand_s&facet.pivot=brand_s,new_b&stats=true&stats.field=price_d&" +
			`json.facet={"b":{"type":"terms","field":"brand_s","facet":{"p":"avg(price_d)"}}}`,
		"group=true&group.field=brand_s&group.query=lamp", "fq={!collapse field=brand_s}&expand=true",
		"cursorMark=*&sort=id asc&rows=2", "json.wrf=show",
	} {
		for writer, ending := range map[string]string{"json": "})\n ", "xml": "</response>\n", "javabin": ""} {
			query := "/solr/shop/select?omitHeader=true&q=garden hoze&wt=" + writer + "&" + params
			direct, got := call(t, engine.URL+query, ""), call(t, ours+query+tried, "")
			// The second byte of javabin counts the sections.
			if direct.status != http.StatusOK ||
				!strings.HasPrefix(got.body[2:], strings.TrimRight(direct.body[2:], ending)) ||
				!strings.Contains(got.body[len(direct.body):], "garden hose") {
				t.Errorf("%s:\n got %q\nwant %q and a collation", query, got.body, direct.body)
			}
		}
	}
}

func collationWith(query string, hits int, from, to string) string {
	return fmt.Sprintf(`["collation",{"collationQuery":%q,"hits":%d,"misspellingsAndCorrections":[%q,%q]}]`,
		query, hits, from, to)
}

func testTries(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{}) + "/solr/bare/select?indent=false" + tried
	garden := func(hits int) string { return collationWith("garden", hits, "gardn", "garden") }
	for _, c := range []struct{ params, body, want string }{
		{"&q=gardn&start=20&facet=true&facet.field=brand_s", "", garden(5)},
		{"&fq=brand_s:acme", "q=gardn&fq=new_b:true", garden(1)},
		{"", `{"query":"gardn","filter":[{"term":{"f":"brand_s","query":"lux"}}],"limit":3,"offset":9}`, garden(2)},
		{`&json={"params":{"q":"gardn","fq":["brand_s:acme"]}}`, "", garden(2)},
		{"&q=gardn&fq=brand_s:italia", "", collationWith("garda", 1, "gardn", "garda")},
		{"&q=gardn&fq=brand_s:none", "", "[]"},
		{"&q=gardn&fq=brand_s:none&spellcheck.collateParam.fq=", "", garden(5)},
		{"&spellcheck.collateParam.fq=brand_s:lux", `{"query":"gardn","filter":"brand_s:acme"}`, garden(2)},
		{"&q=hoze lamp", "", collationWith("hose lamp", 6, "hoze", "hose")},
		{"&q=hoze lamp&spellcheck.collateParam.q.op=AND", "", "[]"},
		// As syntax, these would find everything, and fail.
		{"&q=id:none&spellcheck.q=hoze OR *:*", "", collationWith("hose OR *:*", 4, "hoze", "hose")},
		{"&q=id:none&spellcheck.q={!func}hoze (", "", collationWith("{!func}hose (", 4, "hoze", "hose")},
		{"&q=hoze -green&spellcheck.q=hoze -green", "", collationWith("hose -green", 3, "hoze", "hose")},
	} {
		call(t, ours+c.params, c.body).want(t, "spellcheck.collations", c.want)
	}
}

func testHandlers(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{}, "/site/find?spellcheck=true")
	const params = "?q=gardenhose&spellcheck.collate=true&spellcheck.collateExtendedResults=true" +
		"&spellcheck.maxCollationTries=1"
	for _, path := range []string{
		"/solr/shop/query" + params + "&spellcheck=true", "/solr/shop/spell/" + params,
		"/api/cores/shop/select" + params + "&spellcheck=true",
	} {
		call(t, ours+path, "").want(t, "spellcheck.collations",
			collationWith("garden hose", 5, "gardenhose", "garden hose"))
	}
	// This handler answers in XML, wants all words, hides a brand, and insists on its own spellcheck.
	got := call(t, ours+"/solr/shop/site/find"+params, "").body
	if strings.Count(got, `<lst name="spellcheck">`) != 1 ||
		!strings.Contains(got, `garden hose</str><long name="hits">3<`) {
		t.Errorf("the site's handler gave %s", got)
	}
	for _, path := range []string{
		"/solr/shop/select?q=gardenhose&wt=csv" + collate, "/solr/shop/select?q=gardenhose&wt=ruby" + collate,
		"/solr/shop/select?q=gardn (" + collate, "/solr/none/select?q=gardn" + collate, "/solr/bare/spell?q=gardn",
		"/solr/shop/select?q=gardn&spellcheck=true&spellcheck.count=x", "/solr/shop/schema/uniquekey?q=gardn" + collate,
	} {
		path += "&omitHeader=true"
		if got, want := call(t, ours+path, ""), call(t, engine.URL+path, ""); got.status != want.status ||
			got.body != want.body {
			t.Errorf("%s:\n got %d %s\nwant %d %s", path, got.status, got.body, want.status, want.body)
		}
	}
}

func testRealRescue(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{Rescue: true})
	const path = "/solr/shop/select?omitHeader=true&fl=id,score"
	correct := strings.NewReplacer("gardn", "garden", "hoze", "hose")
	for _, body := range []string{
		"q=gardn hoze", `q="gardn hoze"~1&wt=xml`, "q=title:(gardn AND hoze) AND brand_s:acme&wt=javabin",
		"q=gardn&defType=dismax&qf=title&fq=brand_s:lux", "q=+gardn -reel&defType=edismax&qf=title brand&start=1",
		"q=gardn&defType=edismax&qf=title maker&boost=2&bf=3&bq=brand:lux&pf=title",
		"q={!edismax qf=$f}gardn&f=title", "q={!boost b=2 v=$typed}&typed=gardn", "q={!dismax qf=title v='gardn hoze'}",
		"q=+{!dismax qf=title}gardn +type:Item", `q=_query_:"{!edismax qf='title'}\"gardn hoze\""`,
		"q={!bool must='title:gardn' filter=brand_s:lux}", "q=gardn&group=true&group.field=brand_s",
		`{"query":"gardn","filter":"brand_s:lux"}`,
		`{"query":{"bool":{"must":[{"edismax":{"qf":"title","query":"gardn"}},"hoze"],"must_not":"reel"}}}`,
	} {
		got, want := call(t, ours+path, body), call(t, engine.URL+path, correct.Replace(body))
		if got.body != want.body || !strings.HasPrefix(got.correctedTo(), "garden") {
			t.Errorf("%s, rescued as %q:\n got %s\nwant %s", body, got.correctedTo(), got.body, want.body)
		}
	}
	// Each of the first four would find something if it were corrected. maker is known by asking alone.
	for _, body := range []string{
		"q=brand_s:solr", "q=maker:solr", "q={!term f=title}gardn", "q=lamp&fq=title:gardn",
		"q=gardn&fq=brand_s:none", "q=lamp gardn",
		// Exact look-ups and exports, which would all find something too.
		"q=solr&defType=edismax&qf=maker", "q=solr&defType=dismax&qf=maker^2&pf=title", "q=solr&df=maker",
		"q={!dismax qf=$f}solr&f=maker", `q=_query_:"{!edismax qf=maker}solr"`, "q=+{!dismax qf=maker}solr",
		`{"query":{"edismax":{"qf":"maker","query":"solr"}}}`, "q=gardn&cursorMark=*&sort=id asc",
		"q=title:gardn AND brand:lux",
	} {
		if got, want := call(t, ours+path, body), call(t, engine.URL+path, body); got.body != want.body ||
			got.correctedTo() != "" {
			t.Errorf("%s, rescued as %q:\n got %s\nwant %s", body, got.correctedTo(), got.body, want.body)
		}
	}
	for path, want := range map[string]string{"shop/site/find": "solar", "shop/site/maker": ""} {
		if got := call(t, ours+"/solr/"+path+"?q=solr", "").correctedTo(); got != want {
			t.Errorf("%s, whose fields only its handler names, was rescued as %q", path, got)
		}
	}
	for _, writer := range []string{"json", "xml", "javabin"} {
		body := "q=gardn&partialResults=false&timeAllowed=0&wt=" + writer
		if got := call(t, ours+"/solr/shop/select", body); !strings.Contains(got.body, "omitted") || got.correctedTo() != "" {
			t.Errorf("%s, rescued as %q: %q", body, got.correctedTo(), got.body)
		}
	}
	both := call(t, ours+path, "q=gardn"+tried)
	both.want(t, "response.numFound", "5")
	both.want(t, "spellcheck.correctlySpelled", "false")
	both.want(t, "spellcheck.collations", collationWith("garden", 5, "gardn", "garden"))
	// A correction's syntax is text at each depth.
	for _, body := range []string{"q=ac inch", `q=_query_:"{!lucene v='its ac inch'}"`} {
		call(t, ours+path+"&df=note_text&q.op=AND", body).want(t, "response.numFound", "1")
	}
}

// Each of these finds something as typed.
func testAutocorrect(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{Autocorrect: true})
	const path = "/solr/shop/select?omitHeader=true&fl=id,score"
	for _, body := range []string{
		"q=gardn lamp&start=1&rows=2&facet=true&facet.field=brand_s", "q=gardn~2&wt=javabin", "q=庭gardn 庭 lamp&wt=xml",
		"q=gardn lamp&defType=edismax&qf=title&hl=true&hl.fl=title&hl.q=gardn lamp",
		"q={!dismax qf=$f}gardn lamp&f=title&rq={!rerank reRankQuery=$rqq}&rqq=gardn lamp",
		`{"queries":{"typed":{"edismax":{"qf":"title","query":"gardn lamp"}}},"query":{"bool":{"must":{"param":"typed"}}}}`,
		`{"queries":{"typed":"gardn lamp"},"query":"{!boost b=2 v=$typed}"}`,
	} {
		got, want := call(t, ours+path, body), call(t, engine.URL+path, strings.ReplaceAll(body, "gardn", "garden"))
		if want.status != http.StatusOK || got.body != want.body || !strings.Contains(got.correctedTo(), "garden") {
			t.Errorf("%s, corrected to %q:\n got %s\nwant %s", body, got.correctedTo(), got.body, want.body)
		}
	}
	for _, body := range []string{
		"q=gardn lamp&autocorrect=false", `{"query":"gardn lamp","params":{"autocorrect":false}}`,
		"q=gardn lamp&cursorMark=*&sort=id asc", "q=solr&defType=edismax&qf=maker",
	} {
		if got, want := call(t, ours+path, body), call(t, engine.URL+path, body); got.body != want.body {
			t.Errorf("%s:\n got %s\nwant %s", body, got.body, want.body)
		}
	}
	// A site's own handler might write, so it first gets the request as it came.
	if got := call(t, ours+"/solr/shop/site/find?q=gardn lamp", "").correctedTo(); got != "garden lamp" {
		t.Errorf("the site's handler searched for %q", got)
	}
	call(t, ours+path, "q=gardn"+tried).want(t, "spellcheck.collations", collationWith("garden", 5, "gardn", "garden"))
}

func testNewWords(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{Autocorrect: true})
	engine.Add(t, "shop", map[string]any{"id": "new", "title": "Hoze, a novel", "brand_s": "new"})
	for _, search := range []string{
		"select?fq=brand_s:acme", "select?defType=dismax&qf=title", "query?a=b", "site/find?a=b",
	} {
		got := call(t, ours+"/solr/shop/"+search+"&q=gardn hoze"+collate, "")
		if got.correctedTo() != "garden hoze" || !strings.Contains(got.body, "garden hoze") {
			t.Errorf("%s was corrected to %q: %s", search, got.correctedTo(), got.body)
		}
	}
	if got := call(t, ours+"/solr/shop/select?q=hoze&df=title_text", "").correctedTo(); got != "hose" {
		t.Errorf("a search of a field that lacks the word was corrected to %q", got)
	}
}

// sameHits sends a search both ways, and gives the gateway's reply.
func sameHits(t *testing.T, engine *solrtest.Server, ours, path, body string) reply {
	t.Helper()
	got, want := call(t, ours+path, body), call(t, engine.URL+path, body)
	if want.status != http.StatusOK {
		t.Fatalf("Solr refused %s: %s", path, want.body)
	}
	got.want(t, "response", want.at("response"))
	got.want(t, "facet_counts", want.at("facet_counts"))
	return got
}

// Blacklight leaves spellcheck to its handler, and shows each word whose freq is above origFreq.
func testBlacklight(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{Rescue: true}, "/select?spellcheck=true&spellcheck.dictionary=default"+
		"&spellcheck.onlyMorePopular=true&spellcheck.extendedResults=true&spellcheck.collate=false&spellcheck.count=5")
	const (
		path = "/solr/shop/select?wt=json&rows=10&facet=true&facet.field={!ex=b}brand_s&f.brand_s.facet.limit=11" +
			"&sort=score desc, id asc&fq={!term f=brand_s tag=b}lux&title_qf=title"
		words = `["gardn",{"numFound":2,"startOffset":0,"endOffset":5,"origFreq":0,` +
			`"suggestion":[{"word":"garden","freq":5},{"word":"garda","freq":9}]}]`
	)
	sameHits(t, engine, ours, path+"&q=gardn lamp", "").want(t, "spellcheck.suggestions", words)
	sameHits(t, engine, ours, path, "q={!qf=$title_qf}gardn lamp&spellcheck.q=gardn lamp&spellcheck.dictionary=title").
		want(t, "spellcheck.suggestions", words)
	sameHits(t, engine, ours, path+"&q={!lucene}id:(gardn OR 2)&defType=lucene&spellcheck=false", "").
		want(t, "spellcheck", "")
	advanced := call(t, ours+"/solr/shop/select?wt=json", `{"params":{"rows":10,"facet":true,"mm":1},`+
		`"query":{"bool":{"must":[{"edismax":{"qf":"title","query":"gardn"}},{"edismax":{"qf":"brand","query":"lux"}}]}}}`)
	advanced.want(t, "response.numFound", "2")
}

// Sunspot posts a form, and takes the last item of "collations".
func testSunspot(t *testing.T, engine *solrtest.Server) {
	const (
		path = "/solr/bare/select?wt=json"
		base = "fq=type:Item&fl=* score&start=0&rows=30&"
		one  = base + "q=gardn lamp&qf=title_text&defType=edismax&spellcheck=true&spellcheck.count=3"
		two  = `(_query_:"{!edismax qf='title_text'}gardn" AND _query_:"{!edismax qf='title_text^2.0' mm='1'}hoze")`
	)
	ours := front(t, engine.URL, gateway.Config{}, "spellcheck.extendedResults=true&spellcheck.collate=true")
	sameHits(t, engine, ours, path, one).want(t, "spellcheck.collations", `["collation","garden lamp"]`)
	corrected := strings.NewReplacer("gardn", "garden", "hoze", "hose").Replace(two)
	sameHits(t, engine, ours, path, base+"spellcheck=true&q="+two).
		want(t, "spellcheck.collations", fmt.Sprintf(`["collation",%q]`, corrected))
	call(t, front(t, engine.URL, gateway.Config{Rescue: true})+path, base+"q="+two).want(t, "response.numFound", "4")
}

func testRestart(t *testing.T, engine *solrtest.Server) {
	ours := front(t, engine.URL, gateway.Config{Rescue: true})
	http.DefaultClient.CloseIdleConnections()
	before := runtime.NumGoroutine()
	var answered, refused atomic.Int64
	var stop atomic.Bool
	var clients sync.WaitGroup
	for _, params := range []string{"q=gardn" + tried, "q=lamp&wt=xml", "q=hoze&wt=javabin" + tried, "q=lamp&wt=json"} {
		clients.Go(func() {
			for !stop.Load() {
				got, err := fetch(ours+"/solr/shop/select?"+params, "")
				switch {
				case err == nil && got.status == http.StatusOK:
					answered.Add(1)
				case err == nil && got.status == http.StatusBadGateway && strings.Contains(got.body, "SolrException"):
					refused.Add(1)
					time.Sleep(50 * time.Millisecond) // leaves Solr the cores to start on
				case err == nil && got.header.Get("Server") != "": // Solr's own, while it starts
				default:
					t.Errorf("%s: %v, %+v", params, err, got)
					return
				}
			}
		})
	}
	defer clients.Wait()
	defer stop.Store(true)
	const some = 20
	waitFor(t, "answers", func() bool { return answered.Load() > some })
	engine.Kill()
	waitFor(t, "refusals", func() bool { return refused.Load() > some })
	engine.Restart(t)
	answered.Store(0)
	waitFor(t, "answers after the restart", func() bool { return answered.Load() > some })
	call(t, ours+"/solr/shop/select?q=gardn", "").want(t, "response.numFound", "5")
	stop.Store(true)
	clients.Wait()
	engine.Kill()
	waitFor(t, "the goroutines to end", func() bool {
		http.DefaultClient.CloseIdleConnections()
		return runtime.NumGoroutine() <= before
	})
}

func waitFor(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) || t.Failed() {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func testDetect(t *testing.T, engine *solrtest.Server) {
	for _, prefix := range []string{"", "/solr"} {
		upstream, err := gateway.NewUpstream(engine.URL+prefix, "")
		if err != nil {
			t.Fatal(err)
		}
		get := upstream.Getter(t.Context())
		for name, wanted := range map[string]int{"shop": 200, "books": 404} {
			if status, _ := get(fmt.Sprintf(solr.Dialect{}.Detect(get), name)); status != wanted {
				t.Errorf("%s under %q: status %d", name, prefix, status)
			}
		}
		if (elastic.Dialect{}).Detect(get) != "" {
			t.Errorf("under %q, Solr was taken for OpenSearch", prefix)
		}
	}
}
