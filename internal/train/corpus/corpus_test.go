package corpus_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/general"
)

func read(t *testing.T, sources corpus.Sources) *corpus.Corpus {
	t.Helper()
	c, err := corpus.Read(tiny.Pack(t, "en"), sources)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// counts spells out a source's words and pairs, with | for the boundary and # for a number.
func counts(c *corpus.Corpus, source lm.Source) map[string]float64 {
	spell := func(id uint32) string {
		return map[uint32]string{lexicon.Boundary: "|", lexicon.Number: "#"}[id] +
			c.Pack.Alphabet.Decode(c.Lexicon.Word(id))
	}
	all := map[string]float64{}
	for id, count := range c.Tallies[source].Words {
		if count > 0 {
			all[spell(uint32(id))] = count
		}
	}
	for _, pair := range c.Tallies[source].Pairs {
		first, second := pair.Words()
		all[spell(first)+" "+spell(second)] = pair.Count
	}
	return all
}

func TestEachSourceIsCountedApart(t *testing.T) {
	c := read(t, tiny.Text{Catalog: "18 Volt. Drill\n", Log: "drill\t3\nDRILL 蓝牙\t2\n", Reference: "Go on. Stop\n",
		Counts: "the 30\ndrill 10\nthe drill 5\n"}.Sources(t))
	for source, want := range map[lm.Source]map[string]float64{
		lm.Catalog:   {"#": 1, "volt": 1, "drill": 1, "|": 1, "| #": 1, "# volt": 1, "volt drill": 1, "drill |": 1},
		lm.Log:       {"drill": 5, "|": 5, "| drill": 5, "drill |": 3},
		lm.Reference: {"go": 1, "on": 1, "stop": 1, "|": 2, "| go": 1, "go on": 1, "on |": 1, "| stop": 1, "stop |": 1},
		lm.Counts:    {"the": 0.75e9, "drill": 0.25e9, "the drill": 1e9},
	} {
		if got := counts(c, source); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
}

func TestAPairsOwnQueryIsTakenOutOfTheLog(t *testing.T) {
	sources := tiny.Text{Log: "Garge  Door\t1\nlamp\t5\ndril\t1\nmug\t2\n",
		Pairs: "garge door => garage door\nlamp => lamp\nlamp => lamp\n"}.Sources(t)
	sources.Unseen = []input.Pair{{Query: "dril", Accepted: []string{"drill"}}}
	c := read(t, sources)
	got := counts(c, lm.Log)
	if got["garge"] != 0 || got["dril"] != 0 || got["lamp"] != 3 || got["mug"] != 2 || len(c.Lines[lm.Log]) != 2 {
		t.Errorf("got %v from %v", got, c.Lines[lm.Log])
	}
	if c.Lexicon.ID([]byte("garage")) == lexicon.Unknown || c.Lexicon.ID([]byte("drill")) != lexicon.Unknown {
		t.Error("a pair lends its correction's words, and an unseen pair does not")
	}
}

func TestATypoThatSeveralVisitorsMendedLeavesOtherQueriesToo(t *testing.T) {
	sources := tiny.Text{Log: "stove knops\t5\nstov knops\t2\nfir door\t4\nfir tree\t50\nred lmp\t1\nlmp\t3\n"}.Sources(t)
	mended := func(query, answer string, visitors, retyped int) input.Pair {
		return input.Pair{Query: query, Accepted: []string{answer}, Origin: input.Mined,
			Evidence: &input.Evidence{Visitors: visitors, Retyped: retyped}}
	}
	sources.Mined = []input.Pair{mended("stove knops", "stove knobs", 5, 3), mended("fir door", "fire door", 4, 3),
		mended("red lmp", "red lamp", 1, 1)}
	if got := counts(read(t, sources), lm.Log); got["knops"] != 0 || got["fir"] != 46 || got["lmp"] != 3 {
		t.Errorf("got %v", got)
	}
}

func TestLineOrderAndAggregationChangeNothing(t *testing.T) {
	reversed := func(text string) string {
		lines := slices.Collect(strings.Lines(text))
		slices.Reverse(lines)
		return strings.Join(lines, "")
	}
	a, b := tiny.English, tiny.English
	a.Log, b.Log = "garage door\t3\nlamp\t2\ngarge door\t1\n",
		"lamp\ngarage door\ngarge door\nGarage Door\nlamp\ngarage  door\n"
	b.Catalog, b.Reference, b.Counts = reversed(a.Catalog), reversed(a.Reference), reversed(a.Counts)
	if !reflect.DeepEqual(a.Dictionary(t), b.Dictionary(t)) {
		t.Error("the dictionaries differ")
	}
}

func TestTheMemoryBudgetDropsTheRarestPairs(t *testing.T) {
	word := func(i int) string { return string([]rune{'w', 'a' + rune(i%26), 'a' + rune(i/26)}) }
	var log strings.Builder
	log.WriteString("garage door\t500\n")
	for i := range 200 * 200 {
		fmt.Fprintf(&log, "%s %s\t1\n", word(i/200), word(i%200))
	}
	sources := tiny.Text{Log: log.String()}.Sources(t)
	whole := read(t, sources)
	sources.MemoryMB = 1
	pruned := read(t, sources)
	all, kept := counts(whole, lm.Log), counts(pruned, lm.Log)
	if whole.Pruned || !pruned.Pruned || len(kept) > len(all)*2/3 || kept["garage door"] != 500 ||
		kept["waa"] != all["waa"] {
		t.Errorf("kept %d counts of %d, garage door %g times", len(kept), len(all), kept["garage door"])
	}
}

func TestGeneralCountsStandBehindTheSources(t *testing.T) {
	sources := tiny.Text{Catalog: "walnut desk\n"}.Sources(t)
	sources.General = []*general.Model{general.Of("general", tiny.English.Dictionary(t))}
	if got := counts(read(t, sources), lm.Counts); got["the"] <= got["door"] || got["garage door"] == 0 ||
		got["kohler"] != 0 {
		t.Errorf("only the count files are lent: got %v", got)
	}
}

func TestACatalogAloneKnowsRareGeneralWordsButOffersOnlyItsOwn(t *testing.T) {
	model := &general.Model{RareCount: 100, Words: []general.Word{{Text: "awl", Count: 50}, {Text: "drill", Count: 900},
		{Text: "jones", Count: 50}, {Text: "saw", Count: 900}, {Text: "smith", Count: 50}}}
	for log, wantHashed := range map[string][]string{"": {"jones", "smith"}, "drill\t5\n": nil} {
		sources := tiny.Text{Catalog: "awl\ndrill\n", Log: log}.Sources(t)
		sources.General = []*general.Model{model}
		words := read(t, sources).HashedLexicon()
		for _, word := range model.Words {
			spelt, hashed := words.ID([]byte(word.Text)) != lexicon.Unknown, words.PrivateID([]byte(word.Text))
			if want := slices.Contains(wantHashed, word.Text); spelt == want || (hashed != lexicon.Unknown) != want {
				t.Errorf("with the log %q, %s is spelt: %t, and has the hashed id %d", log, word.Text, spelt, hashed)
			}
		}
	}
}
