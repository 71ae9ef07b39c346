package candidates_test

import (
	"testing"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

var jeans = tiny.Text{Language: "en", Catalog: "high waist jeans\nwaste bin\nhigh chair\nlamp shade\nlamb chops\n"}

func TestCatalog(t *testing.T) {
	checkGenerator(t, []row{
		{jeans, "high waste jeans", "high waist jeans", ""}, {jeans, "lamb shade", "lamp shade", ""},
	}, "catalog")
}

func TestLatinName(t *testing.T) {
	checkGenerator(t, []row{{tiny.Russian, "телефон самсунг", "телефон samsung", "transliteration"}}, "latin_name")
}

func TestTheCatalogProposesOnlyWhatMakesAQueryFindSomething(t *testing.T) {
	s := generous()
	s.Generators = candidates.Catalog | candidates.LatinName
	for query, shop := range map[string]tiny.Text{
		"waste bin": jeans, "lamb chops": jeans, "lamb jeans": jeans, "куртка самсунг": tiny.Russian,
	} {
		if got := propose(t, shop, s, nil, query); len(got) > 0 {
			t.Errorf("%q: got %v", query, got)
		}
	}
}
