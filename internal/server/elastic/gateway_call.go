package elastic

import (
	"cmp"
	"mime"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// call is a _search, _msearch or _count request on its way through the gateway.
type call struct {
	request gateway.Request
	// base is the path up to the endpoint.
	base         string
	multi, count bool
	params       url.Values
	// inURL is true if the body travels in the parameter source.
	inURL    bool
	searches []*proxied
	reply    gateway.JSONReply
}

// proxied is one search of a call.
type proxied struct {
	call  *call
	index string
	// header is the line before the body in a multi-search.
	header string
	// body and q, the URL's query, are what the engine gets.
	body, q     string
	suggestions []suggestion
	// shown is the first query that a rewrite changed.
	shown string

	response gjson.Result
}

// Read takes the term and phrase suggesters out of a request.
func (Dialect) Read(r gateway.Request) (gateway.Call, error) {
	params, err := wire.ParseParams(r.Query)
	if err != nil {
		return nil, err
	}
	base, endpoint := splitPath(r.Path)
	c := &call{
		request: r, base: base, multi: endpoint == "_msearch", count: endpoint == "_count", params: params,
		inURL: len(r.Body) == 0,
	}
	body, contentType := r.Body, r.Header.Get("Content-Type")
	if c.inURL {
		body, contentType = []byte(params.Get("source")), params.Get("source_content_type")
	}
	if kind, _, _ := mime.ParseMediaType(contentType); len(body) > 0 && !slices.Contains(jsonTypes, kind) ||
		!c.wantsJSON() {
		return nil, gateway.ErrNotUnderstood
	}
	// An older engine has a type after the index.
	index, _, _ := strings.Cut(strings.TrimPrefix(base, "/"), "/")
	if index, err = url.PathUnescape(index); err != nil {
		return nil, err
	}
	items := []item{{index: index, body: body}}
	if c.multi {
		items, err = readItems(body, index)
	} else if len(body) == 0 {
		items[0].body = []byte("{}")
	}
	for _, item := range items {
		p := &proxied{call: c, index: item.index, header: string(item.header), body: string(item.body)}
		if !wire.IsObject(p.body) {
			return nil, gateway.ErrNotUnderstood
		}
		if !c.multi {
			p.q = params.Get("q")
		}
		c.searches = append(c.searches, p)
	}
	if err != nil || c.count {
		return c, err
	}
	return c, c.takeSuggesters()
}

// wantsJSON goes by the first of the types that the caller accepts, as the engine does.
func (c *call) wantsJSON() bool {
	format, _, _ := strings.Cut(cmp.Or(c.params.Get("format"), c.request.Header.Get("Accept")), ",")
	return !strings.Contains(format, "yaml") && !strings.Contains(format, "cbor") && !strings.Contains(format, "smile")
}

// Searches lists the searches in order.
func (c *call) Searches() (searches []gateway.Search) {
	for _, p := range c.searches {
		searches = append(searches, p)
	}
	return searches
}

// exportOptions are those by which a program walks through records, or only tests for one. search_after is not among
// them: its first page is a search like any other, and the later ones must have the same text.
var exportOptions = []string{"scroll", "pit", "slice", "terminate_after"}

var storedOrder = regexp.MustCompile(`^[\s\[{"]*_(?:shard_doc|doc|id)\b`)

// About describes the search.
func (p *proxied) About() gateway.About {
	about := gateway.About{
		Index: p.index, Suggests: p.suggestions != nil, Stateful: p.call.params.Has("scroll"), Shown: p.shown,
		Accessory: p.call.count,
		// The order of storage or of ids is of use only to a program.
		Export: storedOrder.MatchString(p.option("sort")) || slices.ContainsFunc(exportOptions, func(name string) bool {
			return p.option(name) != "" && p.option(name) != "0"
		}),
	}
	if about.Suggests {
		about.Typed = *p.suggestions[0].text
	}
	return about
}

// option gives a setting from the URL, or else from the body.
func (p *proxied) option(name string) string {
	return cmp.Or(p.call.params.Get(name), p.get(name).String())
}

func (p *proxied) get(path string) gjson.Result { return gjson.Get(p.body, path) }

// Request writes the caller's request anew, with these searches in it.
func (c *call) Request(searches []gateway.Search, repeated bool) gateway.Request {
	r, first := c.request, searches[0].(*proxied)
	r.Body = nil
	for _, s := range searches {
		p := s.(*proxied)
		body := p.body
		if repeated && p.get(ubiPath).Exists() {
			body, _ = sjson.Delete(body, ubiPath) // the path is valid
		}
		if c.multi {
			body = p.header + "\n" + body + "\n"
		}
		r.Body = append(r.Body, body...)
	}
	if !c.multi && c.params.Has("suggest_field") {
		r.Query = gateway.WithoutParams(r.Query, "suggest_field", "suggest_text", "suggest_mode", "suggest_size")
	}
	if c.Opaque() {
		r.Query = gateway.WithParam(r.Query, "filter_path", c.params.Get("filter_path")+",responses.status")
	}
	if !c.multi && first.q != c.params.Get("q") {
		r.Query = gateway.WithParam(r.Query, "q", first.q)
	}
	if c.inURL {
		if c.params.Has("source") || string(r.Body) != "{}" {
			r.Query = gateway.WithParam(r.Query, "source", string(r.Body))
			r.Query = gateway.WithParam(r.Query, "source_content_type", "application/json")
		}
		r.Body = nil
	}
	return r
}

// Opaque reports whether a multi-search's filter_path lists what it wants, and a response's status is not among that.
// The engine leaves out a response of which the filter leaves nothing, and the rest could not be told apart.
func (c *call) Opaque() bool {
	return c.multi && slices.ContainsFunc(strings.Split(c.params.Get("filter_path"), ","), func(path string) bool {
		return path != "" && !strings.HasPrefix(path, "-")
	}) && !c.shows(`{"status":200}`)
}
