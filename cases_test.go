package spellrank_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
)

// cases returns the queries of a file in testdata, each with its correction.
func cases(t testing.TB, name string) (rows [][2]string) {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		query, correction, _ := strings.Cut(strings.TrimRight(line, "\r\n"), "\t")
		rows = append(rows, [2]string{query, correction})
	}
	if len(rows) < 2 {
		t.Fatalf("%s has no case", name)
	}
	return rows[1:]
}

// cases.tsv holds the kinds of input that users of other correctors have reported, and kinds.tsv more of each,
// model-labelled.
func TestStarterOnKnownKindsOfInput(t *testing.T) {
	corrector := open(t)
	for _, name := range []string{"cases.tsv", "kinds.tsv"} {
		for _, row := range cases(t, name) {
			if got, err := corrector.Rank(row[0], spellrank.Options{Top: 2}); got.Correction != row[1] {
				t.Errorf("%s: %q became %q, want %q (confidence %.2f, %v)", name, row[0], got.Correction, row[1],
					got.Confidence, err)
			}
		}
	}
}

// A row of faults.tsv is a query with an escape, a number, a name or a rare slip, and each answer that will do.
// They are model-labelled.
func TestStarterOnRareKindsOfInput(t *testing.T) {
	corrector := open(t)
	for _, row := range cases(t, "faults.tsv") {
		if got, err := corrector.Correct(row[0]); !slices.Contains(strings.Split(row[1], "\t"), got) {
			t.Errorf("%q became %q (%v), want one of %q", row[0], got, err, row[1])
		}
	}
}

// To a model that knows no site, these typos are about as likely to be names. They are model-labelled.
func TestStarterAtLeastSuggestsWhereItIsInDoubt(t *testing.T) {
	corrector := open(t)
	for _, row := range cases(t, "doubtful.tsv") {
		if got, err := corrector.Rank(row[0], spellrank.Options{}); got.Correction != row[1] && got.Suggestion != row[1] {
			t.Errorf("%q: got %+v (%v), want %q offered", row[0], got, err, row[1])
		}
	}
}
