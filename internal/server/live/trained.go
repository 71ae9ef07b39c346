package live

import (
	"net/url"
	"path"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/index"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// trainedIndexes gives the models by the indexes that their catalogs were read from. An index of several models is
// for the one of the query's language, but among tenants it is nobody's.
func trainedIndexes(models []spellrank.ModelInfo, areTenants bool) map[string]string {
	shared, trained := wire.DefaultModel, map[string]string{}
	if areTenants {
		shared = wire.NoModel
	}
	for _, model := range models {
		for _, catalog := range gjson.Get(model.Recipe, "flags.catalog").Array() {
			names, err := url.PathUnescape(path.Base(index.Name(catalog.Str)))
			if err != nil || !index.IsURL(catalog.Str) {
				continue
			}
			for name := range strings.SplitSeq(names, ",") {
				if other, taken := trained[name]; taken && other != model.Name {
					trained[name] = shared
				} else {
					trained[name] = model.Name
				}
			}
		}
	}
	return trained
}
