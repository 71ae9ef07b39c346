package decode_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/models"
)

// gatedBy returns a model with gates as a file stores them. A gate's first input is always 1.
func gatedBy(t *testing.T, stored string) *models.Model {
	t.Helper()
	model := byChannel(t, tiny.English, fixedPoint)
	if err := json.Unmarshal([]byte(stored), &model.Gates); err != nil {
		t.Fatal(err)
	}
	return model
}

func TestAShutGateSkipsItsSearchAlone(t *testing.T) {
	var engine decode.Engine
	for least, want := range map[string]string{"-2": "garage door", "0": "garagedoor"} {
		r := request(gatedBy(t, `{"searches": {"two_words": {"weights": [-1], "least": `+least+`},
			"two_words_typo": {"weights": [-1]}, "phrases": {"weights": [-1]}}}`))
		if got := engine.Decode(r, "garagedoor").Candidates[0].Text; got != want {
			t.Errorf("from %s: got %q, want %q", least, got, want)
		}
		if got := engine.Decode(r, "garge door").Change.Text; got != "garage door" {
			t.Errorf("from %s: another search gives %q", least, got)
		}
	}
}

func TestALongShotIsListedAndExplainedButNeverTaken(t *testing.T) {
	var engine decode.Engine
	r := request(gatedBy(t, `{"edits": {"weights": [-5], "least": -4}}`))
	r.Explain, r.Top = true, 20
	out := engine.Decode(r, "garge door")
	at := slices.IndexFunc(out.Candidates, func(c decode.Candidate) bool { return c.Text == "garage door" })
	if out.Action != decode.Keep || at < 1 {
		t.Fatalf("got %+v", out)
	}
	listed := out.Candidates[at]
	if listed.Score != -5 || math.Abs(listed.Contributions[0]+listed.Charges[0].Amount-listed.Score) > 1e-4 {
		t.Errorf("got %+v", listed)
	}
	// What the caller gives is ranked in full.
	if given := engine.Rank(r, "garge door", []string{"garage door"}); given.Action != decode.Correct {
		t.Errorf("given, it gets %+v", given)
	}
}

func TestATraceNamesTheSearchThatFoundEachEdit(t *testing.T) {
	var engine decode.Engine
	traced := engine.Trace(byChannel(t, tiny.English, fixedPoint), "garge door")
	best := slices.MaxFunc(traced.Edits, func(a, b decode.TracedEdit) int {
		return int(1e6 * (a.Probability - b.Probability))
	})
	finder := slices.IndexFunc(traced.Searches, func(s candidates.TracedSearch) bool {
		return slices.Contains(s.Found, best.Serial)
	})
	if traced.Correction != "garage door" || best.Change.To != "garage" || finder < 0 ||
		traced.Searches[finder].Gate != "one_edit" || len(best.Inputs) == 0 {
		t.Errorf("got %+v", traced)
	}
}

func TestGatesThatThisVersionCannotReadAreRefused(t *testing.T) {
	for stored, want := range map[string]string{
		`{"searches": {"one_edit": {"weights": [` + strings.Repeat("1,", 500) + `1]}}}`: "one_edit",
		`{"edits": {"weights": [` + strings.Repeat("1,", 500) + `1]}}`:                  "upgrade",
		`{"edits": {"weights": [1e30]}}`:                                                "weight",
	} {
		if err := json.Unmarshal([]byte(stored), new(candidates.Gates)); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got %v", stored, err)
		}
	}
}
