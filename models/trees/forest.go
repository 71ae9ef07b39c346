package trees

import (
	"cmp"
	"fmt"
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

// source is a model as a file describes it. Nothing in it is trusted until forest has checked it.
type source struct {
	features int
	names    []string // empty if the file has none
	base     float64
	trees    [][]sourceNode // node 0 is the root
}

// sourceNode is a leaf with a value, or a split that sends x left if x <= threshold.
type sourceNode struct {
	leaf        bool
	value       float64
	left, right int
	feature     int
	threshold   float32
	missing     missingRule
	gain        float64
}

// forest validates the trees and renumbers their nodes. Nodes that pruning cut off are dropped.
func (s *source) forest() (*forest, error) {
	if err := cmp.Or(checkFeatureCount(s.features), checkTreeCount(len(s.trees))); err != nil {
		return nil, err
	}
	if !isScore(s.base) {
		return nil, damaged("the base score is %v", s.base)
	}
	f := &forest{features: s.features, base: s.base, gains: make([]float64, s.features)}
	splits := make([]float64, s.features)
	for i, nodes := range s.trees {
		seen := make([]bool, len(nodes))
		err := f.addTree(func(at int) (sourceNode, error) {
			if at < 0 || at >= len(nodes) {
				return sourceNode{}, damaged("node %d does not exist", at)
			} else if seen[at] {
				return sourceNode{}, damaged("node %d is reached twice", at)
			}
			n := nodes[at]
			if seen[at] = true; !n.leaf && n.feature >= 0 && n.feature < s.features {
				splits[n.feature]++
				if n.gain > 0 && n.gain <= math.MaxFloat32 {
					f.gains[n.feature] += n.gain
				}
			}
			return n, nil
		})
		if err != nil {
			return nil, fmt.Errorf("%w, in tree %d", err, i)
		}
	}
	if slices.Max(f.gains) == 0 {
		f.gains = splits
	}
	return f, nil
}

// addTree checks a tree and appends it. It asks for the nodes in preorder, starting with number 0.
func (f *forest) addTree(nodeAt func(number int) (sourceNode, error)) error {
	f.trees = append(f.trees, tree{})
	return f.trees[len(f.trees)-1].grow(nodeAt, 0, 0, f.features)
}

func (t *tree) grow(nodeAt func(int) (sourceNode, error), number, depth, features int) error {
	n, err := nodeAt(number)
	switch {
	case err != nil:
		return err
	case depth > maxDepth:
		return unsupported("more than %d levels", maxDepth)
	case n.leaf && !isScore(n.value):
		return damaged("a leaf has the value %v", n.value)
	case n.leaf:
		t.nodes, t.depth = append(t.nodes, node{value: float32(n.value)}), max(t.depth, depth)
		return nil
	case n.feature < 0 || n.feature >= features:
		return damaged("node %d splits on feature %d of %d", number, n.feature, features)
	case math.IsNaN(float64(n.threshold)):
		return damaged("node %d has no threshold", number)
	}
	at := len(t.nodes)
	t.nodes = append(t.nodes, node{value: n.threshold, feature: uint16(n.feature), missing: n.missing})
	if err := t.grow(nodeAt, n.left, depth+1, features); err != nil {
		return err
	}
	t.nodes[at].right = int32(len(t.nodes))
	return t.grow(nodeAt, n.right, depth+1, features)
}
