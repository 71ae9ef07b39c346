// Package elastic speaks the suggest part of the OpenSearch and Elasticsearch search API.
package elastic

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"

	"github.com/spellrank/spellrank/internal/server/wire"
)

type response struct {
	Took     int64                      `json:"took"`
	TimedOut bool                       `json:"timed_out"`
	Shards   json.RawMessage            `json:"_shards"`
	Hits     json.RawMessage            `json:"hits"`
	Suggest  map[string]json.RawMessage `json:"suggest,omitempty"`
	// Status is set in the items of a multi-search.
	Status int `json:"status,omitempty"`
}

// answerer runs the searches of one request.
type answerer struct {
	session *wire.Session
	params  url.Values
	// encoded holds every suggester's entries so far, which keeps the whole reply within its limit.
	encoded bytes.Buffer
}

// Search answers /_search.
func Search(session *wire.Session, r wire.Request) (wire.Reply, error) {
	body, err := bodyOf(r)
	if err != nil {
		return wire.Reply{}, err
	}
	s := search{index: r.Index}
	if len(bytes.TrimSpace(body)) > 0 {
		if err := s.parse(body); err != nil {
			return wire.Reply{}, err
		}
	}
	if err := s.applyParams(r.Params); err != nil {
		return wire.Reply{}, err
	}
	if len(s.suggesters) > wire.MaxBatch {
		return wire.Reply{}, wire.ErrBatchTooLarge
	}
	a := answerer{session: session, params: r.Params}
	answer, err := a.answer(s)
	if err != nil {
		return wire.Reply{}, err
	}
	return finish(r.Params, answer)
}

func (a *answerer) answer(s search) (*response, error) {
	if !s.noHits && (s.matchAll || len(s.suggesters) == 0) {
		return nil, cannotSearch("a search for all documents")
	}
	answer := &response{
		Shards:  json.RawMessage(`{"total":1,"successful":1,"skipped":0,"failed":0}`),
		Hits:    json.RawMessage(`{"total":{"value":0,"relation":"eq"},"max_score":null,"hits":[]}`),
		Suggest: map[string]json.RawMessage{},
	}
	if s.noTotal {
		answer.Hits = json.RawMessage(`{"max_score":null,"hits":[]}`)
	} else if isOn(a.params, "rest_total_hits_as_int") {
		answer.Hits = json.RawMessage(`{"total":0,"max_score":null,"hits":[]}`)
	}
	model := a.session.ModelFor(s.index)
	for _, suggester := range s.suggesters {
		if suggester.text == nil {
			return nil, shardFailure(model, illegalArgument("The required text option is missing"))
		}
		var entries any
		var err error
		if suggester.kind == "completion" {
			entries, err = suggester.complete(a.session, model, &s)
		} else {
			entries, err = suggester.run(a.session, model)
		}
		if err != nil {
			return nil, err
		}
		start := a.encoded.Len()
		if err := wire.Append(&a.encoded, entries); err != nil {
			return nil, err
		}
		answer.Suggest[suggester.key(a.params)] = bytes.Clone(a.encoded.Bytes()[start:])
	}
	answer.Took = a.session.Took()
	return answer, nil
}

// MultiSearch answers /_msearch. A body that cannot be parsed fails the whole call, as in
// OpenSearch; a search that cannot be answered fails only its own item.
func MultiSearch(session *wire.Session, r wire.Request) (wire.Reply, error) {
	body, err := bodyOf(r)
	if err != nil {
		return wire.Reply{}, err
	}
	items, err := readItems(body, r.Index)
	if err != nil {
		return wire.Reply{}, err
	}
	a := answerer{session: session, params: r.Params}
	searches, refusals, queries := make([]search, len(items)), make([]error, len(items)), 0
	for i, item := range items {
		searches[i].index = item.index
		refusals[i] = searches[i].parse(item.body)
		if malformed, ok := errors.AsType[*exception](refusals[i]); ok {
			return wire.Reply{}, malformed
		}
		if queries += len(searches[i].suggesters); queries > wire.MaxBatch {
			return wire.Reply{}, wire.ErrBatchTooLarge
		}
	}
	responses := make([]any, len(items))
	for i, err := range refusals {
		var answer *response
		if err == nil {
			answer, err = a.answer(searches[i])
		}
		if err == nil {
			answer.Status, responses[i] = http.StatusOK, answer
			continue
		}
		failure, code := describe(err)
		if failure.Status != http.StatusBadRequest || code == wire.ErrReplyTooLarge.Code {
			return wire.Reply{}, err
		}
		responses[i] = failure
	}
	return finish(r.Params, struct {
		Took      int64 `json:"took"`
		Responses []any `json:"responses"`
	}{session.Took(), responses})
}
