package candidates_test

import (
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestAnEditKeepsTheTypedEndingAndPrefix(t *testing.T) {
	few := tiny.Text{Language: "en", Catalog: "trimmer\ntrimmers\nsanded grout\n"}
	plurals := few
	plurals.Catalog += "hammer hammers filter filters ladder ladders heater heaters speaker speakers opener openers\n"
	for _, row := range []struct {
		shop        tiny.Text
		query, edit string
		want        bool
	}{
		{plurals, "trimers", "trimmers", true}, {plurals, "trimers", "trimmer", false},
		{few, "trimers", "trimmer", true}, // nothing shows that -s is an ending
		{few, "unsanded grout", "sanded grout", false}, {few, "sasanded grout", "sanded grout", true},
	} {
		if _, got := propose(t, row.shop, generous(), nil, row.query)[row.edit]; got != row.want {
			t.Errorf("%q to %q is proposed: %t", row.query, row.edit, got)
		}
	}
}
