package server

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// queryRequest is what the requests of /rank and /complete share.
type queryRequest struct {
	Query       *string `json:"query"`
	Top         int     `json:"top"`
	Lang        string  `json:"lang"`
	Model       string  `json:"model"`
	RequireHits bool    `json:"require_hits"`
}

// read fills a request from the URL and then the body, with either method: an option that was dropped in silence would
// give a wrong answer. Unknown parameters pass, since proxies and browsers add their own.
func (x *exchange) read(request interface{ readParams(url.Values) error }, shared *queryRequest) error {
	params, err := wire.ParseParams(x.request.URL.RawQuery)
	if err == nil {
		err = request.readParams(params)
	}
	if err == nil && (len(x.body) > 0 || x.request.Method != http.MethodGet && shared.Query == nil) {
		err = decodeJSON(x.body, request)
	}
	switch {
	case err != nil:
		return err
	case shared.Top > spellrank.MaxCandidates:
		return fmt.Errorf("%w: top is %d, and the limit is %d", spellrank.ErrTooManyCandidates, shared.Top,
			spellrank.MaxCandidates)
	case shared.Top < 0:
		return wire.Invalid("top must not be negative")
	}
	return nil
}

func (r *queryRequest) readParams(params url.Values) (err error) {
	for _, name := range []string{"query", "q"} {
		if values := params[name]; values != nil {
			r.Query = &values[0]
		}
	}
	r.Lang, r.Model = params.Get("lang"), params.Get("model")
	if value := params.Get("top"); value != "" {
		if r.Top, err = strconv.Atoi(value); err != nil {
			return wire.Invalid("top must be a whole number")
		}
	}
	return readFlag(params, "require_hits", &r.RequireHits)
}
