package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// wantEach checks lines of "typed => meant". A line without the arrow must stay as it is. With ~> a suggestion
// will do: a model of a few lines is seldom sure.
func wantEach(t *testing.T, model, rows string) {
	t.Helper()
	corrector, err := spellrank.Read(model)
	if err != nil {
		t.Fatal(err)
	}
	for row := range strings.Lines(rows) {
		typed, meant, changes := strings.Cut(strings.Replace(strings.TrimSpace(row), " ~> ", " => ", 1), " => ")
		if !changes {
			meant = typed
		}
		always := 0.0
		got, err := corrector.Rank(typed, spellrank.Options{SuggestThreshold: &always})
		if err != nil || got.Correction != meant && (!strings.Contains(row, " ~> ") || got.Suggestion != meant) {
			t.Errorf("%q: got %q, suggesting %q (%v), want %q", typed, got.Correction, got.Suggestion, err, meant)
		}
	}
}

// catalogOf returns a file in which each item stands with each of some other words, as in a real catalog.
func catalogOf(t *testing.T, items, others string) string {
	var lines strings.Builder
	for item := range strings.SplitSeq(items, ",") {
		for other := range strings.FieldsSeq(others) {
			lines.WriteString(item + " " + other + "\n" + other + " " + item + "\n")
		}
	}
	return tiny.File(t, "catalog.txt", lines.String())
}

func trainWithGeneral(t *testing.T, args ...string) string {
	t.Helper()
	return trainQuickly(t, append([]string{"--no-general-counts=false"}, args...)...)
}

// The catalogs are invented, and the rows model-labelled.
func TestOneTextIsOneWord(t *testing.T) {
	t.Parallel()
	wantEach(t, trainQuickly(t, "--lang", "en", "--catalog", "testdata/unicode/catalog-unicode.txt",
		"--catalog", "testdata/unicode/catalog.txt"), `crèmme brûlée torch => crème brûlée torch
		renéle shampoo => renélle shampoo
		nörhved kayak => nörvhed kayak
		veltronix router
		polmira towels
		lumbretta scooter
		harwendael armchair => harwendale armchair
		boeufort stock cubes
		skodrinn floor mats => škodrin floor mats
		coeurvanne perfume => cœurvane perfume
		griffinnox lantern => griffinox lantern
		korvia rice cooker => koriva rice cooker
		bjornhedd kayak => björnhed kayak
		laptοp stand => laptop stand
		żółty młotek
		`+"cre\u0300me bru\u0302le\u0301e trorch => cre\u0300me bru\u0302le\u0301e torch\n"+
		"ｌａｐｔｏｐ stnad => ｌａｐｔｏｐ stand\nlap\u00adtop stand\n蓝牙 ｶﾒﾗ กล้อง")
	wantEach(t, trainQuickly(t, "--lang", "ru", "--catalog", "testdata/unicode/catalog-nfd.txt"),
		"чайнек => чайник\nчаи\u0306ник\nелка зеленая\nелкка зеленая => ёлка зеленая")
}

func TestALanguageNeedsNoPack(t *testing.T) {
	for language, row := range map[string]struct{ items, others, rows string }{
		"el": {"καφετιέρα φίλτρου,ηλεκτρικός βραστήρας,ξύλινο τραπέζι,παιδικό ποδήλατο",
			"μεγάλο μικρό λευκό μαύρο νέο bosch",
			"καφετιερα φιλτρου => καφετιέρα φίλτρου\nξύλινο τραπέξι => ξύλινο τραπέζι\nΗΛΕΚΤΡΙΚΟΣ ΒΡΑΣΤΗΡΑΣ\nποδήλατο bosch"},
		"ar": {"غسالة ملابس,ثلاجة كهربائية,هاتف محمول,طاولة خشبية", "كبير صغير أبيض أسود جديد",
			"غسالة ملابش => غسالة ملابس\nهَاتِف مَحْمُول\nثلاجة كهربئية => ثلاجة كهربائية"},
		"he": {"מכונת כביסה,מקרר משפחתי,טלפון סלולרי,שולחן עבודה", "גדול קטן לבן שחור חדש",
			"מכונת כביסע => מכונת כביסה\nטלפון סלולארי ~> טלפון סלולרי\nשולחן עבודה"},
		"hi": {"बिजली केतली,लकड़ी कुर्सी,मोबाइल चार्जर,सूती कमीज", "बड़ा छोटा सफेद काला नया",
			"लकड़ी कुर्सि => लकड़ी कुर्सी\nमोबइल चार्जर => मोबाइल चार्जर\nसूती कमीज"},
		"cs": {"rychlovarná konvice,dřevěný stůl,dětská židle,kuchyňský nůž", "velký malý bílý černý nový",
			"dreveny stul => dřevěný stůl\nrychlovarná kovnice => rychlovarná konvice"},
		"ko": {"무선 청소기,전기 주전자,원목 책상,어린이 자전거", "대형 소형 흰색 검정 신형",
			"무선 청소시 ~> 무선 청소기\n어린이 자전거"},
	} {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			wantEach(t, trainQuickly(t, "--lang", language, "--catalog", catalogOf(t, row.items, row.others)), row.rows)
		})
	}
}

func TestTurkishCapitals(t *testing.T) {
	t.Parallel()
	catalog := catalogOf(t, "IŞIKLI AYNA,İnce Halı,IKEA dolap,çamaşır makinesi", "büyük küçük beyaz siyah yeni")
	wantEach(t, trainQuickly(t, "--lang", "tr", "--catalog", catalog), `ışıklı ayna
		isikli ayna ~> ışıklı ayna
		IKEA dolap
		ikea dolap
		İNCE HALI
		ÇAMAŞIR MAKNESİ => ÇAMAŞIR MAKİNESİ`)
}

func TestACatalogIsEnoughInAMixedShop(t *testing.T) {
	t.Parallel()
	catalog := catalogOf(t, "Gartentisch aus Holz,Gaming Headset,Bürostuhl mit Rollen", "groß klein weiß schwarz neu")
	wantEach(t, trainWithGeneral(t, "--lang", "de,en", "--catalog", catalog), `wireles Kopfhörer => wireless Kopfhörer
		Kuehlschrank => Kühlschrank
		waschmaschiene => waschmaschine
		gaming keybaord => gaming keyboard
		Gartenschlauchhalter
		Kinderzimmerlmape ~> Kinderzimmerlampe
		GROSSE TASCHE`)
}

func TestRomanisedWordsAreSuggestedAndInitialsLeft(t *testing.T) {
	t.Parallel()
	catalog := catalogOf(t, "тверская улица,стиральная машина,ресторан samsung,лас вегас", "москва новая адрес")
	corrector, err := spellrank.Read(trainWithGeneral(t, "--lang", "ru", "--catalog", catalog))
	if err != nil {
		t.Fatal(err)
	}
	for query, want := range map[string]string{
		"tverskaya ulitsa": "тверская улица", "Stiralnaja mashina samsung": "Стиральная машина samsung",
		"KFC": "", "ресторан KFC": "", "kfc": "", "samsung": "",
	} {
		got, err := corrector.Rank(query, spellrank.Options{})
		if err != nil || got.Correction != query || got.Suggestion != want {
			t.Errorf("%q: got %q, suggesting %q (%v)", query, got.Correction, got.Suggestion, err)
		}
	}
}

func TestAUsersOwnPack(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("Pack.txt", "\ufeffletters abcdefghijklmnoprstuvzĉĝĥĵŝŭ\r\nspelt-out ĉ=cx ŝ=sx ĝ=gx\r\n")
	write("misspellings.txt", "komputoro komputilo\n")
	catalog := catalogOf(t, "ruĝa ĉemizo,ligna seĝo,nova komputilo", "granda malgranda blanka nigra")
	model := trainQuickly(t, "--lang", "eo", "--pack", folder, "--catalog", catalog)
	write("units.txt", "kg\n℃\n")
	wantEach(t, model, "rugxa cxemizo => ruĝa ĉemizo\nnova komputoro => nova komputilo")

	_, stderr, code := runTrainer(t, "", "train", "--lang", "eo", "--pack", folder, "--catalog", catalog, "--out", model)
	if code != exitFailure || !strings.Contains(stderr, filepath.Join(folder, "units.txt")+":2:") {
		t.Errorf("a bad line: exit %d: %s", code, stderr)
	}
}

func TestAHunspellDictionaryGoesIntoTheModel(t *testing.T) {
	t.Parallel()
	model := tiny.Save(t, tiny.German.Model(t), "shop.spellrank")
	wantEach(t, model, "gießkannen\ngieskannen ~> gießkannen\nstuhlkissen")
}

func TestSourcesInAnotherScriptAreRefused(t *testing.T) {
	russian := tiny.File(t, "catalog.txt", tiny.Russian.Catalog)
	for args, want := range map[string]string{
		"--lang de": "are in Cyrillic; is --lang right?", "--lang el": "are in Cyrillic",
		"--lang zh": "are in Cyrillic", "--lang ja": "not written with an alphabet",
		"--lang ru,el":               "one script besides Latin",
		"--lang ru --hunspell zz_ZZ": "zz_ZZ", "--lang ru --pack absent": "--pack takes a folder",
	} {
		out := filepath.Join(t.TempDir(), "m")
		_, stderr, code := runTrainer(t, "", append([]string{"train", "--no-general-counts", "--catalog", russian,
			"--out", out}, strings.Fields(args)...)...)
		if _, err := os.Stat(out); code == 0 || err == nil || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d: %s", args, code, stderr)
		}
	}
}

// The catalogs are invented, and the rows model-labelled.
func TestRegularPluralsStayAndLatinBrandsAreFound(t *testing.T) {
	t.Parallel()
	for _, shop := range []struct{ language, items, others, plurals, brands string }{
		{"fr", "perceuse,tondeuse,casserole,tabouret,coussin", "rouge noir jardin cuisine",
			"perceuses,tondeuses,casseroles,tabourets,coussins jardin", ""},
		{"de", "lampe,bohrmaschine,pfanne,matratze,steckdose", "rot schwarz garten küche",
			"lampen,bohrmaschinen,pfannen,matratzen,steckdosen garten", ""},
		{"ru", "дрель makita,телефон samsung,чайник,кастрюля,подушка", "новинка белый недорого комплект",
			"дрели,телефоны,чайники,кастрюли,подушки недорого",
			"дрель макита ~> дрель makita\nтелефон самсунг ~> телефон samsung"},
	} {
		t.Run(shop.language, func(t *testing.T) {
			model := trainWithGeneral(t, "--lang", shop.language, "--catalog", catalogOf(t, shop.items, shop.others))
			wantEach(t, model, shop.brands)
			corrector, err := spellrank.Read(model)
			if err != nil {
				t.Fatal(err)
			}
			for query := range strings.SplitSeq(shop.plurals, ",") {
				if got, err := corrector.Rank(query, spellrank.Options{}); err != nil || got.Correction != query ||
					got.Suggestion != "" {
					t.Errorf("%q: got %q, suggesting %q (%v)", query, got.Correction, got.Suggestion, err)
				}
			}
		})
	}
}
