// Package decode gets from a query to its correction: it ranks the candidates of a
// text, decides what to do with the best, and repeats until nothing changes.
package decode

import (
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/query/modelnumber"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/models"
)

// Action is what to do with a query.
type Action string

// The actions.
const (
	Correct Action = "correct"
	Suggest Action = "suggest"
	Keep    Action = "keep"
)

// Request says how to decode a query.
type Request struct {
	// Models must not be empty. With several, each text goes to the one of its language.
	Models []*models.Model
	Rules  *rules.Set
	// Overlay holds the words that Rules adds and blocks.
	Overlay *candidates.Overlay
	// Top is the number of candidates wanted. With 0, only a correction is worked out.
	Top     int
	Explain bool
	// Partial says that the last word is unfinished.
	Partial bool
	// RequireHits offers nothing that the catalog lacks. It does nothing to a model without postings.
	RequireHits bool
	// Leniency, in nats, opens the gates further, for a caller that needs the less likely readings too.
	Leniency float32
	// Correct and Suggest, if set, replace the model's thresholds.
	Correct, Suggest *float64
}

// Candidate is one reading of a text.
type Candidate struct {
	Text               string
	Edits              []text.Edit
	Score, Probability float64
	// Request.Explain sets the rest. Values and Contributions follow the model's features.
	// Contributions and Charges add up to Score.
	Values, Contributions []float64
	Charges               []Charge

	// confidence is set only under Request.RequireHits, where any candidate may come to be the best.
	confidence float64
}

// Step is the verdict on one text.
type Step struct {
	Model  *models.Model
	Action Action
	// Change is the candidate to correct to or to suggest, unless Action is Keep.
	Change Candidate
	// Confidence is that of the best candidate, and ChangeConfidence that of Change.
	// They differ when the text as typed is the best, and the runner-up is suggested.
	Confidence, ChangeConfidence float64
	Candidates                   []Candidate

	// asTyped is set only under Request.RequireHits, which may leave no other candidate.
	asTyped Candidate
}

// Engine decodes queries. It holds scratch memory, so each goroutine needs its own. The zero Engine is ready.
type Engine struct {
	tokenizer  text.Tokenizer
	finder     candidates.Finder
	extractor  features.Extractor
	beam       Beam
	identifier identifier
	counter    hits.Counter
	numbers    modelnumber.Finder

	model   *models.Model
	lattice *candidates.Lattice
	rows    []float32
	spare   []float32
	scores  []float32
	arcs    []Arc
	chosen  []int
}

// tokens picks the model, splits a text in its alphabet, and marks what the rules protect.
func (e *Engine) tokens(r *Request, query string) []text.Token {
	e.model = e.identifier.pick(r.Models, query)
	e.tokenizer.Pack = e.model.Dictionary.Pack
	tokens := e.tokenizer.SplitQuery(query)
	r.Rules.Protect(query, tokens)
	e.otherScripts(r, query, func(other string) { r.Rules.Protect(other, tokens) })
	e.finder.Use(e.model.Dictionary, e.model.Candidates, r.Overlay)
	e.extractor.Use(e.model.Dictionary)
	if r.Partial {
		e.markUnfinished(query, tokens)
	}
	return tokens
}

// Step ranks the candidates of a text once, and decides.
func (e *Engine) Step(r *Request, query string) Step {
	tokens := e.tokens(r, query)
	if forced := e.forced(r, query, tokens); len(forced) > 0 {
		change := Candidate{Text: text.Apply(query, forced), Edits: forced, Probability: 1, confidence: 1}
		return Step{
			Model: e.model, Action: Correct, Change: change, Confidence: 1, ChangeConfidence: 1,
			Candidates: []Candidate{change}, asTyped: Candidate{Text: query},
		}
	}
	e.finder.Gate(e.model.Gates, r.Leniency)
	e.find(query, tokens)
	romanised, odds := e.finder.Romanised()
	if r.Top == 0 && e.onlyLongShots() {
		return Step{Model: e.model, Action: Keep}
	}
	e.score()
	if r.Explain && len(e.scores) < len(e.arcs) {
		e.rank(true)
	}
	const bestAndRunnerUp = 2
	paths := e.beam.Search(len(e.lattice.Slots), e.arcs, max(r.Top, bestAndRunnerUp))

	best, policy := paths[0], r.policy(e.model)
	sure := e.sureEdits(&policy, best)
	// A caller's own threshold is for the whole correction.
	if r.Correct != nil && sure.Arcs > 0 && e.confidence(sure) < *r.Correct {
		sure = AsTyped
	}
	if sure.Arcs > 0 && sure.Arcs < best.Arcs {
		paths = slices.Insert(slices.Clone(paths), 0, sure)
	}
	step := Step{Model: e.model, Action: Keep, Confidence: e.confidence(paths[0])}
	change, belief := paths[0], step.Confidence
	if change.Arcs == 0 && len(paths) > 1 && r.Top > 0 {
		change = paths[1]
		belief = e.confidence(change)
	}
	switch {
	case sure.Arcs > 0:
		step.Action = Correct
	case change.Arcs > 0 && belief >= policy.Suggest:
		step.Action = Suggest
	}
	if step.Action == Correct || step.Action == Suggest && r.Top > 0 {
		step.Change, step.ChangeConfidence = e.candidate(change, false), belief
	}
	for _, path := range paths {
		if len(step.Candidates) == r.Top {
			break
		}
		candidate := e.listed(r, path)
		if path == paths[0] {
			candidate.charge(r, chargeSureEdits, float64(best.Score)-candidate.Score)
		}
		// A split and a join can spell what two other edits do.
		if !slices.ContainsFunc(step.Candidates, func(c Candidate) bool { return c.Text == candidate.Text }) {
			step.Candidates = append(step.Candidates, candidate)
		}
	}
	if r.RequireHits {
		step.asTyped = e.listed(r, AsTyped)
	}
	if len(romanised) > 0 {
		e.suggestRomanised(r, &step, romanised, float64(odds), best)
	}
	if step.Action == Keep && r.Top > 0 && r.Suggest == nil {
		e.suggestNearItem(r, &step, policy.Suggest)
	}
	return step
}

// sureEdits returns a path without its doubtful edits. Each is judged by all the readings that hold it, so a sure one
// is not lost where another word is in doubt, and a doubtful one does not ride on it.
func (e *Engine) sureEdits(policy *models.Policy, path Path) Path {
	if policy.Whole {
		if e.confidence(path) < policy.Correct {
			return AsTyped
		}
		return path
	}
	e.chosen = slices.DeleteFunc(e.beam.Arcs(e.chosen[:0], path), func(i int) bool {
		return policy.BelieveEdit(e.beam.Marginal(i)) < policy.Correct
	})
	return e.beam.PathOf(e.chosen)
}

// listed returns a candidate with all that the request wants to know of it.
func (e *Engine) listed(r *Request, path Path) Candidate {
	candidate := e.candidate(path, r.Explain)
	if r.RequireHits {
		candidate.confidence = e.confidence(path)
	}
	return candidate
}

func (r *Request) policy(m *models.Model) models.Policy {
	policy := m.Policy
	if r.Correct != nil {
		policy.Correct = *r.Correct
	}
	if r.Suggest != nil {
		policy.Suggest = *r.Suggest
	}
	return policy
}

func (e *Engine) confidence(path Path) float64 {
	e.chosen = e.beam.Arcs(e.chosen[:0], path)
	return e.model.Policy.Believe(e.evidence(e.beam.Probability(path), e.chosen))
}

func (e *Engine) evidence(probability float64, edits []int) models.Evidence {
	evidence := models.Evidence{Probability: probability, Edits: len(edits), Words: len(e.lattice.Slots)}
	evidence.Unknown = e.lattice.UnknownWords(0, len(e.lattice.Slots))
	for _, i := range edits {
		evidence.Unknown -= e.lattice.UnknownWords(e.lattice.Edits[i].First, e.lattice.Edits[i].Last)
	}
	return evidence
}

func (e *Engine) candidate(path Path, explain bool) Candidate {
	c := Candidate{Score: float64(path.Score), Probability: e.beam.Probability(path)}
	e.chosen = e.beam.Arcs(e.chosen[:0], path)
	for _, i := range e.chosen {
		c.Edits = append(c.Edits, e.lattice.Render(&e.lattice.Edits[i]))
	}
	c.Text = text.Apply(e.lattice.Query, c.Edits)
	if explain {
		e.explain(&c, e.chosen)
	}
	return c
}

func (e *Engine) explain(c *Candidate, edits []int) {
	width := len(e.model.Features)
	c.Values, c.Contributions = make([]float64, width), make([]float64, width)
	for _, i := range edits {
		row := e.rows[i*width : (i+1)*width]
		e.model.Explain(row, c.Contributions)
		for column, value := range row {
			c.Values[column] += float64(value)
		}
		if e.lattice.Edits[i].LongShot {
			c.Charges = addCharges(c.Charges, []Charge{{chargeLongShot, float64(e.arcs[i].Score - e.scores[i])}})
		}
	}
}
