package audit

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train"
)

func TestPassedTyposAndSpoiltQueriesAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	newWord := func() (word string) {
		for range 4 {
			word += string("cdlmnprst"[random.IntN(9)]) + string("aeiou"[random.IntN(5)])
		}
		return word
	}
	o := train.Options{Language: "es", Seed: 1}
	var catalog strings.Builder
	mistakes := map[string]string{} // by query
	label := func(query, answer, mistake string) {
		o.Sources.Pairs = append(o.Sources.Pairs, input.Pair{Query: query, Accepted: []string{answer}})
		mistakes[query] = mistake
	}
	const each = 10
	for i := range 60 * each { // enough for each fold to fit the site's own ranker
		word, first, second := newWord(), newWord(), newWord()
		typo, phrase, lookalike := word[:3]+word[4:], first+" "+second, second+"r"
		catalog.WriteString(strings.Repeat(word+"\n"+phrase+"\n"+lookalike+"\n", 5))
		switch i % 60 {
		case 0:
			label(typo, typo, "passed")
		case 1:
			label(phrase, first+" "+lookalike, "another word")
		case 2:
			label(word, typo, "swapped columns")
		default:
			label(typo, word, "")
			label(phrase, phrase, "")
		}
	}
	o.Sources.Catalog = []string{filepath.Join(t.TempDir(), "catalog.txt")}
	if err := os.WriteFile(o.Sources.Catalog[0], []byte(catalog.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	doubts, err := Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]int{}
	for i, d := range doubts {
		found[mistakes[d.Query]]++
		if d.Chance > doubts[max(i-1, 0)].Chance {
			t.Errorf("doubt %d is out of order: %+v", i, d)
		}
	}
	if min(found["passed"], found["another word"], found["swapped columns"]) < each*7/10 || found[""] > 3 {
		t.Errorf("of %d mistakes of each kind, and the good labels, these are doubted: %v", each, found)
	}
}
