package trees

// Explain adds each feature's share of the row's score to contributions. The shares sum to the
// row's score minus that of an all-zero row. They are exact Shapley values with the all-zero row as
// the baseline, so a feature whose value is zero gets nothing.
func (e *Ensemble) Explain(row []float32, contributions []float64) {
	features := e.forest.features
	x := explainer{row: row[:features], shares: contributions[:features], origins: make([]origin, features)}
	for _, t := range e.forest.trees {
		x.tree = t
		x.visit(0, 0, 0, 1)
	}
}

// origin says where a mix of the row and the baseline takes a feature's value from.
type origin uint8

const (
	undecided origin = iota
	fromRow
	fromBaseline
)

// explainer visits every leaf that some mix of the row and the baseline reaches.
//
// Say a leaf needs a features from the row and b from the baseline. If features switch from the
// baseline to the row in random order, the first a all come before the other b with probability
// a!b!/(a+b)!. That part of the leaf's value is gained by the last of the a, and lost by the first of the b.
type explainer struct {
	tree    tree
	row     []float32
	origins []origin
	shares  []float64
}

// visit returns what the leaves under node i give to each feature taken from the row so far, and
// what they take from each one left at the baseline.
func (x *explainer) visit(i int, a, b, probability float64) (gain, loss float64) {
	n := x.tree.nodes[i]
	if n.isLeaf() {
		part := probability * float64(n.value)
		return part / max(a, 1), part / max(b, 1)
	}
	byRow, byBaseline := x.tree.child(i, x.row[n.feature]), x.tree.child(i, 0)
	switch {
	case byRow == byBaseline, x.origins[n.feature] == fromRow:
		return x.visit(byRow, a, b, probability)
	case x.origins[n.feature] == fromBaseline:
		return x.visit(byBaseline, a, b, probability)
	}
	x.origins[n.feature] = fromRow
	rowGain, rowLoss := x.visit(byRow, a+1, b, probability*(a+1)/(a+b+1))
	x.origins[n.feature] = fromBaseline
	baselineGain, baselineLoss := x.visit(byBaseline, a, b+1, probability*(b+1)/(a+b+1))
	x.origins[n.feature] = undecided
	x.shares[n.feature] += rowGain - baselineLoss
	return rowGain + baselineGain, rowLoss + baselineLoss
}
