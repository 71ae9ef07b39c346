package eval

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestScore(t *testing.T) {
	rows := []Row{
		{"Garge dor", []string{"garage door"}, "Garage door!"}, // right; 2 of 2 word edits
		{"lap top bga", []string{"laptop bag"}, "laptop big"},  // wrong; 1 of 2
		{"sofaa", []string{"sofa"}, "sofaa"},                   // missed; 0 of 1
		{"rugg", []string{"rug"}, ""},                          // wrong, but no word edit; 0 of 1
		{"bear paint", []string{"bear paint"}, "beer paint"},   // false alarm; 1 needless edit
		{"grey", []string{"grey", "gray"}, "gray"},             // accepted; 1 needless edit
		{"ёж", nil, "еж"},
	}
	want := map[string]float64{
		"precision": 100. / 4, "recall": 100. / 4, "f1": 25, "false_alarms": 100. / 3, "accuracy": 300. / 7,
		"do_nothing": 300. / 7, "word_precision": 300. / 6, "word_recall": 300. / 6, "word_f1": 50,
	}
	encoded, err := json.Marshal(Score(rows))
	if err != nil {
		t.Fatal(err)
	}
	var got map[string]float64
	if err := json.Unmarshal(encoded, &got); err != nil {
		t.Fatal(err)
	}
	if !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := Score(nil); got != (Scores{}) {
		t.Errorf("no rows score %+v", got)
	}
}

func TestScoresKeepPrecisionAndRecallApart(t *testing.T) {
	got := Tally{Rows: 8, Needed: 4, Changes: 1, RightChanges: 1, WordsNeeded: 2, WordsChanged: 8, WordsRight: 2}.Scores()
	want := Scores{F1: 40, Precision: 100, Recall: 25, Accuracy: 62.5, DoNothing: 50, WordF1: 40, WordPrecision: 25,
		WordRecall: 100}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestJudge(t *testing.T) {
	for _, c := range []struct {
		query, output          string
		needed, changed, right bool
	}{
		{"gray", "Gray", false, false, true},
		{"gray", "grey", false, false, true},
		{"gray", "tray", false, true, false},
		{"gary", "gary", true, false, false},
		{"gary", "grey", true, true, true},
		{"gary", "vary", true, true, false},
	} {
		got := Judge(Row{c.query, []string{"gray", "grey"}, c.output})
		if got.NeedsChange() != c.needed || (got.Changes > 0) != c.changed || got.Right() != c.right {
			t.Errorf("%s to %s: %+v", c.query, c.output, got)
		}
	}
}

func TestWordEdits(t *testing.T) {
	for _, c := range []struct {
		source, target string
		want           map[wordRange]string
	}{
		{"«Ёж», - да", "еж да", nil},
		{"dor opner kit", "door opener kit", map[wordRange]string{{0, 1}: "door", {1, 2}: "opener"}},
		{"кто то незнает", "кто-то не знает", map[wordRange]string{{0, 2}: "кто-то", {2, 3}: "не знает"}},
		{"a lamp", "a red lamp", map[wordRange]string{{1, 1}: "red"}},
		{"a red lamp", "a lamp", map[wordRange]string{{1, 2}: ""}},
	} {
		if got := wordEdits(words(c.source), words(c.target)); !maps.Equal(got, c.want) {
			t.Errorf("%q to %q: got %v, want %v", c.source, c.target, got, c.want)
		}
	}
}

func TestRank(t *testing.T) {
	candidates := []string{"tray", "Grey!", "gray"}
	if got := Rank([]string{"gray", "grey"}, candidates); got != 2 {
		t.Errorf("rank %d, want 2", got)
	}
	if got := Rank([]string{"green"}, candidates); got != 0 {
		t.Errorf("rank %d, want 0", got)
	}
}

type smallShop struct{}

func among(word, list string) bool { return slices.Contains(strings.Fields(list), word) }

func (s smallShop) Known(word string) bool { return s.General(word) || s.InCatalog(word) }
func (smallShop) General(word string) bool {
	return among(word, "drill cordless dining dinning table faucet volt")
}
func (smallShop) InCatalog(word string) bool { return among(word, "voltara drill table faucet") }
func (smallShop) IsUnit(word string) bool    { return among(word, "volt in") }
func (smallShop) SoundsAlike(a, b string) bool {
	return among(a, "fosset fauset") && b == "faucet"
}

func TestKind(t *testing.T) {
	for _, c := range []struct{ query, correction, want string }{
		{"Cordless-drill", "cordless drill", KindCorrect},
		{"дфзещз", "laptop", KindLayout},
		{"k.,jdm", "любовь", KindLayout},
		{"tile 4x4", "tile 4 x 4", KindDimension},
		{"4in.x4in", "4in. x 4in", KindDimension},
		{"18 voult drill", "18 volt drill", KindUnit},
		{"18volt", "18 volt", KindUnit},
		{"voult meter", "volt meter", KindNonWord},
		{"diningtable", "dining table", KindSplit},
		{"cord less dril", "cordless drill", KindJoin},
		{"voltarra dril", "voltara drill", KindBrand},
		{"dinning table", "dining table", KindRealWord},
		{"fosset", "faucet", KindPhonetic},
		{"fauset", "faucet", KindProductType},
		{"drlil bit", "drill bit", KindNonWord},
		{"drill", "a drill", KindOther},
		{"drill 18", "drill 20", KindOther},
	} {
		if got := Kind(c.query, c.correction, smallShop{}); got != c.want {
			t.Errorf("Kind(%q, %q) = %q, want %q", c.query, c.correction, got, c.want)
		}
	}
}

func TestConfusion(t *testing.T) {
	m := Confusion(
		strings.Fields("correct correct correct correct keep keep"),
		strings.Fields("correct correct suggest keep    keep keep"))
	const want = "[[2 1 1] [0 0 0] [0 0 2]] [100 0 67] [50 0 100] [67 0 80]"
	if fmt.Sprintf("%v %.0f %.0f %.0f", m.Counts, m.Precision, m.Recall, m.F1) != want || math.Abs(m.Accuracy-400./6) > 1e-9 {
		t.Errorf("accuracy %v and\n%v", m.Accuracy, m)
	}
	// JSON refuses NaN, which the empty classes of both could give.
	for _, m := range []ConfusionMatrix{m, Confusion(nil, nil)} {
		if _, err := json.Marshal(m); err != nil {
			t.Error(err)
		}
	}
}
