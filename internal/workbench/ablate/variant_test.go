package ablate

import (
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

var shop = train.Options{Language: "en", Sources: corpus.Sources{Catalog: []string{"catalog"}, Log: []string{"log"}}}

func plan(t *testing.T, names string) (variants []Variant, idle []string) {
	t.Helper()
	variants, idle, err := Plan(shop, strings.Fields(names))
	if err != nil {
		t.Fatal(err)
	}
	return variants, idle
}

func namesOf(variants []Variant) (names []string) {
	for _, v := range variants {
		names = append(names, v.Name)
	}
	return names
}

func TestFamiliesCoverEverySwitch(t *testing.T) {
	variants, _ := plan(t, "all mutes without:phonetic")
	names := namesOf(variants)
	for want := range strings.FieldsSeq(
		`base without:vectors without:phonetic skip:split with:soundex with:letter_pairs mute:join cascade
		beam:8 raw-log drop:log ranker:lambdamart decoder:random-walk baseline:noisy-channel plain-confidence`) {
		if at := slices.Index(names, want); at < 0 || slices.Contains(names[at+1:], want) {
			t.Errorf("%s is not there exactly once", want)
		}
	}
}

func TestVariantsThatDoNotApplyAreIdle(t *testing.T) {
	const names = "drop:reference skip:soundex mute:soundex with:split ranker:linear drop:catalog+drop:log"
	if variants, idle := plan(t, names); len(variants) != 1 || strings.Join(idle, " ") != names {
		t.Errorf("variants %q, idle %q", namesOf(variants), idle)
	}
}

func TestSwitchesReachTheOptions(t *testing.T) {
	variants, _ := plan(t, "skip:phonetic+with:soundex+without:phonetic+without:jaccard+beam:3+raw-log+drop:log+cascade")
	o := variants[1].options
	if o.Generators&(candidates.Phonetic|candidates.Soundex) != candidates.Soundex ||
		!slices.Equal(o.Without, []string{"phonetic", "jaccard"}) ||
		o.Beam != 3 || o.Sources.Log != nil || o.Sources.Catalog == nil || !o.RawLog || !o.Cascade ||
		o.Decoder != "fixed-point" {
		t.Errorf("%+v", o)
	}
}

func TestVariantsThatShareAStageRunTogether(t *testing.T) {
	variants, _ := plan(t, "cascade without:lm beam:2 cascade+without:lm baseline:noisy-channel without:lm+mute:join")
	const want = "base baseline:noisy-channel without:lm without:lm+mute:join cascade cascade+without:lm beam:2"
	if got := strings.Join(namesOf(cheapestOrder(variants)), " "); got != want {
		t.Errorf("got %s", got)
	}
}

func TestWrongNamesAreRefused(t *testing.T) {
	for _, name := range []string{
		"", "nothing", "without:", "without:nothing", "without:kind", "skip:nothing", "mute", "beam:0", "beam:wide",
		"drop:all", "ranker:forest", "decoder:greedy", "baseline:coin", "cascade:yes", "cascade+",
	} {
		if _, _, err := Plan(shop, []string{name}); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%q: %v", name, err)
		}
	}
}
