package decode

import (
	"math"
	"slices"
)

// Arc is a scored edit of the slots from First up to, but not including, Last.
type Arc struct {
	First, Last int32
	// Score is the log odds against leaving those slots as typed.
	Score float32
}

// Path is a whole candidate: arcs that do not overlap.
type Path struct {
	Score float32
	Arcs  int
	last  int32 // the link of its last arc, or −1
}

type link struct{ arc, previous int32 }

// Beam finds the best paths through a lattice. It holds scratch memory and is not safe to share.
type Beam struct {
	// ending holds the best paths over the first i slots, best first.
	ending [][]Path
	sums   []float64
	links  []link
	total  float64
	// arcs are those of the last search. rest holds, once Marginal needs it, the log of the summed odds from each slot
	// on.
	arcs  []Arc
	slots int
	rest  []float64
}

// Search returns the width best paths over so many slots, best first. Arcs must be sorted by First.
// Scores add up along a path, so a beam as wide as the answer is exact.
func (b *Beam) Search(slots int, arcs []Arc, width int) []Path {
	for len(b.ending) <= slots {
		b.ending, b.sums = append(b.ending, nil), append(b.sums, 0)
	}
	for i := range slots + 1 {
		b.ending[i], b.sums[i] = b.ending[i][:0], math.Inf(-1)
	}
	b.links, b.ending[0], b.sums[0] = b.links[:0], append(b.ending[0], Path{last: -1}), 0
	next := 0
	for i := range slots {
		for _, path := range b.ending[i] {
			b.admit(i+1, path, width)
		}
		b.sums[i+1] = logAdd(b.sums[i+1], b.sums[i])
		for ; next < len(arcs) && int(arcs[next].First) == i; next++ {
			arc := arcs[next]
			b.sums[arc.Last] = logAdd(b.sums[arc.Last], b.sums[i]+float64(arc.Score))
			for _, path := range b.ending[i] {
				if !b.admit(int(arc.Last), Path{path.Score + arc.Score, path.Arcs + 1, int32(len(b.links))}, width) {
					break
				}
				b.links = append(b.links, link{int32(next), path.last})
			}
		}
	}
	b.total, b.arcs, b.slots, b.rest = b.sums[slots], arcs, slots, b.rest[:0]
	return b.ending[slots]
}

func (b *Beam) admit(end int, path Path, width int) bool {
	paths := b.ending[end]
	at := len(paths)
	for at > 0 && paths[at-1].Score < path.Score {
		at--
	}
	if at == width {
		return false
	}
	b.ending[end] = slices.Insert(paths[:min(len(paths), width-1)], at, path)
	return true
}

// Probability returns a path's share among all paths of the last search, found or not.
func (b *Beam) Probability(path Path) float64 { return min(math.Exp(float64(path.Score)-b.total), 1) }

// Marginal returns the summed probability of all paths of the last search that hold an arc.
func (b *Beam) Marginal(index int) float64 {
	if len(b.rest) == 0 {
		b.rest = append(b.rest, make([]float64, b.slots+1)...)
		next := len(b.arcs) - 1
		for i := b.slots - 1; i >= 0; i-- {
			for b.rest[i] = b.rest[i+1]; next >= 0 && int(b.arcs[next].First) == i; next-- {
				b.rest[i] = logAdd(b.rest[i], float64(b.arcs[next].Score)+b.rest[b.arcs[next].Last])
			}
		}
	}
	arc := b.arcs[index]
	return min(math.Exp(b.sums[arc.First]+float64(arc.Score)+b.rest[arc.Last]-b.total), 1)
}

// PathOf returns the path of some arcs of the last search, which must be in order and not overlap.
func (b *Beam) PathOf(indexes []int) Path {
	path := AsTyped
	for _, i := range indexes {
		b.links = append(b.links, link{int32(i), path.last})
		path = Path{path.Score + b.arcs[i].Score, path.Arcs + 1, int32(len(b.links) - 1)}
	}
	return path
}

// Arcs appends the indexes of a path's arcs, in order.
func (b *Beam) Arcs(dst []int, path Path) []int {
	from := len(dst)
	for at := path.last; at >= 0; at = b.links[at].previous {
		dst = append(dst, int(b.links[at].arc))
	}
	slices.Reverse(dst[from:])
	return dst
}

// AsTyped is the path of no arcs.
var AsTyped = Path{last: -1}

func logAdd(a, b float64) float64 {
	const negligible = -20 // e^−20 is lost in the rounding of a float32 score
	high, gap := max(a, b), -math.Abs(a-b)
	if gap < negligible || math.IsNaN(gap) {
		return high
	}
	return high + math.Log1p(math.Exp(gap))
}
