package baseline_test

import (
	"math"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/workbench/baseline"
	"github.com/spellrank/spellrank/models"
)

func TestEachBaselineMendsAPlainTypo(t *testing.T) {
	model := tiny.English.Model(t)
	for _, name := range baseline.Names {
		plain, err := baseline.Of(model, name)
		if err != nil {
			t.Fatal(err)
		}
		for query, want := range map[string]string{"cordless hamer drill": "cordless hammer drill",
			"garage door opener": "garage door opener"} {
			best := new(decode.Engine).Decode(&decode.Request{Models: []*models.Model{plain}, Top: 1, Explain: true},
				query).Candidates[0]
			var sum float64
			for _, part := range best.Contributions {
				sum += part
			}
			if best.Text != want || math.Abs(sum-best.Score) > 1e-3 {
				t.Errorf("%s: %q became %q, with the score %g explained as %g", name, query, best.Text, best.Score, sum)
			}
		}
	}
	if model.Candidates.Cascade || model.RankerKind != models.KindGeneral {
		t.Error("the model itself was changed")
	}
	if _, err := baseline.Of(model, "oracle"); err == nil || !strings.Contains(err.Error(), "noisy-channel") {
		t.Errorf("an unknown name must list the known ones: got %v", err)
	}
}
