package wire

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"runtime"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/searchlog"
)

// Session is one request's use of a corrector. It keeps the request within its limits,
// and notes what was answered for the reply's headers, the metrics and the log.
type Session struct {
	Context   context.Context
	Corrector Corrector
	Indexes   Indexes
	Start     time.Time
	Timeout   time.Duration
	// Observe is told the action for each ranked query, and ObserveCompletion "found" or "empty" for each completed one.
	Observe, ObserveCompletion func(model, kind string)
	// MinCount is the operator's spellrank.Options.MinCount, and that of completions.
	MinCount int
	// KeepSearches fills Searches.
	KeepSearches bool

	// Queries counts the queries asked so far, and FirstQuery is the first of them.
	Queries    int
	FirstQuery string
	// Answered lists the models that answered, each once.
	Answered []Answerer
	// Searches are for the search log, and Visit is the id that the body gave for them.
	Searches []searchlog.Record
	Visit    string
	// index is the one that the queries are for.
	index string
}

// Answerer names a model.
type Answerer struct{ Name, ID string }

// NameModels tells of models in the headers of a reply whose body has no place for them.
func NameModels(header http.Header, models []Answerer) {
	for _, model := range models {
		header.Add("X-Spellrank-Model", url.PathEscape(model.Name))
		header.Add("X-Spellrank-Model-Id", model.ID)
	}
}

// Took is the time since the request began, in whole milliseconds.
func (s *Session) Took() int64 { return time.Since(s.Start).Milliseconds() }

// ModelFor notes the comma-separated indexes that the next queries are for, and gives their model as Options.Model
// takes it.
func (s *Session) ModelFor(names string) string {
	s.index = names
	return s.Indexes.ModelFor(names, s.Corrector.Models())
}

// Rank answers one query of the request.
func (s *Session) Rank(query string, o spellrank.Options) (spellrank.Result, error) {
	if err := s.admit(query); err != nil {
		return spellrank.Result{}, err
	}
	o.MinCount = s.MinCount
	result, err := s.Corrector.Rank(query, o)
	if err != nil {
		return result, err
	}
	s.note(Answerer{result.Model, result.ModelID}, s.Observe, string(result.Action))
	// A keystroke is no search, nor is a look at the reasons, which the playground takes at each key.
	if s.KeepSearches && !o.Partial && !o.Explain && s.mayLog(result.Model) {
		search := SearchOf(&result)
		search.Time, search.Index = s.Start, s.index
		s.Searches = append(s.Searches, search)
	}
	return result, nil
}

// Words gives the alternatives for each word of a query that Rank has answered.
func (s *Session) Words(query string, o spellrank.Options) ([]spellrank.Word, error) {
	o.MinCount = s.MinCount
	return s.Corrector.Words(query, o)
}

// mayLog keeps the searches of other indexes from a site's model, which would learn them. The starter is never
// trained again, and stands in for any index.
func (s *Session) mayLog(model string) bool {
	return model != NoModel && (s.index == "" || model == "starter" || s.Indexes.Owned(s.index, s.Corrector.Models()))
}

// Complete answers one unfinished query of the request.
func (s *Session) Complete(query string, o spellrank.CompleteOptions) (spellrank.CompleteResult, error) {
	if err := s.admit(query); err != nil {
		return spellrank.CompleteResult{}, err
	}
	o.MinCount = s.MinCount
	result, err := s.Corrector.Complete(query, o)
	if err != nil {
		return result, err
	}
	kind := "found"
	if len(result.Completions) == 0 {
		kind = "empty"
	}
	s.note(Answerer{result.Model, result.ModelID}, s.ObserveCompletion, kind)
	return result, nil
}

// admit counts a query, and refuses it if it or the request is past a limit.
func (s *Session) admit(query string) error {
	s.Queries++
	if s.Queries == 1 {
		s.FirstQuery = query
	} else if err := s.mayGoOn(); err != nil {
		return err
	}
	return CheckText("the query", query)
}

func (s *Session) note(model Answerer, observe func(model, kind string), kind string) {
	if observe != nil {
		observe(model.Name, kind)
	}
	if !slices.Contains(s.Answered, model) {
		s.Answered = append(s.Answered, model)
	}
}

func (s *Session) mayGoOn() error {
	if s.Queries > MaxBatch {
		return ErrBatchTooLarge
	}
	if s.Context.Err() != nil || time.Since(s.Start) > s.Timeout {
		return errTimeout
	}
	// Otherwise each running batch keeps a core for a whole time slice, and single queries and probes wait behind them
	// all.
	runtime.Gosched()
	return nil
}

// CheckText refuses a query or candidate that is too long, or that JSON could not give back byte for byte.
func CheckText(what, text string) error {
	if len(text) > spellrank.MaxQueryLength {
		if length := utf8.RuneCountInString(text); length > spellrank.MaxQueryLength {
			return fmt.Errorf("%w: %s has %d characters, and the limit is %d",
				spellrank.ErrQueryTooLong, what, length, spellrank.MaxQueryLength)
		}
	}
	if !utf8.ValidString(text) {
		return Errorf(http.StatusBadRequest, "invalid_encoding", "%s is not UTF-8", what)
	}
	return nil
}
