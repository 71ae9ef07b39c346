package train

import (
	"testing"

	"github.com/spellrank/spellrank/models"
)

func TestTheNumberOfLabelledTyposPicksTheRanker(t *testing.T) {
	o := distinctPairs()
	o.NoGates = true
	p, err := Prepare(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if p.typos != len(o.Sources.Pairs) {
		t.Errorf("counted %d typos of %d", p.typos, len(o.Sources.Pairs))
	}
	type parts struct {
		kind         string
		general, own bool
	}
	for typos, want := range map[int]parts{
		199: {models.KindGeneral, true, false}, 200: {models.KindLinear, true, true},
		499: {models.KindLinear, true, true}, 500: {models.KindLinear, false, true},
	} {
		p.typos = typos
		result, err := p.Fit(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		sum, hasTrees := result.Model.Ranker.(*models.Trees)
		if got := (parts{result.Model.RankerKind, hasTrees, !hasTrees || sum.Linear != nil}); got != want {
			t.Errorf("%d typos: got %+v, want %+v", typos, got, want)
		}
	}
}
