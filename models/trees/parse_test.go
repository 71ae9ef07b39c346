package trees

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("error = %v\nwant %q and %q", err, kind, text)
	}
}

// edited returns a fixture with the first match of a pattern replaced.
func edited(t *testing.T, name, pattern, replacement string) []byte {
	t.Helper()
	data := readFile(t, "testdata", name)
	at := regexp.MustCompile(pattern).FindIndex(data)
	if at == nil {
		t.Fatalf("%s has no %s", name, pattern)
	}
	return slices.Concat(data[:at[0]], []byte(replacement), data[at[1]:])
}

const (
	rankJSON   = "xgboost3-rank.json"
	rankUBJSON = "xgboost3-rank.ubj"
	rankBinary = "xgboost2-rank.bin"
	rankText   = "lightgbm4-rank.txt"
)

func TestFeatureNames(t *testing.T) {
	for _, name := range []string{rankJSON, rankUBJSON, rankText} {
		for want, features := range map[string][]string{
			`it has 5 features, want 4; "length" is not a feature`: fixtureNames[:4],
			`it has 5 features, want 6; it lacks "new"`:            append(fixtureNames[:5:5], "new"),
			`feature 4 is "length", want "size"; it lacks "size"`:  append(fixtureNames[:4:4], "size"),
			`feature 3 is "context", want "length"; the columns are in another order`: append(fixtureNames[:3:3],
				"length", "context"),
		} {
			_, err := Parse(readFile(t, "testdata", name), features)
			wantError(t, err, ErrFeatures, want)
		}
	}
}

func TestUnnamedFeaturesAreCounted(t *testing.T) {
	for _, data := range [][]byte{
		readFile(t, "testdata", rankBinary),
		readFile(t, "testdata", "xgboost3-dart.json"),
		readFile(t, "testdata", "lightgbm4-forest.txt"),
		edited(t, rankJSON, `\["distance".*?\]`, `["f0","f1","f2","f3","f4"]`),
		edited(t, rankJSON, `\["distance".*?\]`, `["0","1","2","3","4"]`),
	} {
		if _, err := Parse(data, strings.Fields("a b c d e")); err != nil {
			t.Error(err)
		}
		_, err := Parse(data, strings.Fields("a b c"))
		wantError(t, err, ErrFeatures, "it has 5 features, want 3")
	}
}

func TestOtherSpellingsOfAModel(t *testing.T) {
	jsonData, text, binary := readFile(t, "testdata", rankJSON), readFile(t, "testdata", rankText),
		readFile(t, "testdata", rankBinary)
	var indented bytes.Buffer
	if err := json.Indent(&indented, jsonData, "", "\t"); err != nil {
		t.Fatal(err)
	}
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(text)
	if err != nil {
		t.Fatal(err)
	}
	for name, pair := range map[string][2][]byte{
		"UBJSON":          {jsonData, readFile(t, "testdata", rankUBJSON)},
		"indented":        {jsonData, indented.Bytes()},
		"byte order mark": {jsonData, slices.Concat([]byte("\uFEFF\n"), jsonData)},
		"checkpoint":      {jsonData, slices.Concat([]byte(`{"Config":{},"Model":`), jsonData, []byte("}"))},
		"NaN in an unused field": {jsonData,
			edited(t, rankJSON, `"base_weights":\[`, `"a\"NaN\\":0,"base_weights":[NaN,-Infinity,Infinity,`)},
		"best round past the end": {jsonData,
			edited(t, rankJSON, `"attributes":\{`, `"attributes":{"best_iteration":"99"`)},
		"CRLF":                {text, bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))},
		"UTF-16":              {text, utf16},
		"LightGBM 3":          {text, edited(t, rankText, "version=v4", "version=v3")},
		"binary":              {readFile(t, "testdata", "xgboost2-rank.json"), binary},
		"binary with no mark": {binary, bytes.TrimPrefix(binary, binaryMagic)},
	} {
		t.Run(name, func(t *testing.T) {
			if !bytes.Equal(marshal(t, parse(t, pair[0])), marshal(t, parse(t, pair[1]))) {
				t.Error("the trees differ")
			}
		})
	}
}

func TestSplitsStandInForGains(t *testing.T) {
	e := parse(t, bytes.ReplaceAll(readFile(t, "testdata", rankText), []byte("split_gain="), []byte("other=")))
	total := 0.0
	for _, count := range e.Gains() {
		total += count
	}
	if total != 3*7 {
		t.Errorf("gains = %v, want the 21 splits of 3 trees with 8 leaves", e.Gains())
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		data []byte
		kind error
		text string
	}{
		{nil, ErrDamaged, "empty"},
		{[]byte("query\tcorrection\n"), ErrDamaged, "not XGBoost JSON"},
		{[]byte(`{"weights":[1]}`), ErrDamaged, "not an XGBoost model"},
		{[]byte("{\n\"learner\":?"), ErrDamaged, "line 2"},
		{[]byte(`{"learner":7}`), ErrDamaged, "not an XGBoost model"},
		{[]byte(`[{"nodeid":0,"leaf":1}]`), ErrUnsupported, "save_model"},
		{[]byte("booster[0]:\n0:leaf=1"), ErrUnsupported, "dump"},
		{[]byte(`{"max_feature_idx":4,"tree_info":[]}`), ErrUnsupported, "LightGBM's JSON dump"},
		{[]byte("\x80\x04\x95"), ErrUnsupported, "pickle"},
		{[]byte("\x1f\x8b\x08"), ErrUnsupported, "compressed"},
		{[]byte("{i\x01a" + strings.Repeat("[", 1000)), ErrDamaged, "nested"},
		{[]byte("{i\x01a[$Z#i\x01}"), ErrDamaged, "container of type 'Z'"},
		{[]byte("{i\x01a[$d#L\x00\x00\x00\x00\x7f\x00\x00\x00"), ErrDamaged, "a length of"},
		{append(readFile(t, "testdata", rankUBJSON), 0), ErrDamaged, "after its end"},
		{edited(t, rankJSON, `"left_children":\[1`, `"left_children":[0`), ErrDamaged,
			"node 0 is reached twice, in tree 0"},
		{edited(t, rankJSON, `"left_children":\[1`, `"left_children":[99`), ErrDamaged, "node 99 does not exist"},
		{edited(t, rankJSON, `"left_children":\[1,`, `"left_children":[`), ErrDamaged, "/trees/0/left_children has"},
		{edited(t, rankJSON, `"left_children":\[1`, `"left_children":[{}`), ErrDamaged, "not a number"},
		{edited(t, rankJSON, `"right_children"`, `"other"`), ErrDamaged, "right_children is missing"},
		{edited(t, rankJSON, `"split_indices":\[\d`, `"split_indices":[5`), ErrDamaged, "feature 5 of 5"},
		{edited(t, rankJSON, `"split_conditions":\[[^,]*`, `"split_conditions":[NaN`), ErrDamaged, "no threshold"},
		{edited(t, rankJSON, `"num_trees":"4"`, `"num_trees":"5"`), ErrDamaged, "num_trees does not match"},
		{edited(t, rankJSON, `"base_score":"[^"]*"`, `"base_score":"NaN"`), ErrDamaged, "base score is NaN"},
		{edited(t, rankJSON, `"attributes":\{`, `"attributes":{"best_iteration":"-1"`), ErrDamaged, "best_iteration"},
		{edited(t, rankJSON, `"distance",`, ``), ErrDamaged, "4 feature names for 5"},
		{edited(t, rankJSON, `"size_leaf_vector":"1"`, `"size_leaf_vector":"3"`), ErrUnsupported, "multi-target"},
		{edited(t, "xgboost3-dart.json", `"weight_drop":\[`, `"weight_drop":[1,`), ErrDamaged,
			"4 DART weights for 3 trees"},
		{edited(t, rankText, `version=v4`, `version=v5`), ErrUnsupported, `"v5"`},
		{edited(t, rankText, `(?s)tree_sizes.*end of trees`, `end of trees`), ErrUnsupported, "no trees"},
		{edited(t, rankText, `Tree=1`, ``), ErrDamaged, "tree_sizes does not match"},
		{edited(t, rankText, `leaf_value=\S*`, `leaf_value=inf`), ErrDamaged, "a leaf has the value +Inf"},
		{edited(t, rankText, `threshold=\S*`, `threshold=0,5`), ErrDamaged, `line 17: threshold holds "0,5"`},
		{edited(t, rankText, `left_child=\S*`, `left_child=-9`), ErrDamaged, "left_child holds -9"},
		{edited(t, rankText, `decision_type=\S*`, `decision_type=12`), ErrDamaged, "decision_type holds 12"},
		{edited(t, rankText, `num_leaves=8`, `num_leaves=999999999`), ErrDamaged, "leaf_value has 8 values"},
	} {
		_, err := Parse(c.data, fixtureNames)
		wantError(t, err, c.kind, c.text)
	}
}

func TestDepthIsLimited(t *testing.T) {
	var chain []sourceNode
	for i := range maxDepth + 1 {
		chain = append(chain, sourceNode{left: 2*i + 1, right: 2*i + 2}, sourceNode{leaf: true})
	}
	s := source{features: 1, trees: [][]sourceNode{append(chain, sourceNode{leaf: true})}}
	_, err := s.forest()
	wantError(t, err, ErrUnsupported, "more than 1000 levels")
}

// A file cut short is an error, unless the cut takes only what follows the model.
func TestCutFiles(t *testing.T) {
	for _, name := range []string{"xgboost3-pruned.json", "xgboost3-logistic.ubj", "xgboost2-dart.bin",
		"xgboost2-stopped.bin", "lightgbm4-forest.txt"} {
		data := readFile(t, "testdata", name)
		whole := marshal(t, parse(t, data))
		for size := range len(data) {
			if e, err := Parse(data[:size], fixtureNames); err == nil && !bytes.Equal(marshal(t, e), whole) {
				t.Fatalf("the first %d bytes of %s load as another model", size, name)
			} else if err != nil && !errors.Is(err, ErrDamaged) {
				t.Fatalf("the first %d bytes of %s: %v", size, name, err)
			}
		}
	}
}

// Wherever a count lies in a binary file, a huge one must not be believed.
func TestHugeCountsAllocateLittle(t *testing.T) {
	for _, name := range []string{"xgboost2-logistic.bin", "xgboost3-logistic.ubj"} {
		data := readFile(t, "testdata", name)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for i := range data {
			spoiled := slices.Clone(data)
			spoiled[i] = 0x7F
			e, err := Parse(spoiled, fixtureNames)
			checkOutcome(t, e, err)
		}
		runtime.ReadMemStats(&after)
		if total := after.TotalAlloc - before.TotalAlloc; total > 1<<30 {
			t.Errorf("%d damaged copies of %s took %d bytes", len(data), name, total)
		}
	}
}
