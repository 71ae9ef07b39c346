package trees

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// xgboostDocument is the schema that XGBoost's JSON and UBJSON share.
type xgboostDocument struct {
	// Model is set in a checkpoint, which has the model beside its training settings.
	Model *xgboostDocument
	// LightGBMTrees marks another library's dump.
	LightGBMTrees json.RawMessage `json:"tree_info"`
	Learner       *struct {
		Params struct {
			BaseScore string `json:"base_score"`
			Features  count  `json:"num_feature"`
			Classes   count  `json:"num_class"`
			Targets   count  `json:"num_target"`
		} `json:"learner_model_param"`
		Attributes struct {
			BestIteration string `json:"best_iteration"`
		}
		Objective struct{ Name string }
		Names     []string        `json:"feature_names"`
		Booster   documentBooster `json:"gradient_booster"`
	}
}

// documentBooster has DART's weights where each version put them: in a wrapper around a gbtree, beside the model, or
// inside it.
type documentBooster struct {
	Name        string
	Gbtree      *documentBooster
	DropWeights []number `json:"weight_drop"`
	Model       struct {
		Params struct {
			Trees    count `json:"num_trees"`
			PerRound count `json:"num_parallel_tree"`
		} `json:"gbtree_model_param"`
		DropWeights []number `json:"weight_drop"`
		Trees       []documentTree
	}
}

type documentTree struct {
	Params struct {
		Nodes   count `json:"num_nodes"`
		Outputs count `json:"size_leaf_vector"`
	} `json:"tree_param"`
	Left        []number `json:"left_children"`
	Right       []number `json:"right_children"`
	Features    []number `json:"split_indices"`
	Conditions  []number `json:"split_conditions"`
	DefaultLeft []number `json:"default_left"`
	Gains       []number `json:"loss_changes"`
	SplitTypes  []number `json:"split_type"`
}

func readXGBoostJSON(text []byte) (*source, error) {
	var document xgboostDocument
	if err := decodeJSON(text, &document); err != nil {
		return nil, err
	}
	learner := cmp.Or(document.Model, &document).Learner
	switch {
	case document.LightGBMTrees != nil:
		return nil, unsupported("this is LightGBM's JSON dump; %s", saveHint)
	case learner == nil || learner.Booster.Name == "" || learner.Objective.Name == "":
		return nil, damaged(`it has no "learner" with a booster and an objective, so it is not an XGBoost model`)
	}
	params, booster := learner.Params, learner.Booster
	if err := checkXGBoostKind(booster.Name, int(params.Classes), int(params.Targets)); err != nil {
		return nil, err
	}
	base, err := strconv.ParseFloat(strings.Trim(params.BaseScore, "[] "), 32) // XGBoost 3.1 added the brackets
	model := cmp.Or(booster.Gbtree, &booster).Model
	switch {
	case err != nil:
		return nil, damaged("base_score is %.40q, and not one number", params.BaseScore)
	case int(model.Params.Trees) != len(model.Trees):
		return nil, damaged("num_trees does not match the %d trees", len(model.Trees))
	}
	m := xgboostModel{
		source:    source{features: int(params.Features), names: learner.Names, base: base},
		objective: learner.Objective.Name, bestIteration: learner.Attributes.BestIteration,
		treesPerRound: int(model.Params.PerRound), dropWeights: model.DropWeights,
	}
	if m.dropWeights == nil {
		m.dropWeights = booster.DropWeights
	}
	for i, tree := range model.Trees {
		nodes, err := tree.nodes(i)
		if err != nil {
			return nil, err
		}
		m.trees = append(m.trees, nodes)
	}
	return m.finish()
}

func (t documentTree) nodes(index int) ([]sourceNode, error) {
	if err := checkXGBoostKind("gbtree", 0, int(t.Params.Outputs)); err != nil {
		return nil, err
	}
	for field, column := range reflect.ValueOf(t).Fields() {
		name := field.Tag.Get("json")
		switch values, isColumn := column.Interface().([]number); {
		case !isColumn, len(values) == int(t.Params.Nodes), values == nil &&
			(name == "loss_changes" || name == "split_type"):
		case values == nil:
			return nil, damaged("/trees/%d/%s is missing", index, name)
		default:
			return nil, damaged("/trees/%d/%s has %d values for %d nodes", index, name, len(values), t.Params.Nodes)
		}
	}
	nodes := make([]sourceNode, t.Params.Nodes)
	for i := range nodes {
		if t.SplitTypes != nil && t.SplitTypes[i] != 0 && t.Left[i] != -1 {
			return nil, categorical(index, asIndex(t.Features[i]))
		}
		var gain float32 // the same from JSON's digits as from UBJSON's bits
		if t.Gains != nil {
			gain = float32(t.Gains[i])
		}
		nodes[i] = xgboostNode(asIndex(t.Left[i]), asIndex(t.Right[i]), asIndex(t.Features[i]), float32(t.Conditions[i]),
			t.DefaultLeft[i] != 0, float64(gain))
	}
	return nodes, nil
}

func categorical(tree, feature int) error {
	return unsupported("tree %d has a categorical split on feature %d; fit with every feature numeric", tree, feature)
}

// stringOrNonFinite matches strings too, so that the words within them are passed over.
var stringOrNonFinite = regexp.MustCompile(`"(?:\\.|[^"\\])*"?|NaN|-?Infinity`)

// decodeJSON decodes XGBoost's dialect of JSON, which has bare NaN and Infinity.
func decodeJSON(text []byte, into any) error {
	if bytes.Contains(text, []byte("NaN")) || bytes.Contains(text, []byte("Infinity")) {
		text = stringOrNonFinite.ReplaceAllFunc(text, func(found []byte) []byte {
			if found[0] == '"' {
				return found
			}
			return strconv.AppendQuote(nil, string(found))
		})
	}
	err := json.Unmarshal(text, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:syntax.Offset], []byte("\n"))
		return damaged("JSON, line %d, near byte %d: %v", line, syntax.Offset, err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		path := strings.ToLower(strings.ReplaceAll(mismatch.Field, ".", "/"))
		return damaged("/%s is not %s", path, kindNames[mismatch.Type.Kind()])
	}
	return err
}

var kindNames = map[reflect.Kind]string{
	reflect.Struct: "an object", reflect.Slice: "a list", reflect.String: "a string", reflect.Int: "a count",
	reflect.Float64: "a list of numbers",
}

// number is an item of a list, which XGBoost may also write as a string or, for a flag, as a boolean.
type number float64

func (n *number) UnmarshalJSON(text []byte) error {
	digits := strings.Trim(string(text), `"`)
	x, err := strconv.ParseFloat(digits, 64)
	if digits == "true" {
		x = 1
	} else if err != nil && digits != "false" {
		return &json.UnmarshalTypeError{Type: reflect.TypeFor[number]()}
	}
	*n = number(x)
	return nil
}

// count is a setting, which XGBoost writes as a string.
type count int

func (c *count) UnmarshalJSON(text []byte) error {
	var x number
	if x.UnmarshalJSON(text) != nil || asIndex(x) < 0 {
		return &json.UnmarshalTypeError{Type: reflect.TypeFor[count]()}
	}
	*c = count(x)
	return nil
}

// asIndex converts a whole number. Anything else becomes an index that no check accepts.
func asIndex[F ~float64](x F) int {
	if x != F(math.Trunc(float64(x))) || max(x, -x) > math.MaxInt32 {
		return math.MinInt32
	}
	return int(x)
}
