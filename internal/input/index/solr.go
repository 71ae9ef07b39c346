package index

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// solr pages through a core or collection with cursorMark.
type solr struct {
	*client
	// key is the unique key. It and mark are empty before the first page.
	key, mark string
}

type selectReply struct {
	ResponseHeader struct{ PartialResults any }
	Response       *struct {
		NumFound int64
		Docs     []map[string]any
	}
	NextCursorMark string
}

func (r *selectReply) page(key string) page {
	p := page{total: r.Response.NumFound}
	for _, fields := range r.Response.Docs {
		p.documents = append(p.documents, document{fmt.Sprint(fields[key]), fields})
	}
	return p
}

// search turns off what the handler's defaults may add to a query, and takes partial results for a failure.
func (s *solr) search(given url.Values) (*selectReply, error) {
	params := url.Values{
		"q": {cmp.Or(s.filters.Get("q"), "*:*")}, "fq": s.filters["fq"], "defType": {"lucene"}, "wt": {"json"},
		"start": {"0"},
		"facet": {"false"}, "hl": {"false"}, "spellcheck": {"false"}, "group": {"false"}, "omitHeader": {"false"},
		"timeAllowed": {"-1"}, "shards.tolerant": {"false"},
	}
	maps.Copy(params, given)
	var reply selectReply
	return &reply, s.retry(func() error {
		reply = selectReply{}
		err := s.send(http.MethodGet, "/"+s.index+"/select?"+params.Encode(), nil, &reply)
		switch partial := reply.ResponseHeader.PartialResults; {
		case err != nil:
			return err
		case partial != nil && partial != false:
			return passing{errors.New("some shards did not answer, or not in time")}
		case reply.Response == nil:
			return errNoEngine
		}
		return nil
	})
}

func (s *solr) sample(size int) (page, error) {
	reply, err := s.search(url.Values{"rows": {strconv.Itoa(size)}, "fl": {"*"}})
	if err != nil {
		return page{}, err
	}
	return reply.page(""), nil
}

func (s *solr) lacks(field string) bool {
	if strings.Contains(field, "*") {
		return false
	}
	params := url.Values{"q": {"{!field f=$field}0"}, "field": {field}, "defType": {"lucene"}, "rows": {"0"},
		"wt": {"json"}}
	return refusedWith(s.send(http.MethodGet, "/"+s.index+"/select?"+params.Encode(), nil, new(any)), "undefined field")
}

// uniqueKey falls back on the usual name, since a user who may search may not be allowed to see the schema.
func (s *solr) uniqueKey() (string, error) {
	var reply struct{ UniqueKey string }
	err := s.retry(func() error { return s.send(http.MethodGet, "/"+s.index+"/schema/uniquekey?wt=json", nil, &reply) })
	if err != nil && !wasAnswered(err) {
		return "", err
	}
	return cmp.Or(reply.UniqueKey, "id"), nil
}

func (s *solr) next(fields []string, size int) (p page, err error) {
	if s.key == "" {
		s.key, err = s.uniqueKey()
		if err != nil {
			return p, err
		}
	}
	mark := cmp.Or(s.mark, "*")
	reply, err := s.search(url.Values{
		"rows": {strconv.Itoa(size)}, "fl": {strings.Join(fields, ",") + "," + s.key}, "sort": {s.key + " asc"},
		"cursorMark": {mark},
	})
	switch {
	case refusedWith(err, "uniqueKey", "sort param"):
		return p, fmt.Errorf("paging needs the core's unique key, which was taken to be %q; the user must be allowed "+
			"to read /schema/uniquekey: %w", s.key, err)
	case err != nil:
		return p, err
	case reply.NextCursorMark == "", reply.NextCursorMark == mark && len(reply.Response.Docs) > 0:
		return p, errStuck
	}
	s.mark = reply.NextCursorMark
	return reply.page(s.key), nil
}

func (*solr) fixed() bool { return false }

func (*solr) close() {}
