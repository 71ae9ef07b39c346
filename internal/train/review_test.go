package train

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/models"
)

// carelessLabels returns a catalog of synthetic words, of which some are labelled as correct and some with a typo.
// A tenth of the typos, those in passed, are labelled as correct too.
func carelessLabels(t *testing.T) (o Options, passed []string) {
	random := rand.New(rand.NewPCG(1, 2))
	o.Language, o.Seed, o.Decoder = "es", 1, models.FixedPoint
	var catalog strings.Builder
	newWord := func() (word string) {
		for range 4 {
			word += string("cdlmnprst"[random.IntN(9)]) + string("aeiou"[random.IntN(5)])
		}
		catalog.WriteString(strings.Repeat(word+"\n", 5))
		return word
	}
	for i := range 300 {
		word, other := newWord(), newWord()
		cut := 2 + random.IntN(5)
		typo := input.Pair{Query: word[:cut] + word[cut+1:], Accepted: []string{word}}
		if i%10 == 0 {
			typo.Accepted, passed = []string{typo.Query}, append(passed, typo.Query)
		}
		o.Sources.Pairs = append(o.Sources.Pairs, typo, input.Pair{Query: other, Accepted: []string{other}})
	}
	o.Sources.Catalog = []string{filepath.Join(t.TempDir(), "catalog.txt")}
	if err := os.WriteFile(o.Sources.Catalog[0], []byte(catalog.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	return o, passed
}

func TestPassedTyposAreNotLearnt(t *testing.T) {
	o, passed := carelessLabels(t)
	o.Sources.Pairs[0].Confirmed, o.Sources.Pairs[20].Weight = true, 2
	p, err := Prepare(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	learnt := func(asGiven bool) ([]string, Record) {
		o.LabelsAsGiven = asGiven
		result, err := p.Fit(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		return slices.DeleteFunc(slices.Clone(passed), func(typo string) bool {
			return result.Model.Dictionary.ID([]byte(typo)) == lexicon.Unknown
		}), result.Record
	}
	words, record := learnt(false)
	if len(words) > len(passed)/3 || !slices.Contains(words, passed[0]) || !slices.Contains(words, passed[1]) {
		t.Errorf("the dictionary has %q; want the confirmed %q, and few others", words, passed[:2])
	}
	// The passed typos are 9% of the queries that are labelled as correct.
	if record.DoubtedPairs < len(passed)/2 || record.Quality.FalseAlarms < 6 {
		t.Errorf("%d labels are doubted, and the quality as labelled is %+v", record.DoubtedPairs, record.Quality)
	}
	if words, record := learnt(true); len(words) != len(passed) || record.DoubtedPairs > 0 {
		t.Errorf("as given: %d of %d are learnt, and %d doubted", len(words), len(passed), record.DoubtedPairs)
	}
}

func TestACorrectionThatIsNoCandidateIsNotDoubted(t *testing.T) {
	for answer, doubted := range map[string]bool{"garge": true, "garret": false} {
		x := newExample(input.Pair{Query: "garge", Accepted: []string{answer}}, 0)
		x.Slots, x.scores, x.Edits = 1, []float32{5}, make([]edit, 1)
		x.Edits[0].Last, x.Edits[0].Change.End, x.Edits[0].Change.To = 1, 5, "garage"
		x.label(false)
		x.review()
		if x.doubt() > likelyMistaken != doubted {
			t.Errorf("%s: doubt %.2f", answer, x.doubt())
		}
	}
}
