package embed

import (
	"fmt"
	"math"

	"github.com/spellrank/spellrank/internal/model/section"
)

const (
	// WideDim is the length of a pretrained vector. Such vectors cover a whole language, and need more dimensions than
	// a site's own to keep its topics apart.
	WideDim = 64
	// RowBytes is the size of a stored one: four bits for each dimension.
	RowBytes = WideDim / 2
	// A dimension is stored as one of 16 levels, evenly spread around 0. levelStep is the step that loses the least of
	// a normal distribution, 0.335 of its deviation, which in a unit vector is 1/√WideDim.
	levels, levelStep = 16, 0.335 / 8
)

// Wide is a pretrained vector, of about unit length, or a sum of such. The zero value stands for no vector.
type Wide [WideDim]float32

// Pretrained is a read-only table of vectors that were learnt elsewhere, on general text. The zero value has no words.
type Pretrained struct {
	Rows Rows
	// Data holds the rows back to back, as AppendRow writes them.
	Data []byte
	// Domain is the direction in which the site's words lie: WideDim values of unit length, or none.
	Domain []float32
}

// AppendRow appends a unit vector in its stored form.
func AppendRow(data []byte, v *Wide) []byte {
	level := func(x float32) byte { return byte(min(max(math.Floor(float64(x)/levelStep)+levels/2, 0), levels-1)) }
	for i := 0; i < WideDim; i += 2 {
		data = append(data, level(v[i])|level(v[i+1])<<4)
	}
	return data
}

// valuesOf gives the two dimensions of each stored byte.
var valuesOf = func() (values [256][2]float32) {
	const middle = (levels - 1) / 2.0
	for b := range values {
		values[b] = [2]float32{(float32(b%levels) - middle) * levelStep, (float32(b/levels) - middle) * levelStep}
	}
	return values
}()

// Row returns the stored vector of a word, or nil if it has none.
func (p *Pretrained) Row(word uint32) []byte {
	row, ok := p.Rows.Of(word)
	if !ok {
		return nil
	}
	return p.Data[row*RowBytes:][:RowBytes]
}

// Read sets v to the vector of a word, and reports whether it has one. If not, v is left as it was.
func (p *Pretrained) Read(word uint32, v *Wide) bool {
	row := p.Row(word)
	if row == nil {
		return false
	}
	for i, b := range (*[RowBytes]byte)(row) {
		v[2*i], v[2*i+1] = valuesOf[b][0], valuesOf[b][1]
	}
	return true
}

// Bind ties the vectors to the sections that start with name.
func (p *Pretrained) Bind(s *section.Set, name string) {
	p.Rows.Bind(s, name)
	section.Bind(s, name+".data", &p.Data)
	section.Bind(s, name+".domain", &p.Domain)
}

// Validate checks vectors that came from a file.
func (p *Pretrained) Validate() error {
	if len(p.Domain) != 0 && len(p.Domain) != WideDim {
		return fmt.Errorf("the domain of the pretrained vectors has %d dimensions", len(p.Domain))
	}
	for _, x := range p.Domain {
		if !(-1 <= x && x <= 1) {
			return fmt.Errorf("the domain of the pretrained vectors holds %g", x)
		}
	}
	return p.Rows.validate(len(p.Data), RowBytes)
}

// Dot returns the dot product, which for two unit vectors is their cosine.
func (v *Wide) Dot(other *Wide) float32 {
	var a, b, c, d float32
	for i := 0; i <= WideDim-4; i += 4 {
		a, b, c, d = a+v[i]*other[i], b+v[i+1]*other[i+1], c+v[i+2]*other[i+2], d+v[i+3]*other[i+3]
	}
	return a + b + c + d
}

// Add adds a multiple of another vector.
func (v *Wide) Add(other *Wide, times float32) {
	for i := range v {
		v[i] += times * other[i]
	}
}

// Normalise gives the vector unit length, unless it is zero.
func (v *Wide) Normalise() {
	if squares := v.Dot(v); squares > 0 {
		scale := float32(1 / math.Sqrt(float64(squares)))
		for i := range v {
			v[i] *= scale
		}
	}
}
