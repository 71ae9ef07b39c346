package trees

import (
	"bytes"
	"math"
	"strconv"
)

// xgboostModel holds what XGBoost's three formats have in common.
type xgboostModel struct {
	source                  // base is still on the scale of the predictions
	objective     string    // empty if base is a margin already
	dropWeights   []float64 // DART's weight for each tree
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
		return multiClass(classes)
	case targets > 1:
		return unsupported("multi-target (%d outputs); a ranker gives one score a row", targets)
	}
	return nil
}

// xgboostNode translates a node. XGBoost tests x < condition, which for float32 values is
// x <= the float32 just below it.
func xgboostNode(left, right, feature int, condition float32, defaultLeft bool, gain float32) sourceNode {
	if left == -1 {
		return sourceNode{leaf: true, value: float64(condition)}
	}
	n := sourceNode{left: left, right: right, feature: feature, threshold: below(condition), gain: float64(gain)}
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
			m.trees[i][j].value *= weight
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

// Sizes in bytes of the fixed records in XGBoost's old binary format.
const (
	learnerHeaderSize = 136
	boosterHeaderSize = 160
	treeHeaderSize    = 148
	binaryNodeSize    = 20
	binaryStatSize    = 16
)

// binaryMagic opens the files of XGBoost 1 and 2. Older files have no mark.
var binaryMagic = []byte("binf")

func isXGBoostBinary(data []byte) bool {
	if bytes.HasPrefix(data, binaryMagic) {
		return true
	}
	c := cursor{rest: data}
	c.take(learnerHeaderSize)
	c.text()
	booster := c.text()
	return booster == "gbtree" || booster == "dart" || booster == "gblinear"
}

func readXGBoostBinary(data []byte) (*source, error) {
	c := &cursor{rest: bytes.TrimPrefix(data, binaryMagic)}
	var m xgboostModel

	learner := c.records(1, learnerHeaderSize)
	m.base, m.features = float64(learner.float32()), learner.int32()
	classes, hasAttributes := learner.int32(), learner.int32() != 0
	learner.take(4) // whether metric names follow
	major := learner.int32()
	learner.take(4) // minor version
	targets := learner.int32()
	objective, booster := c.text(), c.text()
	if c.short {
		return nil, damaged("XGBoost binary ends inside its header")
	}
	if err := checkXGBoostKind(booster, classes, targets); err != nil {
		return nil, err
	}
	if major >= 1 { // before version 1, the base score was saved as a margin
		m.objective = objective
	}

	header := c.records(1, boosterHeaderSize)
	count := header.int32()
	m.treesPerRound = header.int32()
	for i := range count {
		nodes, err := readBinaryTree(c, i)
		if err != nil {
			return nil, err
		}
		m.trees = append(m.trees, nodes)
	}
	for outputs := c.records(count, 4); len(outputs.rest) > 0; {
		if output := outputs.int32(); output != 0 {
			return nil, damaged("a tree adds to output %d of 1", output)
		}
	}
	if booster == "dart" && count > 0 {
		for weights := c.records(c.length(), 4); len(weights.rest) > 0; {
			m.dropWeights = append(m.dropWeights, float64(weights.float32()))
		}
	}
	if hasAttributes {
		for n := c.length(); n > 0 && !c.short; n-- {
			if name, value := c.text(), c.text(); name == "best_iteration" {
				m.bestIteration = value
			}
		}
	}
	if c.short {
		return nil, damaged("XGBoost binary ends early, after %d trees", len(m.trees))
	}
	return m.finish()
}

func readBinaryTree(c *cursor, index int) ([]sourceNode, error) {
	header := c.records(1, treeHeaderSize)
	roots, count := header.int32(), header.int32()
	links, stats := c.records(count, binaryNodeSize), c.records(count, binaryStatSize)
	if c.short {
		return nil, damaged("XGBoost binary ends inside tree %d", index)
	}
	if roots != 1 || count == 0 {
		return nil, damaged("tree %d has %d roots and %d nodes", index, roots, count)
	}
	const defaultLeftBit = 1 << 31
	nodes := make([]sourceNode, count)
	for i := range nodes {
		links.take(4) // parent
		left, right, split, condition := links.int32(), links.int32(), links.uint32(), links.float32()
		gain := stats.float32()
		stats.take(binaryStatSize - 4)
		nodes[i] = xgboostNode(left, right, int(split&^defaultLeftBit), condition, split&defaultLeftBit != 0, gain)
	}
	return nodes, nil
}
