package embed

import (
	"fmt"
	"math/bits"

	"github.com/spellrank/spellrank/internal/model/section"
)

// Rows says which words have a vector. Vectors lie in the order of the words' ids, so a word's row is the number of
// such words before it. That takes two bits a word, and stays in the processor's cache.
type Rows []rowBlock

// rowBlock is about blockWords ids: a bit for each, and the row of the first that has a vector.
type rowBlock struct{ has, first uint32 }

const blockWords = 32

// Of returns the row of a word, and whether it has one.
func (r Rows) Of(word uint32) (int, bool) {
	if uint64(word/blockWords) >= uint64(len(r)) {
		return 0, false
	}
	block, bit := r[word/blockWords], uint32(1)<<(word%blockWords)
	return int(block.first) + bits.OnesCount32(block.has&(bit-1)), block.has&bit != 0
}

// Len returns the number of rows.
func (r Rows) Len() int {
	if len(r) == 0 {
		return 0
	}
	return int(r[len(r)-1].first) + bits.OnesCount32(r[len(r)-1].has)
}

// Add gives the next row to a word. Words must be added in the order of their ids.
func (r *Rows) Add(word uint32) {
	for len(*r) <= int(word/blockWords) {
		*r = append(*r, rowBlock{first: uint32(r.Len())})
	}
	(*r)[word/blockWords].has |= 1 << (word % blockWords)
}

// Bind ties the rows to their section among those that start with name.
func (r *Rows) Bind(s *section.Set, name string) { section.Bind(s, name+".words", (*[]rowBlock)(r)) }

// validate checks rows that came from a file against the length of their data, and of one row.
func (r Rows) validate(data, row int) error {
	for i := range r {
		if int(r[i].first) != r[:i].Len() {
			return fmt.Errorf("the vectors of the words from %d on are misnumbered", i*blockWords)
		}
	}
	if r.Len()*row != data {
		return fmt.Errorf("%d words have vectors, but these take %d bytes", r.Len(), data)
	}
	return nil
}
