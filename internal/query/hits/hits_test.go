package hits_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

var shop = tiny.Text{Language: "en", Counts: "lawn 50\nmower 20\n", Catalog: `AA Batteries, 4 pack
Phone battery for the WH-1000XM4
Men's leather case
Leather cases and knives
Wireless light
Café lighting 照明
`}

func TestText(t *testing.T) {
	var counter hits.Counter
	dict := shop.Dictionary(t)
	for text, want := range map[string]int{
		"battery": 2, "BATTERIES": 2, "leather case": 2, "case leather leather": 2, "knife": 1, "mens case": 1,
		"4 pack": 1, "5 pack": 0, "wh-1000xm4": 1, "wh 1000xm5": 0, "light": 1, "lights": 1, "wireles": 0,
		"cafe": 1, "照明": 1, "照度": 0, "lawn mower": 0, "leather battery": 0, "": 0, "?!": 0,
		"leather AND case": 2, "case NOT mower": 2, "case -mower": 2, "case +mower": 0, "case-mower": 0,
	} {
		if got := counter.Text(dict, text, false, postings.All); got != want {
			t.Errorf("%q has %d hits, want %d", text, got, want)
		}
	}
	for text, want := range map[string]int{
		"batteri": 2, "phone bat": 1, "ligh": 2, "light ": 1, "wh-1000": 1, "cases": 2, "leather x": 0, "mower ca": 0,
	} {
		if got := counter.Text(dict, text, true, postings.All); got != want {
			t.Errorf("unfinished %q has %d hits, want %d", text, got, want)
		}
	}
	if n := testing.AllocsPerRun(10, func() { counter.Text(dict, "men's leather ca", true, postings.All) }); n > 0 {
		t.Errorf("counting allocates %g times", n)
	}
}

func TestSingularAndPluralShareATerm(t *testing.T) {
	for language, pairs := range map[string][][2]string{
		"en": {{"box", "boxes"}, {"glass", "glasses"}, {"movie", "movies"}, {"tie", "ties"}, {"shoe", "shoes"},
			{"toe", "toes"}, {"tomato", "tomatoes"}, {"shelf", "shelves"}, {"glove", "gloves"}, {"tv", "tvs"},
			{"lens", "lenses"}, {"mouse", "mice"}, {"watch", "watches"}, {"fly", "flies"}, {"hose", "hoses"}},
		"ru": {{"телефон", "телефоны"}, {"куртка", "куртки"}},
		"es": {{"silla", "sillas"}},
		"de": {{"lampe", "lampen"}},
	} {
		pack := tiny.Pack(t, language)
		term := func(word string) string { return string(hits.AppendTerm(nil, pack, pack.Alphabet.Encode(word))) }
		for _, pair := range pairs {
			if term(pair[0]) != term(pair[1]) {
				t.Errorf("%s is filed under %q, and %s under %q", pair[0], term(pair[0]), pair[1], term(pair[1]))
			}
		}
	}
}

func TestARowIsOneItemAndAHeldOutLineIsLeftOut(t *testing.T) {
	dict := *shop.Dictionary(t)
	sources := corpus.Sources{Catalog: []string{
		tiny.File(t, "feed.csv", "title,brand\nRed drill,Acme\nBlue drill,Acme\nRed saw,Bolt\n")}}
	sources.Input.Columns = []string{"title", "brand"}
	counted, err := corpus.Read(dict.Pack, sources)
	if err != nil {
		t.Fatal(err)
	}
	var counter hits.Counter
	dict.Postings = counted.Postings(nil)
	if got := counter.Text(&dict, "acme drill", false, postings.All); got != 2 || dict.Postings.Items() != 3 {
		t.Errorf("%d hits of %d items, want 2 of 3", got, dict.Postings.Items())
	}
	dict.Postings = counted.Postings([]corpus.Line{{Text: "Red drill"}})
	for text, want := range map[string]int{"red drill": 0, "drill": 1, "acme": 2, "saw": 1, "red": 1} {
		if got := counter.Text(&dict, text, false, postings.All); got != want {
			t.Errorf("without the line, %q has %d hits, want %d", text, got, want)
		}
	}
}

func TestOnlyTheFormsOfOneWordShareATerm(t *testing.T) {
	// A space parts the forms of one word, and a comma different words.
	for language, words := range map[string]string{
		"fr": "sauce sauces, saucisse saucisses, noir noire noires, cheval chevaux, port ports, porte portes, portant",
		"de": "lampe lampen, kind kinder kindern, stein steine, messe, messer messern, licht lichter, karton kartons",
		"es": "plato platos, plata, rojo roja rojas, cama camas, camara, pesa, color colores, col, colada",
		"pt": "prato pratos, prata, botão botões, bota botas, preto pretas, sal, salada saladas, cama, caminho",
		"it": "gelo, gelato gelati, sale, salato salata, fungo funghi",
		"nl": "kat katten, kaas, kaart kaarten, boor, boord, ban, band banden, schoen schoenen",
		"pl": "lampa lampy lampami, sól, sala, sałata, kos, kosz kosze, mydło mydła",
		"ru": "сало, салат салаты салатов, пакет пакеты, альбом альбомы, мета, металл, кров, кровать кровати",
		"uk": "сало, салат салати, пен, пенал пенали, червоний червона",
		"tr": "kitap kitaplar kitapları, ekmek ekmekler, yem, yemek yemekler",
	} {
		pack, owners := tiny.Pack(t, language), map[string]string{}
		for forms := range strings.SplitSeq(words, ", ") {
			first := ""
			for word := range strings.FieldsSeq(forms) {
				term := string(hits.AppendTerm(nil, pack, pack.Alphabet.Encode(word)))
				if first = cmp.Or(first, term); term != first || cmp.Or(owners[term], forms) != forms {
					t.Errorf("%s: %s of %q is filed under %q", language, word, forms, pack.Alphabet.Decode([]byte(term)))
				}
				owners[term] = forms
			}
		}
	}
}
