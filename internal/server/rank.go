package server

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// rankRequest is the body of POST /rank. It holds Query or Queries.
type rankRequest struct {
	queryRequest
	Queries          []*string  `json:"queries"`
	Candidates       []*string  `json:"candidates"`
	Explain          bool       `json:"explain"`
	Partial          bool       `json:"partial"`
	CorrectThreshold *float64   `json:"correct_threshold"`
	SuggestThreshold *float64   `json:"suggest_threshold"`
	Visit            wire.Visit `json:"visit"`
}

func answerRank(x *exchange) error {
	var r rankRequest
	if err := x.read(&r, &r.queryRequest); err != nil {
		return err
	}
	x.session.Visit = string(r.Visit)
	options, err := r.options()
	switch {
	case err != nil:
		return err
	case r.Queries != nil:
		return r.answerBatch(x, options)
	case r.Query == nil:
		return wire.Invalid(`the query is missing: POST {"query": "..."}, or GET /rank?q=...`)
	}
	// An empty list is still the whole list, while the library would take it for no list and generate one.
	noCandidates := r.Candidates != nil && len(r.Candidates) == 0
	if noCandidates {
		options.Candidates = []string{*r.Query}
	}
	result, err := x.rank(*r.Query, options)
	if err != nil {
		return err
	}
	if noCandidates {
		result.Candidates = []spellrank.Candidate{}
	}
	return wire.Append(x.out, &result)
}

func (r *rankRequest) answerBatch(x *exchange, options spellrank.Options) error {
	if r.Query != nil || r.Candidates != nil {
		return wire.Invalid("queries cannot go with query or candidates")
	}
	if len(r.Queries) > wire.MaxBatch {
		return wire.ErrBatchTooLarge
	}
	queries, err := checkTexts("queries", r.Queries)
	if err != nil {
		return err
	}
	x.out.WriteString(`{"results":[`)
	for i, query := range queries {
		result, err := x.rank(query, options)
		if err != nil {
			return err
		}
		if i > 0 {
			x.out.WriteByte(',')
		}
		if err := wire.Append(x.out, &result); err != nil {
			return err
		}
		if err := x.chargeReply(); err != nil {
			return err
		}
	}
	x.out.WriteString("]}\n")
	return nil
}

func (r *rankRequest) options() (spellrank.Options, error) {
	o := spellrank.Options{
		Top: r.Top, Language: r.Lang, Model: r.Model, Explain: r.Explain, Partial: r.Partial, RequireHits: r.RequireHits,
		CorrectThreshold: r.CorrectThreshold, SuggestThreshold: r.SuggestThreshold,
	}
	isProbability := func(p *float64) bool { return p == nil || 0 <= *p && *p <= 1 }
	switch {
	case len(r.Candidates) > spellrank.MaxCandidates:
		return o, fmt.Errorf("%w: %d were given, and the limit is %d", spellrank.ErrTooManyCandidates, len(r.Candidates),
			spellrank.MaxCandidates)
	case !isProbability(r.CorrectThreshold), !isProbability(r.SuggestThreshold):
		return o, wire.Invalid("correct_threshold and suggest_threshold must be from 0 to 1")
	}
	var err error
	o.Candidates, err = checkTexts("candidates", r.Candidates)
	return o, err
}

// checkTexts refuses a list before any work is spent on its sound part.
func checkTexts(field string, list []*string) ([]string, error) {
	var texts []string
	for i, text := range list {
		if text == nil {
			return nil, wire.Invalid("%s[%d]: found null where a string belongs", field, i)
		}
		if err := wire.CheckText("the text", *text); err != nil {
			return nil, fmt.Errorf("%s[%d]: %w", field, i, err)
		}
		texts = append(texts, *text)
	}
	return texts, nil
}

func (r *rankRequest) readParams(params url.Values) error {
	// Many URL builders, such as those of axios, jQuery and Rails, write a list with brackets.
	for _, candidate := range append(params["candidates"], params["candidates[]"]...) {
		r.Candidates = append(r.Candidates, &candidate)
	}
	return cmp.Or(r.queryRequest.readParams(params), readFlag(params, "explain", &r.Explain),
		readFlag(params, "partial", &r.Partial),
		readNumber(params, "correct_threshold", &r.CorrectThreshold),
		readNumber(params, "suggest_threshold", &r.SuggestThreshold))
}

// readFlag takes a name with no value as true.
func readFlag(params url.Values, name string, flag *bool) (err error) {
	if !params.Has(name) {
		return nil
	}
	*flag, err = strconv.ParseBool(cmp.Or(params.Get(name), "true"))
	if err != nil {
		return wire.Invalid("%s must be true or false", name)
	}
	return nil
}

func readNumber(params url.Values, name string, number **float64) error {
	if params.Get(name) == "" {
		return nil
	}
	value, err := strconv.ParseFloat(params.Get(name), 64)
	if err != nil {
		return wire.Invalid("%s must be a number", name)
	}
	*number = &value
	return nil
}
