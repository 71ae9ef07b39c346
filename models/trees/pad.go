package trees

import (
	"cmp"
	"math"
	"slices"
)

const (
	// lanes is the number of trees that descend side by side, in registers.
	lanes = 4
	// blockTrees is the most trees in a block. At depth 6, a row reads about 20 KB of one.
	blockTrees = 64
	// minPaddedDepth is the number of levels that the last pass over a block takes.
	minPaddedDepth = 2
	// maxPaddedDepth keeps padding, which doubles with each level, to 48 KB a tree.
	maxPaddedDepth = 12
	// maxPaddedLeaves keeps the padded tables near 12 MB, whatever the file asks for.
	maxPaddedLeaves = 1 << 20
)

// padded holds trees that were filled out to complete binary trees, so that a walk needs no branch.
type padded struct {
	features int
	columns  []column
	blocks   []block
}

// column is a feature as the splits with one missingRule see it. A missing value becomes the lowest
// or the highest key once a row, which spares every split the test.
type column struct {
	feature uint32
	// A value is present if its bits, shifted past the sign, are from least to least+span.
	least, span uint32
	missingKey  uint32
}

func newColumn(feature int, rule missingRule) column {
	const infinity = 0x7F800000 // larger magnitudes are NaN
	c := column{feature: uint32(feature)}
	if rule&missingIfZero != 0 {
		c.least = math.Float32bits(above(zeroBand)) << 1
	}
	c.span = infinity<<1 - c.least
	if rule&missingLeft == 0 {
		c.missingKey = math.MaxUint32
	}
	return c
}

// block is a binary heap with one root for each of its trees. With w roots, they are at w to 2w-1,
// the children of i are at 2i and 2i+1, and index len(splits)+j is leaves[j].
type block struct {
	depth  int
	roots  []cursors
	splits []uint64 // the complement of the threshold's key in the high half, the column in the low half
	leaves []float32
	trees  []tree
}

// cursors holds a heap index for each lane.
type cursors [lanes]uint64

// column numbers the pairs of a feature and a missingRule.
func (n node) column() int { return int(n.feature)*int(missingRules) + int(n.missing) }

// orderKey maps float32 values to integers in the same order, with -0 just below +0. No value but
// NaN maps to the lowest or highest integer.
func orderKey(bits uint32) uint32 { return bits ^ (uint32(int32(bits)>>31) | 1<<31) }

// partition returns the trees to pad, shallowest first so that a block's trees are alike, and the rest.
func partition(trees []tree) (shallow, deep []tree) {
	sorted := slices.Clone(trees)
	slices.SortStableFunc(sorted, func(a, b tree) int { return cmp.Compare(a.depth, b.depth) })
	room := maxPaddedLeaves
	for i, t := range sorted {
		if t.depth > maxPaddedDepth || 1<<t.depth > room {
			return sorted[:i], sorted[i:]
		}
		room -= 1 << t.depth
	}
	return sorted, nil
}

// pad lays out trees that are sorted by depth.
func pad(trees []tree, features int) *padded {
	p := &padded{features: features}
	numbers := p.chooseColumns(trees)
	for len(trees) > 0 {
		// A block takes trees, a set of lanes at a time, until one is deeper than those of its first set.
		depth := max(trees[min(lanes, len(trees))-1].depth, minPaddedDepth)
		count := 0
		for next := range slices.Chunk(trees[:min(blockTrees, len(trees))], lanes) {
			if next[len(next)-1].depth <= depth {
				count += len(next)
			}
		}
		p.blocks = append(p.blocks, newBlock(trees[:count], depth, numbers))
		trees = trees[count:]
	}
	return p
}

// newBlock fills spare lanes with trees whose leaves are all zero.
func newBlock(trees []tree, depth int, columns []uint16) block {
	b := block{depth: depth, trees: trees, roots: make([]cursors, (len(trees)+lanes-1)/lanes)}
	width := len(b.roots) * lanes
	b.splits, b.leaves = make([]uint64, width<<depth), make([]float32, width<<depth)
	for i := range width {
		b.roots[i/lanes][i%lanes] = uint64(width + i)
	}
	for i, t := range trees {
		b.place(t.nodes, 0, width+i, columns)
	}
	return b
}

// chooseColumns lists the columns that the trees use, and returns each one's place in the list.
func (p *padded) chooseColumns(trees []tree) []uint16 {
	used := make([]bool, p.features*int(missingRules))
	for _, split := range nodesOf(trees, false) {
		used[split.column()] = true
	}
	numbers := make([]uint16, len(used))
	for i := range used {
		if used[i] {
			numbers[i] = uint16(len(p.columns))
			p.columns = append(p.columns, newColumn(i/int(missingRules), missingRule(i%int(missingRules))))
		}
	}
	return numbers
}

// place copies the subtree at nodes[from] to the heap index to. The splits under an early leaf stay
// zero, which sends every value left, so only its leftmost descendant needs its value.
func (b *block) place(nodes []node, from, to int, columns []uint16) {
	for ; !nodes[from].isLeaf(); from, to = int(nodes[from].right), 2*to+1 {
		n := nodes[from]
		if n.value == 0 {
			n.value = 0 // +0, so that both zeros go left
		}
		b.splits[to] = uint64(^orderKey(math.Float32bits(n.value)))<<32 | uint64(columns[n.column()])
		b.place(nodes, from+1, 2*to, columns)
	}
	for to < len(b.splits) {
		to *= 2
	}
	b.leaves[to-len(b.splits)] = nodes[from].value
}
