// Package meili lets the gateway stand in for Meilisearch.
package meili

import (
	"cmp"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Dialect reads and writes Meilisearch's search, multi-search and facet search.
type Dialect struct{}

// route matches the end of a search's path, with its index and its kind.
var route = regexp.MustCompile(`/(?:indexes/([\w-]+)/(search|facet-search)|multi-search)/?$`)

// Recognize knows the engine's routes by their names.
func (Dialect) Recognize(r *gateway.Request) gateway.Kind {
	switch {
	case !strings.Contains(r.Path, "/indexes/") && !strings.Contains(r.Path, "/multi-search"):
		return gateway.Foreign
	case route.MatchString(r.Path) && (r.Method == http.MethodPost || r.Method == http.MethodGet):
		return gateway.KnownSearch
	}
	return gateway.Other
}

// Refuse words the gateway's own failure as Meilisearch would.
func (Dialect) Refuse(_ *gateway.Request, err *wire.Error) wire.Reply {
	kind := "invalid_request"
	if err.Status >= http.StatusInternalServerError {
		kind = "system"
	}
	body := map[string]string{"message": err.Message, "code": err.Code, "type": kind, "link": ""}
	reply, _ := wire.JSON(err.Status, body) // strings always encode
	return reply
}

// Detect asks the one route that needs no key.
func (Dialect) Detect(get gateway.Getter) (indexPath string) {
	if _, reply := get("/health"); reply.Get("status").Str != "available" {
		return ""
	}
	return "/indexes/%s"
}

// call is a request on its way through the gateway.
type call struct {
	request gateway.Request
	// root is the path before the route, and index the one in the route.
	root, index string
	// multi is true if each query has its own result. facets is true if the request searches the values of a facet.
	multi, facets bool
	searches      []gateway.Search
	reply         gateway.JSONReply
}

// search is one result's worth of a call. A federated search has several queries, and any other has one.
type search struct {
	call *call
	// queries are JSON objects, also those that came in a URL.
	queries []string
	result  gjson.Result
}

// Read takes the queries out of the body or the URL.
func (Dialect) Read(r gateway.Request) (gateway.Call, error) {
	found := route.FindStringSubmatch(r.Path)
	c := &call{request: r, root: strings.TrimSuffix(r.Path, found[0]), index: found[1]}
	c.facets = found[2] == "facet-search"
	body := string(r.Body)
	if r.Method == http.MethodGet {
		params, err := wire.ParseParams(r.Query)
		if err != nil || len(params["q"]) > 1 || wire.CheckText("q", params.Get("q")) != nil {
			return nil, gateway.ErrNotUnderstood
		}
		body = queryOf(params)
	}
	if !wire.IsObject(body) {
		return nil, gateway.ErrNotUnderstood
	}
	queries := []gjson.Result{gjson.Parse(body)}
	if c.index == "" {
		c.multi, queries = !gjson.Get(body, "federation").IsObject(), gjson.Get(body, "queries").Array()
	}
	if len(queries) > wire.MaxBatch {
		return nil, wire.ErrBatchTooLarge
	}
	var s *search
	for _, query := range queries {
		if !query.IsObject() {
			return nil, gateway.ErrNotUnderstood
		}
		if s == nil || c.multi {
			s = &search{call: c}
			c.searches = append(c.searches, s)
		}
		s.queries = append(s.queries, query.Raw)
	}
	return c, nil
}

// queryOf writes as JSON what the gateway reads of a query in a URL.
func queryOf(params url.Values) string {
	query := `{"q":` + wire.Quote(params.Get("q")) + `}`
	if fields := params.Get("attributesToSearchOn"); fields != "" {
		query, _ = sjson.Set(query, "attributesToSearchOn", strings.Split(fields, ",")) // the path is valid
	}
	return query
}

// Searches lists the searches in order.
func (c *call) Searches() []gateway.Search { return c.searches }

// Request writes the caller's request anew, with these searches in it.
func (c *call) Request(searches []gateway.Search, _ bool) gateway.Request {
	var queries []string
	for _, s := range searches {
		queries = append(queries, s.(*search).queries...)
	}
	r := c.request
	switch {
	case r.Method == http.MethodGet:
		r.Query = gateway.WithParam(r.Query, "q", gjson.Get(queries[0], "q").Str)
	case c.index != "":
		r.Body = []byte(queries[0])
	default:
		r.Body, _ = sjson.SetRawBytes(r.Body, "queries", []byte("["+strings.Join(queries, ",")+"]")) // the path is valid
	}
	return r
}

// Opaque is false, since a reply always has all its results.
func (*call) Opaque() bool { return false }

// Split gives each of the searches its result.
func (c *call) Split(reply []byte, searches []gateway.Search) (counts []gateway.Count, err error) {
	results, err := c.reply.Split(reply, c.multi, "results", len(searches))
	for i, result := range results {
		searches[i].(*search).result = result
		count := gateway.Count{Hits: -1, Documents: result.Get("hits")}
		if total := cmp.Or(result.Get("estimatedTotalHits").Raw, result.Get("totalHits").Raw); total != "" {
			count.Hits = gjson.Parse(total).Int()
		}
		count.Some, count.None = count.Hits > 0 || result.Get("facetHits.0").Exists(), count.Hits == 0
		counts = append(counts, count)
	}
	return counts, err
}

// Join puts the corrected results into the engine's reply.
func (c *call) Join(_ gateway.Engine, shown []gateway.Search) ([]byte, error) {
	return c.reply.With(func(i int) string { return shown[i].(*search).result.Raw }), nil
}

func (s *search) indexOf(query string) string {
	return cmp.Or(s.call.index, gjson.Get(query, "indexUid").Str)
}

// About describes the search. The engine has other routes for exports.
func (s *search) About() gateway.About {
	var indexes []string
	for _, query := range s.queries {
		indexes = append(indexes, s.indexOf(query))
	}
	return gateway.About{Index: strings.Join(slices.Compact(indexes), ","), Accessory: s.call.facets}
}

// Suggest is never called, since the engine has no suggesters.
func (*search) Suggest(*wire.Session, string) (*spellrank.Result, error) { return nil, nil }

// Rewrite changes q, whose last word the engine reads as a prefix.
func (s *search) Rewrite(change func(gateway.Text) string) gateway.Search {
	second := &search{call: s.call, queries: slices.Clone(s.queries)}
	for i, query := range s.queries {
		q := gjson.Get(query, "q")
		t := gateway.Text{Text: lucene.Plain(q.Str), Free: true}
		if t.Partial = t.Words == q.Str; t.Words == "" {
			continue
		}
		if changed := change(t); changed != q.Str {
			second.queries[i] = wire.Replace(query, []wire.Replacement{{Old: q, New: wire.Quote(changed)}})
		}
	}
	return second
}

// AreFullText needs no question: exact values are looked up in filter, never in q.
func (*search) AreFullText(_ gateway.Engine, texts []gateway.Text) ([]bool, error) {
	return slices.Repeat([]bool{true}, len(texts)), nil
}

// Matches is for a facet search, whose reply has no count.
func (s *search) Matches(engine gateway.Engine) (bool, error) {
	hits, err := s.ask(engine, s.queries[0], `"limit":1`, "q", "filter", "matchingStrategy", "attributesToSearchOn")
	return len(hits) > 0, err
}

// Find looks for the word in quotes, for which the engine allows no typo and no longer word.
func (s *search) Find(engine gateway.Engine, word string, _ []gateway.Text) (documents []string, err error) {
	members := `"q":` + wire.Quote(`"`+word+`"`) + `,"limit":` + strconv.Itoa(gateway.SampleSize)
	for _, query := range s.queries {
		hits, err := s.ask(engine, query, members, "attributesToSearchOn")
		if err != nil {
			return nil, err
		}
		for _, hit := range hits {
			documents = append(documents, gateway.TextOf(hit))
		}
	}
	return documents, nil
}

// ask runs a search of our own with the caller's key. It has the members, and those of the query that kept names.
func (s *search) ask(engine gateway.Engine, query, members string, kept ...string) ([]gjson.Result, error) {
	body := wire.Without(gjson.Parse(query), func(name string) bool { return !slices.Contains(kept, name) })
	r := gateway.Request{
		Method: http.MethodPost, Path: s.call.root + "/indexes/" + url.PathEscape(s.indexOf(query)) + "/search",
		Header: s.call.request.Header.Clone(), Body: []byte(wire.Extend(body, members)),
	}
	r.Header.Set("Content-Type", "application/json")
	reply, err := engine.Ask(r)
	return gjson.GetBytes(reply, "hits").Array(), err
}
