// Package inspect describes a model: what it was trained on, how it is set, and what it holds.
package inspect

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"text/template"

	"gonum.org/v1/gonum/floats"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/workbench/explain"
	"github.com/spellrank/spellrank/internal/workbench/refresh"
	"github.com/spellrank/spellrank/models"
)

// Description is all that a model says of itself.
type Description struct {
	ID            string `json:"id"`
	FormatVersion int    `json:"format_version"`
	Language      string `json:"language"`
	Words         int    `json:"words"`
	Ranker        string `json:"ranker"`
	// Items counts those of the catalog. It is 0 if the model has no postings.
	Items int `json:"items"`
	// Trees is 0 for a linear ranker that decides alone.
	Trees      int                 `json:"trees,omitempty"`
	Features   []string            `json:"features"`
	Candidates candidates.Settings `json:"candidates"`
	Policy     models.Policy       `json:"policy"`
	Decoder    models.Decoder      `json:"decoder"`
	Decoding   models.Decoding     `json:"decoding"`
	Training   train.Record        `json:"training"`
	// Recipe holds the flags that `trainer refresh` trains with.
	Recipe []string `json:"recipe,omitempty"`
	// Protected holds the texts that are never changed, since searchers undid their correction.
	Protected []string `json:"protected,omitempty"`
	// Sections are as loaded, the largest first. A compact file holds less.
	Sections []Section `json:"sections"`
	Weights  Weights   `json:"weights"`
	// Regression holds the weights of a linear ranker whose score is added to that of the trees.
	Regression Weights `json:"regression,omitempty"`
}

// Section is one named part of a model.
type Section struct {
	Name  string  `json:"name"`
	Bytes float64 `json:"bytes"`
}

// Weight is a feature's part in the ranker.
type Weight struct {
	Feature string `json:"feature"`
	// Kind is the kind of edit that a linear weight is for.
	Kind string `json:"kind,omitempty"`
	// Weight is log odds for each unit of the feature or, of trees, the feature's share of all split gain in percent.
	Weight float64 `json:"weight"`
	// Above the feature value Knot, a linear weight is greater by Bend.
	Knot float64 `json:"knot,omitempty"`
	Bend float64 `json:"bend,omitempty"`
}

// Describe returns the description of a model.
func Describe(m *models.Model) (Description, error) {
	d := Description{
		ID: m.ID, FormatVersion: m.Format, Language: m.Language,
		Words:  m.Dictionary.Lexicon.Len() - int(lexicon.FirstWord),
		Ranker: m.RankerKind, Features: m.Features, Candidates: m.Candidates,
		Policy: m.Policy, Decoder: m.Decoder, Decoding: m.Decoding,
		Weights: weights(m, m.Ranker), Protected: m.Protected, Items: m.Dictionary.Postings.Items(),
	}
	if len(m.Training) > 0 {
		if err := json.Unmarshal(m.Training, &d.Training); err != nil {
			return d, fmt.Errorf("the model's training record: %w", err)
		}
	}
	if ranker, ok := m.Ranker.(*models.Trees); ok {
		d.Trees = ranker.Trees()
		if ranker.Linear != nil {
			d.Regression = weights(m, ranker.Linear)
		}
	}
	recipe, err := refresh.RecipeOf(m)
	if err == nil { // one of a later version is no reason to say nothing of the model
		d.Recipe = recipe.Args()
	}
	d.Sections, err = sections(m)
	return d, err
}

// Label names a weight for people.
func (w Weight) Label() string {
	if w.Kind == "" {
		return w.Feature
	}
	return w.Feature + " (" + w.Kind + ")"
}

// About says what the feature measures.
func (w Weight) About() string { return explain.About(w.Feature) }

// Weights have the largest first.
type Weights []Weight

// Largest keeps one weight of each feature.
func (ws Weights) Largest() (top Weights) {
	for _, weight := range ws {
		if !slices.ContainsFunc(top, func(w Weight) bool { return w.Feature == weight.Feature }) {
			top = append(top, weight)
		}
	}
	return top
}

func sections(m *models.Model) (list []Section, err error) {
	stored, err := m.Sections(false)
	for name, data := range stored {
		list = append(list, Section{name, float64(len(data))})
	}
	slices.SortFunc(list, func(a, b Section) int {
		return cmp.Or(cmp.Compare(b.Bytes, a.Bytes), cmp.Compare(a.Name, b.Name))
	})
	return list, err
}

// weights returns the weights or gains of a model's ranker, or of a part of it.
func weights(m *models.Model, of models.Ranker) Weights {
	list := Weights{}
	switch ranker := of.(type) {
	case *models.Linear:
		scale := float64(m.Policy.Scale)
		for kind, terms := range ranker.Terms {
			name := strings.ReplaceAll(strings.TrimPrefix(m.Features[ranker.Kinds[kind]], "kind_"), "_", "-")
			for _, term := range terms {
				if !slices.Contains(ranker.Kinds, term.Column) { // those are intercepts
					list = append(list, Weight{m.Features[term.Column], name, scale * float64(term.Weight), float64(term.Knot),
						scale * float64(term.Bend)})
				}
			}
		}
	case *models.Trees:
		gains := ranker.Gains()
		for column, gain := range gains {
			if gain > 0 {
				list = append(list, Weight{Feature: m.Features[column], Weight: 100 * gain / floats.Sum(gains)})
			}
		}
	}
	slices.SortStableFunc(list, func(a, b Weight) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	return list
}

// Fact is one line of a description.
type Fact struct{ Name, Value string }

//go:embed facts.tmpl
var factsTemplate string

// Facts lists the header, the settings, the sources and the recorded quality, for people. The recipe is not among them,
// since a report shows them, and its paths are no business of a report's readers.
func (d Description) Facts() (facts []Fact, err error) {
	var text strings.Builder
	funcs := template.FuncMap{"join": strings.Join, "noPostings": func() string { return decode.NoPostings },
		"turnedOff": (candidates.AllGenerators &^ d.Candidates.Generators).Names}
	err = template.Must(template.New("facts").Funcs(funcs).Parse(factsTemplate)).Execute(&text, d)
	for line := range strings.Lines(text.String()) {
		if name, value, found := strings.Cut(line, ":"); found {
			facts = append(facts, Fact{name, strings.TrimSpace(value)})
		}
	}
	return facts, err
}

// Size words a number of bytes.
func (Description) Size(bytes float64) string {
	if bytes >= 1e6 {
		return fmt.Sprintf("%.1f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f kB", bytes/1e3)
}
