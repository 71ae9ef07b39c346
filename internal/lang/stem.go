package lang

import (
	"bytes"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/letters"
)

// minStem keeps short words whole: cut further, unrelated ones would share a stem.
const minStem = 3

// ending says that a word which ends in tail loses its last cut letters.
type ending struct {
	tail []byte
	cut  int
}

// endingTable holds the endings by their last letter, longest first.
type endingTable [256][]ending

// newEndingTable reads endings apart by spaces. Letters before a | must be there, but stay in
// the stem: "x|es" cuts "boxes" to "box", and "ss|" keeps "glass" whole.
func newEndingTable(endings string) *endingTable {
	table := new(endingTable)
	for field := range strings.FieldsSeq(endings) {
		tail := letters.Encode(strings.Replace(field, "|", "", 1))
		cut := len(letters.Encode(field[strings.IndexByte(field, '|')+1:]))
		last := tail[len(tail)-1]
		table[last] = append(table[last], ending{tail, cut})
	}
	for _, list := range table {
		slices.SortStableFunc(list, func(a, b ending) int { return len(b.tail) - len(a.tail) })
	}
	return table
}

// Stem returns the length of word without its inflectional ending. The longest ending that
// leaves 3 letters or more is cut; with none, the result is len(word).
func (p *Pack) Stem(word []byte) int {
	if len(word) <= minStem {
		return len(word)
	}
	for _, e := range p.endings[word[len(word)-1]] {
		start := len(word) - len(e.tail)
		if start >= 0 && word[start] == e.tail[0] && len(word)-e.cut >= minStem && bytes.Equal(word[start:], e.tail) {
			return len(word) - e.cut
		}
	}
	return len(word)
}

// followedBy returns each of the heads joined to each of the tails, all apart by spaces.
func followedBy(heads, tails string) string {
	var joined strings.Builder
	for head := range strings.FieldsSeq(heads) {
		for tail := range strings.FieldsSeq(tails) {
			joined.WriteString(" " + head + tail + " ")
		}
	}
	return joined.String()
}
