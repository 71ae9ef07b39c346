package typos_test

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train/errormodel"
	"github.com/spellrank/spellrank/internal/train/ngram"
	"github.com/spellrank/spellrank/internal/train/typos"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func spoil(t *testing.T, language, query string, times int) (spoilt []string) {
	pack := tiny.Pack(t, language)
	typist := typos.NewTypist(pack, errormodel.Prior(pack),
		[]errormodel.Typo{{Typed: []byte("kordlis"), Meant: []byte("cordless")}}, seeded())
	for range times {
		spoilt = append(spoilt, typist.Spoil(query))
	}
	return spoilt
}

func TestEveryKindOfTypoIsMade(t *testing.T) {
	const query = "18 volt cordless screwdriver"
	spoilt := spoil(t, "en", query, 3000)
	for kind, pattern := range map[string]string{
		"a slip": `^18 volt cordles screwdriver$`, "a real misspelling": `kordlis`, "run together": `voltcordless`,
		"broken apart": `screw driver`, "cut off": `screwdri$`, "the other layout": `сщквдуыы`,
		"a stuck number": `^18[a-z]`,
	} {
		if !slices.ContainsFunc(spoilt, regexp.MustCompile(pattern).MatchString) {
			t.Errorf("never %s", kind)
		}
	}
	if !slices.Equal(spoilt[:100], spoil(t, "en", query, 100)) {
		t.Error("the same seed gives other typos")
	}
	if i := slices.IndexFunc(spoilt, func(s string) bool { return !strings.HasPrefix(s, "18") }); i >= 0 {
		t.Errorf("the number was changed: %q", spoilt[i])
	}
	if unchanged := len(spoilt) -
		len(slices.DeleteFunc(spoilt, func(s string) bool { return s == query })); unchanged > 150 {
		t.Errorf("%d of 3000 got no typo", unchanged)
	}
}

func TestADrillFindsTheFewQueriesWithRoomForARareTypo(t *testing.T) {
	queries := append(slices.Repeat([]string{"2031"}, 500), "18 volt", "salt and pepper")
	pack, made := tiny.Pack(t, "en"), map[string]string{}
	typos.NewTypist(pack, errormodel.Prior(pack), nil, seeded()).Oversample(queries, 2, func(typed, meant string) {
		made[typed] = meant
	})
	stuck := slices.ContainsFunc(slices.Collect(maps.Keys(made)), regexp.MustCompile(`^18[a-z]`).MatchString)
	if made["saltandpepper"] != "salt and pepper" || !stuck ||
		slices.Contains(slices.Collect(maps.Values(made)), "2031") {
		t.Errorf("got %v", made)
	}
}

func TestOtherLanguagesAndTextWithNoRoomForATypo(t *testing.T) {
	if !slices.Contains(spoil(t, "ru", "привет", 1000), "ghbdtn") ||
		!slices.Contains(spoil(t, "es", "lámpara", 200), "lampara") {
		t.Error("want the other layout in Russian, and a dropped accent in Spanish")
	}
	for _, query := range []string{"", "2031", "蓝牙耳机"} {
		if got := slices.Compact(spoil(t, "en", query, 100)); !slices.Equal(got, []string{query}) {
			t.Errorf("%q: got %q", query, got)
		}
	}
}

func TestAFragmentIsMadeOfTheLinesWords(t *testing.T) {
	const line, plain = "Kessick Oil-Free Air Compressor, with Wheels (6 Gallon)",
		"kessick oil-free air compressor with wheels 6 gallon"
	const longWords = "kessick oil-free compressor with wheels gallon"
	random, reordered := seeded(), false
	for range 200 {
		if got := typos.Fragment(random, line, false); got == "" ||
			!strings.Contains(plain, got) && !strings.Contains(longWords, got) {
			t.Fatalf("got %q", got)
		}
		got := typos.Fragment(random, line, true)
		if got == "" || slices.ContainsFunc(strings.Fields(got), func(word string) bool {
			return !slices.Contains(strings.Fields(plain), word)
		}) {
			t.Fatalf("loosely: got %q", got)
		}
		reordered = reordered || !strings.Contains(plain, got)
	}
	if !reordered || typos.Fragment(random, "(!) -", true) != "" {
		t.Error("loose fragments must vary, and signs alone give none")
	}
}

func TestBabbleFollowsTheCounts(t *testing.T) {
	tally := ngram.Tally{Words: []float64{lexicon.Boundary: 999, lexicon.FirstWord: 1000, 0, 10}}
	sampler, random, seen := typos.NewQuerySampler(alphabet.Basic, lexicon.New([]string{"common", "never", "rare"}), tally),
		seeded(),
		map[string]int{}
	for range 500 {
		for word := range strings.FieldsSeq(sampler.Query(random)) {
			seen[word]++
		}
	}
	if len(seen) != 2 || seen["rare"] == 0 || seen["common"] < 5*seen["rare"] {
		t.Errorf("got %v", seen)
	}
}
