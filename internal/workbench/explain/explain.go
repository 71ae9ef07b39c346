// Package explain shows why a model answers a query as it does.
package explain

import (
	"cmp"
	"math"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/models"
)

// Part is what one feature, or one charge of the decoder, adds to a score.
type Part struct {
	Name         string  `json:"name"`
	Value        float64 `json:"value"`
	Contribution float64 `json:"contribution"`
}

// Candidate is one reading of a text. Its score is in log odds against the text as typed.
type Candidate struct {
	Text        string  `json:"text"`
	Score       float64 `json:"score"`
	Probability float64 `json:"probability"`
	// Hits is set by Trace, if the model has postings.
	Hits *int `json:"hits,omitempty"`
	// Rank is its place from 1, or 0 if no generator proposed it.
	Rank int `json:"rank"`
	// Generators are those that proposed any of its edits. A model without the by_* features cannot tell.
	Generators []string `json:"generators"`
	// Parts add up to Score. The largest come first, and those of 0 are left out.
	Parts []Part `json:"features"`
}

// Explainer explains the answers of models. It is safe for concurrent use, given an engine for each goroutine.
type Explainer struct{ request decode.Request }

// New returns an Explainer. liveRules may be nil.
func New(list []*models.Model, liveRules *rules.Set) Explainer {
	request := assess.Request(liveRules, list...)
	request.Explain = true
	return Explainer{request}
}

// With returns an Explainer that answers as a request with these options is answered.
func (e Explainer) With(partial, requireHits bool) Explainer {
	e.request.Partial, e.request.RequireHits = partial, requireHits
	return e
}

// Decode returns the verdict on a query, and its top candidates.
func (e Explainer) Decode(engine *decode.Engine, query string, top int) (decode.Outcome, []Candidate) {
	e.request.Top = top
	out := engine.Decode(&e.request, query)
	return out, describeAll(out.Step)
}

// Answer returns the best candidate that is accepted.
// If there is none, it scores the first accepted text as if it had been proposed.
func (e Explainer) Answer(engine *decode.Engine, query string, accepted []string) Candidate {
	e.request.Top = assess.Depth
	out := engine.Decode(&e.request, query)
	if rank := assess.Rank(accepted, out.Candidates); rank > 0 {
		return describe(out.Model, out.Candidates[rank-1], rank)
	}
	out = engine.Rank(&e.request, query, accepted[:1])
	given := describe(out.Model, out.Candidates[0], 0)
	given.Probability, given.Generators = 0, []string{}
	return given
}

func describeAll(step decode.Step) []Candidate {
	list := make([]Candidate, len(step.Candidates))
	for i, c := range step.Candidates {
		list[i] = describe(step.Model, c, i+1)
	}
	return list
}

func describe(m *models.Model, c decode.Candidate, rank int) Candidate {
	described := Candidate{
		Text: c.Text, Score: c.Score, Probability: c.Probability, Rank: rank, Generators: []string{}, Parts: []Part{},
	}
	for column, contribution := range c.Contributions {
		if contribution != 0 {
			described.Parts = append(described.Parts, Part{m.Features[column], c.Values[column], contribution})
		}
	}
	for _, charge := range c.Charges {
		described.Parts = append(described.Parts, Part{charge.Name, charge.Amount, charge.Amount})
	}
	sortParts(described.Parts)
	for _, name := range candidates.GeneratorNames {
		column := slices.Index(m.Features, GeneratorFeature(name))
		if column >= 0 && column < len(c.Values) && c.Values[column] != 0 {
			described.Generators = append(described.Generators, name)
		}
	}
	return described
}

// GeneratorFeature returns the name of the feature that marks a generator's edits.
func GeneratorFeature(generator string) string { return "by_" + generator }

// Lead splits the lead of one candidate over another among the features, the largest first. Values are not set.
func Lead(of, over Candidate) []Part {
	sums := map[string]float64{}
	for _, part := range of.Parts {
		sums[part.Name] += part.Contribution
	}
	for _, part := range over.Parts {
		sums[part.Name] -= part.Contribution
	}
	var parts []Part
	for name, sum := range sums {
		if sum != 0 {
			parts = append(parts, Part{Name: name, Contribution: sum})
		}
	}
	sortParts(parts)
	return parts
}

func sortParts(parts []Part) {
	slices.SortFunc(parts, func(a, b Part) int {
		return cmp.Or(cmp.Compare(math.Abs(b.Contribution), math.Abs(a.Contribution)), cmp.Compare(a.Name, b.Name))
	})
}

// About says what a feature or a charge of the decoder measures.
func About(name string) string { return Glossary([]string{name})[name].About }

// Glossary describes the named features, and the decoder's charges.
func Glossary(names []string) map[string]features.Feature {
	byName := map[string]features.Feature{}
	// A name that no language has is one of a pack's spelling patterns, which come last.
	for _, feature := range slices.Backward(slices.Concat(decode.ChargeGlossary, features.WithPatterns(names))) {
		byName[feature.Name] = feature
	}
	return byName
}
