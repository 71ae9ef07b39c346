package server

import (
	"cmp"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// completeRequest is the body of POST /complete. The minimum count is the operator's alone, so it is no field.
type completeRequest struct {
	queryRequest
	// Q is the URL's name for Query.
	Q *string `json:"q"`
}

func answerComplete(x *exchange) error {
	var r completeRequest
	if err := x.read(&r, &r.queryRequest); err != nil {
		return err
	}
	query := cmp.Or(r.Q, r.Query)
	if query == nil {
		return wire.Invalid(`the query is missing: POST {"query": "..."}, or GET /complete?q=...`)
	}
	result, err := x.session.Complete(*query,
		spellrank.CompleteOptions{Top: r.Top, Language: r.Lang, Model: r.Model, RequireHits: r.RequireHits})
	if err != nil {
		return err
	}
	return wire.Append(x.out, &result)
}
