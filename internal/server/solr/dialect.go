package solr

import (
	"cmp"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/solr/format"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Dialect lets the gateway stand in for Solr.
type Dialect struct{ Defaults Defaults }

// Refuse words the gateway's own failure as Solr would, in the format that the client reads.
func (Dialect) Refuse(r *gateway.Request, err *wire.Error) wire.Reply {
	// What cannot be read gets JSON, which is Solr's default.
	readable, _ := readSearch(*r)
	writer, _ := format.Of(readable.params())
	return refusal(writer, err)
}

// call is a request on its way through the gateway, and its only search.
type call struct {
	core string
	// search is what the engine gets. params are those of the client, with the defaults.
	search  search
	params  url.Values
	options options
	format  format.Format
	// typed is the text to check, if the search asks for that, and found what the corrector makes of it.
	typed lucene.Text
	found *spelling
	reply format.Reply
}

// Read takes a search's spellcheck over.
func (d Dialect) Read(r gateway.Request) (_ gateway.Call, err error) {
	to := routeOf(r.Prefix + r.Path)
	c := &call{core: to.core}
	if c.search, err = readSearch(r); err != nil {
		return nil, err
	}
	c.params = d.Defaults.under(to.handler, c.search.params())
	if c.options, err = optionsOf(c.params); err != nil {
		return nil, err
	}
	if c.format, err = format.Of(c.params); err != nil {
		return nil, err
	}
	if c.options.enabled && c.params.Get("isShard") != "true" {
		c.typed, err = textOf(c.params)
	}
	if c.typed.Words != "" {
		c.search = c.search.withoutSpelling()
	}
	return c, err
}

// Searches gives the call itself.
func (c *call) Searches() []gateway.Search { return []gateway.Search{c} }

// Request gives a search as the engine is to get it.
func (*call) Request(searches []gateway.Search, repeated bool) gateway.Request {
	s := searches[0].(*call).search
	if repeated {
		s = s.with("ubi") // User Behavior Insights
	}
	return s.request()
}

// Opaque is false, since a reply has only one result.
func (*call) Opaque() bool { return false }

// About describes the search.
func (c *call) About() gateway.About {
	get := c.params.Get
	// These parameters lead to other collections or cores than that of the path.
	indexes := []string{cmp.Or(get("collection"), c.core)}
	for _, shard := range strings.FieldsFunc(get("shards"), func(r rune) bool { return r == ',' || r == '|' }) {
		if strings.Contains(shard, "/") {
			indexes = append(indexes, path.Base(shard))
		}
	}
	return gateway.About{
		Index: strings.Join(slices.Compact(indexes), ","), Suggests: c.typed.Words != "", Typed: get("spellcheck.q"),
		Export: get("cursorMark") != "" || get("isShard") == "true" || get("distrib") == "false" ||
			get("partitionKeys") != "" || strings.HasPrefix(get("sort"), "_docid_") || get("qt") == "/export",
		Stateful: strings.HasPrefix(get("qt"), "/"), // it may name any other handler
		AsTyped:  gateway.IsOff(get(gateway.AutocorrectParam)),
	}
}

// Suggest works out the spellcheck section.
func (c *call) Suggest(session *wire.Session, model string) (_ *spellrank.Result, err error) {
	if c.found, err = c.options.spell(session, model, c.typed); c.found == nil {
		return nil, err
	}
	return &c.found.result, nil
}

// mayCutShort are the parameters that allow a partial result, of which only the reply's header tells.
var mayCutShort = []string{"timeAllowed", "cpuAllowed", "memAllowed", "maxHitsAllowed", "shards.tolerant"}

// Split reads the reply to a search.
func (c *call) Split(body []byte, searches []gateway.Search) ([]gateway.Count, error) {
	reply, err := c.format.Read(body)
	searches[0].(*call).reply = reply
	headless := c.params.Has("omitHeader") && c.params.Get("omitHeader") != "false"
	return []gateway.Count{{
		Hits: reply.Hits, Some: reply.Hits > 0, None: reply.Hits == 0,
		Partial: reply.Partial || headless && slices.ContainsFunc(mayCutShort, c.params.Has),
	}}, err
}

// Join gives the reply that is to be shown, with the spellcheck of the text as typed.
func (c *call) Join(engine gateway.Engine, shown []gateway.Search) ([]byte, error) {
	reply := shown[0].(*call).reply
	if c.found == nil {
		return reply.Body, nil
	}
	return reply.Put(format.Entry{Name: "spellcheck", Value: c.check(engine)})
}

// Detect finds out where Solr's root is.
func (Dialect) Detect(get gateway.Getter) (indexPath string) {
	for _, root := range []string{"/solr/", "/"} {
		if _, info := get(root + "admin/info/system?wt=json"); info.Get("lucene.solr-spec-version").Exists() {
			return root + "%s/schema/name?wt=json"
		}
	}
	return ""
}
