package server

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// shape reduces JSON to its keys, lengths and types. It keeps the values that a client acts on
// and that do not depend on the index: error types, offsets and lengths.
func shape(key string, value any) string {
	switch v := value.(type) {
	case map[string]any:
		var members []string
		for _, name := range slices.Sorted(maps.Keys(v)) {
			members = append(members, name+":"+shape(name, v[name]))
		}
		return "{" + strings.Join(members, " ") + "}"
	case []any:
		if key == "options" { // how many there are is up to the corrector
			v = v[:min(1, len(v))]
		}
		var items []string
		for _, item := range v {
			items = append(items, shape("", item))
		}
		return "[" + strings.Join(items, " ") + "]"
	}
	if slices.Contains([]string{"type", "status", "offset", "length", "value", "relation", "total", "timed_out"}, key) {
		return fmt.Sprint(value)
	}
	return fmt.Sprintf("%T", value)
}

type recording struct {
	Name, Method, Path, Type, Body string
	Status                         int
	Reply                          any
}

func recordings(t testing.TB) []recording {
	t.Helper()
	content, err := os.ReadFile("testdata/opensearch/replies.json")
	if err != nil {
		t.Fatal(err)
	}
	all := decode[[]recording](t, string(content))
	if len(all) == 0 {
		t.Fatal("no recordings")
	}
	return all
}

func TestRepliesHaveTheShapeOfOpenSearch(t *testing.T) {
	s := newServer(t, Config{})
	for _, r := range recordings(t) {
		reply := call(s, r.Method+" "+r.Path, r.Body, "Content-Type", r.Type)
		got, want := shape("", decode[any](t, reply.Body.String())), shape("", r.Reply)
		if reply.Code != r.Status || got != want {
			t.Errorf("%s:\n got %d %s\nwant %d %s", r.Name, reply.Code, got, r.Status, want)
		}
	}
}

func suggestBody(text, kind, options string) string {
	return fmt.Sprintf(`{"suggest":{"text":%s,"s":{%q:{"field":"t"%s}}}}`, encode(text), kind, options)
}

func TestTermSuggester(t *testing.T) {
	s := newServer(t, Config{})
	wantAt(t, call(s, "POST /_search", suggestBody("😀 Solr lamp", "term", "")), "suggest.s", `[
		{"text":"solr","offset":3,"length":4,"options":[{"text":"solar","score":0.9,"freq":3}]},
		{"text":"lamp","offset":8,"length":4,"options":[]}]`)
	for _, c := range []struct{ text, options, want string }{
		{"gardn", ``, `[{"text":"garden"},{"text":"garda"}]`},
		{"gardn", `,"size":1`, `[{"text":"garden"}]`},
		{"gardn", `,"size":1e9,"sort":"frequency"`, `[{"text":"garda"},{"text":"garden"}]`},
		{"lamp", `,"suggest_mode":"always"`, `[{"text":"lamb"},{"text":"camp"}]`},
		{"lamp", `,"suggest_mode":"popular"`, `[{"text":"camp"}]`},
	} {
		wantAt(t, call(s, "POST /_search?filter_path=**.options.text", suggestBody(c.text, "term", c.options)),
			"suggest.s.0.options", c.want)
	}
}

func TestPhraseSuggester(t *testing.T) {
	s := newServer(t, Config{})
	const bold = `,"size":1,"highlight":{"pre_tag":"<b>","post_tag":"</b>"}`
	for _, c := range []struct{ text, options, want string }{
		{"Gardn hose", ``, `[{"text":"Garden hose","score":0.9},{"text":"Garda hose","score":0.07}]`},
		{"lamp", ``, `[]`},
		{"lamp", `,"confidence":0`, `[{"text":"lamp","score":0.03}]`},
		{"😀 solr gardn lamp hoze", bold,
			`[{"text":"😀 solar garden lamp hose","highlighted":"😀 <b>solar garden</b> lamp <b>hose</b>","score":0.9}]`},
		{`<img src="x"> hoze`, bold,
			`[{"text":"<img src=\"x\"> hose","highlighted":"&lt;img src=&quot;x&quot;&gt; <b>hose</b>","score":0.9}]`},
		{`1" hoze`, `,"highlight":{"pre_tag":"*","post_tag":"*"}`,
			`[{"text":"1\" hose","highlighted":"1\" *hose*","score":0.9}]`},
	} {
		wantAt(t, call(s, "POST /_search", suggestBody(c.text, "phrase", c.options)), "suggest.s.0.options", c.want)
	}
}

func TestIndexPicksTheModel(t *testing.T) {
	s := newServer(t, Config{})
	body := suggestBody("hoze", "term", "")
	for _, c := range []struct{ line, body, want string }{
		{"POST /shop/_search", body, "shop"},
		{"POST /products%2Cshop/_search", body, "shop"},
		{"POST /products/_search", body, "main"},
		{"POST /rank/_search", body, "main"},
		{"POST /solr/_search", body, "main"},
		{"POST /shop/_msearch", "{}\n" + body + "\n" + `{"index":"main"}` + "\r\n" + body + "\r\n", "shop main"},
		{"GET /solr/shop/spell?q=hoze", "", "shop"},
		{"GET /solr/other/spell?q=hoze", "", "main"},
	} {
		reply := call(s, c.line, c.body, "X-Opaque-Id", "42")
		header := reply.Header()
		if got := strings.Join(header.Values("X-Spellrank-Model"), " "); got != c.want ||
			header.Get("X-Spellrank-Model-Id") != "00ff" || header.Get("X-Opaque-Id") != "42" {
			t.Errorf("%s: %v %s", c.line, header, reply.Body)
		}
	}
}

func TestWhatNeedsDocumentsIsRefused(t *testing.T) {
	s := newServer(t, Config{})
	const suggest = `"suggest":{"text":"a","s":{"term":{"field":"t"}}}`
	for _, c := range []struct{ line, body, words string }{
		{"POST /_search", `{"query":{"match":{"t":"a"}},` + suggest + `}`, "cannot run a [query]"},
		{"POST /_search", `{"query":{"match_all":{}},` + suggest + `}`, "all documents"},
		{"POST /_search", `{"aggs":{},` + suggest + `}`, "[aggs]"},
		{"GET /_search", ``, "all documents"},
		{"GET /_search?q=a", ``, "[q]"},
		{"POST /_search", suggestBody("a", "phrase", `,"collate":{}`), "[collate]"},
		{"POST /_search", suggestBody("a", "completion", `,"contexts":{"shop":"a"}`), "[contexts]"},
		{"POST /_search", `{"suggest":{"s":{"regex":"a.*","completion":{"field":"t"}}}}`, "[regex]"},
		{"POST /_search", suggestBody(strings.Repeat("a", 1001), "term", ""), "limit is 1000"},
		{"POST /_search", strings.Repeat("[", 100_000), "exceeded max depth"},
		{"POST /_search", `{"suggest":{`, "json_e_o_f_exception"},
		{"POST /_search", `{"size":0,"size":0}`, "Duplicate field 'size'"},
		{"POST /_search", " {\n\"suggest\":{\"s\":{\"term\":{\"foo\":12}}}}", `"line":2,"col":32`},
		{"POST /_msearch", strings.Repeat("{}\n{"+suggest+"}\n", 1001), "limit is 1000"},
		{"POST /_msearch", "{}\n{" + suggest + "}\n{}\n", "pairs of lines"},
	} {
		wantWords(t, call(s, c.line, c.body), 400, c.words, `"root_cause"`)
	}
	wantWords(t, call(s, "POST /_search", strings.Repeat(" ", 1<<20+1)), 413, "1 MiB", `"root_cause"`)
	wantAt(t, call(s, "POST /_search", `{"size":0,"query":{"match_all":{}},`+suggest+`}`), "suggest.s.0.text", `"a"`)

	mixed := call(s, "POST /_msearch", "{}\n"+`{"query":{"term":{"t":"a"}}}`+"\n{}\n{"+suggest+"}\n")
	wantAt(t, mixed, "responses.0.status", "400")
	wantAt(t, mixed, "responses.1.status", "200")
}

func TestRootServesPeopleAndClients(t *testing.T) {
	plain, elastic := newServer(t, Config{}), newServer(t, Config{ElasticProduct: true})
	wantWords(t, call(plain, "GET /", ""), 200, "<title>Spellrank")
	wantWords(t, call(elastic, "GET /", "", "Accept", "text/html"), 200, "<title>Spellrank")
	wantAt(t, call(plain, "GET /", "", "Accept", "application/json"), "version.distribution", `"opensearch"`)
	wantAt(t, call(elastic, "GET /", ""), "version.number", `"8.19.0"`)
	for s, want := range map[*Server]string{plain: "", elastic: "Elasticsearch"} {
		if got := call(s, "HEAD /", "").Header().Get("X-Elastic-Product"); got != want {
			t.Errorf("X-Elastic-Product = %q, want %q", got, want)
		}
	}
}
