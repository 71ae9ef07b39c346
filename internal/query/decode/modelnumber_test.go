package decode_test

import (
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

var partsShop = tiny.Text{Language: "en", Catalog: strings.Repeat(`Brother TN-2480 Toner
Brother HL-L2390DW Printer
CR2032/CR2025 Coin Battery
RTX4075 Graphics Card
GTX 1650 Graphics Card
A4 Paper
N01 Brush
T1-11 Siding
M1.5 Tap
AB100 Adapter
Bolt 48-22-8426
Stud 2x4
Oil 5 ml
Drill 18V 3in1 1/2in
Cable 500-1000
`, 3) + "4 Person Tent\n"}

func TestAModelNumberGetsTheSignsOfTheCatalog(t *testing.T) {
	var engine decode.Engine
	r := request(byChannel(t, partsShop, fixedPoint))
	for query, want := range map[string]string{
		"tn2480 toner": "tn-2480 toner", "TN2480": "TN-2480", "t111": "t1-11",
		"hll2390dw": "hl-l2390dw", "hl-l-2390-dw": "hl-l2390dw",
		"cr 2032 battery": "cr2032 battery", "CR2O32": "CR2032", "cr-2025": "cr2025", "rtx 4075 toner": "rtx4075 toner",
		"gtx1650": "gtx 1650", "a 4 paper": "a4 paper", "48228426": "48-22-8426", "m 1.5 tap": "m1.5 tap",
		"brothr tn248o tonner": "brother tn-2480 toner", "a 4 papre": "a4 paper", "cr 2032, tn2480": "cr2032, tn-2480",
	} {
		out := engine.Decode(r, query)
		kinds := ""
		for _, edit := range out.Change.Edits {
			kinds += edit.Kind
		}
		if out.Action != decode.Correct || out.Change.Text != want || !strings.Contains(kinds, "model-number") {
			t.Errorf("%q: got %s %q by %q, want %q", query, out.Action, out.Change.Text, kinds, want)
		}
		if again := engine.Decode(r, want); again.Action == decode.Correct {
			t.Errorf("%q is corrected again, to %q", want, again.Change.Text)
		}
	}
}

func TestWhatIsNoModelNumberOrMustStayKeepsItsSigns(t *testing.T) {
	var engine decode.Engine
	check := func(r *decode.Request, queries ...string) {
		t.Helper()
		for _, query := range queries {
			for _, edit := range engine.Decode(r, query).Change.Edits {
				if edit.Kind == "model-number" {
					t.Errorf("%q became %q", query, edit.To)
				}
			}
		}
	}
	r := request(byChannel(t, partsShop, fixedPoint))
	check(r, "tn 2480", "tn2481", "tn248", "cr 20 32", "m15 tap", "no 1 brush", "a 4 person tent", "ab 100 ml", "2 x 4",
		"18 v", "3 in 1", "1/2 in", "5001000", "cr 2032.5", "cr 2032,5", `"tn2480"`, "sku:tn2480", "tn2480.pdf",
		"x.org/tn2480", "tn2480*", "#tn2480", "toner -tn2480", "NOT cr 2032")
	check(r, "t-111 siding", "gtx1650 toner")
	r.Partial = true
	check(r, "toner tn2480", "cr 2032")
	r.Partial, r.Overlay = false, candidates.NewOverlay([]string{"tn2480"}, []string{"cr2032"})
	check(r, "tn2480", "cr 2032")
	var err error
	if r.Rules, err = rules.Parse("rules", []byte("protect hll2390dw\nprotect rtx\n")); err != nil {
		t.Fatal(err)
	}
	check(r, "hll2390dw", "rtx 4075")
}
