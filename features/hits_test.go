package features_test

import (
	"math"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

var hitFeatures = []string{"in_catalog_gain", "typed_hits", "meant_hits", "hits_gained", "hits_around"}

var phones = tiny.Text{Language: "en", Counts: "cheap 50\ncause 90\n",
	Catalog: "leather phone case\nphone cases\nphone cable\nleather belt\nwalking cane\n"}

func TestHitsByHand(t *testing.T) {
	ln := math.Log1p
	for _, row := range []struct {
		query, candidate string
		want             [5]float64
	}{
		{"phone cane", "phone case", [5]float64{0, 0, ln(2), 1, ln(3)}},
		{"phone case", "phone cause", [5]float64{-1, ln(2), 0, -1, ln(3)}},
		{"leather phone cause", "leather phone case", [5]float64{1, 0, ln(1), 1, ln(1)}},
		{"cheap belt phone cane", "cheap belt phone case", [5]float64{0, 0, ln(2), 1, ln(3)}},
		{"phonecase", "phone case", [5]float64{1, 0, 0, 0, 0}},
		{"phonebelt", "phone belt", [5]float64{}},
	} {
		got := between(phones.Dictionary(t), generous(), row.query, row.candidate)
		for i, name := range hitFeatures {
			if math.Abs(float64(got[name])-row.want[i]) > 2e-3 {
				t.Errorf("%q to %q: %s is %g, want %g", row.query, row.candidate, name, got[name], row.want[i])
			}
		}
	}
}
