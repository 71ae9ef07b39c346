package gateway_test

import (
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// findAnything has a hit for every search, as an engine has for most.
func findAnything(w http.ResponseWriter, s seen) {
	switch {
	case strings.HasSuffix(s.URL.Path, "_field_caps"):
		_, _ = io.WriteString(w, fieldTypes)
	case strings.HasSuffix(s.URL.Path, "_msearch"):
		fmt.Fprintf(w, `{"responses":[%s]}`, strings.Repeat(","+oneHit, strings.Count(s.body, "\n")/2)[1:])
	default:
		_, _ = io.WriteString(w, oneHit)
	}
}

// searches gives the bodies that the engine has had since the last call, but for questions about fields.
func (r *rig) searches() (bodies []string) {
	for _, s := range r.got() {
		if !strings.HasSuffix(s.URL.Path, "_field_caps") {
			bodies = append(bodies, s.body)
		}
	}
	return bodies
}

// words gives those that the engine has been asked about since the last call.
func (r *rig) words() (words []string) {
	r.lock.Lock()
	defer r.lock.Unlock()
	for _, s := range r.asked {
		words = append(words, gjson.Get(s.body, "query.bool.should.0.multi_match.query").Str)
	}
	r.asked = nil
	return words
}

// choice is <a|b>: a as the client sends it, and b as the engine is to get it.
var choice = regexp.MustCompile(`<([^|]*)\|([^>]*)>`)

// Elasticsearch's retrievers and rules are written here from its reference; no real server has seen them.
func TestAutocorrectChangesTheUsersTextAndItsEchoes(t *testing.T) {
	r := newRig(t, gateway.Config{Autocorrect: true}, "", findAnything)
	for _, pattern := range []string{
		`{"query":MATCH,"from":20}`, `{"query":MATCH,"sort":["price"],"search_after":[5]}`,
		`{"query":{"match":{"t":{"query":TEXT,"fuzziness":"AUTO"}}}}`,
		`{"query":{"fuzzy":{"t":{"value":TEXT}}}}`, `{"query":{"fuzzy":{"t":"gardenhose"}}}`,
		`{"query":{"fuzzy":{"sku":"gardn"}}}`, `{"query":{"query_string":{"query":"<gardn|garden>~ <hoze|hose>~1"}}}`,
		`{"query":{"hybrid":{"queries":[MATCH,{"neural":{"v":{"query_text":TEXT,"model_id":"gardn"}}}]}}}`,
		`{"query":{"bool":{"should":[MATCH,{"semantic":{"field":"s","query":TEXT}},{"neural":{"v":{"query_text":"hoze"}}}]}}}`,
		`{"query":MATCH,"knn":[{"field":"v","query_vector_builder":{"text_embedding":{"model_text":TEXT}}}]}`,
		`{"query":{"rule":{"organic":MATCH,"ruleset_ids":["gardn"],"match_criteria":{"user_query":TEXT,"country":"hoze"}}}}`,
		`{"retriever":{"standard":{"query":MATCH,"filter":{"match":{"t":"hoze"}}}}}`,
		`{"retriever":{"text_similarity_reranker":{"inference_text":TEXT,"retriever":{"rrf":{"retrievers":[` +
			`{"standard":{"query":MATCH}},{"knn":{"query_vector_builder":{"text_embedding":{"model_text":TEXT}}}}]}}}}}`,
		`{"retriever":{"rule":{"match_criteria":{"q":TEXT},"retriever":{"linear":{"retrievers":[` +
			`{"weight":2,"retriever":{"standard":{"query":MATCH}}}]}}}}}`,
		`{"retriever":{"rrf":{"query":TEXT,"fields":["t"]}}}`,
		`{"retriever":{"rescorer":{"rescore":{"query":{"rescore_query":MATCH}},"retriever":{"standard":{"query":MATCH}}}}}`,
		`{"aggs":{"all":{"global":{},"aggs":{"match":{"filter":MATCH},"b":{"filter":{"term":{"t":"gardn"}}}}}},"query":MATCH}`,
		`{"query":MATCH,"ext":{"ubi":{"user_query":TEXT}}}`,
		`{"query":{"match":{"t":"花园<gardn|garden>，水管 😀 <hoze|hose>"}}}`,
		`{"query":{"match":{"t":"\u82b1\u56ed"}}}`, `{"query":MATCH0,"pit":{"id":"a"}}`, `{"query":{"match":{"sku":"gardn"}}}`,
	} {
		pattern = strings.NewReplacer("MATCH0", `{"match":{"t":"gardn"}}`, "MATCH", `{"match":{"t":"<gardn|garden>"}}`,
			"TEXT", `"<gardn|garden>"`).Replace(pattern)
		typed, wanted := choice.ReplaceAllString(pattern, "$1"), choice.ReplaceAllString(pattern, "$2")
		response, body := r.send("POST /shop/_search", typed, "Accept: application/json, application/cbor")
		if got := r.searches(); !slices.Equal(got, []string{wanted}) || body != oneHit {
			t.Errorf("the engine got %s\nwant %s", got, wanted)
		}
		want(t, typed+" is marked", response.Header.Get(gateway.CorrectedHeader) != "", typed != wanted)
	}
}

func TestAutocorrectKeepsToItsScopeAndCanBeTurnedOff(t *testing.T) {
	r := newRig(t, gateway.Config{Autocorrect: true, Rescue: true}, "", rescuable(always(oneHit)))
	for _, c := range [][3]string{
		{"/shop/_search?autocorrect=false&routing=a", "Accept: */*", "/shop/_search?routing=a"},
		{"/shop/_count", gateway.AutocorrectHeader + ": Off", "/shop/_count"},
		{"/patients/_search", "Accept: */*", "/patients/_search"}, {"/_count", "Accept: */*", "/_count"},
		{"/shop/_search?scroll=1m", "Accept: */*", "/shop/_search?scroll=1m"},
		{"/shop/_delete_by_query", "Accept: */*", "/shop/_delete_by_query"},
		{"/shop/_search", "Accept: application/cbor, application/json", "/shop/_search"},
	} {
		response, _ := r.send("POST "+c[0], plainSearch, c[1])
		got := r.got()
		want(t, c[0], fmt.Sprint(len(got), r.words(), response.Header[gateway.CorrectedHeader]), "1 [] []")
		want(t, c[0], got[0].RequestURI+got[0].body+got[0].Header.Get(gateway.AutocorrectHeader), c[2]+plainSearch)
	}
	response, _ := r.send("POST /shop/_count?autocorrect=true", plainSearch)
	want(t, "a count", response.Header.Get(gateway.CorrectedHeader), "garden")
	r.wantMetric(`requests_total{outcome="corrected"} 1`)
}

func TestFailedAutocorrectSearchesAsTyped(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	for name, answer := range map[string]func(http.ResponseWriter, seen){
		"slow corrector": findAnything,
		"no types": func(w http.ResponseWriter, s seen) {
			if strings.HasSuffix(s.URL.Path, "_field_caps") {
				w.WriteHeader(http.StatusTooManyRequests)
			}
			_, _ = io.WriteString(w, oneHit)
		},
		"rejected": func(w http.ResponseWriter, s seen) {
			if strings.Contains(s.body, "garden") {
				w.WriteHeader(http.StatusBadRequest)
			}
			findAnything(w, s)
		},
	} {
		config := gateway.Config{Autocorrect: true}
		if name == "slow corrector" {
			config.Timeout = time.Millisecond
		}
		r := newRig(t, config, "", answer)
		if config.Timeout > 0 {
			r.models.BeforeRank = func(string) { <-release }
		}
		response, body := r.send("POST /shop/_search", plainSearch)
		got := r.searches()
		want(t, name, fmt.Sprint(response.StatusCode, response.Header[gateway.CorrectedHeader], got[len(got)-1], body),
			"200 []"+plainSearch+oneHit)
	}
}

func TestAWordThatTheIndexHoldsIsLeftAlone(t *testing.T) {
	r := newRig(t, gateway.Config{Autocorrect: true}, "", findAnything)
	const search = `{"query":{"match":{"t":"gardn lamp hoze"}},` +
		`"suggest":{"text":"gardn lamp hoze","p":{"phrase":{"field":"t"}},"w":{"term":{"field":"t"}}}}`
	for source, held := range map[string]bool{
		`{"t":"The\nGARDN's tale"}`: true, `{"a":[{"b":"garden or gardn"}]}`: true, `{"t":"G\u00e2rdn"}`: true,
		`{"t":"新gardn书"}`: true, `{"t":"gardns"}`: true,
		// The text is not shown, or the word is a synonym.
		`{"id":7}`: true, `{"t":"yard"}`: true,
		// The engine matched a stem or a sound.
		`{"t":"garden"}`: false, `{"t":"gardening"}`: false, `{"t":"ungardn garlic"}`: false,
	} {
		r.documents = map[string]string{"gardn": `{"_source":` + source + `}`}
		text, questioned := "garden lamp hose", `["garden","garda"]`
		if held {
			text, questioned = "gardn lamp hose", "[]"
		}
		_, body := r.send("POST /shop/_search", search, "Authorization: Basic eA==")
		want(t, source, r.asked[0].Header.Get("Authorization"), "Basic eA==")
		want(t, source, fmt.Sprint(r.words()), "[gardn hoze]")
		want(t, source, gjson.Get(r.searches()[0], "query.match.t").Str, text)
		want(t, source, gjson.Get(body, "suggest.p.0.options.0.text").Str, text)
		want(t, source, gjson.Get(body, "suggest.w.0.options.#.text").Raw, questioned)
		want(t, source+body, strings.Contains(body, "garda"), !held)
	}

	r.documents = map[string]string{"gardn": `{"_source":{"t":"gardn"}}`}
	response, body := r.send("POST /shop/_search", withSuggester)
	want(t, "its only word", fmt.Sprint(response.Header[gateway.CorrectedHeader], r.words(), r.searches(),
		gjson.Get(body, "suggest.p.0.options")), "[] [gardn] ["+plainSearch+"] []")
	r.send("POST /shop/_search", strings.ReplaceAll(withSuggester, "gardn", "garden zyx"))
	want(t, "without a correction", fmt.Sprint(r.words(), len(r.got())), "[] 1")
}

// widelyRead is a corrector that has met every word at least once.
type widelyRead struct{ wire.Corrector }

func (w widelyRead) Words(query string, o spellrank.Options) ([]spellrank.Word, error) {
	words, err := w.Corrector.Words(query, o)
	for i := range words {
		words[i].Frequency = max(words[i].Frequency, 1)
	}
	return words, err
}

func TestANewItemIsSafeThoughAGeneralListHasItsName(t *testing.T) {
	r := newRig(t, gateway.Config{Autocorrect: true}, "", findAnything)
	r.corrector, r.documents = widelyRead{r.corrector}, map[string]string{"gardn": `{"_source":{"t":"gardn"}}`}
	r.send("POST /shop/_search", `{"query":{"match":{"t":"gardn hoze"}}}`)
	want(t, "the text", gjson.Get(r.searches()[0], "query.match.t").Str, "gardn hose")
}

// stocked is a corrector with a catalog of one item. It also mends a Chinese character.
type stocked struct {
	wire.Corrector
	item string
}

func (s stocked) Rank(query string, o spellrank.Options) (spellrank.Result, error) {
	result, err := s.Corrector.Rank(query, o)
	if o.Partial {
		result = spellrank.Result{Query: query, Correction: query, Action: spellrank.ActionKeep}
	}
	if before, _, found := strings.Cut(query, "鸡"); found {
		at := utf8.RuneCountInString(before)
		result.Action, result.Changed, result.Correction = spellrank.ActionCorrect, true, strings.Replace(query, "鸡", "机", 1)
		result.Edits = []spellrank.Edit{{Start: at, End: at + 1, From: "鸡", To: "机"}}
	}
	result.Hits = new(strings.Count(s.item, strings.Trim(query, `"`)))
	return result, err
}

func (s stocked) Words(query string, o spellrank.Options) (words []spellrank.Word, err error) {
	if !strings.Contains(query, "鸡") {
		return s.Corrector.Words(query, o)
	}
	for at, r := range []rune(query) {
		words = append(words, spellrank.Word{Start: at, End: at + 1, Text: string(r), Frequency: 1})
	}
	return words, nil
}

func TestTheModelsCatalogTellsWhatIsNewAndWhatIsUnfinished(t *testing.T) {
	r := newRig(t, gateway.Config{Autocorrect: true}, "", findAnything)
	r.corrector = stocked{r.corrector, "gardn solrex"}
	r.documents = map[string]string{"gardn": `{"_source":{"t":"gardn"}}`, "耳鸡汤": `{"_source":{"t":"木耳鸡汤料"}}`}
	for _, c := range []struct{ kind, typed, searched, asked string }{
		{"match", "gardn", "garden", "[]"}, // the catalog had this typo at training
		{"match_phrase_prefix", "solr", "solr", "[]"}, {"match_phrase_prefix", "hoze", "hose", "[hoze]"},
		{"match", "蓝牙耳鸡 5", "蓝牙耳机 5", "[耳鸡 蓝牙耳鸡]"}, {"match", "木耳鸡汤", "木耳鸡汤", "[耳鸡汤 木耳鸡汤]"},
	} {
		r.send("POST /shop/_search", fmt.Sprintf(`{"query":{%q:{"t":%q}}}`, c.kind, c.typed))
		want(t, c.typed, gjson.Get(r.searches()[0], "query.*.t").Str+fmt.Sprint(r.words()), c.searched+c.asked)
	}
}

func TestOneTextIsRescuedInAllOfARequestsSearchesOrInNone(t *testing.T) {
	r := newRig(t, gateway.Config{Rescue: true}, "", func(w http.ResponseWriter, s seen) {
		if !strings.HasSuffix(s.URL.Path, "_msearch") {
			findAnything(w, s)
			return
		}
		var responses []string
		for line := range strings.Lines(s.body) {
			if gjson.Get(line, "query").Exists() {
				// "finds" is the text that has hits.
				found := gjson.Get(line, "finds").Str == gjson.Get(line, "query.match.t").Str
				responses = append(responses, map[bool]string{true: oneHit, false: noHits}[found])
			}
		}
		fmt.Fprintf(w, `{"responses":[%s]}`, strings.Join(responses, ","))
	})
	for finds, header := range map[[2]string]string{
		{"", "garden"}: "garden,garden", {"garden", "gardn"}: "", {"", ""}: "",
	} {
		const line = "{}\n" + `{"query":{"match":{"t":"gardn"}},"finds":%q}` + "\n"
		response, _ := r.send("POST /shop/_msearch", fmt.Sprintf(line+line, finds[0], finds[1]))
		want(t, fmt.Sprint(finds), response.Header.Get(gateway.CorrectedHeader), header)
	}
}

func TestTheLogHasWhatTheModelWouldHaveDone(t *testing.T) {
	const line = "{}\n" + plainSearch + "\n"
	for _, c := range []struct {
		config             gateway.Config
		line, body, wanted string
	}{
		{gateway.Config{}, "/shop/_search", plainSearch, "keep correct garden 1 -"},
		{gateway.Config{Rescue: true}, "/shop/_search", plainSearch, "keep correct garden 1 -"},
		{gateway.Config{Autocorrect: true}, "/shop/_search", plainSearch, "correct  garden - 1"},
		{gateway.Config{Autocorrect: true}, "/shop/_search?autocorrect=no", plainSearch, "keep correct garden 1 -"},
		{gateway.Config{Autocorrect: true}, "/shop/_msearch", line + line, "correct  garden - 1"},
		{gateway.Config{Autocorrect: true}, "/shop/_count", plainSearch, ""},
	} {
		log := newSearchLog()
		c.config.Log = func(_ *http.Request, _, _ string, records []searchlog.Record) {
			count := func(hits *int) any {
				if hits == nil {
					return "-"
				}
				return *hits
			}
			for _, r := range records {
				log <- fmt.Sprintf("%s %s %s %v %v", r.Action, r.ModelAction, r.Correction, count(r.Hits), count(r.CorrectedHits))
			}
		}
		newRig(t, c.config, "", findAnything).send("POST "+c.line, c.body)
		want(t, c.line, log.take(), c.wanted)
	}
}

func TestCollateRespectsARetrieversFilters(t *testing.T) {
	r := newRig(t, gateway.Config{}, "", func(w http.ResponseWriter, s seen) {
		if strings.HasSuffix(s.URL.Path, "template") {
			fmt.Fprintf(w, `{"responses":[%s,%[1]s]}`, oneHit)
			return
		}
		_, _ = io.WriteString(w, oneHit)
	})
	const a, b = `{"term":{"shop":"a"}}`, `{"term":{"shop":"b"}}`
	filter := func(inner string) string { return `{"bool":{"filter":` + inner + `}}` }
	for retriever, wanted := range map[string]string{
		`{"standard":{"filter":` + a + `,"query":{"bool":{"filter":[` + b + `]}}}}`:                                     filter(a) + "," + filter("["+b+"]"),
		`{"rule":{"retriever":{"rrf":{"filter":` + a + `,"retrievers":[{"standard":{"query":{"match":{"t":"x"}}}}]}}}}`: filter(a),
		`{"linear":{"retrievers":[{"retriever":{"standard":{"query":` + a + `}}},{"retriever":{"knn":{"filter":` + b + `}}}]}}`: `{"bool":` +
			`{"should":[` + filter("["+a+"]") + "," + filter("["+filter(b)+"]") + `]}}`,
	} {
		r.send("POST /shop/_search", `{"retriever":`+retriever+`,"suggest":{"p":{"text":"gardn","phrase":{"field":"t",`+
			`"collate":{"query":{"source":{"match":{"t":"{{suggestion}}"}}}}}}}}`)
		got := r.searches()
		want(t, "the search", got[0], `{"retriever":`+retriever+`}`)
		want(t, retriever, gjson.Get(got[1], "..1.params.spellrank_filters").Str, wanted)
	}
}
