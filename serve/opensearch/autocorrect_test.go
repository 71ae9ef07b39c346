package opensearch

import (
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/testenv"
)

// Each of these finds something as typed.
func (e *engine) testAutocorrect(t *testing.T) {
	const match = `{"match":{"title":"<gardn> lamp"}}`
	for _, body := range []string{
		`{"query":` + match + `,"highlight":{"fields":{"title":{}}}}`,
		`{"query":{"multi_match":{"query":"<gardn> <hoze>","fields":["title"],"fuzziness":"AUTO"}}}`,
		`{"query":{"fuzzy":{"title":{"value":"<hoze>"}}}}`, `{"query":{"query_string":{"query":"<gardn>~1 <hoze>~"}}}`,
		`{"query":{"match":{"title":"庭<gardn>，庭"}}}`,
		`{"query":` + match + `,"aggs":{"all":{"global":{},"aggs":{"same":{"filter":` + match + `}}}}}`,
		`{"query":` + match + `,"sort":["_score","kind"],"search_after":[9,"a"]}`,
	} {
		got, direct := mustSend(t, e.correcting, "POST /shop/_search", respell(body, false)),
			mustSend(t, e.url, "POST /shop/_search", respell(body, true))
		want(t, body, got.at("hits")+got.at("aggregations"), direct.at("hits")+direct.at("aggregations"))
		if got.header.Get(gateway.CorrectedHeader) == "" {
			t.Errorf("%s was not marked", body)
		}
		typed := mustSend(t, e.correcting, "POST /shop/_search?autocorrect=false", respell(body, false))
		want(t, body+" as typed", typed.at("hits"), mustSend(t, e.url, "POST /shop/_search", respell(body, false)).at("hits"))
	}

	body := `{"query":{"match":{"title":"gardn hose"}},` + suggest + "}"
	got, err := trySend(e.correcting, "POST /shop/_search", body, "Accept", "application/json, application/cbor")
	if err != nil {
		t.Fatal(err)
	}
	want(t, "with CBOR as a second choice", got.at("hits", "total", "value")+got.at("suggest", "p"), "3"+phraseAnswer)
}

// The requests of one search page must all be corrected, or all be left as typed.
func (e *engine) testPages(t *testing.T) {
	for _, c := range []struct{ through, text, header string }{
		{e.rescuing, "gardn", "garden"}, {e.rescuing, "gardn lamp", ""}, {e.correcting, "gardn lamp", "garden%20lamp"},
	} {
		for _, request := range [][2]string{
			{"_search", ""}, {"_count", ""}, {"_count?filter_path=_shards", ""}, {"_search", `,"from":2,"size":2`},
			{"_search", `,"from":50,"track_total_hits":false`}, {"_search?filter_path=hits.hits._id", `,"from":50`},
			{"_search", `,"size":0,"track_total_hits":false,"aggs":{"k":{"terms":{"field":"kind"}}}`},
			{"_search", `,"post_filter":{"term":{"kind":"hose"}}`}, {"_search", `,"post_filter":{"term":{"kind":"none"}}`},
			{"_search", `,"min_score":99`}, {"_search", `,"sort":"kind","search_after":["z"],"track_total_hits":false`},
		} {
			line, body := "POST /shop/"+request[0], `{"query":{"match":{"title":"`+c.text+`"}}`+request[1]+"}"
			got := mustSend(t, c.through, line, body)
			want(t, line+body, got.header.Get(gateway.CorrectedHeader), c.header)
			if c.header != "" {
				body = strings.Replace(body, "gardn", "garden", 1)
			}
			want(t, line+body, timeless(got), timeless(mustSend(t, e.url, line, body)))
		}
	}
}

func (e *engine) testNewWords(t *testing.T) {
	mustSend(t, e.url, "PUT /site-new", `{"settings":{"number_of_replicas":0,"analysis":{
		"filter":{"stem":{"type":"truncate","length":4}},
		"analyzer":{"stemmed":{"tokenizer":"standard","filter":["lowercase","stem"]}}}},
		"mappings":{"properties":{"title":{"type":"text","analyzer":"stemmed"},"note":{"type":"text"},
		"parts":{"type":"nested","properties":{"name":{"type":"text"}}}}}}`)
	defer mustSend(t, e.url, "DELETE /site-new", "")
	const (
		title  = `{"bool":{"must":{"match":{"title":{"query":"gardn hoze","fuzziness":1}}},"filter":{"ids":{"values":["1"]}}}}`
		nested = `{"nested":{"path":"parts","query":{"match":{"parts.name":"gardn hoze"}}}}`
	)
	for _, c := range []struct{ added, query, text string }{
		{`{"title":"Garden hose"}`, title, "garden hose"}, // "gardn" has the stem of "garden"
		{`{"note":"gardn"}`, title, "garden hose"},
		{`{"title":"Gardn, a novel"}`, title, "gardn hose"},
		{`{"parts":{"name":"Hoze"}}`, nested, "garden hoze"},
		{`{"title":"Hoze"}`, title, ""},
	} {
		mustSend(t, e.url, "POST /site-new/_bulk?refresh=true", `{"index":{}}`+"\n"+c.added+"\n")
		got := mustSend(t, e.correcting, "POST /site-new/_search",
			`{"query":`+c.query+`,"suggest":{"p":{"text":"gardn hoze","phrase":{"field":"title","size":1}}}}`)
		want(t, c.added, got.header.Get(gateway.CorrectedHeader), strings.ReplaceAll(c.text, " ", "%20"))
		want(t, c.added, strings.Trim(got.at("suggest.p.0.options.0.text"), `"`), c.text)
	}
}

func (e *engine) testDjango(t *testing.T) {
	testenv.RunPythonClient(t, "testdata/django/check.py", e.correcting)
	testenv.RunPythonClient(t, "testdata/django/check.py", e.rescuing)
}
