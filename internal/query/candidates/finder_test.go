package candidates_test

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// generous runs every generator on every doubtful word, so that the tests do not depend on tuned margins.
func generous() candidates.Settings {
	s := candidates.DefaultSettings()
	s.Generators, s.PerWord, s.Margin, s.KeepMargin, s.Surprise = candidates.AllGenerators, 100, 25, 10, -100
	return s
}

type proposal struct {
	by   []string
	kind string
}

// propose returns what each edit makes of the query.
func propose(t *testing.T, shop tiny.Text, s candidates.Settings, overlay *candidates.Overlay,
	query string) map[string]proposal {
	t.Helper()
	var finder candidates.Finder
	finder.Use(shop.Dictionary(t), s, overlay)
	lattice, found := finder.Find(query, (&text.Tokenizer{Pack: shop.Dictionary(t).Pack}).SplitQuery(query)),
		map[string]proposal{}
	for i := range lattice.Edits {
		e := &lattice.Edits[i]
		change := lattice.Render(e)
		result := text.Apply(query, []text.Edit{change})
		if _, repeated := found[result]; repeated || result == query || i > 0 && e.First < lattice.Edits[i-1].First {
			t.Errorf("%q: the edit to %q is repeated, idle or out of order", query, result)
		}
		found[result] = proposal{e.Generators.Names(), change.Kind}
	}
	return found
}

// row is a query, what an edit must make of it, and, unless empty, the kind of that edit.
type row struct {
	shop              tiny.Text
	query, want, kind string
}

// checkGenerator checks that the first named generator is credited with each row's edit, both among all generators
// and with only the named ones, and that there is no edit with none.
func checkGenerator(t *testing.T, rows []row, names ...string) {
	t.Helper()
	named, err := candidates.ParseGenerators(names)
	if err != nil {
		t.Fatal(err)
	}
	s := generous()
	s.CreditAll = true // so that an edit names every generator that can find it
	for _, row := range rows {
		for _, s.Generators = range []candidates.Generator{candidates.AllGenerators, named} {
			got := propose(t, row.shop, s, nil, row.query)[row.want]
			if !slices.Contains(got.by, names[0]) || row.kind != "" && got.kind != row.kind {
				t.Errorf("%q to %q with %v: got %v, want %s and %s",
					row.query, row.want, s.Generators.Names(), got, names[0], row.kind)
			}
		}
		s.Generators = 0
		if got := propose(t, row.shop, s, nil, row.query); len(got) > 0 {
			t.Errorf("%q with no generator: got %v", row.query, got)
		}
	}
}

func TestBarredWordsAreNeverOffered(t *testing.T) {
	blocked := candidates.NewOverlay(nil, []string{"Garage"})
	for word, queries := range map[string][]string{
		"refridgerator": {"refridgerato", "refridge rator", "stainlessrefridgerator", "refridg"},
		"shit":          {"shiit", "shirt lamp", "sh it", "shitlamp", "shit1", "ыршеб", "ырше"},
		"garage":        {"garge", "gar age", "garagedoor", "garag", "пфкфпу", "thegaragedoor", "gargedoor"},
	} {
		for _, query := range queries {
			for result := range propose(t, tiny.English, generous(), blocked, query) {
				if slices.Contains(strings.Fields(result), word) {
					t.Errorf("%q became %q", query, result)
				}
			}
		}
	}
}

func TestWhatIsNoTypoGetsNoEdit(t *testing.T) {
	for _, query := range []string{
		"", "2031", "shit", "fuck", `"garge dor"`, "brand:garge", "garge@example.com", "garg*", "蓝牙",
		strings.Repeat("garge", 13),
	} {
		if got := propose(t, tiny.English, generous(), nil, query); len(got) > 0 {
			t.Errorf("%q: got %v", query, got)
		}
	}
}

func TestWhatWasMeantIsNotOfferedOtherwise(t *testing.T) {
	shop := tiny.Text{Language: "en", Catalog: strings.Repeat("color wheel\ncolour chart\nloreal cream\nsize chart\n"+
		"all sizes\ns hook\nsix pack\ncan't\ncant hook\ntin can\nt shirt\n", 12)}
	for query, barred := range map[string]string{
		"colour wheel": "color wheel", "color chart": "colour chart", "l'oreal cream": "loreal cream",
		"all size s": "all sizes", "3pack": "pack", "can t hook": "cant hook",
	} {
		if got := propose(t, shop, generous(), nil, query); got[barred].by != nil {
			t.Errorf("%q became %q", query, barred)
		}
	}
	if got := propose(t, shop, generous(), nil, "colur wheel"); got["color wheel"].by == nil ||
		got["colour wheel"].by == nil {
		t.Errorf("a typo may be of either spelling; got %v", got)
	}
}

func TestNumbersNeverChange(t *testing.T) {
	shop := tiny.Text{Language: "en", Catalog: "xbox360 console\n18 volt drill\nwindows10 key\nmodel3 mat\n",
		Pairs: "19 volt => 18 volt\nxbox361 => xbox360\n"}
	digits := func(s string) string {
		return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsDigit(r) }), " ")
	}
	for _, query := range []string{"xbox361", "xbox36", "xbox", "windows11 key", "windows key", "19 volt",
		"19voult drill", "drill12", "1 8 volt", "model mat", "xbox 361"} {
		for result := range propose(t, shop, generous(), nil, query) {
			if digits(result) != digits(query) {
				t.Errorf("%q became %q", query, result)
			}
		}
	}
}

func TestBeamWidthAndCascadeNarrowTheEdits(t *testing.T) {
	narrow, cascade := generous(), generous()
	narrow.PerWord, cascade.Cascade = 1, true
	all := propose(t, tiny.English, generous(), nil, "dorr")
	if got := propose(t, tiny.English, narrow, nil, "dorr"); len(all) < 2 || len(got) != 1 || got["door"].by == nil {
		t.Errorf("got %v of %v", got, all)
	}
	if got := propose(t, tiny.English, cascade, nil, "garge")["garage"]; !slices.Equal(got.by,
		[]string{"edit_distance"}) {
		t.Errorf("a cascade ran %v", got.by)
	}
}
