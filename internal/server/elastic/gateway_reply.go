package elastic

import (
	"net/http"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Split gives each of the searches its response.
func (c *call) Split(reply []byte, searches []gateway.Search) (counts []gateway.Count, err error) {
	responses, err := c.reply.Split(reply, c.multi, "responses", len(searches))
	for i, response := range responses {
		p := searches[i].(*proxied)
		p.response = response
		counts = append(counts, p.count())
	}
	return counts, err
}

// failed reports whether a response of a multi-search is an error.
func (c *call) failed(response gjson.Result) bool {
	return c.multi && (response.Get("status").Int() > http.StatusOK || response.Get("error").Exists())
}

func (p *proxied) count() gateway.Count {
	get, hits := p.response.Get, totalHits(p.response)
	if p.call.count && get("count").Exists() {
		hits = get("count").Int()
	}
	count := gateway.Count{Hits: hits, Failed: p.call.failed(p.response), Some: hits > 0 || get("hits.hits.0").Exists()}
	// filter_path may hide that the time ran out.
	count.Partial = isPartial(p.response) || !get("timed_out").Exists() && p.option("timeout") != ""
	// These narrow the hits, but not a count or an aggregation of the same search.
	count.None = hits == 0 && !count.Some && !p.get("post_filter").Exists() && p.option("min_score") == ""
	return count
}

func isPartial(response gjson.Result) bool {
	get := response.Get
	return get("timed_out").Bool() || get("_shards.failed").Int() > 0 || get("_clusters.skipped").Int() > 0
}

// totalHits gives the count of a response in either of its forms, or -1.
func totalHits(response gjson.Result) int64 {
	total := response.Get("hits.total")
	if total.IsObject() {
		total = total.Get("value")
	}
	if total.Type != gjson.Number {
		return -1
	}
	return total.Int()
}

// filtered trims a part of a response as the caller's filter_path would. It is absent if nothing is left.
func (c *call) filtered(response string) (gjson.Result, error) {
	spec := c.params.Get("filter_path")
	if !c.multi {
		left, err := filter(response, spec)
		return gjson.Parse(left), err
	}
	left, err := filter(`{"responses":`+response+"}", spec)
	return gjson.Get(left, "responses"), err
}

// shows reports whether the caller's filter_path leaves anything of such a response.
func (c *call) shows(response string) bool {
	left, _ := c.filtered(response)
	return len(left.Map()) > 0
}

// Join puts our suggestions and the corrected responses into the engine's reply.
func (c *call) Join(engine gateway.Engine, shown []gateway.Search) ([]byte, error) {
	if err := c.collate(engine); err != nil {
		return nil, err
	}
	var responses []string
	for i, typed := range c.searches {
		response, first := shown[i].(*proxied).response.Raw, c.reply.Parts[i]
		// The application needs the id under which the first search was recorded.
		if ubi := first.Get(ubiPath); response != first.Raw && ubi.Exists() {
			response, _ = sjson.SetRaw(response, ubiPath, ubi.Raw) // the path is valid
		}
		response, err := typed.withSuggestions(response)
		if err != nil {
			return nil, err
		}
		responses = append(responses, response)
	}
	reply := c.reply.With(func(i int) string { return responses[i] })
	if !c.Opaque() {
		return reply, nil
	}
	// Request has added the status to the caller's filter_path.
	for i, response := range responses {
		responses[i] = wire.Without(gjson.Parse(response), func(name string) bool { return name == "status" })
	}
	if responses = slices.DeleteFunc(responses, func(left string) bool { return left == "{}" }); len(responses) == 0 {
		return sjson.DeleteBytes(reply, "responses")
	}
	return sjson.SetRawBytes(reply, "responses", []byte("["+strings.Join(responses, ",")+"]"))
}
