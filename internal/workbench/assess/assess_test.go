package assess_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/models"
)

func TestReportOfKnownOutcomes(t *testing.T) {
	// Rules settle what becomes of each query, whatever the model has learnt.
	forced, err := rules.Parse("test",
		[]byte("rewrite garge => garage\nrewrite lampp => mug\nrewrite mud => mouse\nprotect dril\n"))
	if err != nil {
		t.Fatal(err)
	}
	cases := assess.Run([]*models.Model{tiny.English.Model(t)}, forced, []input.Pair{
		{Query: "garge", Accepted: []string{"garage"}, Kind: "mine"}, // mended
		{Query: "lampp", Accepted: []string{"lamp"}},                 // changed wrongly
		{Query: "=dril", Accepted: []string{"=drill"}},               // missed
		{Query: "mud", Accepted: []string{"mud"}},                    // a false alarm
		{Query: "2031", Accepted: []string{"2031"}},
	})
	var wrong strings.Builder
	encoded, err := json.Marshal(assess.Summarise(cases).Rounded())
	if err != nil || assess.WriteErrors(&wrong, cases) != nil {
		t.Fatal("cannot write")
	}
	var got map[string]any
	if err := json.Unmarshal(encoded, &got); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]float64{
		"pairs": 5, "precision": 33.3, "recall": 33.3, "f1": 33.3, "false_alarms": 50, "accuracy": 40, "do_nothing": 40,
		"candidate_recall": 33.3, "mrr": 1.0 / 3, "unstable": 0,
	} {
		if got[name] != want {
			t.Errorf("%s is %v, want %g", name, got[name], want)
		}
	}
	for _, want := range []string{`"kind":"mine","pairs":1,"accuracy":100`, `"kind":"correct","pairs":2,"accuracy":50`} {
		if !strings.Contains(string(encoded), want) {
			t.Errorf("no %s in %s", want, encoded)
		}
	}
	if strings.Count(wrong.String(), "\n") != 4 || !strings.Contains(wrong.String(), "\n'=dril\t'=drill\t") {
		t.Errorf("want a header and three rows, with no formula:\n%s", &wrong)
	}
}

func TestReportOfNothingIsValidJSON(t *testing.T) {
	if _, err := json.Marshal(assess.Summarise(nil).Rounded()); err != nil {
		t.Error(err)
	}
}
