package trees

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSumAddsItsPartsByTheNamesOfTheirFeatures(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	s := shape{trees: 12, depth: 5, features: 3, stop: 0.2, rules: missingRules, value: normalValue}
	one, other := s.ensemble(t, random), s.ensemble(t, random)
	sum, err := Sum([]string{"a", "b", "c"},
		Part{one, []string{"c", "a", "b"}, 1}, Part{other, []string{"b", "missing", "a"}, -2.5})
	if err != nil {
		t.Fatal(err)
	}
	rows := s.rows(random, 200)
	for i, got := range scoreAll(sum, rows) {
		a, b, c := rows[3*i], rows[3*i+1], rows[3*i+2]
		want := plainScore(one.forest, []float32{c, a, b}) - 2.5*plainScore(other.forest, []float32{b, 0, a})
		if math.Abs(float64(got)-want) > 1e-5 {
			t.Fatalf("%v, %v, %v scores %v, want %v", a, b, c, got, want)
		}
	}
}
