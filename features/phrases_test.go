package features_test

import (
	"math"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// phraseValues are those of `red oat table` to `red oak table`.
var phraseValues = map[string]float64{
	"phrase_gain":          math.Log(20), // red oak table: 19 against 0
	"phrase_gain_log":      math.Log(20),
	"long_phrase_gain":     math.Log(20),
	"phrase_loss":          0,
	"bare_phrase_gain":     math.Log(41.0 / 13),
	"phrase_width_gain":    1,
	"typed_phrase_catalog": math.Log(4),
	"typed_searches":       0,
	"meant_searches":       math.Log(20),
}

func TestPhraseFeatures(t *testing.T) {
	shop := tiny.Text{
		Language: "en", Log: "red oak table\t19\nred oak\t10\noak\t10\nred oat\t9\n",
		Catalog: "oat table\noat table 2\noat table 3 red\nred oak 1 table\n",
	}
	got := between(shop.Dictionary(t), generous(), "red oat table", "red oak table")
	for name, want := range phraseValues {
		if math.Abs(float64(got[name])-want) > 2e-3 {
			t.Errorf("%s is %g, want %g", name, got[name], want)
		}
	}
	back := between(shop.Dictionary(t), generous(), "red oak", "red oat")
	if math.Abs(float64(back["phrase_loss"])-math.Log(31.0/10)) > 2e-3 ||
		math.Abs(float64(back["typed_searches"])-math.Log(11)) > 2e-3 {
		t.Errorf("got a loss of %g, and %g for the searches", back["phrase_loss"], back["typed_searches"])
	}
}
