package decode

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Rank orders the given candidates of a query, and decides on the best. It takes no further steps.
func (e *Engine) Rank(r *Request, query string, given []string) Outcome {
	tokens := e.tokens(r, query)
	e.find(query, tokens)
	list, chosen := e.giveEdits(r, query, given)
	e.score()

	for i := range list {
		e.scoreGiven(r, &list[i], chosen[i])
	}
	forced := e.favourForced(r, query, tokens, list)
	total, asTyped := math.Inf(-1), false
	for i := range list {
		total, asTyped = logAdd(total, list[i].Score), asTyped || len(list[i].Edits) == 0
	}
	if !asTyped {
		total = logAdd(total, 0)
	}
	best := 0
	for i := range list {
		list[i].Probability = math.Exp(list[i].Score - total)
		if r.RequireHits {
			list[i].confidence = e.model.Policy.Believe(e.evidence(list[i].Probability, chosen[i]))
		}
		if outranks(query, list[i], list[best]) < 0 {
			best = i
		}
	}
	out := Outcome{Converged: true, Step: Step{Model: e.model, Action: Keep, Change: list[best]}}
	var share float64 // candidates that make the same edits are one reading
	for _, c := range list {
		if slices.Equal(c.Edits, list[best].Edits) {
			share += c.Probability
		}
	}
	out.Confidence = e.model.Policy.Believe(e.evidence(share, chosen[best]))
	out.Change.Edits = exactEdits(query, list[best])
	switch policy := r.policy(e.model); {
	case forced:
		out.Action, out.Iterations, out.Confidence = Correct, []string{out.Change.Text}, 1
	case list[best].Score > 0 && len(list[best].Edits) > 0 && out.Confidence >= policy.Correct:
		out.Action, out.Iterations = Correct, []string{out.Change.Text}
	case len(list[best].Edits) > 0 && out.Confidence >= policy.Suggest:
		out.Action = Suggest
	}
	out.ChangeConfidence = out.Confidence
	slices.SortStableFunc(list, func(a, b Candidate) int { return outranks(query, a, b) })
	out.Candidates = list
	if r.RequireHits && e.model.Dictionary.Postings.Items() > 0 {
		e.requireHits(r, query, &out) // the given candidates all stay in the list
	}
	return out
}

// giveEdits adds the edits of the given texts to the lattice. It returns their candidates, and the edits of each.
func (e *Engine) giveEdits(r *Request, query string, given []string) (list []Candidate, chosen [][]int) {
	settings := &e.model.Decoding.Given
	overBudget := func(s string) bool { return len(s)*len(s)*len(given) > settings.ExactDiffBudget }
	diff := text.Diff
	if overBudget(query) || slices.ContainsFunc(given, overBudget) {
		diff = text.QuickDiff
	}
	list, chosen = make([]Candidate, len(given)), make([][]int, len(given))
	known := map[text.Edit]int{}
	for i, candidate := range given {
		list[i] = Candidate{Text: candidate, Edits: diff(query, candidate)}
		for k, change := range list[i].Edits {
			index, ok := known[change]
			if !ok && len(known) == settings.MostEdits {
				list[i].charge(r, chargeUnranked, -settings.Charge)
				continue
			}
			if !ok {
				index = e.finder.Give(change)
				known[change] = index
			}
			chosen[i] = append(chosen[i], index)
			list[i].Edits[k].Kind = e.lattice.Kind(&e.lattice.Edits[index])
		}
	}
	return list, chosen
}

// favourForced puts the candidate that the rules rewrite the query to ahead of all others.
// It reports whether there is one.
func (e *Engine) favourForced(r *Request, query string, tokens []text.Token, list []Candidate) bool {
	rewritten := text.Apply(query, e.forced(r, query, tokens))
	at := slices.IndexFunc(list, func(c Candidate) bool { return c.Text == rewritten && len(c.Edits) > 0 })
	if at < 0 {
		return false
	}
	top := 0.0
	for _, c := range list {
		top = max(top, c.Score)
	}
	list[at].charge(r, chargeRule, top+e.model.Decoding.Given.Charge-list[at].Score)
	return true
}

// outranks orders by score. Of equals, such as texts that differ only in case, the query itself comes first.
func outranks(query string, a, b Candidate) int {
	if order := cmp.Compare(b.Score, a.Score); order != 0 || (a.Text == query) == (b.Text == query) {
		return order
	}
	if a.Text == query {
		return -1
	}
	return 1
}

func (e *Engine) scoreGiven(r *Request, c *Candidate, edits []int) {
	var charges float64
	for _, i := range edits {
		c.Score += float64(e.scores[i])
		charges += e.outOfRangeCharge(&e.lattice.Edits[i], e.scores[i])
	}
	c.charge(r, chargeOutOfRange, -charges)
	if r.Explain {
		e.explain(c, edits)
	}
}

// outOfRangeCharge is what a given edit pays for lying outside all that the ranker was trained on, where
// its score is a guess: so far below the margins, or on a word that must stay, or to a blocked word.
func (e *Engine) outOfRangeCharge(edit *candidates.Edit, score float32) float64 {
	if !edit.Given {
		return 0
	}
	settings := &e.model.Decoding.Given
	shortfall := float64(max(e.finder.Floor(edit)-edit.Score(), 0))
	if e.finder.Forbids(edit) {
		shortfall += settings.Charge
	}
	if shortfall == 0 {
		return 0
	}
	return shortfall + float64(max(score, 0))*min(shortfall/settings.DistrustAt, 1)
}

// exactEdits returns edits that give the candidate byte for byte, also where it differs in case or punctuation.
func exactEdits(query string, c Candidate) []text.Edit {
	if len(c.Edits) == 0 || text.Apply(query, c.Edits) == c.Text {
		return c.Edits
	}
	start, end := c.Edits[0].Start, c.Edits[len(c.Edits)-1].End
	for start > 0 && !strings.HasPrefix(c.Text, query[:start]) {
		_, size := utf8.DecodeLastRuneInString(query[:start])
		start -= size
	}
	for end < len(query) && !strings.HasSuffix(c.Text[start:], query[end:]) {
		_, size := utf8.DecodeRuneInString(query[end:])
		end += size
	}
	to := c.Text[start : len(c.Text)-(len(query)-end)]
	return []text.Edit{{Start: start, End: end, To: to, Kind: c.Edits[0].Kind}}
}
