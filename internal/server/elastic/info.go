package elastic

import (
	"net/http"
	"strings"

	"github.com/spellrank/spellrank/internal/server/wire"
)

const nodeName = "spellrank"

// IsClient tells a search client's request for / from a person's.
func IsClient(header http.Header) bool {
	accept, agent := header.Get("Accept"), strings.ToLower(header.Get("User-Agent"))
	return !strings.Contains(accept, "html") &&
		(strings.Contains(accept, "json") || strings.Contains(agent, "elastic") || strings.Contains(agent, "opensearch"))
}

// Info answers a client's GET /. The version numbers are those of the protocol that is spoken:
// clients refuse a server whose number they do not know.
func Info(spellrankVersion string, asElasticsearch bool) (wire.Reply, error) {
	version := map[string]any{
		"distribution": "opensearch", "number": "3.5.0", "lucene_version": "10.3.2",
		"minimum_wire_compatibility_version": "2.19.0", "minimum_index_compatibility_version": "2.0.0",
	}
	tagline := "Spellrank: spelling suggestions only"
	if asElasticsearch {
		version = map[string]any{
			"build_flavor": "default", "number": "8.19.0", "lucene_version": "9.12.2",
			"minimum_wire_compatibility_version": "7.17.0", "minimum_index_compatibility_version": "7.0.0",
		}
		tagline = "You Know, for Search"
	}
	version["build_type"], version["build_hash"] = nodeName, spellrankVersion
	version["build_date"], version["build_snapshot"] = "1970-01-01T00:00:00Z", false
	return wire.JSON(http.StatusOK, map[string]any{
		"name": nodeName, "cluster_name": nodeName, "cluster_uuid": "_na_", "version": version, "tagline": tagline,
	})
}
