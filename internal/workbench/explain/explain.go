// Package explain shows why a model answers a query as it does.
package explain

import (
	"cmp"
	"math"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/models"
)

// Part is what one feature, or one charge of the decoder, adds to a score.
type Part struct {
	Name         string  `json:"name"`
	Value        float64 `json:"value"`
	Contribution float64 `json:"contribution"`
}

// About says what the part measures.
func (p Part) About() string { return About(p.Name) }

// Candidate is one reading of a text. Its score is in log odds against the text as typed.
type Candidate struct {
	Text        string  `json:"text"`
	Score       float64 `json:"score"`
	Probability float64 `json:"probability"`
	// Trace sets AsTyped and, if the model has postings, Hits.
	Hits    *int `json:"hits,omitempty"`
	AsTyped bool `json:"-"`
	// Rank is its place from 1, or 0 if no generator proposed it.
	Rank int `json:"rank"`
	// Generators are those that proposed any of its edits. A model without the by_* features cannot tell.
	Generators []string `json:"generators"`
	// Parts add up to Score. The largest come first, and those of 0 are left out.
	Parts []Part `json:"features"`
}

// Explainer explains the answers to a request. It is safe for concurrent use, given an engine for each goroutine.
type Explainer struct{ request decode.Request }

// New returns an Explainer.
func New(request decode.Request) Explainer {
	request.Explain = true
	return Explainer{request}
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
	slices.SortFunc(described.Parts, func(a, b Part) int {
		return cmp.Or(cmp.Compare(math.Abs(b.Contribution), math.Abs(a.Contribution)), cmp.Compare(a.Name, b.Name))
	})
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

// About says what a feature or a charge of the decoder measures.
func About(name string) string { return Glossary([]string{name})[name].About }

// Glossary describes the named features, and the decoder's charges.
func Glossary(names []string) map[string]features.Feature {
	byName := map[string]features.Feature{}
	// A name that no language has is one of a pack's spelling patterns, which come last.
	all := slices.Concat(decode.ChargeGlossary, features.Chinese(), features.WithPatterns(names))
	for _, feature := range slices.Backward(all) {
		byName[feature.Name] = feature
	}
	return byName
}

// Trace is the whole way from a query to its correction.
type Trace struct {
	Query      string        `json:"query"`
	Correction string        `json:"correction"`
	Suggestion string        `json:"suggestion,omitempty"`
	Action     decode.Action `json:"action"`
	Confidence float64       `json:"confidence"`
	Language   string        `json:"language"`
	Decoder    string        `json:"decoder"`
	Converged  bool          `json:"converged"`
	// Hits is that of the query, and nil if the model has no postings.
	Hits *int `json:"hits,omitempty"`
	// RequireHits says that the verdict passed over the candidates that find nothing.
	RequireHits bool `json:"require_hits,omitempty"`
	// Warnings names each option that the model could not follow.
	Warnings []string `json:"warnings,omitempty"`
	// SuggestionConfidence is that of Suggestion. Confidence may be that of the query as typed.
	SuggestionConfidence float64 `json:"suggestion_confidence,omitempty"`
	// CorrectThreshold and SuggestThreshold are the model's, for a single edit.
	CorrectThreshold float64 `json:"correct_threshold"`
	SuggestThreshold float64 `json:"suggest_threshold"`
	// Iterations rank the query, and then each text that it was changed to.
	Iterations []Iteration `json:"iterations"`
	// Meant is the answer that was asked about, if any.
	Meant *Candidate `json:"meant,omitempty"`
}

// Iteration is one ranking of one text.
type Iteration struct {
	Number     int     `json:"-"`
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"`
	// ByRule is true if a live rule rewrote the text, so that nothing was ranked.
	ByRule     bool        `json:"by_rule,omitempty"`
	Candidates []Candidate `json:"candidates"`
}

// Trace decodes a query, keeping the top candidates of each iteration. Unless meant is empty, it is explained too.
func (e Explainer) Trace(query, meant string, top int) Trace {
	var engine decode.Engine
	e.request.Top = top
	out := engine.Decode(&e.request, query)
	t := Trace{
		Query: query, Correction: query, Action: out.Action, Confidence: out.Confidence, Converged: out.Converged,
		Language: out.Model.Language, Decoder: out.Model.Decoder.Kind,
		CorrectThreshold: out.Model.Policy.Correct, SuggestThreshold: out.Model.Policy.Suggest,
	}
	switch out.Action {
	case decode.Correct:
		t.Correction = out.Change.Text
	case decode.Suggest:
		t.Suggestion, t.SuggestionConfidence = out.Change.Text, out.ChangeConfidence
	}
	hits := func(text string) *int { return engine.Hits(&e.request, out.Model, text) }
	for i, text := range slices.Concat([]string{query}, out.Iterations) {
		step := engine.Step(&e.request, text)
		iteration := Iteration{i + 1, text, step.Confidence, step.Candidates[0].Values == nil, describeAll(step)}
		for k, c := range iteration.Candidates {
			iteration.Candidates[k].Hits, iteration.Candidates[k].AsTyped = hits(c.Text), c.Text == text
		}
		t.Iterations = append(t.Iterations, iteration)
	}
	if meant != "" {
		t.Meant = new(e.Answer(&engine, query, []string{meant}))
		t.Meant.Hits, t.Meant.AsTyped = hits(t.Meant.Text), t.Meant.Text == query
	}
	t.Hits = hits(query)
	t.RequireHits = t.Hits != nil && e.request.RequireHits
	if t.Hits == nil && e.request.RequireHits {
		t.Warnings = []string{"--require-hits was ignored: the model has " + decode.NoPostings}
	}
	return t
}
