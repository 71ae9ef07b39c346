// Package searchlog holds the lines of serve's search log and feedback file, and writes the search log.
// docs/learn.md describes the format.
package searchlog

import "time"

// Version is that of the lines of both files. A new optional field does not change it.
const Version = 1

// The events. A search log holds the first, and a feedback file the others.
const (
	Search           = "search"
	Click            = "click"
	SuggestionTaken  = "suggestion_taken"
	CorrectionUndone = "correction_undone"
)

// What a searcher got.
const (
	// Keep is a search as typed.
	Keep = "keep"
	// Suggest is a search as typed, with the correction on offer.
	Suggest = "suggest"
	// Correct is a search for the correction.
	Correct = "correct"
)

// Who counted the hits.
const (
	// Engine is the search engine, with the request's filters.
	Engine = "engine"
	// Catalog is the model, among the items that it was trained on.
	Catalog = "catalog"
)

// Record is one line of a search log or a feedback file.
type Record struct {
	Version int       `json:"version"`
	Time    time.Time `json:"time"`
	Event   string    `json:"event"`
	// Query is the text as typed.
	Query string `json:"query"`
	// Action is set in a search.
	Action string `json:"action,omitempty"`
	// ModelAction is what the model would have done with a search that the gateway ran as typed, unless that is Keep.
	ModelAction string `json:"model_action,omitempty"`
	// Correction is what was searched for or offered in place of Query, or with a ModelAction what would have been.
	Correction string `json:"correction,omitempty"`
	// Hits are those of Query, and CorrectedHits those of Correction. Each is nil if nobody counted.
	Hits          *int   `json:"hits,omitempty"`
	CorrectedHits *int   `json:"corrected_hits,omitempty"`
	HitsFrom      string `json:"hits_from,omitempty"`
	Model         string `json:"model,omitempty"`
	ModelID       string `json:"model_id,omitempty"`
	// Index is the index, alias or collection that a search at the gateway named, and that Model is for. Gateways
	// that did not write it logged the searches of every index under some model.
	Index string `json:"index,omitempty"`
	// Route is as in the server's metrics.
	Route string `json:"route,omitempty"`
	// Visit is the hash of the caller's id for a visit.
	Visit string `json:"visit,omitempty"`
	// Position is that of a clicked result, from 1.
	Position int `json:"position,omitempty"`
}
