package dictionary

import (
	"iter"
	"math"

	"github.com/spellrank/spellrank/internal/model/table"
)

const (
	// MaxEnding is the longest ending that has siblings. An ending here includes the last letter of its stem, which
	// decides most of what may follow.
	MaxEnding = 5
	// ShortestStem is the fewest letters before an ending. Shorter stems match by chance.
	ShortestStem = 2
)

// Sibling is an ending that often goes on the same stems as another.
type Sibling struct {
	length uint8
	codes  [6]byte
	share  uint8
}

// NewSibling returns the sibling of an ending of at most MaxEnding codes.
func NewSibling(ending string, share float64) Sibling {
	s := Sibling{length: uint8(len(ending)), share: uint8(share * math.MaxUint8)}
	copy(s.codes[:], ending)
	return s
}

// Ending returns its codes.
func (s *Sibling) Ending() []byte { return s.codes[:min(int(s.length), len(s.codes))] }

// Share is the share of the common words with this ending that also have a form with the other.
func (s *Sibling) Share() float32 { return float32(s.share) / math.MaxUint8 }

// Siblings yields each way to read a word as a form of another: where its ending starts, and the other's ending.
func (d *Dictionary) Siblings(word []byte) iter.Seq2[int, *Sibling] {
	return func(yield func(int, *Sibling) bool) {
		for cut := max(len(word)-MaxEnding, ShortestStem); cut <= len(word); cut++ {
			siblings := d.Paradigms.Get(table.Hash(word[cut:]))
			for i := range siblings {
				if !yield(cut, &siblings[i]) {
					return
				}
			}
		}
	}
}
