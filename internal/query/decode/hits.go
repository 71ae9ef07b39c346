package decode

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/models"
)

// hitsWidth is how many candidates are searched for one with hits, however few are wanted.
// One further down is too unlikely to be suggested.
const hitsWidth = 10

// NoPostings says what a model lacks that cannot count hits, and what to do about it.
const NoPostings = "no postings, since it was trained without a catalog or by an older version; " +
	"train it again with --catalog to count hits"

// Hits returns how many items of the model's catalog hold all the words of a text, or nil if it has no postings.
func (e *Engine) Hits(r *Request, m *models.Model, s string) *int {
	if m.Dictionary.Postings.Items() == 0 {
		return nil
	}
	return new(e.counter.Text(m.Dictionary, s, r.Partial, postings.All))
}

// suggestNearItem suggests the likeliest edit of a known word with which a text that finds nothing finds something. On
// an empty page a suggestion costs little, so a small part of the usual confidence will do. It ranks the lattice anew.
func (e *Engine) suggestNearItem(r *Request, step *Step, usual float64) {
	const part = 0.1
	d, query := e.model.Dictionary, e.lattice.Query
	if d.Postings.Items() == 0 || e.counter.Text(d, query, r.Partial, 1) > 0 ||
		!e.finder.FindItems() {
		return
	}
	e.keepOperators()
	e.score()
	e.beam.Search(len(e.lattice.Slots), e.arcs, 1)
	best := AsTyped
	for i := range e.lattice.Edits {
		if e.lattice.Edits[i].Generators&candidates.Catalog != 0 && (best.Arcs == 0 || e.arcs[i].Score > best.Score) {
			best = e.beam.PathOf([]int{i})
		}
	}
	if belief := e.confidence(best); best.Arcs > 0 && belief >= part*usual {
		if change := e.candidate(best, false); e.counter.Text(d, change.Text, r.Partial, 1) > 0 {
			step.Action, step.Change, step.ChangeConfidence = Suggest, change, belief
		}
	}
}

// decodeWithHits is Decode under RequireHits. Only the end is tested: a text on the way may well have none.
func (e *Engine) decodeWithHits(r *Request, query string) Outcome {
	wide := *r
	wide.Top = max(r.Top, hitsWidth)
	out := fixedPoint(&wide, query, e.advance)
	if out.Model.Dictionary.Postings.Items() > 0 {
		out.Candidates = e.requireHits(r, query, &out)
		if len(out.Candidates) == 0 {
			out.Candidates = []Candidate{out.asTyped}
		}
		if out.Action != Correct {
			out.Confidence = out.Candidates[0].confidence
		}
	}
	out.Candidates = out.Candidates[:min(len(out.Candidates), r.Top)]
	return out
}

// requireHits withdraws a change that finds nothing, and returns the candidates that find something, with the query.
// The best of them is suggested instead if it is likely enough by itself. Probabilities are not spread again over what
// is left: that the site has no lawn mowers does not make `lawn mowr` mean something that it has.
func (e *Engine) requireHits(r *Request, query string, out *Outcome) []Candidate {
	findsNothing := func(c Candidate) bool {
		return c.Text != query && e.counter.Text(out.Model.Dictionary, c.Text, r.Partial, 1) == 0
	}
	left := slices.DeleteFunc(slices.Clone(out.Candidates), findsNothing)
	if out.Action == Keep || !findsNothing(out.Change) {
		return left
	}
	out.Action, out.Change, out.ChangeConfidence, out.Iterations = Keep, Candidate{}, 0, nil
	at := slices.IndexFunc(left, func(c Candidate) bool { return len(c.Edits) > 0 })
	if at >= 0 && left[at].confidence >= r.policy(out.Model).Suggest {
		out.Action, out.Change, out.ChangeConfidence = Suggest, left[at], left[at].confidence
		out.Change.Edits = exactEdits(query, left[at])
	}
	return left
}
