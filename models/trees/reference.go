package trees

import (
	"bufio"
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync"

	"github.com/dmitryikh/leaves"
)

// reference scores trees with the leaves library.
type reference struct {
	model    *leaves.Ensemble
	features int
	buffers  sync.Pool // of *[]float64: a row, then its score
}

// newReference hands validated trees to leaves as LightGBM text. Of the formats that leaves reads,
// only that one can express every missingRule.
func newReference(trees []tree, features int) (*reference, error) {
	r := &reference{features: features}
	r.buffers.New = func() any { return new(make([]float64, features+1)) }
	text := fmt.Appendf(nil,
		"tree\nversion=v3\nnum_class=1\nnum_tree_per_iteration=1\nmax_feature_idx=%d\ntree_sizes=0%s\n\n",
		features-1, strings.Repeat(" 0", len(trees)-1))
	for _, t := range trees {
		text = appendLightGBMTree(text, t)
	}
	var err error
	if r.model, err = leaves.LGEnsembleFromReader(bufio.NewReader(bytes.NewReader(text)), false); err != nil {
		return nil, damaged("leaves refuses the trees: %v", err)
	}
	return r, nil
}

func appendLightGBMTree(text []byte, t tree) []byte {
	// Splits are numbered from 0, and leaves from -1 down.
	numbers, splitCount := make([]int, len(t.nodes)), 0
	for i, n := range t.nodes {
		if numbers[i] = ^(i - splitCount); !n.isLeaf() {
			numbers[i], splitCount = splitCount, splitCount+1
		}
	}
	lists := map[string][]string{}
	add := func(key string, value any) { lists[key] = append(lists[key], fmt.Sprint(value)) }
	for i, n := range t.nodes {
		if n.isLeaf() {
			add("leaf_value", widen(n.value))
			continue
		}
		add("threshold", widen(n.value))
		add("split_feature", n.feature)
		add("left_child", numbers[i+1])
		add("right_child", numbers[n.right])
		add("decision_type", decisionTypes[n.missing])
	}
	for key, list := range lists {
		text = fmt.Appendf(text, "%s=%s\n", key, strings.Join(list, " "))
	}
	return fmt.Appendf(text, "num_leaves=%d\nnum_cat=0\n\n", len(t.nodes)-splitCount)
}

var decisionTypes = [missingRules]int64{
	0:                           decisionMissingNaN,
	missingLeft:                 decisionMissingNaN | decisionDefaultLeft,
	missingIfZero:               decisionMissingZero,
	missingIfZero | missingLeft: decisionMissingZero | decisionDefaultLeft,
}

// widen converts a value or a threshold for leaves, whose zero band ends just short of zeroBand. It
// moves both ends inside, by less than the gap to the next float32, so no comparison changes.
func widen(x float32) float64 {
	if x == zeroBand || x == -zeroBand {
		return float64(x) * (1 - 3e-8)
	}
	return float64(x)
}

// add adds the trees' sum to each row's score.
func (r *reference) add(rows, scores []float32) {
	buffer := r.buffers.Get().(*[]float64)
	row, sum := (*buffer)[:r.features], (*buffer)[r.features:]
	for i := range scores {
		for j, x := range rows[i*r.features:][:r.features] {
			row[j] = widen(x)
		}
		_ = r.model.Predict(row, 0, sum) // fails only for slices shorter than these
		scores[i] += float32(sum[0])
	}
	r.buffers.Put(buffer)
}

// probeCount is the number of rows on which a set of lanes is compared with leaves.
const probeCount = 16

// check compares up to limit sets of lanes with leaves. They are spread evenly and include the deepest.
func (p *padded) check(limit int) error {
	var sets []block
	for _, b := range p.blocks {
		for i := range b.roots {
			set := b
			set.roots, set.trees = b.roots[i:i+1], b.trees[i*lanes:min((i+1)*lanes, len(b.trees))]
			sets = append(sets, set)
		}
	}
	count := min(limit, len(sets))
	for k := 1; k <= count; k++ {
		if err := p.checkBlock(sets[k*len(sets)/count-1]); err != nil {
			return err
		}
	}
	return nil
}

func (p *padded) checkBlock(b block) error {
	r, err := newReference(b.trees, p.features)
	if err != nil {
		return err
	}
	rows := probeRows(b.trees, p.features)
	var got, want [probeCount]float32
	p.score([]block{b}, 0, rows, got[:])
	r.add(rows, want[:])
	var largest float32
	for _, leaf := range nodesOf(b.trees, true) {
		largest = max(largest, leaf.value, -leaf.value)
	}
	const rounding = lanes * 1e-6 // of float32 sums, in units of the largest leaf
	for j := range got {
		if math.Abs(float64(got[j]-want[j])) > rounding*float64(largest) {
			return damaged("a probe row scores %v in the padded trees and %v in leaves", got[j], want[j])
		}
	}
	return nil
}

// probeRows returns a row of zeros, a row of missing values, and rows in which every value that
// matters is at a threshold, just past one, or missing.
func probeRows(trees []tree, features int) []float32 {
	rows := make([]float32, probeCount*features)
	missing := float32(math.NaN())
	for j := range features {
		rows[features+j] = missing
	}
	splits, random := nodesOf(trees, false), rand.NewPCG(1, 1)
	for i := 2; i < probeCount; i++ {
		for range min(len(splits), 2*features) {
			draw := random.Uint64()
			n := splits[draw>>8%uint64(len(splits))]
			choices := [...]float32{n.value, n.value, above(n.value), above(n.value), missing}
			rows[i*features+int(n.feature)] = choices[draw&0xFF%uint64(len(choices))]
		}
	}
	return rows
}
