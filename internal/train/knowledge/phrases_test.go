package knowledge_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train/knowledge"
)

func TestPhrasesAreCountedWithoutTheirTypos(t *testing.T) {
	shop := tiny.Games
	shop.Log += "wheels of wra\t2\nonce only\t1\nshit game\t9\na very long query of seven words\t3\nonly twice\t2\n"
	d := shop.Dictionary(t)
	for phrase, want := range map[string]phrases.Counts{
		"wheels of war":                    {Log: 2905, Whole: 2005},
		"of war 3":                         {Log: 900},
		"zbox 360":                         {Log: 530, Whole: 530},
		"racing game":                      {Log: 30, Whole: 30}, // another form is no typo
		"wheels off war":                   {},
		"wheels of wra":                    {},
		"z box":                            {},
		"once only":                        {},
		"only twice":                       {},
		"shit game":                        {},
		"long query of":                    {Log: 3},
		"a very long query of seven words": {Log: 3, Whole: 3},
	} {
		if got := d.Phrases.Find(phrases.KeyOf([]byte(phrase))); got != want {
			t.Errorf("%q: got %+v, want %+v", phrase, got, want)
		}
	}
	if d.LM.Pair(d.ID([]byte("off")), d.ID([]byte("war"))) != 0 {
		t.Error("the language model learnt a typo")
	}
}

func TestAPopularQueryIsHeldOutOnlyInPart(t *testing.T) {
	shop := tiny.Text{Language: "es", Log: "mesa de roble\t1000\n"}
	for i := range 99 {
		shop.Log += fmt.Sprintf("silla %d\t1\n", i)
	}
	b := base(t, shop, knowledge.Options{HeldOut: [lm.Reference + 1]int{lm.Log: 20}})
	view := knowledge.View{WithoutHeldOut: true}
	view.Mixtures = b.FitMixtures(view, nil)
	got := b.Dictionary(view).Phrases.Find(phrases.KeyOf([]byte("mesa de roble")))
	if held := len(b.HeldOut[lm.Log]); got.Whole != 800 || held < 20 || held > 21 {
		t.Errorf("%d lines are held out, and %+v is left", held, got)
	}
}

func TestACatalogsTypoIsNoiseButItsNamesAreNot(t *testing.T) {
	var catalog strings.Builder
	for i := range 60 {
		fmt.Fprintf(&catalog, "cartera elegante %d\nlinterna plegable %d\n", i, i)
	}
	catalog.WriteString("cartera elegamte\nlinterma\nplegavle audio\n")
	d := tiny.Text{Language: "es", Catalog: catalog.String()}.Dictionary(t)
	for word, noise := range map[string]bool{
		"elegamte": true,
		"linterma": false, // stands alone, as a brand does
		"plegavle": false, // keeps other company
	} {
		if got := d.LM.Words[d.ID([]byte(word))].Flags; (got == lm.Noise) != noise {
			t.Errorf("%s has the flags %b", word, got)
		}
	}
}

func TestALookalikeThatWasSearchedForOnceIsNeverOffered(t *testing.T) {
	counts := "the 90000000\nperennials 100\nlamp 900\n"
	for i := range 400 { // enough words that the character model learns from these alone
		counts += fmt.Sprintf("%c%cing 50\n", 'a'+i/20, 'a'+i%20)
	}
	d := tiny.Text{Language: "en", Counts: counts, Log: "perrenials\t1\nzentrova lamp\t1\n"}.Dictionary(t)
	typo, name := d.LM.Words[d.TypedID([]byte("perrenials"))], d.LM.Words[d.TypedID([]byte("zentrova"))]
	if !typo.Seen() || typo.Rarity() != 0 || name.Rarity() == 0 {
		t.Errorf("got %+v and %+v", typo, name)
	}
}

func TestATypoIsNeverReadAsAnOffensiveWordAndAnother(t *testing.T) {
	text := tiny.Text{Language: "es", Log: "mesa grande\t900\nmesagrande\t1\n", Catalog: "mesa grande\n"}
	for offensive, want := range map[string]int{"silla": 1, "mesa": 0} {
		if got := base(t, text, knowledge.Options{Offensive: []string{offensive}}).Noise; len(got) != want {
			t.Errorf("with %q barred, the noise is %v", offensive, got)
		}
	}
}
