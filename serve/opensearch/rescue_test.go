package opensearch

import (
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/gateway"
)

// respell corrects the words in angle brackets; without fix, it leaves them as they are.
func respell(text string, fix bool) string {
	pairs := []string{"<gardn>", "gardn", "<hoze>", "hoze", "<gardenhose>", "gardenhose"}
	if fix {
		pairs = []string{"<gardn>", "garden", "<hoze>", "hose", "<gardenhose>", "(garden hose)"}
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

func (e *engine) testRescue(t *testing.T) {
	const match = `{"match":{"title":"<gardn>"}}`
	// Each must give the engine's hits for the search with the marked words corrected. header is empty for no rescue.
	for _, c := range []struct{ params, query, rest, header string }{
		{"", match, "", "garden"},
		{"", `{"match":{"title":{"query":"<gardn> café, 庭","operator":"and"}}}`, "", "garden%20caf%C3%A9%2C%20%E5%BA%AD"},
		{"", `{"match_phrase":{"title":"<gardn> <hoze>"}}`, `,"highlight":{"fields":{"title":{}}}`, "garden%20hose"},
		{"", `{"multi_match":{"query":"<hoze>","fields":["ti*^2","kind"]}}`, "", "hose"},
		{"", `{"function_score":{"query":{"dis_max":{"queries":[` + match + `]}}}}`, `,"from":2`, "garden"},
		{"", `{"nested":{"path":"parts","query":{"match":{"parts.name":"<hoze>"}}}}`, "", "hose"},
		{"", `{"bool":{"must":` + match + `,"must_not":{"match":{"title":"hoze"}}}}`, "", "garden"},
		{"", `{"bool":{"should":[` + match + `,{"match":{"kind":"hoze"}},{"term":{"title":"solr"}}]}}`, "", "garden"},
		{"", `{"query_string":{"query":"title:<gardn>^2 -hoze NOT (solr) OR kind:hoze"}}`, "",
			"title%3Agarden%5E2%20-hoze%20NOT%20%28solr%29%20OR%20kind%3Ahoze"},
		{"", `{"query_string":{"query":"title:<gardenhose>","default_operator":"and"}}`, "", "title%3A%28garden%20hose%29"},
		{"", `{"simple_query_string":{"query":"\"<gardn> <hoze>\" | solr*"}}`, "", "%22garden%20hose%22%20%7C%20solr%2A"},
		{"?q=<gardn>+AND+<hoze>&df=title", "", "", "garden%20AND%20hose"},
		{"?rest_total_hits_as_int=true", match, `,"size":0,"aggs":{"k":{"terms":{"field":"kind"}}}`, "garden"},
		{"", match, `,"track_total_hits":false`, "garden"},
		{"", match, `,"post_filter":{"match":{"title":"hoze"}}`, "garden"},
		{"?filter_path=hits.hits._id", match, "", "garden"},

		{"", `{"match":{"title":"gardn hose"}}`, "", ""},
		{"", `{"match":{"title":"unknown"}}`, "", ""},
		{"", `{"match":{"kind":"hoze"}}`, "", ""},
		{"", `{"term":{"title":"gardn"}}`, "", ""},
		{"", `{"constant_score":{"filter":{"match":{"title":"gardn"}}}}`, "", ""},
		{"", `{"bool":{"must":{"match":{"title":"gardn"}},"filter":{"match":{"title":"hoze"}}}}`, "", ""},
		{"", `{"match":{"title":"gardn hose"}}`, `,"track_total_hits":false,"from":1`, ""},
		{"?filter_path=hits.hits._source.none", `{"match":{"title":"gardn hose"}}`, "", ""},
		{"?scroll=1s", `{"match":{"title":"gardn"}}`, "", ""},
	} {
		line, body := "POST /shop/_search"+c.params, ""
		if c.query != "" {
			body = `{"query":` + c.query + c.rest + "}"
		}
		got := mustSend(t, e.rescuing, respell(line, false), respell(body, false))
		direct := mustSend(t, e.url, respell(line, true), respell(body, true))
		want(t, line+body, got.at("hits")+got.at("aggregations"), direct.at("hits")+direct.at("aggregations"))
		want(t, line+body, got.header.Get(gateway.CorrectedHeader), c.header)
	}

	body := `{"query":{"match_phrase":{"title":"gardn hose"}},` + suggest + "}"
	got := mustSend(t, e.rescuing, "POST /shop/_search", body)
	want(t, "with a suggester", got.at("hits", "total", "value")+got.at("suggest", "p"), "1"+phraseAnswer)
	other := `{"query":{"bool":{"must":[{"match":{"title":"gardn hose"}},{"match":{"title":"solr"}}]}},` + suggest + "}"
	want(t, "a text that is not the suggester's",
		mustSend(t, e.rescuing, "POST /shop/_search", other).at("hits", "total", "value"), "0")
	want(t, "without the flag", mustSend(t, e.plain, "POST /shop/_search", body).at("hits", "total", "value"), "0")
}

func (e *engine) testRescueInMultiSearch(t *testing.T) {
	lines := strings.Join([]string{
		`{"index":"shop"}`, `{"query":{"match":{"title":"lamp"}}}`,
		`{"index":["shop"]}`, `{"query":{"match":{"title":"<hoze>"}}}`,
		`{"index":"none"}`, `{"query":{"match":{"title":"hoze"}}}`,
		`{"index":"shop"}`, `{"query":{"match_phrase":{"title":"hoze solr"}}}`,
		`{"index":"shop"}`, `{"query":{"match":{"title":"<gardn>"}}}`, "",
	}, "\n")
	for _, line := range []string{"POST /_msearch", "POST /_msearch?filter_path=responses.hits.total"} {
		got := mustSend(t, e.rescuing, line, respell(lines, false))
		want(t, line, timeless(got), timeless(mustSend(t, e.url, line, respell(lines, true))))
		want(t, line, got.header.Get(gateway.CorrectedHeader), ",hose,,,garden")
	}
}

// Each of these finds nothing as typed, and would find something if it were corrected.
func (e *engine) testLeftAlone(t *testing.T) {
	const query = `{"query":{"match":{"title":"gardn"}}`
	mustSend(t, e.url, "POST /patients/_bulk?refresh=true", `{"index":{}}`+"\n"+`{"title":"garden"}`+"\n")
	defer mustSend(t, e.url, "DELETE /patients", "")
	pit := mustSend(t, e.url, "POST /shop/_search/point_in_time?keep_alive=10m", "").at("pit_id")
	defer mustSend(t, e.url, "DELETE /_search/point_in_time/_all", "")
	for _, c := range [][2]string{
		{"/patients/_search", query + "}"}, {"/shop,patients/_search", query + "}"}, {"/_search", query + "}"},
		{"/_search", query + `,"pit":{"id":` + pit + `},"slice":{"id":0,"max":2}}`},
		{"/shop/_search", query + `,"terminate_after":1}`}, {"/shop/_search?terminate_after=1", query + "}"},
		{"/shop/_search", query + `,"sort":"_doc"}`},
		{"/shop/_search", `{"query":{"query_string":{"query":"hoze","default_field":"kind"}}}`},
		{"/shop/_search", `{"query":{"bool":{"must":[{"match":{"title":"gardn"}},{"match":{"title":"lamp"}}]}}}`},
	} {
		corrected := strings.NewReplacer("gardn", "garden", "hoze", "hose").Replace(c[1])
		if mustSend(t, e.url, "POST "+c[0], corrected).at("hits", "total", "value") == "0" {
			t.Errorf("%s %s finds nothing", c[0], corrected)
		}
		got := mustSend(t, e.rescuing, "POST "+c[0], c[1])
		want(t, c[0]+c[1], got.at("hits", "total", "value")+got.header.Get(gateway.CorrectedHeader), "0")
	}
}
