package trees

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The bits of LightGBM's decision_type.
const (
	decisionCategorical = 1
	decisionDefaultLeft = 2
	decisionMissingZero = 4
	decisionMissingNaN  = 8
)

// readLightGBM reads the text that Booster.save_model writes: a header, then a section for each tree.
func readLightGBM(text string) (*source, error) {
	sections, err := splitSections(text)
	if err != nil {
		return nil, err
	}
	header, trees := sections[0], sections[1:]
	version, _ := header.find("version")
	if !slices.Contains([]string{"v2", "v3", "v4"}, strings.Join(version, " ")) {
		return nil, unsupported("LightGBM format %.20q; v2 to v4 are known", strings.Join(version, " "))
	}
	s := &source{features: header.count("max_feature_idx") + 1}
	s.names, _ = header.find("feature_names")
	if sizes, _ := header.find("tree_sizes"); sizes != nil && len(sizes) != len(trees) {
		header.fail("tree_sizes", "does not match the %d trees", len(trees))
	}
	if classes := header.count("num_class"); classes > 1 {
		return nil, multiClass(classes)
	}
	s.trees, err = make([][]sourceNode, len(trees)), header.err
	for i := 0; i < len(trees) && err == nil; i++ {
		s.trees[i], err = readLightGBMTree(trees[i], i)
	}
	return s, err
}

// splitSections finds the runs of key=value lines.
func splitSections(text string) (sections []*fields, err error) {
	lines, start := strings.Split(text, "\n"), 0
	for end, line := range lines {
		isLast := strings.TrimSpace(line) == "end of trees"
		if !isLast && !strings.HasPrefix(line, "Tree=") {
			continue
		}
		first := start
		sections, start = append(sections, &fields{find: func(key string) ([]string, string) {
			for i := first; i < end; i++ {
				if values, found := strings.CutPrefix(lines[i], key+"="); found {
					return strings.Fields(values), fmt.Sprintf("line %d: %s", i+1, key)
				}
			}
			return nil, fmt.Sprintf("the section at line %d: %s", first+1, key)
		}}), end
		if isLast {
			return sections, nil
		}
	}
	return nil, damaged(`LightGBM text ends at line %d, before "end of trees"`, len(lines))
}

// readLightGBMTree lists the splits and then the leaves, which LightGBM numbers apart as -1, -2 and so on.
func readLightGBMTree(s *fields, index int) ([]sourceNode, error) {
	if s.count("is_linear") == 1 {
		return nil, unsupported("tree %d is a linear tree; fit with linear_tree=false", index)
	}
	splits := s.count("num_leaves") - 1
	values := s.numbers("leaf_value", splits+1)
	features, thresholds := s.numbers("split_feature", splits), s.numbers("threshold", splits)
	left, right := s.numbers("left_child", splits), s.numbers("right_child", splits)
	decisions, gains := s.numbers("decision_type", splits), s.optional("split_gain", len(left))
	if s.err != nil {
		return nil, s.err
	}
	child := func(key string, x float64) int {
		if i := asIndex(x); i >= 0 && i < splits {
			return i
		} else if i < 0 && ^i <= splits {
			return splits + ^i
		}
		s.fail(key, "holds %v, which is not a node", x)
		return 0
	}
	nodes := make([]sourceNode, splits, splits+len(values))
	for i := range nodes {
		n, decision := &nodes[i], asIndex(decisions[i])
		n.left, n.right, n.feature = child("left_child", left[i]), child("right_child", right[i]), asIndex(features[i])
		if decision < 0 || decision >= decisionMissingZero|decisionMissingNaN {
			s.fail("decision_type", "holds %v", decisions[i])
		} else if decision&decisionCategorical != 0 {
			return nil, categorical(index, n.feature)
		}
		n.threshold, n.gain = lightGBMThreshold(thresholds[i]), gains[i]
		n.missing = lightGBMMissing(decision, n.threshold)
	}
	for _, value := range values {
		nodes = append(nodes, sourceNode{leaf: true, value: value})
	}
	return nodes, s.err
}

// lightGBMThreshold returns the largest float32 that LightGBM sends left of t. It compares in
// float64, after it has replaced each value within zeroBand by zero.
func lightGBMThreshold(t float64) float32 {
	switch {
	case t >= 0 && t < float64(zeroBand):
		return zeroBand
	case t < 0 && t >= -float64(zeroBand):
		return below(-zeroBand)
	case t < -math.MaxFloat32:
		return float32(math.Inf(-1))
	case t > math.MaxFloat32 && !math.IsInf(t, 1):
		return math.MaxFloat32
	case float64(float32(t)) > t:
		return below(float32(t))
	}
	return float32(t)
}

func lightGBMMissing(decision int, threshold float32) missingRule {
	var rule missingRule
	left := decision&decisionDefaultLeft != 0
	if decision&decisionMissingZero != 0 {
		rule = missingIfZero
	} else if decision&decisionMissingNaN == 0 {
		left = threshold >= 0 // a feature that was never missing in training reads NaN as zero
	}
	if left {
		rule |= missingLeft
	}
	return rule
}
