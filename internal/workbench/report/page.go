package report

import (
	"cmp"
	"embed"
	"html/template"
	"io"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/workbench/explain"
	"github.com/spellrank/spellrank/internal/workbench/insights"
)

//go:embed page.html page.css
var pageFiles embed.FS

// Page says what a report is called, and how long it may be.
type Page struct {
	Model string
	Pairs []string
	// Rules names the file of the live rules, if any.
	Rules string
	// Errors is the most errors that are listed for each cause.
	Errors int
}

// WriteHTML prints the report. The page has no script and loads nothing.
func (s *Study) WriteHTML(w io.Writer, page Page) error {
	parsed := template.Must(template.New("page.html").Funcs(template.FuncMap{
		"words": insights.Pieces, "about": explain.About, "side": sideOf,
	}).ParseFS(pageFiles, "*"))
	return parsed.Execute(w, struct {
		*Study
		Page     Page
		Groups   []errorGroup
		Glossary map[string]features.Feature
		Charges  []features.Feature
	}{s, page, s.errorGroups(page.Errors), explain.Glossary(s.Model.Features), decode.ChargeGlossary})
}

// Errors lists the findings that went wrong, the most confident first.
func (s *Study) Errors() []Finding {
	wrong := slices.DeleteFunc(slices.Clone(s.Findings), func(f Finding) bool { return f.Right })
	slices.SortStableFunc(wrong, func(a, b Finding) int { return cmp.Compare(b.Confidence, a.Confidence) })
	return wrong
}

type errorGroup struct {
	Cause         Cause
	Count, Hidden int
	Shown         []Finding
}

func (s *Study) errorGroups(most int) (groups []errorGroup) {
	for _, cause := range []Cause{FalseAlarm, Outranked, Unsure, NoCandidate} {
		all := slices.DeleteFunc(s.Errors(), func(f Finding) bool { return f.Cause != cause })
		groups = append(groups, errorGroup{cause, len(all), max(len(all)-most, 0), all[:min(len(all), most)]})
	}
	return groups
}

// side is the reasons that speak for one of two candidates. Named and Rest add up to Total.
type side struct {
	Named       []Reason
	Others      int
	Rest, Total float64
}

// sideOf returns the reasons for the answer or, with a sign of −1, those for its rival.
func sideOf(reasons []Reason, sign float64) (s side) {
	const mostNamed = 3
	for _, reason := range reasons {
		switch {
		case reason.Lead*sign <= 0:
			continue
		case len(s.Named) < mostNamed:
			s.Named = append(s.Named, reason)
		default:
			s.Others, s.Rest = s.Others+1, s.Rest+reason.Lead
		}
		s.Total += reason.Lead
	}
	return s
}
