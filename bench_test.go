package spellrank_test

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
)

// benchmarked is the model that SPELLRANK_MODEL names, or else the starter.
func benchmarked(b *testing.B) *spellrank.Corrector {
	if path := os.Getenv("SPELLRANK_MODEL"); path != "" {
		return open(b, path)
	}
	return open(b)
}

func benchmark(b *testing.B, correct func(*spellrank.Corrector, string) (string, error)) {
	corrector, rows := benchmarked(b), cases(b, "kinds.tsv")
	for side, name := range []string{"typos", "clean"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			right := 0
			for i := 0; b.Loop(); i++ {
				if got, err := correct(corrector, rows[i%len(rows)][side]); err != nil {
					b.Fatal(err)
				} else if got == rows[i%len(rows)][1] {
					right++
				}
			}
			b.ReportMetric(float64(right)/float64(b.N), "right/op")
		})
	}
}

func BenchmarkCorrect(b *testing.B) { benchmark(b, (*spellrank.Corrector).Correct) }

func BenchmarkRank(b *testing.B) {
	benchmark(b, func(c *spellrank.Corrector, query string) (string, error) {
		result, err := c.Rank(query, spellrank.Options{})
		return result.Correction, err
	})
}

func BenchmarkComplete(b *testing.B) {
	benchmark(b, func(c *spellrank.Corrector, query string) (string, error) {
		letters := []rune(query)
		result, err := c.Complete(string(letters[:max(len(letters)-2, 1)]), spellrank.CompleteOptions{})
		return append(result.Completions, spellrank.Completion{})[0].Text, err
	})
}

// BenchmarkWorst times the requests within the limits that are made to be slow.
func BenchmarkWorst(b *testing.B) {
	corrector, rows, random := benchmarked(b), cases(b, "kinds.tsv"), rand.New(rand.NewPCG(1, 1))
	longest := func(word func() string) string {
		var text []rune
		for len(text) < spellrank.MaxQueryLength {
			text = append(text, []rune(word()+" ")...)
		}
		return string(text[:spellrank.MaxQueryLength])
	}
	junk := func(alphabet string, length int) func() string {
		return func() string {
			letters := []rune(alphabet)
			return strings.Map(func(rune) rune { return letters[random.IntN(len(letters))] }, strings.Repeat("x", length))
		}
	}
	typo := func() string { return rows[random.IntN(len(rows))][0] }
	var given []string
	for range spellrank.MaxCandidates {
		given = append(given, longest(typo))
	}
	const latin, cyrillic = "abcdefghijklmnopqrstuvwxyz", "фисвуапршолдьтщзйкыегмцчня"
	for _, row := range []struct {
		name       string
		word       func() string
		candidates []string
	}{
		{"short junk", junk(latin, 3), nil}, {"long junk", junk(latin, 64), nil}, {"other layout", junk(cyrillic, 6), nil},
		{"typos", typo, nil}, {"given candidates", typo, given},
	} {
		query := longest(row.word)
		b.Run(row.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := corrector.Rank(query, spellrank.Options{Candidates: row.candidates}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
