package candidates_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestAConfusionSetFindsWhatASearchWould(t *testing.T) {
	shop := tiny.Text{Language: "en", Catalog: strings.Repeat("garden hose\nparty host\nform cutter\nletter from home\n"+
		"sun light bulb\nsunlight hat\nbed frame\nbead kit\n", 12)}
	// Among many words, these are unlikely enough to be searched for.
	for _, a := range "qjxzvw" {
		for _, b := range "abcdefghijklmnopqrstuvwxyz" {
			for _, c := range "abcdefghijklmnopqrstuvwxyz" {
				shop.Catalog += string([]rune{a, a, a, b, c, a, '\n'})
			}
		}
	}
	with := shop.Dictionary(t)
	without := *with
	without.Confusions = dictionary.Confusions{}
	if _, ok := with.Confusions.Of(with.ID([]byte("host"))); !ok {
		t.Fatal("a common word has no set")
	}
	s := candidates.DefaultSettings()
	s.Generators, s.KeepMargin = candidates.EditDistance|candidates.Split, 8
	readings := func(d *dictionary.Dictionary, query string) []string {
		var finder candidates.Finder
		finder.Use(d, s, nil)
		lattice, found := finder.Find(query, (&text.Tokenizer{Pack: d.Pack}).SplitQuery(query)), map[string]bool{}
		for i := range lattice.Edits {
			found[text.Apply(query, []text.Edit{lattice.Render(&lattice.Edits[i])})] = true
		}
		return slices.Sorted(maps.Keys(found))
	}
	for query, want := range map[string]string{
		"garden host": "garden hose", "letter form home": "letter from home", "sunlight bulb": "sun light bulb",
		"bead frame": "bed frame",
	} {
		got, searched := readings(with, query), readings(&without, query)
		if !slices.Contains(got, want) || !slices.Equal(got, searched) {
			t.Errorf("%q: got %q, and %q by searching; want %q in both", query, got, searched, want)
		}
	}
}
