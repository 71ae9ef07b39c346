// Package embed holds word vectors, which tell whether words belong together.
//
// Reading them never allocates and is safe for concurrent use.
package embed

import (
	"math"

	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/sys/prefetch"
)

// Dim is the length of every vector.
const Dim = 32

// Unit is the length of a stored vector.
const Unit = 127

// Vectors is a read-only table of word vectors. The zero value has no words.
type Vectors struct {
	Rows Rows
	// Data holds the rows back to back: unit vectors times 127.
	Data []int8
}

// Of returns the vector of a word, or nil if it has none.
func (v *Vectors) Of(word uint32) []int8 {
	row, ok := v.Rows.Of(word)
	if !ok {
		return nil
	}
	return v.Data[row*Dim : (row+1)*Dim : (row+1)*Dim]
}

// Prefetch announces a read of a word's vector.
func (v *Vectors) Prefetch(word uint32) { prefetch.At(v.Of(word), 0) }

// Bind ties the vectors to the sections that start with name.
func (v *Vectors) Bind(s *section.Set, name string) {
	v.Rows.Bind(s, name)
	section.Bind(s, name+".data", &v.Data)
}

// Validate checks vectors that came from a file.
func (v *Vectors) Validate() error { return v.Rows.validate(len(v.Data), Dim) }

// Cosine returns the cosine of two stored vectors, or 0 if either is nil.
// Rounding to bytes moves it by up to about 0.02; it stays within -1 to 1.
func Cosine(a, b []int8) float32 {
	if len(a) < Dim || len(b) < Dim {
		return 0
	}
	x, y := (*[Dim]int8)(a), (*[Dim]int8)(b)
	var dot int32
	for i := 0; i <= Dim-8; i += 8 {
		dot += int32(x[i])*int32(y[i]) + int32(x[i+1])*int32(y[i+1]) +
			int32(x[i+2])*int32(y[i+2]) + int32(x[i+3])*int32(y[i+3]) +
			int32(x[i+4])*int32(y[i+4]) + int32(x[i+5])*int32(y[i+5]) +
			int32(x[i+6])*int32(y[i+6]) + int32(x[i+7])*int32(y[i+7])
	}
	return float32(min(max(dot, -Unit*Unit), Unit*Unit)) / (Unit * Unit)
}

// Centroid is the mean of the vectors of a phrase. The zero value is empty.
// Its sums are whole numbers, so Remove undoes Add exactly.
type Centroid struct {
	Sum   [Dim]int32
	Count int
}

// Add puts a vector in. It ignores nil.
func (c *Centroid) Add(v []int8) {
	if len(v) < Dim {
		return
	}
	for i, x := range (*[Dim]int8)(v) {
		c.Sum[i] += int32(x)
	}
	c.Count++
}

// Remove takes out a vector that was added. It ignores nil.
func (c *Centroid) Remove(v []int8) {
	if len(v) < Dim {
		return
	}
	for i, x := range (*[Dim]int8)(v) {
		c.Sum[i] -= int32(x)
	}
	c.Count--
}

// Spread returns the mean squared distance of the vectors from their mean, which for unit vectors is
// 1 - |mean|². It runs from 0, for words that belong together or fewer than two words, to 1.
func (c *Centroid) Spread() float32 {
	if c.Count < 2 {
		return 0
	}
	var squares int64
	for _, sum := range &c.Sum {
		squares += int64(sum) * int64(sum)
	}
	longest := float64(c.Count) * Unit
	return float32(max(0, 1-float64(squares)/(longest*longest)))
}

// Cosine returns the cosine of v and the mean, or 0 if v is nil or the mean is zero.
func (c *Centroid) Cosine(v []int8) float32 {
	if len(v) < Dim {
		return 0
	}
	var dot, squares int64
	for i, x := range (*[Dim]int8)(v) {
		sum := int64(c.Sum[i])
		dot += sum * int64(x)
		squares += sum * sum
	}
	if squares == 0 {
		return 0
	}
	return float32(min(max(float64(dot)/(Unit*math.Sqrt(float64(squares))), -1), 1))
}
