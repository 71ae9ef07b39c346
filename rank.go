package spellrank

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/models"
)

// Correct returns the text to search for: the query itself unless the model is sure enough of a correction.
// It is the quickest call, since it works out nothing else.
func (c *Corrector) Correct(query string) (string, error) {
	correction := query
	err := c.run(query, &Options{}, func(engine *decode.Engine, r *decode.Request) {
		r.Top = 0
		if out := engine.Decode(r, query); out.Action == decode.Correct {
			correction = out.Change.Text
		}
	})
	return correction, err
}

// Rank returns the correction of a query with all that is known about it.
func (c *Corrector) Rank(query string, o Options) (Result, error) {
	var result Result
	err := c.run(query, &o, func(engine *decode.Engine, r *decode.Request) {
		var out decode.Outcome
		if len(o.Candidates) > 0 {
			out = engine.Rank(r, query, o.Candidates)
		} else {
			out = engine.Decode(r, query)
		}
		result = c.result(query, out)
		result.addHits(engine, r, out.Model)
	})
	return result, err
}

func hitsIgnored(model string) []string {
	return []string{fmt.Sprintf("require_hits was ignored: the model %q has %s", model, decode.NoPostings)}
}

func (result *Result) addHits(engine *decode.Engine, r *decode.Request, m *models.Model) {
	result.Hits = engine.Hits(r, m, result.Query)
	if result.Hits == nil && r.RequireHits {
		result.Warnings = hitsIgnored(result.Model)
	}
	for i := range result.Candidates {
		candidate := &result.Candidates[i]
		candidate.Hits = result.Hits
		if candidate.Text != result.Query {
			candidate.Hits = engine.Hits(r, m, candidate.Text)
		}
	}
}

// Words returns each word of a query with its own alternatives.
// It ignores Options.Candidates, Options.Explain and Options.RequireHits.
func (c *Corrector) Words(query string, o Options) ([]Word, error) {
	var words []Word
	err := c.run(query, &o, func(engine *decode.Engine, r *decode.Request) {
		at := codePoints{text: query}
		for _, found := range engine.Words(r, query) {
			word := Word{
				Start: at.before(found.Start), End: at.before(found.End), Text: query[found.Start:found.End],
				Frequency: found.Frequency, Misspelled: found.Misspelled,
			}
			for _, alternative := range found.Alternatives {
				word.Alternatives = append(word.Alternatives, Alternative(alternative))
			}
			words = append(words, word)
		}
	})
	return words, err
}

// run checks a request, and calls work with an engine while the models are held open.
func (c *Corrector) run(query string, o *Options, work func(*decode.Engine, *decode.Request)) (err error) {
	if err := o.check(query); err != nil {
		return err
	}
	chosen, err := c.choose(o)
	if err != nil {
		return err
	}
	c.inUse.RLock()
	defer c.inUse.RUnlock()
	if c.closed {
		return ErrClosed
	}
	// Loading does not walk every index of a model, to start quickly. So a file forged
	// with a matching checksum shows here, and must not bring the caller's process down.
	// Nor must a mapped file that was cut short, which is a memory fault. The engine is then dropped.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			cause, ok := fault.(runtime.Error)
			if !ok {
				panic(fault)
			}
			err = &PanicError{Cause: cause, Stack: debug.Stack()}
		}
	}()
	engines := &scratch.Load().engines
	engine := engines.Get().(*decode.Engine)
	engine.RaiseMinCount(o.MinCount)
	work(engine, &decode.Request{
		Models: chosen, Rules: c.rules, Overlay: c.overlay,
		Top: cmp.Or(o.Top, DefaultTop), Explain: o.Explain, Correct: o.CorrectThreshold, Suggest: o.SuggestThreshold,
		Partial: o.Partial, RequireHits: o.RequireHits,
	})
	engines.Put(engine)
	return nil
}

func tooLong(s string) bool {
	return len(s) > MaxQueryLength && utf8.RuneCountInString(s) > MaxQueryLength
}

func (o *Options) check(query string) error {
	switch {
	case tooLong(query):
		return fmt.Errorf("%w: the limit is %d characters", ErrQueryTooLong, MaxQueryLength)
	case len(o.Candidates) > MaxCandidates:
		return fmt.Errorf("%w: the limit is %d", ErrTooManyCandidates, MaxCandidates)
	case slices.ContainsFunc(o.Candidates, tooLong):
		return fmt.Errorf("%w: the limit for a candidate is %d characters", ErrQueryTooLong, MaxQueryLength)
	case o.Top < 0 || o.Top > MaxCandidates:
		return fmt.Errorf("%w: top must be from 1 to %d", ErrInvalidOption, MaxCandidates)
	}
	for _, threshold := range [...]*float64{o.CorrectThreshold, o.SuggestThreshold} {
		if threshold != nil && !(*threshold >= 0 && *threshold <= 1) {
			return fmt.Errorf("%w: a threshold must be from 0 to 1", ErrInvalidOption)
		}
	}
	return nil
}

func (c *Corrector) result(query string, out decode.Outcome) Result {
	info := &c.infos[slices.Index(c.models, out.Model)]
	result := Result{
		Query: query, Correction: query, Action: Action(out.Action), Confidence: out.Confidence,
		Language: info.Language, Model: info.Name, ModelID: info.ID, Converged: out.Converged,
		Edits: []Edit{}, Iterations: append([]string{}, out.Iterations...),
		Candidates: make([]Candidate, len(out.Candidates)),
	}
	switch out.Action {
	case decode.Correct:
		result.Correction, result.Changed, result.Edits = out.Change.Text, true, publicEdits(query, out.Change.Edits)
	case decode.Suggest:
		result.Suggestion, result.SuggestionConfidence = out.Change.Text, out.ChangeConfidence
		result.SuggestionEdits = publicEdits(query, out.Change.Edits)
	}
	for i, found := range out.Candidates {
		candidate := &result.Candidates[i]
		*candidate = Candidate{
			Text: found.Text, Score: found.Score, Probability: found.Probability,
			Edits: publicEdits(query, found.Edits),
		}
		if found.Values != nil {
			candidate.EditCount = len(found.Edits)
		}
		for column := range min(len(found.Values), len(out.Model.Features)) {
			candidate.Features = append(candidate.Features,
				Feature{out.Model.Features[column], found.Values[column], found.Contributions[column]})
		}
		for _, charge := range found.Charges {
			candidate.Features = append(candidate.Features, Feature{charge.Name, charge.Amount, charge.Amount})
		}
	}
	return result
}

func publicEdits(query string, edits []text.Edit) []Edit {
	public, at := make([]Edit, len(edits)), codePoints{text: query}
	for i, edit := range edits {
		public[i] = Edit{
			Start: at.before(edit.Start), End: at.before(edit.End),
			From: query[edit.Start:edit.End], To: edit.To, Kind: edit.Kind,
		}
	}
	return public
}

// codePoints turns rising byte offsets into counts of code points.
type codePoints struct {
	text          string
	offset, count int
}

func (c *codePoints) before(offset int) int {
	c.count += utf8.RuneCountInString(c.text[c.offset:offset])
	c.offset = offset
	return c.count
}
