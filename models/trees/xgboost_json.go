package trees

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// stringOrNonFinite matches strings too, so that the words within them are passed over.
var stringOrNonFinite = regexp.MustCompile(`"(?:\\.|[^"\\])*"?|NaN|-?Infinity`)

// parseJSON reads XGBoost's dialect of JSON, which has bare NaN and Infinity.
func parseJSON(text []byte) (gjson.Result, error) {
	if bytes.Contains(text, []byte("NaN")) || bytes.Contains(text, []byte("Infinity")) {
		text = stringOrNonFinite.ReplaceAllFunc(text, func(found []byte) []byte {
			if found[0] == '"' {
				return found
			}
			return strconv.AppendQuote(nil, string(found))
		})
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); ok {
		line := 1 + bytes.Count(text[:syntax.Offset], []byte("\n"))
		return gjson.Result{}, damaged("JSON, line %d, near byte %d: %v", line, syntax.Offset, syntax)
	}
	return gjson.ParseBytes(text), nil
}

// either returns the value at the first of two paths that has one.
func either(object gjson.Result, path, other string) gjson.Result {
	if value := object.Get(path); value.Exists() {
		return value
	}
	return object.Get(other)
}

// jsonFields takes numbers also as XGBoost may write them: as strings or, for a flag, as booleans.
func jsonFields(object gjson.Result, path string) *fields {
	return &fields{find: func(key string) (values []string, name string) {
		for _, item := range object.Get(key).Array() {
			if item.IsBool() {
				item.Raw = strconv.FormatInt(item.Int(), 10)
			}
			values = append(values, strings.Trim(item.Raw, `"`))
		}
		return values, path + "/" + key
	}}
}

func readXGBoostJSON(text []byte) (*source, error) {
	document, err := parseJSON(text)
	if err != nil {
		return nil, err
	}
	learner := either(document, "learner", "Model.learner") // a checkpoint has the model beside its training settings
	booster, objective := learner.Get("gradient_booster"), learner.Get("objective.name").Str
	switch {
	case document.Get("tree_info").Exists():
		return nil, unsupported("this is LightGBM's JSON dump; %s", saveHint)
	case !booster.IsObject() || objective == "":
		return nil, damaged(`it has no "learner" with a booster and an objective, so it is not an XGBoost model`)
	}
	model, params := either(booster, "model", "gbtree.model"), learner.Get("learner_model_param")
	shape, sizes := jsonFields(params, "/learner_model_param"), jsonFields(model.Get("gbtree_model_param"), "/model")
	m := xgboostModel{source: source{features: shape.count("num_feature")}, objective: objective,
		bestIteration: learner.Get("attributes.best_iteration").String(), treesPerRound: sizes.count("num_parallel_tree")}
	kindErr := checkXGBoostKind(booster.Get("name").Str, shape.count("num_class"), shape.count("num_target"))
	trees, count, base := model.Get("trees").Array(), sizes.count("num_trees"), params.Get("base_score").Str
	if err := cmp.Or(kindErr, shape.err, sizes.err); err != nil {
		return nil, err
	}
	if m.base, err = strconv.ParseFloat(strings.Trim(base, "[] "), 32); err != nil { // XGBoost 3.1 added the brackets
		return nil, damaged("base_score is %.40q, and not one number", base)
	} else if count != len(trees) {
		return nil, damaged("num_trees does not match the %d trees", len(trees))
	}
	for _, name := range learner.Get("feature_names").Array() {
		m.names = append(m.names, name.Str)
	}
	// Older versions have DART's weights beside the model.
	for _, weight := range either(booster, "model.weight_drop", "weight_drop").Array() {
		m.dropWeights = append(m.dropWeights, weight.Float())
	}
	for i, tree := range trees {
		nodes, err := readJSONTree(jsonFields(tree, fmt.Sprint("/trees/", i)), i)
		if err != nil {
			return nil, err
		}
		m.trees = append(m.trees, nodes)
	}
	return m.finish()
}

func readJSONTree(f *fields, index int) ([]sourceNode, error) {
	if err := checkXGBoostKind("gbtree", 0, f.count("tree_param.size_leaf_vector")); err != nil {
		return nil, err
	}
	count := f.count("tree_param.num_nodes")
	left, right := f.numbers("left_children", count), f.numbers("right_children", count)
	features, conditions := f.numbers("split_indices", count), f.numbers("split_conditions", count)
	defaultLeft := f.numbers("default_left", count)
	gains, splitTypes := f.optional("loss_changes", len(left)), f.optional("split_type", len(left))
	if f.err != nil {
		return nil, f.err
	}
	nodes := make([]sourceNode, count)
	for i := range nodes {
		if splitTypes[i] != 0 && left[i] != -1 {
			return nil, categorical(index, asIndex(features[i]))
		}
		// As a float32, a gain is the same from JSON's digits as from UBJSON's bits.
		nodes[i] = xgboostNode(asIndex(left[i]), asIndex(right[i]), asIndex(features[i]), float32(conditions[i]),
			defaultLeft[i] != 0, float32(gains[i]))
	}
	return nodes, nil
}
