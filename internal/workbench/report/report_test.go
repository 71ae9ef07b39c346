package report

import (
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/starter"
)

func starterAndPairs(t *testing.T) (model *models.Model, pairs []input.Pair) {
	t.Helper()
	model, err := starter.Model()
	if err != nil {
		t.Fatal(err)
	}
	err = input.Pairs("../../../trainer/sample/heldout.tsv", input.Options{}, func(pair input.Pair) error {
		pairs = append(pairs, pair)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return model, pairs
}

func TestFrontierAgreesWithDecodingAtEachThreshold(t *testing.T) {
	model, pairs := starterAndPairs(t)
	points := frontier(model, nil, pairs)
	if len(points) < 20 || !slices.ContainsFunc(points, func(p Point) bool {
		return p.Threshold == model.Policy.Correct
	}) {
		t.Fatalf("%d points, or none at the model's threshold", len(points))
	}
	for i, point := range points {
		if i%9 != 0 && point.Threshold != model.Policy.Correct {
			continue
		}
		moved := *model
		moved.Policy.Correct, moved.Decoder.Alpha = point.Threshold, point.Threshold
		if want := assess.Summarise(assess.Run([]*models.Model{&moved}, nil, pairs)).Scores; point.Scores != want {
			t.Errorf("at %v: got %+v, want %+v", point.Threshold, point.Scores, want)
		}
	}
}

func TestFindingsExplainEachPair(t *testing.T) {
	model, pairs := starterAndPairs(t)
	study, err := Run(model, nil, pairs)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range study.Findings {
		var sum float64
		for _, reason := range f.Reasons {
			sum += reason.Lead
		}
		if math.Abs(sum-f.Lead) > 1e-2 || f.Right != (f.Cause == "") ||
			f.Needed && (f.Rank > 0) != (len(f.Generators) > 0) {
			t.Errorf("%q: reasons add up to %v of %v; cause %q, rank %d, generators %q", f.Query, sum, f.Lead, f.Cause,
				f.Rank, f.Generators)
		}
	}
}

func pageOf(t *testing.T, model *models.Model, liveRules *rules.Set, pairs []input.Pair) (*Study, string) {
	t.Helper()
	study, err := Run(model, liveRules, pairs)
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := study.WriteHTML(&page, Page{Errors: len(pairs), Rules: "shop.rules"}); err != nil {
		t.Fatal(err)
	}
	return study, page.String()
}

func TestThePrintedReasonsAddUpToTheLead(t *testing.T) {
	model, pairs := starterAndPairs(t)
	_, page := pageOf(t, model, nil, pairs)
	rows := regexp.MustCompile(`(?s)lead (\S[\d.]+).*?</tr>`).FindAllStringSubmatch(
		html.UnescapeString(page[strings.Index(page, `class="errors"`):]), -1)
	if len(rows) < 5 || !strings.Contains(page, " more</div>") || strings.Contains(page, "Live rules") {
		t.Fatalf("%d errors, or none with a remainder, or a notice of rules", len(rows))
	}
	for _, row := range rows {
		left, _ := strconv.ParseFloat(row[1], 64)
		reasons := regexp.MustCompile(`class="reason"[^>]*><b>(.*?)</b>`).FindAllStringSubmatch(row[0], -1)
		for _, reason := range reasons {
			part, _ := strconv.ParseFloat(reason[1], 64)
			left -= part
		}
		if rounding := 0.051 * float64(len(reasons)+1); math.Abs(left) > rounding {
			t.Errorf("%.1f is not accounted for in %s", left, row[0])
		}
	}
}

func TestTheTableHasWhatARequestGets(t *testing.T) {
	model, pairs := starterAndPairs(t)
	study, page := pageOf(t, model, nil, pairs)
	corrector, err := spellrank.Open()
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range []Point{study.Thresholds[1], study.Thresholds[8]} {
		var total eval.Tally
		for _, pair := range pairs {
			result, _ := corrector.Rank(pair.Query, spellrank.Options{CorrectThreshold: &point.Threshold})
			total.Add(eval.Judge(eval.Row{Query: pair.Query, Accepted: pair.Accepted, Output: result.Correction}))
		}
		want := total.Scores()
		row := fmt.Sprintf(`%.2f</th>\s*<td>%.1f</td><td>%.1f</td>`, point.Threshold, want.Precision, want.Recall)
		if !regexp.MustCompile(row).MatchString(page) {
			t.Errorf("the page lacks the row %s", row)
		}
	}
}

func TestThePageSaysThatRulesWereOn(t *testing.T) {
	model, _ := starterAndPairs(t)
	liveRules, err := rules.Parse("", []byte("protect wirless\nrewrite tv => telly\nprotect mouse"))
	if err != nil {
		t.Fatal(err)
	}
	_, page := pageOf(t, model, liveRules, []input.Pair{
		{Query: "wirless", Accepted: []string{"wireless"}}, {Query: "tv", Accepted: []string{"tv"}},
		{Query: "mouse", Accepted: []string{"mouse"}},
	})
	if !strings.Contains(page, "3 from shop.rules") || !strings.Contains(page, "decided 2 of the 3") ||
		strings.Count(page, "decided by a rule") != 2 {
		t.Error("the notice is missing, or the two errors that rules made are not marked")
	}
}

func TestCalibration(t *testing.T) {
	study := Study{Findings: []Finding{{Confidence: 1, Rank: 1}, {Confidence: 1, Rank: 2}, {Confidence: 0.25, Rank: 1},
		{Confidence: 0.25}}}
	if bins, gap := study.calibration(); !slices.Equal(bins, []bin{{2, 25, 50}, {2, 100, 50}}) || gap != 37.5 {
		t.Errorf("bins %v, gap %v", bins, gap)
	}
}

func TestPageOfOnePair(t *testing.T) {
	model, _ := starterAndPairs(t)
	for _, pair := range [][2]string{{"mouse", "mouse"}, {"wirless", "wireless"}, {"12345", "anything else"},
		{"wirless", "wirless"}, {"", ""}} {
		study, err := Run(model, nil, []input.Pair{{Query: pair[0], Accepted: pair[1:]}})
		if err != nil {
			t.Fatal(err)
		}
		var page strings.Builder
		if err := study.WriteHTML(&page, Page{Errors: 1}); err != nil || strings.Contains(page.String(), "NaN") {
			t.Errorf("%q: error %v, or a figure is NaN", pair, err)
		}
	}
}

func TestAnotherAcceptedAnswerIsNoFalseAlarm(t *testing.T) {
	model, _ := starterAndPairs(t)
	study, page := pageOf(t, model, nil, []input.Pair{
		{Query: "wirless", Accepted: []string{"wirless", "wireless"}}, {Query: "wirless mouse", Accepted: []string{"wirless mouse"}},
	})
	if summary := study.Summary; summary.Confusion.Counts[2][0] != 1 || summary.OtherAnswers != 1 ||
		!strings.Contains(page, "false alarm: 1<") || !strings.Contains(page, "includes 1 that") {
		t.Errorf("%+v", summary)
	}
	for _, charge := range decode.ChargeGlossary {
		if !strings.Contains(page, "<code>"+charge.Name) {
			t.Errorf("the glossary lacks %s", charge.Name)
		}
	}
}
