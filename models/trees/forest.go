package trees

import (
	"math"
	"slices"
)

const (
	// maxFeatures leaves room for a missingRule in a stored node's 16-bit tag.
	maxFeatures = 10_000
	// maxTrees and maxLeafValue together keep every sum within float32.
	maxTrees     = 100_000
	maxLeafValue = 1e30
	// maxDepth bounds recursion, far beyond any useful tree.
	maxDepth = 1000
	// zeroBand is the magnitude up to which LightGBM takes a value for zero.
	zeroBand float32 = 1e-35
)

// forest is the one form that every file format is read into.
type forest struct {
	features int
	base     float64
	trees    []tree
	gains    []float64
}

// tree lists its nodes in preorder, so a split's left child is the next node.
type tree struct {
	nodes []node
	depth int // splits on the longest path
}

// node is a leaf, or a split that sends x left if x <= value.
type node struct {
	value   float32
	right   int32 // index of the right child; 0 in a leaf
	feature uint16
	missing missingRule
}

// missingRule says which values a split treats as missing, and where they go. With no bit set,
// NaN alone is missing and goes right.
type missingRule uint8

const (
	missingLeft   missingRule = 1 << iota // missing values go left
	missingIfZero                         // zero is missing too
	missingRules                          // the number of rules
)

func (r missingRule) covers(x float32) bool {
	return math.IsNaN(float64(x)) || r&missingIfZero != 0 && -zeroBand <= x && x <= zeroBand
}

func (n node) isLeaf() bool { return n.right == 0 }

// child returns the node that the value x reaches from the split at index i.
func (t tree) child(i int, x float32) int {
	n := t.nodes[i]
	left := x <= n.value
	if n.missing.covers(x) {
		left = n.missing&missingLeft != 0
	}
	if left {
		return i + 1
	}
	return int(n.right)
}

// nodesOf lists either the leaves of some trees or their splits.
func nodesOf(trees []tree, leaves bool) (nodes []node) {
	for _, t := range trees {
		nodes = append(nodes, t.nodes...)
	}
	return slices.DeleteFunc(nodes, func(n node) bool { return n.isLeaf() != leaves })
}

// below and above return the float32 next to x.
func below(x float32) float32 { return math.Nextafter32(x, float32(math.Inf(-1))) }
func above(x float32) float32 { return math.Nextafter32(x, float32(math.Inf(1))) }

// isScore reports whether x can be a leaf value or a base score. NaN cannot.
func isScore(x float64) bool { return math.Abs(x) <= maxLeafValue }

func checkTreeCount(n int) error {
	switch {
	case n == 0:
		return unsupported("it has no trees")
	case n > maxTrees:
		return unsupported("it has %d trees; the limit is %d", n, maxTrees)
	}
	return nil
}

func checkFeatureCount(n int) error {
	if n < 1 || n > maxFeatures {
		return unsupported("it has %d features; the range is 1 to %d", n, maxFeatures)
	}
	return nil
}
