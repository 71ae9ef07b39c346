package wire

import (
	"cmp"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
)

func TestIndexesFindTheirModels(t *testing.T) {
	models := []spellrank.ModelInfo{{Name: "acme"}, {Name: "acme_eu"}, {Name: "store-2"}, {Name: "logs_v1"}}
	indexes := Indexes{Failed: []string{"broken"}}
	for _, given := range []string{
		"shop.live = acme", "magento2_product_*_v*=store-*", "*_production_*=*", "logs*=acme_eu",
	} {
		pattern, err := ParseIndexPattern(given)
		if err != nil {
			t.Fatal(err)
		}
		indexes.Patterns = append(indexes.Patterns, pattern)
	}
	strict := indexes
	strict.NoDefault = true
	for names, want := range map[string]string{
		"acme": "acme", "shop.live": "acme", "magento2_product_2_v17": "store-2", "<logs-{now/d}>": "acme_eu",
		"acme_eu_production_20260102": "acme_eu", "acme_production_*": "acme", "logs_v1": "logs_v1",
		"other,broken,acme,acme_eu": "acme", "-acme_production_1,logs": "acme_eu",
		// These are somebody's, and never get the default.
		"broken": NoModel, "acme_us_production_1": NoModel, "*_production_*": NoModel, "other,broken": NoModel,
		"": "", "_all": "", "shopxlive": "", "acm*": "", "-acme": "", strings.Repeat("x,", maxIndexes) + "acme": "",
	} {
		if got := indexes.ModelFor(names, models); got != want {
			t.Errorf("%q has the model %q, want %q", names, got, want)
		}
		if got := strict.ModelFor(names, models); got != cmp.Or(want, NoModel) {
			t.Errorf("without a default, %q has the model %q", names, got)
		}
	}
	for _, bad := range []string{"shop", "=shop", "shop=", "shop=*", "\xff=shop"} {
		if _, err := ParseIndexPattern(bad); err == nil {
			t.Errorf("%q was taken", bad)
		}
	}
}

func TestWhichIndexesAModelOwns(t *testing.T) {
	models := []spellrank.ModelInfo{{Name: "acme"}, {Name: "zeta"}}
	indexes := Indexes{Failed: []string{"broken"}, Trained: map[string]string{"catalog": "acme", "shared": NoModel}}
	for _, given := range []string{"products_*=acme", "any=" + DefaultModel, "gone=absent"} {
		pattern, _ := ParseIndexPattern(given)
		indexes.Patterns = append(indexes.Patterns, pattern)
	}
	for names, want := range map[string]bool{
		"acme": true, "catalog": true, "products_1,acme,-patients": true, "any": true,
		"patients": false, "acme,patients": false, "acme,zeta": false, "": false, "_all": false, "*": false, "-acme": false,
		"gone": false, "broken": false, "shared": false, strings.Repeat("acme,", maxIndexes) + "patients": false,
	} {
		if indexes.Owned(names, models) != want {
			t.Errorf("%q: owned is not %t", names, want)
		}
	}
}
