package embed

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// axis returns the unit vector along one axis, times sign.
func axis(i int, sign int8) []int8 {
	v := make([]int8, Dim)
	v[i] = sign * Unit
	return v
}

func near(got float32, want float64) bool { return math.Abs(float64(got)-want) < 1e-6 }

func TestOf(t *testing.T) {
	v := Vectors{Data: slices.Concat(axis(0, 1), axis(1, 1), axis(2, 1))}
	for _, word := range []uint32{0, 31, 100} {
		v.Rows.Add(word)
	}
	for word, want := range map[uint32][]int8{0: axis(0, 1), 1: nil, 31: axis(1, 1), 32: nil, 100: axis(2, 1), 101: nil,
		math.MaxUint32: nil} {
		if got := v.Of(word); !slices.Equal(got, want) || (got == nil) != (want == nil) {
			t.Errorf("word %d: got %v, want %v", word, got, want)
		}
	}
	if got := new(Vectors).Of(0); got != nil || v.Validate() != nil {
		t.Errorf("the zero value has %v; %v", got, v.Validate())
	}
}

func TestValidate(t *testing.T) {
	row := axis(0, 1)
	for want, v := range map[string]Vectors{
		"take 31 bytes":   {Rows{{has: 1}}, row[1:]},
		"2 words":         {Rows{{has: 3}}, row},
		"from 32 on are ": {Rows{{has: 1}, {first: 7}}, row},
	} {
		if err := v.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCosine(t *testing.T) {
	if Cosine(axis(3, 1), axis(3, 1)) != 1 || Cosine(axis(3, 1), axis(3, -1)) != -1 || Cosine(nil, axis(3, 1)) != 0 ||
		Cosine(axis(3, 1), nil) != 0 {
		t.Error("want 1 for equal vectors, -1 for opposite ones and 0 for nil")
	}
	vectors := rapid.SliceOfN(rapid.Int8Range(-22, 22), Dim, Dim) // none is longer than a unit
	rapid.Check(t, func(t *rapid.T) {
		a, b := vectors.Draw(t, "a"), vectors.Draw(t, "b")
		var want float64
		for i := range a {
			want += float64(a[i]) / Unit * float64(b[i]) / Unit
		}
		if got := Cosine(a, b); !near(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestCentroid(t *testing.T) {
	x, y := axis(0, 1), axis(Dim-1, 1)
	for name, c := range map[string]struct {
		vectors           [][]int8
		spread, cosineToX float64
	}{
		"empty":         {nil, 0, 0},
		"one and a nil": {[][]int8{x, nil}, 0, 1},
		"equal":         {[][]int8{x, x}, 0, 1},
		"opposite":      {[][]int8{x, axis(0, -1)}, 1, 0},
		// The mean is (2/3, 1/3). Each x lies at a squared distance of 2/9 from it, and y at 8/9.
		"two and one": {[][]int8{x, x, y}, (2.0/9 + 2.0/9 + 8.0/9) / 3, 2 / math.Sqrt(5)},
	} {
		var centroid Centroid
		for _, v := range c.vectors {
			centroid.Add(v)
		}
		if !near(centroid.Spread(), c.spread) || !near(centroid.Cosine(x), c.cosineToX) || centroid.Cosine(nil) != 0 {
			t.Errorf("%s: spread %v, cosine %v", name, centroid.Spread(), centroid.Cosine(x))
		}
		for _, v := range c.vectors {
			centroid.Remove(v)
		}
		if centroid != (Centroid{}) {
			t.Errorf("%s: Remove left %v", name, centroid)
		}
	}
}

func BenchmarkReading(b *testing.B) {
	x, y := axis(0, 1), axis(1, 1)
	b.Run("Cosine", func(b *testing.B) {
		for b.Loop() {
			Cosine(x, y)
		}
	})
	b.Run("AddSpreadRemove", func(b *testing.B) {
		var c Centroid
		c.Add(x)
		for b.Loop() {
			c.Add(y)
			c.Spread()
			c.Remove(y)
		}
	})
}
