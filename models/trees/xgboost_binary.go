package trees

import "bytes"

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
			m.dropWeights = append(m.dropWeights, number(weights.float32()))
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
		nodes[i] = xgboostNode(left, right, int(split&^defaultLeftBit), condition, split&defaultLeftBit != 0, float64(gain))
	}
	return nodes, nil
}
