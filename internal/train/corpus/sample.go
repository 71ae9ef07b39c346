package corpus

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unsafe"

	"github.com/spellrank/spellrank/internal/model/table"
)

// Line is a distinct line of a source, and how often it occurs.
type Line struct {
	Text  string
	Count float64
}

// sampleBytes bounds the text kept of one source for word vectors and synthetic typos.
const sampleBytes = 48 << 20

// sample keeps the lines whose hash is under a limit, and lowers the limit whenever they grow too many.
type sample struct {
	lines map[uint64]Line
	limit uint64
	bytes int
	// popular, if set, is given the lines that the sample leaves out.
	popular *popular
}

func newSample() *sample { return &sample{lines: map[uint64]Line{}, limit: math.MaxUint64} }

const lineOverhead = 16

func lineHash(line string) uint64 {
	return table.Hash(unsafe.Slice(unsafe.StringData(line), len(line)))
}

func (s *sample) add(line string, count float64) {
	hash := lineHash(line)
	if hash > s.limit {
		s.popular.add(hash, Line{line, count})
		return
	}
	kept, ok := s.lines[hash]
	if !ok {
		kept.Text = strings.Clone(line)
		s.bytes += len(line) + lineOverhead
	}
	kept.Count += count
	s.lines[hash] = kept
	for s.bytes > sampleBytes {
		s.limit -= s.limit / 4
		maps.DeleteFunc(s.lines, func(hash uint64, line Line) bool {
			if hash > s.limit {
				s.bytes -= len(line.Text) + lineOverhead
				s.popular.keep(hash, line)
			}
			return hash > s.limit
		})
	}
}

func (s *sample) sorted() []Line {
	lines := make([]Line, 0, len(s.lines))
	for _, hash := range slices.SortedFunc(maps.Keys(s.lines), cmp.Compare) {
		lines = append(lines, s.lines[hash])
	}
	return append(lines, s.popular.sorted()...)
}
