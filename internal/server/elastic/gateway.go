package elastic

import (
	"net/http"
	"strings"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Dialect lets the gateway stand in for OpenSearch and Elasticsearch.
type Dialect struct{}

// Recognize knows the engine's routes by their underscore.
func (Dialect) Recognize(r *gateway.Request) gateway.Kind {
	_, endpoint := splitPath(r.Path)
	switch {
	case (endpoint == "_search" || endpoint == "_msearch" || endpoint == "_count") &&
		(r.Method == http.MethodGet || r.Method == http.MethodPost):
		return gateway.KnownSearch
	case strings.Contains(r.Path, "/_"):
		return gateway.Other
	}
	return gateway.Foreign
}

// splitPath gives a path's last segment, and what leads to it. A path that names another route on the way, as that of
// a document called _search does, has no endpoint.
func splitPath(path string) (base, endpoint string) {
	path = strings.TrimSuffix(path, "/")
	at := max(strings.LastIndexByte(path, '/'), 0)
	base = path[:at]
	if strings.Contains(strings.TrimSuffix(base, "/_all"), "/_") {
		return base, ""
	}
	return base, strings.TrimPrefix(path[at:], "/")
}

// Refuse words the gateway's own failure as OpenSearch would.
func (Dialect) Refuse(_ *gateway.Request, err *wire.Error) wire.Reply { return Refuse(err) }

// Detect knows the engine by its greeting or its form of error. _field_caps knows aliases and data streams too.
func (Dialect) Detect(get gateway.Getter) (indexPath string) {
	if _, reply := get("/"); !reply.Get("version.number").Exists() && !reply.Get("error.type").Exists() {
		return ""
	}
	return "/%s/_field_caps?fields=_id"
}
