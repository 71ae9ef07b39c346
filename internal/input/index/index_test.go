package index

import (
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// documents fill two pages and a half.
const documents = 5 * pageSize / 2

// standIn answers as the index "shop" of an Elasticsearch, and as the core /solr/shop, whose unique key is sku.
// The real engines are read beside the gateway's tests, which start them.
type standIn struct {
	sync.Mutex
	// route is that of its points in time, if it has any.
	route string
	open  int
	// disturb sees each request with its body, and reports whether it has answered it.
	disturb func(w http.ResponseWriter, r *http.Request, body string) bool
}

func (s *standIn) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.Lock()
	defer s.Unlock()
	body, _ := io.ReadAll(r.Body)
	if s.disturb != nil && s.disturb(w, r, string(body)) {
		return
	}
	switch path, query := r.URL.Path, r.URL.Query(); {
	case path == "/shop/_search", path == "/_search" && s.open > 0:
		var search struct {
			Size  int
			After []int `json:"search_after"`
		}
		_ = json.Unmarshal(body, &search)
		hits := someOf(append(search.After, 0)[0], search.Size,
			`{"_index":"shop_v1","_id":"%[1]d","sort":[%[1]d],"_source":{"title":"item %[1]d","price":5}}`)
		fmt.Fprintf(w, `{"hits":{"total":{"value":%d},"hits":[%s]}}`, documents, strings.Join(hits, ","))
	case s.route != "" && path == "/shop"+s.route:
		s.open++
		fmt.Fprint(w, `{"id":"view"}`)
	case path == s.route:
		s.open--
	case path == "/solr/shop/schema/uniquekey":
		fmt.Fprint(w, `{"uniqueKey":"sku"}`)
	case path == "/solr/shop/select" && query.Has("cursorMark") && query.Get("sort") != "sku asc":
		refuse(w, 400, `{"msg":"Cursor functionality requires a sort containing a uniqueKey field tie breaker"}`)
	case path == "/solr/shop/select":
		after, _ := strconv.Atoi(query.Get("cursorMark"))
		rows, _ := strconv.Atoi(query.Get("rows"))
		docs := someOf(after, rows, `{"sku":%[1]d,"title":["item %[1]d"]}`)
		fmt.Fprintf(w, `{"response":{"numFound":%d,"docs":[%s]},"nextCursorMark":"%d"}`, documents,
			strings.Join(docs, ","), after+len(docs))
	default:
		refuse(w, 400, `"no handler found"`)
	}
}

func someOf(after, size int, format string) (list []string) {
	for n := after + 1; n <= min(after+size, documents); n++ {
		list = append(list, fmt.Sprintf(format, n))
	}
	return list
}

func refuse(w http.ResponseWriter, status int, cause string) {
	w.WriteHeader(status)
	fmt.Fprintf(w, `{"error":%s}`, cause)
}

// when answers so many of the requests whose URL or body holds words.
func when(words string, times, status int, reply string) func(http.ResponseWriter, *http.Request, string) bool {
	return func(w http.ResponseWriter, r *http.Request, body string) bool {
		if times == 0 || !strings.Contains(r.URL.String()+body, words) {
			return false
		}
		times--
		w.WriteHeader(status)
		fmt.Fprint(w, reply)
		return true
	}
}

// readAll checks that a reading without an error gave each document once, and returns all that was said.
func readAll(t *testing.T, url string) (said string, err error) {
	t.Helper()
	var got []string
	say := func(message string) { said += message + "\n" }
	o := Options{Warn: say, Report: say, firstPause: time.Millisecond}
	o.Fields = func([]map[string]any, func(string) bool) ([]string, error) { return []string{"title"}, nil }
	err = Read(url, o, func(fields map[string]any) error {
		got = append(got, strings.Trim(fmt.Sprint(fields["title"]), "[]"))
		return nil
	})
	if err == nil && !slices.Equal(got, someOf(0, documents, "item %d")) {
		t.Errorf("read %d texts of %d", len(got), documents)
	}
	return said + fmt.Sprint(err), err
}

func TestEveryDocumentIsReadOnceOrTheReadingFails(t *testing.T) {
	const (
		always  = -1
		partial = `{"_shards":{"total":3,"successful":2,"failed":1,"failures":[{"reason":{"reason":"disk\nfault"}}]},` +
			`"hits":{"hits":[]}}`
		gone    = `{"error":{"root_cause":[{"type":"search_context_missing_exception"}]}}`
		window  = `{"error":{"type":"x","reason":"see [index.max_result_window]"}}`
		second  = `"search_after":[1000]`
		cut     = `{"responseHeader":{"partialResults":true},"response":{}}`
		another = `{"hits":{"total":9999,"hits":[{"_id":"x","sort":[1000],"_source":{"title":"another's"}}]}}`
	)
	for name, c := range map[string]struct {
		path, route, on string
		times, status   int
		reply           string
		fails           bool
		says            string
	}{
		"in a point in time": {path: "/shop", route: elasticsearchRoute, says: "read 2500 documents"},
		"without one":        {path: "/shop/_search/"},
		"none to spare":      {"/shop", openSearchRoute, "point_in_time", always, 429, "", false, ""},
		"no _shard_doc":      {"/shop", openSearchRoute, "_shard_doc", always, 400, "", false, ""},
		"alias is ignored":   {"/shop", openSearchRoute, `"pit":`, always, 200, another, false, ""},
		"small window":       {"/shop", elasticsearchRoute, `"size":1000`, always, 400, window, false, ""},
		"busy for a while":   {"/shop", "", second, 3, 503, "", false, "trying again in 4ms"},
		"busy for good":      {"/shop", "", second, always, 429, "", true, "(HTTP 429) (tried 8 times)"},
		"cut reply":          {"/shop", "", second, 1, 200, `{"hits":{"hi`, false, "broke off"},
		"shard back again":   {"/shop", "", second, 1, 200, partial, false, "1 of 3 shards did not answer: disk fault"},
		"shard gone":         {"/shop", elasticsearchRoute, second, always, 200, partial, true, "1 of 3 shards"},
		"timed out":          {"/shop", "", second, always, 200, `{"timed_out":true,"hits":{}}`, true, "timed out"},
		"point in time lost": {"/shop", elasticsearchRoute, second, 2, 404, gone, false, "starting over"},
		"ends early":         {"/shop", elasticsearchRoute, second, 1, 200, `{"hits":{}}`, true, "only 1000 of its 2500"},
		"stuck":              {"/shop", "", second, always, 200, another, true, "the same page"},
		"no index": {"/shop", "", "", 1, 404, `{"error":{"reason":"no such index [shop]"}}`, true,
			"no such index"},
		"empty":               {"/shop", "", "", 1, 200, `{"hits":{}}`, true, "finds no document"},
		"a web page":          {"/shop", "", "", 1, 200, `<html>`, true, "not a search engine's"},
		"forbidden":           {"/shop", "", "", 1, 403, `{"error":"no permissions"}`, true, "no permissions"},
		"Solr":                {path: "/solr/shop"},
		"Solr's admin page":   {path: "/solr/#/shop/query?q=a"},
		"Solr, partial once":  {"/solr/shop/select", "", "cursorMark=1000", 1, 200, cut, false, "some shards"},
		"Solr, hidden schema": {"/solr/shop", "", "schema", 1, 403, "", true, `taken to be "id"`},
		"no core":             {"/solr/shop", "", "", 1, 404, "<html>", true, "no such core"},
	} {
		t.Run(name, func(t *testing.T) {
			engine := &standIn{route: c.route, disturb: when(c.on, c.times, c.status, c.reply)}
			server := httptest.NewServer(engine)
			said, err := readAll(t, server.URL+c.path)
			server.Close()
			if err != nil != c.fails || !strings.Contains(said, c.says) || engine.open != 0 {
				t.Errorf("%d points in time are open after:\n%s", engine.open, said)
			}
		})
	}
}

func TestCredentialsReachTheEngineAlone(t *testing.T) {
	const secret = "s3cret"
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		t.Error("a redirect was followed")
	}))
	defer elsewhere.Close()
	accepted := []string{"Basic YW5uOnMzY3JldA==", "ApiKey " + secret, "Bearer " + secret}
	server := httptest.NewUnstartedServer(&standIn{disturb: func(w http.ResponseWriter, r *http.Request, _ string) bool {
		switch given := r.Header.Get("Authorization"); {
		case !slices.Contains(accepted, given):
			refuse(w, 401, strconv.Quote(given))
		case strings.HasPrefix(r.URL.Path, "/moved"):
			http.Redirect(w, r, elsewhere.URL+"/?"+secret, http.StatusTemporaryRedirect)
		case strings.HasPrefix(r.URL.Path, "/echo"):
			refuse(w, 400, strconv.Quote(given))
		default:
			return false
		}
		return true
	}})
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	authority := filepath.Join(t.TempDir(), "ca.pem")
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
	certificate = append([]byte("\uFEFF"), certificate...) // as Windows editors save it
	if err := os.WriteFile(authority, certificate, 0o644); err != nil {
		t.Fatal(err)
	}
	const done = "read 2500 documents"
	for _, c := range []struct{ url, variable, value, says string }{
		{"ann:s3cret@HOST/shop", "", "", done},
		{"ann@HOST/shop", passwordVariable, secret + "\n", done},
		{"HOST/shop", apiKeyVariable, secret, done},
		{"HOST/shop", tokenVariable, secret, done},
		{"HOST/shop", "", "", "wants credentials: set " + userVariable},
		{"HOST/shop", passwordVariable, secret, userVariable + " is not"},
		{"HOST/shop", authorityVariable, "", "certificate authority in " + authorityVariable},
		{"bob:s3cret@HOST/shop", "", "", "refused the credentials (HTTP 401)"},
		{"ann:s3cret@HOST/moved", "", "", "redirects"},
		{"HOST/echo", tokenVariable, secret, "Bearer [hidden]"},
		{"ann:s3cret/x@HOST/shop", "", "", "cannot be read"},
		{"HOST/s3cret@HOST/shop", "", "", "cannot be read"},
		{"HOST/shop?password=s3cret", "", "", "no parameters"},
		{"ann:s3cret@HOST", "", "", "names no index"},
	} {
		t.Run(c.says, func(t *testing.T) {
			t.Setenv(authorityVariable, authority)
			if c.variable != "" {
				t.Setenv(c.variable, c.value)
			}
			said, _ := readAll(t, "https://"+strings.Replace(c.url, "HOST", server.Listener.Addr().String(), 1))
			if !strings.Contains(said, c.says) || strings.Contains(said, secret) {
				t.Errorf("%s: %s", c.url, said)
			}
		})
	}
}
