package trees

import (
	"cmp"
	"math"
	"slices"
)

const (
	// lanes is the number of trees in a block. Each step down a tree waits for two loads, and eight
	// walks side by side fill that wait. More would not fit in the registers of amd64.
	lanes = 8
	// maxPaddedDepth is the last depth at which padding, which doubles with each level, pays.
	maxPaddedDepth = 12
	// maxPaddedLeaves bounds the padded tables, at 16 bytes a leaf at most, whatever the file asks for.
	maxPaddedLeaves = 1 << 20
	// maxColumns is a power of two, so that a mask can stand in for a bounds check.
	maxColumns = maxFeatures * int(missingRules)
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
	feature       uint16
	zeroMagnitude int32 // magnitudes below this are missing
	missingKey    uint64
}

// block is a binary heap with one root for each of its trees. The roots are at lanes to 2*lanes-1,
// the children of i are at 2i and 2i+1, and index len(splits)+j is leaves[j].
type block struct {
	depth  int
	splits []uint64 // the complement of the threshold's key in the high half, the column in the low half
	leaves []float32
	trees  []tree
}

// column numbers the pairs of a feature and a missingRule.
func (n node) column() int { return int(n.feature)*int(missingRules) + int(n.missing) }

// orderKey maps float32 values to integers in the same order, with both zeros equal. No value but
// NaN maps to the lowest or highest integer.
func orderKey(bits uint32) uint32 {
	negative := uint32(int32(bits) >> 31)
	return (bits&math.MaxInt32 ^ negative) - negative + 1<<31
}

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
	for group := range slices.Chunk(trees, lanes) {
		depth := group[len(group)-1].depth
		b := block{depth: depth, trees: group, splits: make([]uint64, lanes<<depth), leaves: make([]float32, lanes<<depth)}
		for lane, t := range group {
			b.place(t.nodes, 0, lanes+lane, numbers)
		}
		p.blocks = append(p.blocks, b)
	}
	return p
}

// chooseColumns lists the columns that the trees use, and returns each one's place in the list.
func (p *padded) chooseColumns(trees []tree) []uint16 {
	used := make([]bool, p.features*int(missingRules))
	for _, t := range trees {
		for _, n := range t.nodes {
			if !n.isLeaf() {
				used[n.column()] = true
			}
		}
	}
	numbers := make([]uint16, len(used))
	for i := range used {
		if !used[i] {
			continue
		}
		c, rule := column{feature: uint16(i / int(missingRules))}, missingRule(i%int(missingRules))
		if rule&missingIfZero != 0 {
			c.zeroMagnitude = int32(math.Float32bits(zeroBand)) + 1
		}
		if rule&missingLeft == 0 {
			c.missingKey = math.MaxUint32 << 32
		}
		numbers[i] = uint16(len(p.columns))
		p.columns = append(p.columns, c)
	}
	return numbers
}

// place copies the subtree at nodes[from] to the heap index to. The splits under an early leaf stay
// zero, which sends every value left, so only its leftmost descendant needs its value.
func (b *block) place(nodes []node, from, to int, columns []uint16) {
	for ; !nodes[from].isLeaf(); from, to = int(nodes[from].right), 2*to+1 {
		n := nodes[from]
		b.splits[to] = uint64(^orderKey(math.Float32bits(n.value)))<<32 | uint64(columns[n.column()])
		b.place(nodes, from+1, 2*to, columns)
	}
	for to < len(b.splits) {
		to *= 2
	}
	b.leaves[to-len(b.splits)] = nodes[from].value
}
