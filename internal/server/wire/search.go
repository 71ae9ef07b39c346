package wire

import (
	"encoding/json"
	"net/http"
	"reflect"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/searchlog"
)

// Where a caller may give the id of a visit, besides the field of a body.
const (
	VisitParam  = "visit"
	VisitHeader = "X-Spellrank-Visit"
)

// VisitOf gives the visit id in a request's URL, or else in its header.
func VisitOf(r *http.Request) string {
	if strings.Contains(r.URL.RawQuery, VisitParam+"=") {
		if params, _ := ParseParams(r.URL.RawQuery); params.Get(VisitParam) != "" {
			return params.Get(VisitParam)
		}
	}
	return r.Header.Get(VisitHeader)
}

// Visit is a visit id in JSON, where sites write it as a string or as a number.
type Visit string

// UnmarshalJSON takes a number as the text that a URL would hold.
func (v *Visit) UnmarshalJSON(value []byte) error {
	switch value[0] {
	case '"', 'n':
		return json.Unmarshal(value, (*string)(v))
	case '{', '[', 't', 'f':
		return &json.UnmarshalTypeError{Value: "another type", Type: reflect.TypeFor[string](), Field: VisitParam}
	}
	*v = Visit(value)
	return nil
}

// SearchOf describes a result for the search log, with the hits of the model's catalog.
func SearchOf(result *spellrank.Result) searchlog.Record {
	search := searchlog.Record{
		Query: result.Query, Action: string(result.Action), Hits: result.Hits, Model: result.Model, ModelID: result.ModelID,
	}
	switch result.Action {
	case spellrank.ActionCorrect:
		search.Correction = result.Correction
	case spellrank.ActionSuggest:
		search.Correction = result.Suggestion
	}
	if result.Hits != nil {
		search.HitsFrom = searchlog.Catalog
	}
	for i := range result.Candidates {
		if search.Correction != "" && result.Candidates[i].Text == search.Correction {
			search.CorrectedHits = result.Candidates[i].Hits
		}
	}
	return search
}

// AsOffer describes a search whose correction was only on offer, as that of an engine's suggester is.
func AsOffer(search searchlog.Record) searchlog.Record {
	if search.Action == searchlog.Correct {
		search.Action = searchlog.Suggest
	}
	return search
}
