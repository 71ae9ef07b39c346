package complete_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/query/complete"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// The catalog is invented.
var store = tiny.Text{Language: "en", Counts: tiny.English.Counts + "of 80000\nwith 60000\nriver 5000\n",
	Log: "usb-c mouse\t5\nusb/c dock\t1\nusb c dock\t4\nwh-999 repair\t2\n", Catalog: `The Keeper of the Rings (Tales of Arn, #1)
To Catch a Hummingbird: A Memoir
Sonvale WH-720NB Wireless Headphones
Dewberry Shampoo Fresh 500 ml
Brass Ball Valve 3/4 inch
Steel Ball Valve 34 mm
Hale & Marsh Hedge Trimmer
Women's T-Shirt Blue
Crème Brûlée Torch
Learning C++
Torvik Cordless Drill with Two Batteries Charger Belt Clip Carrying Bag Side Handle Yellow
Ironway Cordless Drill with Keyless Chuck Brushless Motor Spare Battery Hard Case Green
`}

func TestCompletesTheCatalogsOwnText(t *testing.T) {
	a := newAsker(t, "", store)
	a.request.Top = 5
	for query, want := range map[string]string{
		"the keeper of the r": "the keeper of the rings", "the kepeer of": "the keeper of the rings",
		"hummingb": "to catch a hummingbird", "catch humm": "to catch a hummingbird", "To Catch a": "To Catch a hummingbird",
		"wh-72": "wh-720nb", "wh72": "wh-720nb", "shampoo 500m": "shampoo 500 ml", "ball valve 3/": "ball valve 3/4",
		"hale &": "hale & marsh", "tshi": "t-shirt", "women'": "women's", "creme br": "crème brûlée torch",
		"learning c": "learning c++", "usb": "usb-c mouse",
	} {
		if got := a.ask(query); !slices.Contains(got, want) {
			t.Errorf("%q: got %q, want %q among them", query, got, want)
		}
	}
	a.wantNever(t, "34", "ball valve 3/")
	a.wantNever(t, "river", "the keeper of the r")
}

func TestLongTitlesGivePhrases(t *testing.T) {
	got := newAsker(t, "", store).ask("cordless dri")
	tooLong := func(s string) bool { return len(strings.Fields(s)) > 7 || strings.HasSuffix(s, " with") }
	if len(got) == 0 || got[0] != "cordless drill" || slices.ContainsFunc(got, tooLong) {
		t.Errorf("got %q", got)
	}
}

func TestATitleKeepsSearchSyntax(t *testing.T) {
	a := newAsker(t, "", store)
	for query, want := range map[string]string{"drill -cordl": "drill -cordless", `"hummingb`: `"hummingbird`} {
		got := a.ask(query)
		if len(got) == 0 || slices.ContainsFunc(got, func(s string) bool { return !strings.HasPrefix(s, want) }) {
			t.Errorf("%q: got %q", query, got)
		}
	}
}

func TestARareSpellingOfAQueryStaysPrivate(t *testing.T) {
	a := newAsker(t, "", store)
	a.minCount = 1
	a.wantNever(t, "usb/c", "usb", "usb c d")
	a.wantNever(t, "999", "wh-", "wh-9")
	a.minCount = 6
	a.wantNever(t, "mouse", "usb", "usb-c ")
}

func TestRequireHits(t *testing.T) {
	a := newAsker(t, "", store)
	if got := a.ask("shampoo headph"); !slices.Contains(got, "shampoo headphones") {
		t.Errorf("with nothing better, got %q", got)
	}
	a.request.RequireHits = true
	a.wantFirst(t, map[string]string{"wireless headph": "wireless headphones"})
	if got := a.ask("shampoo headph"); got != nil {
		t.Errorf("got %q", got)
	}
}

func TestAModelsOwnWeightsRank(t *testing.T) {
	a := newAsker(t, "", store)
	model := a.request.Models[0]
	if !slices.Equal(slices.Sorted(maps.Keys(model.Completion)), slices.Sorted(slices.Values(complete.Features[:]))) {
		t.Fatalf("the model has the weights %v; run make completion", model.Completion)
	}
	model.Completion = map[string]float32{"added_words": 10}
	a.wantFirst(t, map[string]string{"hedge tr": "hale & marsh hedge trimmer"})
}
