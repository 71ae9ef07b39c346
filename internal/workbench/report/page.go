package report

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strconv"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/workbench/explain"
	"github.com/spellrank/spellrank/internal/workbench/insights"
)

//go:embed page.html
var pageTemplate string

//go:embed page.css
var pageStyle string

// Page says what a report is called, and how long it may be.
type Page struct {
	Model string
	Pairs []string
	// Rules names the file of the live rules, if any.
	Rules string
	// Errors is the most errors that are listed for each cause.
	Errors int
}

type view struct {
	*Study
	Page           Page
	Style          template.CSS
	Charts         map[string]template.HTML
	CalibrationGap float64
	Errors         int
	Groups         []errorGroup
	Glossary       map[string]features.Feature
	Charges        []features.Feature
}

type errorGroup struct {
	Cause         Cause
	About         string
	Count, Hidden int
	Shown         []Finding
}

// WriteHTML prints the report. The page has no script and loads nothing.
func (s *Study) WriteHTML(w io.Writer, page Page) error {
	const mostBars = 20
	v := view{Study: s, Page: page, Style: template.CSS(pageStyle), Charts: map[string]template.HTML{},
		Glossary: explain.Glossary(s.Model.Features), Charges: decode.ChargeGlossary}
	var bins []bin
	bins, v.CalibrationGap = s.calibration()
	unit := "log odds for each unit"
	if s.Model.Trees > 0 {
		unit = "share of all gain, %"
	}
	v.Charts["frontier"], v.Charts["threshold"] = s.frontierChart(), s.thresholdChart()
	v.Charts["calibration"] = calibrationChart(bins)
	v.Charts["kinds"] = barChart(s.kindBars(mostBars), "accuracy, %")
	v.Charts["generators"] = barChart(s.generatorBars(), "queries that need a change, %")
	v.Charts["influence"] = barChart(s.influenceBars(mostBars), "mean effect, log odds")
	v.Charts["weights"] = barChart(s.weightBars(mostBars), unit)

	v.Groups = s.errorGroups(page.Errors)
	var causes []bar
	for _, group := range v.Groups {
		v.Errors += group.Count
		causes = append(causes,
			bar{Label: string(group.Cause), Value: float64(group.Count), Note: strconv.Itoa(group.Count)})
	}
	v.Charts["causes"] = barChart(causes, "queries")

	parsed, err := template.New("page").Funcs(template.FuncMap{"words": insights.Pieces}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return parsed.Execute(w, v)
}

func (s *Study) errorGroups(most int) []errorGroup {
	groups := []errorGroup{
		{Cause: FalseAlarm,
			About: "A correct query was changed. Add its words to the catalog, or protect them with a rule."},
		{Cause: Outranked,
			About: "The answer was a candidate, and another scored higher. More labelled pairs of this kind help."},
		{Cause: Unsure, About: "The answer came first, below the threshold for correcting."},
		{Cause: NoCandidate, About: "The answer did not reach the ranker: no source holds its words, or it seemed too " +
			"unlikely. It is scored as if it had."},
	}
	for i := range groups {
		g := &groups[i]
		for _, f := range s.Findings {
			if f.Cause == g.Cause {
				g.Shown = append(g.Shown, f)
			}
		}
		slices.SortStableFunc(g.Shown, func(a, b Finding) int { return cmp.Compare(b.Confidence, a.Confidence) })
		g.Count, g.Hidden = len(g.Shown), max(len(g.Shown)-most, 0)
		g.Shown = g.Shown[:g.Count-g.Hidden]
	}
	return groups
}

// reasonsShown is the most features that are named on each side of an error.
const reasonsShown = 3

// side is the reasons that speak for one of two candidates. Named and Rest add up to Total.
type side struct {
	Named       []namedReason
	Others      int
	Rest, Total float64
}

type namedReason struct {
	Reason
	About string
}

// Side returns the reasons for the answer or, with a sign of −1, those for its rival.
func (v view) Side(reasons []Reason, sign float64) (s side) {
	for _, reason := range reasons {
		if reason.Lead*sign <= 0 {
			continue
		}
		s.Total += reason.Lead
		if len(s.Named) < reasonsShown {
			s.Named = append(s.Named, namedReason{reason, v.Glossary[reason.Feature].About})
		} else {
			s.Others, s.Rest = s.Others+1, s.Rest+reason.Lead
		}
	}
	return s
}
