package live

import (
	"maps"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

func TestAModelIsForTheIndexesThatItWasTrainedFrom(t *testing.T) {
	models := []spellrank.ModelInfo{
		{Name: "a", Recipe: `{"flags":{"catalog":["/data/patients","http://engine:9200/products,both/_search?q=x:y"]}}`},
		{Name: "b", Recipe: `{"flags":{"catalog":["http://engine:8983/solr/books","http://engine:9200/both"]}}`},
		{Name: "starter"},
	}
	for areTenants, both := range map[bool]string{true: wire.NoModel, false: wire.DefaultModel} {
		want := map[string]string{"products": "a", "books": "b", "both": both}
		if got := trainedIndexes(models, areTenants); !maps.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
