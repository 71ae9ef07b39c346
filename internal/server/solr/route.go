package solr

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/server/gateway"
)

// otherHandlers are Solr's own that do not search for typed text. Any other name may be a site's search handler.
// The spellcheck component of a /suggest or /autocomplete handler completes words, which is not ours to take over.
var otherHandlers = []string{
	"admin", "analysis", "autocomplete", "config", "dataimport", "debug", "export", "get", "graph", "mlt",
	"replication", "schema", "sql", "stream", "suggest", "tag", "tasks", "terms", "update",
}

// usualHandlers mark a path as Solr's even without /solr.
var usualHandlers = []string{"/select", "/query", "/spell"}

// route is where a request goes.
type route struct {
	core, handler string
	// rooted is true for a path under /solr or /api.
	rooted bool
}

// routeOf reads /solr/CORE/HANDLER and /api/cores/CORE/HANDLER. A path that lacks the root, since the upstream's URL
// has it or the site has renamed it, ends in the core and the handler.
func routeOf(path string) (r route) {
	parts := strings.FieldsFunc(path, func(c rune) bool { return c == '/' })
	if root := slices.Index(parts, "solr"); root >= 0 {
		parts, r.rooted = parts[root+1:], true
	} else if len(parts) > 1 && parts[0] == "api" {
		parts, r.rooted = parts[2:], true
	}
	if len(parts) == 0 {
		return r
	}
	at := len(parts) - 1
	if other := slices.IndexFunc(parts, isOtherHandler); r.rooted && parts[0] != "admin" {
		at = 1
	} else if other >= 0 && !slices.Contains(usualHandlers, "/"+parts[at]) {
		at = other
	}
	if at > 0 {
		r.core, _ = url.PathUnescape(parts[at-1])
	}
	r.handler = "/" + strings.Join(parts[at:], "/")
	return r
}

func isOtherHandler(name string) bool { return slices.Contains(otherHandlers, name) }

// Recognize knows the usual handlers, and those that have spellcheck defaults, to search. A site's other handlers may
// do anything.
func (d Dialect) Recognize(r *gateway.Request) gateway.Kind {
	// OpenSearch's routes have an underscore, also on an index that is named "solr".
	if strings.Contains(r.Path, "/_") {
		return gateway.Foreign
	}
	to := routeOf(r.Path)
	name, _, _ := strings.Cut(strings.TrimPrefix(to.handler, "/"), "/")
	has := func(param string) bool { return strings.Contains("&"+r.Query, "&"+param+"=") }
	switch {
	case !to.rooted && name != "update" && name != "admin" && !slices.Contains(usualHandlers, to.handler) && !has("q") &&
		!has("wt") && !strings.HasPrefix(r.Header.Get("Content-Type"), formType):
		return gateway.Foreign
	case name == "", isOtherHandler(name), r.Method != http.MethodGet && r.Method != http.MethodPost:
		return gateway.Other
	case slices.Contains(usualHandlers, to.handler), d.Defaults[to.handler] != nil:
		return gateway.KnownSearch
	}
	return gateway.MaySearch
}
