package report

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/explain"
)

const mostBars = 20

func largestFirst(bars []bar) []bar {
	slices.SortStableFunc(bars, func(a, b bar) int { return cmp.Compare(math.Abs(b.Value), math.Abs(a.Value)) })
	return bars
}

// calibrationBins is the usual number for an expected calibration error.
const calibrationBins = 10

// bin holds the queries of about one confidence: their mean confidence, and the share whose best candidate is right.
type bin struct {
	queries           int
	confidence, right float64
}

// calibration returns the bins that are not empty, and the expected calibration error, all in percent.
func (s *Study) calibration() (bins []bin, gap float64) {
	var all [calibrationBins]bin
	for _, f := range s.Findings {
		b := &all[min(int(f.Confidence*float64(len(all))), len(all)-1)]
		b.queries++
		b.confidence += 100 * f.Confidence
		if f.Rank == 1 {
			b.right += 100
		}
	}
	for _, b := range all {
		if n := float64(b.queries); n > 0 {
			bins, gap = append(bins, bin{b.queries, b.confidence / n, b.right / n}), gap+math.Abs(b.confidence-b.right)
		}
	}
	return bins, gap / float64(max(len(s.Findings), 1))
}

// KindChart has the commonest kinds. A file's own kinds may be any number.
func (s *Study) KindChart() template.HTML {
	var bars []bar
	for _, k := range s.Summary.Kinds {
		bars = append(bars, bar{Label: k.Kind, Value: k.Accuracy, Note: fmt.Sprintf("%.0f%% of %d", k.Accuracy, k.Pairs)})
	}
	return barChart(bars[:min(len(bars), mostBars)], "accuracy, %")
}

// GeneratorChart has, among the queries that need a change, the share whose answer each generator had a part in, and
// found alone.
func (s *Study) GeneratorChart() template.HTML {
	var bars []bar
	needed, found, alone := 0.0, map[string]float64{}, map[string]float64{}
	for _, f := range s.Findings {
		if !f.Needed {
			continue
		}
		needed++
		for _, name := range f.Generators {
			found[name]++
			if len(f.Generators) == 1 {
				alone[name]++
			}
		}
	}
	for _, name := range s.Model.Candidates.Generators.Names() {
		if needed > 0 && slices.Contains(s.Model.Features, explain.GeneratorFeature(name)) {
			share, part := 100*found[name]/needed, 100*alone[name]/needed
			bars = append(bars, bar{name, share, part, fmt.Sprintf("%.1f%%, alone %.1f%%", share, part)})
		}
	}
	return barChart(largestFirst(bars), "queries that need a change, %")
}

// InfluenceChart has how far, on average, each feature moves the lead of the answer over its rival.
// Unlike a weight, that does not depend on the feature's unit.
func (s *Study) InfluenceChart() template.HTML {
	var bars []bar
	contests, sums := 0.0, map[string]float64{}
	for _, f := range s.Findings {
		if f.Rank == 0 || len(f.Reasons) == 0 {
			continue
		}
		contests++
		for _, reason := range f.Reasons {
			sums[reason.Feature] += math.Abs(reason.Lead)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		bars = append(bars, bar{Label: name, Value: sums[name] / contests, Note: fmt.Sprintf("%.2f", sums[name]/contests)})
	}
	return barChart(largestFirst(bars)[:min(len(bars), mostBars)], "mean effect, log odds")
}

// WeightChart has the largest weights or gains, which are in the given unit.
func (s *Study) WeightChart(unit string) template.HTML {
	var bars []bar
	for _, w := range s.Model.Weights.Largest() {
		bars = append(bars, bar{Label: w.Label(), Value: w.Weight, Note: fmt.Sprintf("%.2f", w.Weight)})
	}
	return barChart(bars[:min(len(bars), mostBars)], unit)
}

// CauseChart counts the errors of each cause.
func (s *Study) CauseChart() template.HTML {
	var bars []bar
	for _, group := range s.errorGroups(0) {
		bars = append(bars, bar{Label: string(group.Cause), Value: float64(group.Count), Note: strconv.Itoa(group.Count)})
	}
	return barChart(bars, "queries")
}

// FrontierChart has precision against recall.
func (s *Study) FrontierChart() template.HTML {
	c := newChart("recall, %", "precision, %")
	c.line(s.curve(func(p Point) (float64, float64) { return p.Recall, p.Precision }), blue, "as the threshold moves")
	var withSuggestions eval.Tally
	for _, f := range s.Findings {
		withSuggestions.Add(f.offered)
	}
	offered, policy := withSuggestions.Scores(), s.Model.Policy
	if offered.Precision > 0 {
		c.dot(offered.Recall, offered.Precision, 4, grey,
			fmt.Sprintf("with every suggestion taken, from %.2f", policy.Suggest))
	}
	c.dot(s.Summary.Recall, s.Summary.Precision, 4.5, orange,
		fmt.Sprintf("the model: corrects from %.2f", policy.Correct))
	// The room below the curve is for the legend.
	c.X.Min, c.X.Max = max(c.X.Min-2, 0), min(c.X.Max+2, 100)
	c.Y.Min, c.Y.Max = max(c.Y.Min-(100-c.Y.Min)/3-1, 0), 100
	return c.svg(chartHeight)
}

// ThresholdChart has each measure against the threshold.
func (s *Study) ThresholdChart() template.HTML {
	c := newChart("threshold for correcting", "%")
	c.line(s.curve(func(p Point) (float64, float64) { return p.Threshold, p.Precision }), sky, "precision")
	c.line(s.curve(func(p Point) (float64, float64) { return p.Threshold, p.F1 }), blue, "F1")
	c.line(s.curve(func(p Point) (float64, float64) { return p.Threshold, p.Recall }), grey, "recall")
	c.line(s.curve(func(p Point) (float64, float64) { return p.Threshold, p.FalseAlarms }), ink, "false alarms")
	chosen := s.Model.Policy.Correct
	c.line(plotter.XYs{{X: chosen}, {X: chosen, Y: 100}}, orange, "the model", 4, 3)
	c.X.Min, c.X.Max, c.Legend.YOffs = 0, 1, 36
	return c.svg(chartHeight)
}

func (s *Study) curve(at func(Point) (x, y float64)) plotter.XYs {
	points := make(plotter.XYs, len(s.Frontier))
	for i, p := range s.Frontier {
		points[i].X, points[i].Y = at(p)
	}
	return points
}

// CalibrationGap is the expected calibration error.
func (s *Study) CalibrationGap() float64 {
	_, gap := s.calibration()
	return gap
}

// CalibrationChart has a dot for each bin.
func (s *Study) CalibrationChart() template.HTML {
	bins, _ := s.calibration()
	c := newChart("confidence, %", "best candidate is right, %")
	c.line(plotter.XYs{{}, {X: 100, Y: 100}}, grey, "", 4, 3)
	for _, b := range bins {
		radius := vg.Length(2 + 1.3*math.Log10(float64(b.queries)))
		c.dot(b.confidence, b.right, radius, blue, "")
		c.note(b.confidence, b.right, fmt.Sprint(b.queries), vg.Point{Y: radius + 7}, text.XCenter)
	}
	return c.svg(chartHeight)
}
