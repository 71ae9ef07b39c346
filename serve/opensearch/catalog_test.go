package opensearch

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
)

// testCatalog reads an index as `trainer train --catalog URL` does. The small result window makes for many pages.
func (e *engine) testCatalog(t *testing.T) {
	const items = 150
	mustSend(t, e.url, "PUT /catalog-1",
		`{"settings":{"number_of_shards":3,"number_of_replicas":0,"max_result_window":20},
		"mappings":{"properties":{"parts":{"type":"nested"}}},
		"aliases":{"catalog":{},"catalog-odd":{"filter":{"term":{"odd":1}}}}}`)
	var bulk strings.Builder
	for i := range items {
		fmt.Fprintf(&bulk,
			`{"index":{}}`+"\n"+`{"title":"item %d","odd":%d,"parts":[{"name":["a","b"]},{"name":"c"}]}`+"\n",
			i, i%2)
	}
	mustSend(t, e.url, "POST /catalog-1/_bulk?refresh=true", bulk.String())

	target, _ := url.Parse(e.url)
	proxy := httputil.NewSingleHostReverseProxy(target)
	searchesOnly := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/_search") {
			proxy.ServeHTTP(w, r)
		} else {
			w.WriteHeader(http.StatusForbidden)
		}
	}))
	defer searchesOnly.Close()

	for source, wanted := range map[string]int{
		e.url + "/catalog": items, e.url + "/catalog-odd": items / 2, e.url + "/catalog-1?q=odd:0": items / 2,
		searchesOnly.URL + "/catalog": items,
	} {
		read, different := 0, map[string]bool{}
		err := input.Items(source, input.Options{Columns: []string{"title.keyword", "parts.name"}},
			func(texts []string, _ float64) error {
				texts = slices.Sorted(slices.Values(texts))
				want(t, "the nested texts", strings.Join(texts[:len(texts)-1], " "), "a b c")
				read, different[texts[len(texts)-1]] = read+1, true
				return nil
			})
		if err != nil || read != wanted || len(different) != wanted {
			t.Errorf("%s: read %d documents, %d different, of %d: %v", source, read, len(different), wanted, err)
		}
	}
	for index, words := range map[string]string{"absent": "no such index [absent]", "catalog": `no field "titel"`} {
		err := input.Items(e.url+"/"+index, input.Options{Columns: []string{"titel"}}, nil)
		if !strings.Contains(fmt.Sprint(err), words) {
			t.Errorf("%s: %v", index, err)
		}
	}
	want(t, "points in time", mustSend(t, e.url, "GET /_search/point_in_time/_all", "").at("pits"), "[]")
	mustSend(t, e.url, "DELETE /catalog-1", "")
}
