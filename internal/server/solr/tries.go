package solr

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/solr/format"
)

// collateParam opens the name of a parameter that holds only while collations are tried.
const collateParam = "spellcheck.collateParam."

// mostCounts bounds the searches that one request makes for its collations, and again for its filters.
const mostCounts = 10

// check holds a spelling against the index, and gives the reply's section.
func (c *call) check(engine gateway.Engine) format.Map {
	o, found, hits := c.options, c.found, c.reply.Hits
	// A handler without the query component can try nothing, and Solr then gives its collations untried.
	if hits == format.Uncounted {
		return found.section(o, false)
	}
	limit, limited := c.maxResults(engine)
	if limited && hits > limit {
		return new(spelling).section(o, true)
	}
	if o.collate && o.collationTries > 0 {
		found.collations = found.collations[:min(len(found.collations), o.collationTries, mostCounts)]
		_ = found.count(o, func(one collation) (int64, error) { return c.try(engine, one) }) // those that have passed stand
	}
	return found.section(o, hits > limit)
}

// maxResults gives the most hits with which a search still gets suggestions.
func (c *call) maxResults(engine gateway.Engine) (limit int64, limited bool) {
	share := c.options.maxResults
	if share == math.Trunc(share) {
		return int64(share), share > 0
	}
	// A fraction is of the documents in the narrowest filter.
	filters := c.params["spellcheck.maxResultsForSuggest.fq"]
	if filters == nil {
		filters = slices.Clone(c.params["fq"])
		for _, filter := range c.search.get("filter").Array() {
			if filter.Str != "" {
				filters = append(filters, filter.Str)
			}
		}
	}
	if len(filters) == 0 {
		return 0, false
	}
	everything, fewest := c.search.with("defType", "lucene").with("q", "*:*"), int64(math.MaxInt64)
	for _, filter := range filters[:min(len(filters), mostCounts)] {
		hits, err := c.count(engine, everything.with("fq", filter))
		if err != nil {
			return 0, false
		}
		fewest = min(fewest, hits)
	}
	return int64(math.Round(float64(fewest) * share)), true
}

// try counts a collation's hits under the request's filters.
func (c *call) try(engine gateway.Engine, one collation) (int64, error) {
	trial := c.search
	for name, values := range c.params {
		name, overrides := strings.CutPrefix(name, collateParam)
		if !overrides || name == "" {
			continue
		}
		// An empty value takes a parameter out. Solr skips an empty fq, which also hides the handler's default.
		if len(values) == 1 && values[0] == "" && name != "fq" {
			values = nil
		}
		trial = trial.with(name, values...)
	}
	query := one.query
	if typed := c.params.Get("spellcheck.q"); typed != "" {
		// It is plain text, unless the application itself sends it as the query.
		isSyntax := typed == c.params.Get("q")
		for _, edit := range one.edits {
			isSyntax = isSyntax && lucene.Escape(edit.To) == edit.To
		}
		if !isSyntax {
			query = lucene.Escape(query)
		}
	}
	return c.count(engine, trial.with("q", query))
}

// A count needs none of these parameters, and none of these components, which a handler may turn on by default.
var (
	resultParams = []string{
		"start", "sort", "fl", "cursorMark", "minExactCount", "rq", "json.facet", "json.wrf", "debug", "debugQuery",
		"ubi",
	}
	resultComponents = []string{"spellcheck", "facet", "hl", "mlt", "stats", "group", "expand"}
)

// bare gives a search that returns its count and no more.
func (s search) bare() search {
	s = s.without(func(name string) bool { return slices.Contains(resultParams, name) })
	for _, name := range resultComponents {
		s = s.with(name, "false")
	}
	return s.with("rows", "0").with("wt", "json")
}

// count gives 0 for a search that the engine refuses, as Solr does for a collation.
func (c *call) count(engine gateway.Engine, s search) (int64, error) {
	reply, err := engine.Ask(s.bare().request())
	if errors.Is(err, gateway.ErrRefused) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	content, err := c.format.Read(reply)
	return max(content.Hits, 0), err
}
