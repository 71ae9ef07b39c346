package complete_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/complete"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/models"
)

var shop = func() tiny.Text {
	text := tiny.English
	text.Log += "garage door opener remote\t40\nxbox 360 games\t30\nxbox360\t5\nwireless shit\t50\n1/2 hammer drill\t20\n" +
		"quillfeather lamp\t2\ntom water\t1\nwalnut poster for tom\t2\n"
	text.MinCount = 1 // so that only the completer's own rules hold anything back
	return text
}()

type asker struct {
	completer complete.Completer
	engine    decode.Engine
	request   decode.Request
	minCount  int
}

func newAsker(t *testing.T, liveRules string, texts ...tiny.Text) *asker {
	t.Helper()
	set, err := rules.Parse("rules", []byte(liveRules))
	if err != nil {
		t.Fatal(err)
	}
	var list []*models.Model
	for _, text := range texts {
		model := *text.Model(t)
		model.ID = text.Language
		list = append(list, &model)
	}
	overlay := candidates.NewOverlay(set.Words(), set.Blocked())
	return &asker{request: decode.Request{Models: list, Rules: set, Overlay: overlay, Top: 20}, minCount: 3}
}

func (a *asker) ask(query string) (texts []string) {
	_, list := a.completer.Complete(&a.engine, &a.request, query, a.minCount)
	for _, completion := range list {
		texts = append(texts, completion.Text)
	}
	return texts
}

func (a *asker) wantFirst(t *testing.T, rows map[string]string) {
	t.Helper()
	for query, want := range rows {
		if got := a.ask(query); len(got) == 0 || got[0] != want {
			t.Errorf("%q: got %q, want %q first", query, got, want)
		}
	}
}

func (a *asker) wantNever(t *testing.T, barred string, queries ...string) {
	t.Helper()
	for _, query := range queries {
		if got := a.ask(query); strings.Contains(strings.Join(got, "|"), barred) {
			t.Errorf("%q: got %q, which holds %q", query, got, barred)
		}
	}
}

func TestCompletes(t *testing.T) {
	newAsker(t, "", shop).wantFirst(t, map[string]string{
		"cordles dri":  "cordless drill",
		"cordless dir": "cordless drill",
		"water f":      "water filter",
		"floor l":      "floor lamp",
		"g":            "garage door",
		"garge ":       "garage door",
		"garaged":      "garage door",
		"blue too":     "bluetooth",
		"xbox 3":       "xbox 360",
		"cordles 20":   "cordless 20",
		"garge:dri":    "garge:drill",
		"Cordles Dri":  "Cordless Drill",
		"WIRELESS MO":  "WIRELESS MOUSE",
		"😀 water fil":  "😀 water filter",
	})
}

func TestOffersPopularQueries(t *testing.T) {
	a := newAsker(t, "", shop)
	for _, query := range []string{"garage d", "garge door op", "garage dior", "garage door "} {
		if got := a.ask(query); !slices.Contains(got, "garage door opener remote") {
			t.Errorf("%q: got %q", query, got)
		}
	}
	a.wantNever(t, "1 2", "1")
}

func TestNothingToComplete(t *testing.T) {
	a := newAsker(t, "", shop)
	for _, query := range []string{"", "  ", "?!", "门", "qqqqqq", "drill 7/", strings.Repeat("a", 100)} {
		if got := a.ask(query); got != nil {
			t.Errorf("%q: got %q", query, got)
		}
	}
}

func TestNeverOffersTyposOrOffensiveWords(t *testing.T) {
	a := newAsker(t, "", shop)
	a.minCount = 1
	a.wantNever(t, "refridg", "stainless refridg", "refridgerator", "stainless r", "refridgerator d")
	a.wantNever(t, "xbox360", "x", "xbox3")
	a.wantNever(t, "shit", "shi", "shit", "wireless ", "wireless s", "shit d")
}

func TestRareSearchesStayPrivate(t *testing.T) {
	a := newAsker(t, "", shop)
	for private, queries := range map[string][]string{
		"quillfeather": {"q", "quillf", "quillfeathr la"}, "poster for": {"walnut p", "walnut poster "},
		"tom water": {"tom "},
	} {
		a.minCount = 3
		a.wantNever(t, private, queries...)
		a.minCount = 1
		if got := a.ask(queries[0]); !strings.Contains(strings.Join(got, "|"), private) {
			t.Errorf("%q with a minimum of 1: got %q, want %q", queries[0], got, private)
		}
	}
	a.minCount = 41
	a.wantNever(t, "zentrova", "z", "zent")
	a.wantNever(t, "opener remote", "garage d")
}

func TestLiveRules(t *testing.T) {
	a := newAsker(t, "word ryobi\nblock opener\nprotect cordles\nrewrite tv => television\nrewrite mug => cup", shop)
	a.wantFirst(t, map[string]string{
		"ry": "ryobi", "ryib": "ryobi", "ryobi dri": "ryobi drill", "cordles dri": "cordles drill",
		"oak tv": "oak television", "tv tab": "television table", "coffee mu": "coffee cup",
	})
	a.wantNever(t, "opener", "garage d", "garage door o", "opener d", "openr d")
}

func TestSeveralLanguages(t *testing.T) {
	newAsker(t, "", shop, tiny.Russian, tiny.Spanish).wantFirst(t, map[string]string{
		"стир": "стиральная машина", "стиралная ма": "стиральная машина", "telef": "teléfono móvil",
		"silla de j": "silla de jardín", "water f": "water filter",
	})
	newAsker(t, "", tiny.Russian).wantFirst(t, map[string]string{"cnbh": "стиральная машина"})
}

func TestAnyTextGetsAnOrderedList(t *testing.T) {
	a := newAsker(t, "word ryobi\nblock opener", shop, tiny.Russian)
	pieces := rapid.OneOf(rapid.SampledFrom([]string{"garage", "dor", "g", " ", " ", "-", "'", "18", "мо", "\xff", `"`}),
		rapid.StringN(0, 3, -1))
	rapid.Check(t, func(t *rapid.T) {
		query := strings.Join(rapid.SliceOfN(pieces, 0, 8).Draw(t, "pieces"), "")
		a.request.Top = rapid.IntRange(1, 100).Draw(t, "top")
		_, list := a.completer.Complete(&a.engine, &a.request, query, 3)
		total, seen := 0.0, map[string]bool{"": true}
		for i, c := range list {
			if seen[c.Text] || !(c.Probability > 0) || i > 0 && c.Probability > list[i-1].Probability {
				t.Fatalf("%q: %v", query, list)
			}
			total, seen[c.Text] = total+c.Probability, true
		}
		if len(list) > a.request.Top || total > 1.0001 {
			t.Fatalf("%q: %v", query, list)
		}
	})
}

func TestAPopularQueryThatFindsNothingComesAfterWhatFindsSomething(t *testing.T) {
	text := tiny.English
	text.Log += "garage door water filter\t90000\n"
	got := newAsker(t, "", text).ask("garage door ")
	if at := slices.Index(got, "garage door water filter"); at < 0 || slices.Index(got[:at], "garage door opener") < 0 {
		t.Errorf("got %q", got)
	}
}

// Older models spell out their rare words, as one does that is trained with a minimum of 1.
func TestAModelThatHoldsRareWordsOffersNone(t *testing.T) {
	a := newAsker(t, "", shop)
	model, dict := *a.request.Models[0], *a.request.Models[0].Dictionary
	offered := func() bool {
		return slices.ContainsFunc(a.engine.Decode(&a.request, "quillfeathr lamp").Candidates, func(c decode.Candidate) bool {
			return strings.Contains(c.Text, "quillfeather")
		})
	}
	if !offered() {
		t.Fatal("the word is no candidate with a minimum of 1")
	}
	dict.SetMinCount(3)
	model.Dictionary, a.request.Models[0] = &dict, &model
	if offered() {
		t.Error("two searches made a word a candidate")
	}
	a.minCount = 1
	a.wantNever(t, "quillfeather", "quillf")
}
