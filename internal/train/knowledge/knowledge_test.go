package knowledge_test

import (
	"math"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/knowledge"
)

var noisy = tiny.Text{
	Language: "en", Catalog: tiny.English.Catalog + "dog house\n",
	Log: "garage door\t3000\ngarge door\t20\ngaragedoor\t5\nwater filter\t900\nwater filters\t30\nzentrova lamp\t40\n" +
		"wireless mouse\t50\nwireless house\t400\nfloor lamp\t900\nflor lamp\t4\n",
	Pairs: "flor rug => flor rug\n",
}

func TestLogCleaning(t *testing.T) {
	d := noisy.Dictionary(t)
	id := func(word string) uint32 { return d.ID([]byte(word)) }
	for word, noise := range map[string]bool{
		"garge": true, "garagedoor": true,
		"filters":  false, // another form of a word
		"zentrova": false, // a name, like no other word
		"house":    false, // too frequent for a typo of mouse
		"flor":     false, // a labeller let it stand
		"garage":   false,
	} {
		if stats := d.LM.Words[id(word)]; (stats.Flags&lm.Noise != 0) != noise || (stats.Rarity() == 0) != noise ||
			!stats.Seen() {
			t.Errorf("%s: got %+v", word, stats)
		}
	}
	if d.CorrectionOf(id("garge")) != id("garage") || d.LM.Pair(id("garge"), id("door")) != 0 {
		t.Error("a noise word must lead to its word, and hand it its pairs")
	}
}

func TestAWellKnownMisspellingIsNoiseUnlessTheCatalogHoldsIt(t *testing.T) {
	d := tiny.Text{
		Language: "en", Catalog: "wierd comics\n",
		Counts: "the 90000000\ngovernment 50000\ngoverment 40\nweird 30000\nwierd 40\n",
	}.Dictionary(t)
	id := func(word string) uint32 { return d.ID([]byte(word)) }
	if d.LM.Words[id("goverment")].Flags != lm.Noise || d.CorrectionOf(id("goverment")) != id("government") ||
		d.LM.Words[id("wierd")].Flags != 0 {
		t.Errorf("got %+v and %+v", d.LM.Words[id("goverment")], d.LM.Words[id("wierd")])
	}
	if listed, _ := d.Rewrites.Count([]byte("teh"), []byte("the")); listed != 1 {
		t.Errorf("teh is listed %d times", listed)
	}
}

func base(t *testing.T, text tiny.Text, o knowledge.Options) *knowledge.Base {
	c, err := corpus.Read(tiny.Pack(t, text.Language), text.Sources(t))
	if err != nil {
		t.Fatal(err)
	}
	return knowledge.NewBase(c, o)
}

func TestARawLogHasNoNoise(t *testing.T) {
	if noise := base(t, noisy, knowledge.Options{RawLog: true}).Noise; len(noise) > 0 {
		t.Errorf("got %v", noise)
	}
}

func TestAViewForgetsHeldOutLines(t *testing.T) {
	b := base(t, tiny.Text{Language: "es", Catalog: "mesa\nsilla\nvaso\n"},
		knowledge.Options{HeldOut: [lm.Reference + 1]int{lm.Catalog: 1}})
	id := func(line int) uint32 { return b.Corpus.Lexicon.ID([]byte(b.Corpus.Lines[lm.Catalog][line].Text)) }
	view := knowledge.View{WithoutHeldOut: true}
	view.Mixtures = b.FitMixtures(view, nil)
	partial, whole := b.Dictionary(view), b.Dictionary(knowledge.View{Mixtures: view.Mixtures})
	for line := range 3 {
		if partial.LM.Words[id(line)].Seen() != (line > 0) || !whole.LM.Words[id(line)].Seen() {
			t.Errorf("line %d: got %+v", line, partial.LM.Words[id(line)])
		}
	}
}

func TestTheSourceThatIsLikeTheQueriesWeighsMost(t *testing.T) {
	b := base(t, tiny.Text{Language: "es", Catalog: "mesa de roble\n", Reference: "el gato duerme\n"},
		knowledge.Options{})
	got := b.FitMixtures(knowledge.View{}, []string{"mesa", "mesa de roble", "gato"})
	if math.Abs(got.Prior[lm.Catalog]-0.8) > 0.01 || got.InContext[lm.Catalog] <= got.InContext[lm.Reference] ||
		got.Prior[lm.Log] != 0 {
		t.Errorf("four words of five are the catalog's: got %+v", got)
	}
}

func TestTyposOf(t *testing.T) {
	for pair, want := range map[string]string{
		"Garge oak dor|garage oak door": "garge>garage dor>door",
		"tom cat|tomcat":                "tom cat>tomcat",
		"lamp|Lamp":                     "",
		"couch|divan":                   "", // a rewording
		"ghbdtn|привет":                 "", // the other layout
		"colour|color|colour":           "", // may stay
		"oak table|table":               "",
	} {
		sides := strings.Split(pair, "|")
		var got []string
		for _, typo := range knowledge.TyposOf(tiny.Pack(t, "en"), input.Pair{Query: sides[0], Accepted: sides[1:]}) {
			got = append(got,
				tiny.Pack(t, "en").Alphabet.Decode(typo.Typed)+">"+tiny.Pack(t, "en").Alphabet.Decode(typo.Meant))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", pair, got, want)
		}
	}
}
