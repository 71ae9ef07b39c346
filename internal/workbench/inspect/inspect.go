// Package inspect describes a model: what it was trained on, how it is set, and what it holds.
package inspect

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/train"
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
	Weights  []Weight  `json:"weights"`
	// Regression holds the weights of a linear ranker whose score is added to that of the trees.
	Regression []Weight `json:"regression,omitempty"`
}

// Section is one named part of a model.
type Section struct {
	Name  string `json:"name"`
	Bytes int    `json:"bytes"`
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

// TopWeights returns the largest weights, at most one of a feature.
func (d Description) TopWeights(most int) []Weight { return largest(d.Weights, most) }

func largest(weights []Weight, most int) (top []Weight) {
	for _, weight := range weights {
		if len(top) < most && !slices.ContainsFunc(top, func(w Weight) bool { return w.Feature == weight.Feature }) {
			top = append(top, weight)
		}
	}
	return top
}

func sections(m *models.Model) (list []Section, err error) {
	stored, err := m.Sections(false)
	for name, data := range stored {
		list = append(list, Section{name, len(data)})
	}
	slices.SortFunc(list, func(a, b Section) int { return cmp.Or(b.Bytes-a.Bytes, cmp.Compare(a.Name, b.Name)) })
	return list, err
}

// weights returns the weights or gains of a model's ranker, or of a part of it, the largest first.
func weights(m *models.Model, of models.Ranker) []Weight {
	list := []Weight{}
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
		gains, total := ranker.Gains(), 0.0
		for _, gain := range gains {
			total += gain
		}
		for column, gain := range gains {
			if gain > 0 {
				list = append(list, Weight{Feature: m.Features[column], Weight: 100 * gain / total})
			}
		}
	}
	slices.SortStableFunc(list, func(a, b Weight) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	return list
}
