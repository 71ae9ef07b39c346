package trees

import (
	"math"
	"strconv"
)

// xgboostModel holds what XGBoost's three formats have in common.
type xgboostModel struct {
	source                 // base is still on the scale of the predictions
	objective     string   // empty if base is a margin already
	dropWeights   []number // DART's weight for each tree
	treesPerRound int
	bestIteration string // empty without early stopping
}

func checkXGBoostKind(booster string, classes, targets int) error {
	switch {
	case booster == "gblinear":
		return unsupported("gblinear is a linear model; fit with booster=gbtree")
	case booster != "gbtree" && booster != "dart":
		return unsupported("the booster %.40q is unknown", booster)
	case classes > 1:
		return unsupported("multi-class (%d classes); a ranker gives one score a row", classes)
	case targets > 1:
		return unsupported("multi-target (%d outputs); a ranker gives one score a row", targets)
	}
	return nil
}

// xgboostNode translates a node. XGBoost tests x < condition, which for float32 values is
// x <= the float32 just below it.
func xgboostNode(left, right, feature int, condition float32, defaultLeft bool, gain float64) sourceNode {
	if left == -1 {
		return sourceNode{leaf: true, value: float64(condition)}
	}
	n := sourceNode{left: left, right: right, feature: feature, threshold: below(condition), gain: gain}
	if defaultLeft {
		n.missing = missingLeft
	}
	return n
}

// finish folds DART's weights into the leaves, drops the trees after the best iteration and turns
// the base score into a margin.
func (m *xgboostModel) finish() (*source, error) {
	if len(m.dropWeights) > 0 && len(m.dropWeights) != len(m.trees) {
		return nil, damaged("%d DART weights for %d trees", len(m.dropWeights), len(m.trees))
	}
	for i, weight := range m.dropWeights {
		for j := range m.trees[i] {
			m.trees[i][j].value *= float64(weight)
		}
	}
	if m.bestIteration != "" {
		best, err := strconv.Atoi(m.bestIteration)
		if err != nil || best < 0 {
			return nil, damaged("best_iteration is %.40q", m.bestIteration)
		}
		// A model that was cut short after training can keep a best iteration past its end.
		if perRound := max(m.treesPerRound, 1); best < len(m.trees)/perRound {
			m.trees = m.trees[:(best+1)*perRound]
		}
	}
	switch m.objective {
	case "binary:logistic", "reg:logistic":
		m.base = math.Log(m.base / (1 - m.base))
	case "count:poisson", "reg:gamma", "reg:tweedie", "survival:cox", "survival:aft":
		m.base = math.Log(m.base)
	}
	return &m.source, nil
}
