package index

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
)

// keepAlive outlasts a request and all its retries.
const keepAlive = "20m"

// lostContext are the errors of a point in time that is gone.
var lostContext = []string{"search_context_missing_exception", "No search context found"}

// elastic pages through OpenSearch or Elasticsearch with search_after.
type elastic struct {
	*client
	// aliased is true if the sample came from an index of another name than the URL's.
	aliased bool
	view    *pointInTime
	// order is empty before the first page. after holds the sort values of the last document.
	order []string
	after json.RawMessage
}

type searchReply struct {
	PointInTime string `json:"pit_id"`
	TimedOut    bool   `json:"timed_out"`
	Shards      struct {
		Total, Successful, Failed int
		Failures                  []struct{ Reason engineFailure }
	} `json:"_shards"`
	Hits *struct {
		Total json.RawMessage
		Hits  []struct {
			Index  string         `json:"_index"`
			ID     string         `json:"_id"`
			Source map[string]any `json:"_source"`
			Sort   json.RawMessage
		}
	}
}

func (r *searchReply) page() page {
	p := page{total: -1}
	var total struct {
		Value    int64
		Relation string
	}
	// Elasticsearch 6 gives a bare number.
	if json.Unmarshal(r.Hits.Total, &p.total) != nil && json.Unmarshal(r.Hits.Total, &total) == nil &&
		total.Relation != "gte" {
		p.total = total.Value
	}
	for _, hit := range r.Hits.Hits {
		p.documents = append(p.documents, document{hit.Index + "/" + hit.ID, hit.Source})
	}
	return p
}

// search takes a reply from only some of the shards for a failure.
func (e *elastic) search(path string, body map[string]any) (*searchReply, error) {
	body["query"] = map[string]any{"match_all": struct{}{}}
	if q := e.filters.Get("q"); q != "" {
		body["query"] = map[string]any{"query_string": map[string]string{"query": q}}
	}
	var reply searchReply
	return &reply, e.retry(func() error {
		reply = searchReply{}
		if err := e.send(http.MethodPost, path+"/_search", body, &reply); err != nil {
			return err
		}
		shards := reply.Shards
		switch {
		case reply.Hits == nil:
			return errNoEngine
		case reply.TimedOut:
			return passing{errors.New("the search timed out in the engine")}
		case shards.Failed == 0 && shards.Successful >= shards.Total:
			return nil
		}
		partial := &refusal{http.StatusOK, fmt.Sprintf("%d of %d shards did not answer",
			max(shards.Failed, shards.Total-shards.Successful), shards.Total)}
		if len(shards.Failures) > 0 {
			partial.cause += ": " + e.quote(shards.Failures[0].Reason.String())
		}
		if refusedWith(partial, lostContext...) {
			return partial
		}
		return passing{partial}
	})
}

func (e *elastic) sample(size int) (page, error) {
	reply, err := e.search("/"+e.index, map[string]any{"size": size, "track_total_hits": true})
	if err != nil {
		return page{}, err
	}
	e.aliased = len(reply.Hits.Hits) > 0 && reply.Hits.Hits[0].Index != e.index
	return reply.page(), nil
}

func (e *elastic) lacks(field string) bool {
	var reply struct{ Fields map[string]json.RawMessage }
	err := e.send(http.MethodGet, "/"+e.index+"/_field_caps?fields="+url.QueryEscape(field+","+field+".*"), nil, &reply)
	return err == nil && reply.Fields != nil && len(reply.Fields) == 0
}

func (e *elastic) next(fields []string, size int) (page, error) {
	if e.order == nil {
		return e.first(fields, size)
	}
	p, err := e.fetch(fields, size)
	// A lost point in time has many forms: a missing context or node, or shards that never answer again.
	if err != nil && e.view != nil && isLost(err) {
		e.close()
		return p, fmt.Errorf("%w: %w", errLostPlace, err)
	}
	return p, err
}

func isLost(err error) bool {
	refused, ok := errors.AsType[*refusal](err)
	return refusedWith(err, lostContext...) ||
		ok && (refused.status == http.StatusOK || refused.status == http.StatusNotFound)
}

// first finds the best way to page that the engine has. Sorting by _shard_doc costs nothing, while _id takes the
// engine's memory, and Elasticsearch 8 forbids it.
func (e *elastic) first(fields []string, size int) (p page, err error) {
	e.view, err = e.openPointInTime()
	if err != nil {
		return p, err
	}
	if e.view != nil {
		for _, order := range [][]string{{"_shard_doc"}, {"_id", "_index"}} {
			e.order = order
			p, err = e.fetch(fields, size)
			if !isUnsupported(err) {
				break
			}
		}
		if err == nil && !e.ignoresAliasFilter(p.total) {
			return p, nil
		}
		e.close()
		if err != nil && !isUnsupported(err) {
			return p, err
		}
	}
	e.order = []string{"_id", "_index"}
	return e.fetch(fields, size)
}

// ignoresAliasFilter reports whether a point in time holds more than its alias: documents that may be another tenant's.
// Elasticsearch is not asked, since a deletion in between would leave it no other way to page.
func (e *elastic) ignoresAliasFilter(held int64) bool {
	if !e.aliased || e.view.route != openSearchRoute {
		return false
	}
	reply, err := e.search("/"+e.index, map[string]any{"size": 0, "track_total_hits": true})
	return err != nil || held > reply.page().total
}

// isUnsupported reports whether the engine, or the user's role in it, lacks what was asked for.
func isUnsupported(err error) bool {
	refused, ok := errors.AsType[*refusal](err)
	if !ok || refusedWith(err, "max_result_window") {
		return false
	}
	return refused.status/100 == 4 && refused.status != http.StatusTooManyRequests ||
		refused.status == http.StatusNotImplemented
}

func (e *elastic) fetch(fields []string, size int) (page, error) {
	path := "/" + e.index
	body := map[string]any{"size": size, "_source": fields, "sort": e.order, "track_total_hits": e.after == nil}
	if e.after != nil {
		body["search_after"] = e.after
	}
	if e.view != nil {
		path, body["pit"] = "", map[string]string{"id": e.view.id, "keep_alive": keepAlive}
	}
	reply, err := e.search(path, body)
	if err != nil {
		return page{}, err
	}
	if e.view != nil {
		e.view.id = cmp.Or(reply.PointInTime, e.view.id)
	}
	if hits := reply.Hits.Hits; len(hits) > 0 {
		last := hits[len(hits)-1].Sort
		if last == nil || bytes.Equal(last, e.after) {
			return page{}, errStuck
		}
		e.after = last
	}
	return reply.page(), nil
}

func (e *elastic) fixed() bool { return e.view != nil }

// close frees the point in time, if any, and goes back to the start.
func (e *elastic) close() {
	if e.view != nil {
		e.closePointInTime(e.view)
	}
	e.view, e.order, e.after = nil, nil, nil
}
