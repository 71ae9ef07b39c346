package trees

import "slices"

// Part is an ensemble with the names of its columns, and what its scores are multiplied by.
type Part struct {
	Ensemble *Ensemble
	Features []string
	Factor   float64
}

// Sum returns the ensemble that adds up the parts, for rows of these features. A feature that the rows lack is 0.
func Sum(features []string, parts ...Part) (*Ensemble, error) {
	if err := checkFeatureCount(len(features)); err != nil {
		return nil, err
	}
	sum := &forest{features: len(features), gains: make([]float64, len(features))}
	for _, part := range parts {
		f, columns := part.Ensemble.forest, make([]int, len(part.Features))
		for i, name := range part.Features {
			if columns[i] = slices.Index(features, name); columns[i] >= 0 {
				sum.gains[columns[i]] += f.gains[i]
			}
		}
		sum.base += part.Factor * f.base
		for _, from := range f.trees {
			var to tree
			to.copyNode(from, 0, 0, columns, float32(part.Factor))
			sum.trees = append(sum.trees, to)
		}
	}
	return newEnsemble(sum, 1)
}

// copyNode appends the subtree of a node, which then stands below so many splits.
func (t *tree) copyNode(from tree, i, depth int, columns []int, factor float32) {
	for !from.nodes[i].isLeaf() && columns[from.nodes[i].feature] < 0 {
		i = from.child(i, 0)
	}
	n, at := from.nodes[i], len(t.nodes)
	if n.isLeaf() {
		n.value *= factor
		t.nodes, t.depth = append(t.nodes, n), max(t.depth, depth)
		return
	}
	n.feature = uint16(columns[n.feature])
	t.nodes = append(t.nodes, n)
	t.copyNode(from, i+1, depth+1, columns, factor)
	t.nodes[at].right = int32(len(t.nodes))
	t.copyNode(from, int(n.right), depth+1, columns, factor)
}
