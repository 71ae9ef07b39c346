package trees

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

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
		c := treeCopier{from: nodes, seen: make([]bool, len(nodes)), gains: f.gains, splits: splits}
		if err := c.copy(0, 0); err != nil {
			return nil, fmt.Errorf("%w, in tree %d", err, i)
		}
		f.trees = append(f.trees, c.to)
	}
	if slices.Max(f.gains) == 0 {
		f.gains = splits
	}
	return f, nil
}

type treeCopier struct {
	from          []sourceNode
	seen          []bool
	to            tree
	gains, splits []float64
}

func (c *treeCopier) copy(i, depth int) error {
	switch {
	case i < 0 || i >= len(c.from):
		return damaged("node %d does not exist", i)
	case c.seen[i]:
		return damaged("node %d is reached twice", i)
	case depth > maxDepth:
		return unsupported("more than %d levels", maxDepth)
	}
	c.seen[i] = true
	n := c.from[i]
	switch {
	case n.leaf && !isScore(n.value):
		return damaged("a leaf has the value %v", n.value)
	case n.leaf:
		c.to.nodes = append(c.to.nodes, node{value: float32(n.value)})
		c.to.depth = max(c.to.depth, depth)
		return nil
	case n.feature < 0 || n.feature >= len(c.gains):
		return damaged("node %d splits on feature %d of %d", i, n.feature, len(c.gains))
	case math.IsNaN(float64(n.threshold)):
		return damaged("node %d has no threshold", i)
	}
	c.splits[n.feature]++
	if n.gain > 0 && n.gain <= math.MaxFloat32 {
		c.gains[n.feature] += n.gain
	}
	at := len(c.to.nodes)
	c.to.nodes = append(c.to.nodes, node{value: n.threshold, feature: uint16(n.feature), missing: n.missing})
	if err := c.copy(n.left, depth+1); err != nil {
		return err
	}
	c.to.nodes[at].right = int32(len(c.to.nodes))
	return c.copy(n.right, depth+1)
}
