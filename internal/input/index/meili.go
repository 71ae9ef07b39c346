package index

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// meili pages through a Meilisearch index by offset. It does not search, since a search ends after 1,000 hits.
type meili struct {
	*client
	// total is the number of documents that the last page gave.
	offset, total int64
}

func (m *meili) documents(params url.Values, size int) (page, error) {
	params["limit"], params["filter"] = []string{strconv.Itoa(size)}, m.filters["filter"]
	var reply struct {
		Results []map[string]any
		Total   int64
	}
	err := m.retry(func() error {
		reply.Results = nil
		return m.send(http.MethodGet, "/"+m.index+"/documents?"+params.Encode(), nil, &reply)
	})
	if err == nil && reply.Results == nil {
		err = errNoEngine
	}
	p := page{total: reply.Total}
	for _, fields := range reply.Results {
		p.documents = append(p.documents, document{fields: fields}) // the reading never starts over, so it needs no id
	}
	return p, err
}

func (m *meili) sample(size int) (page, error) { return m.documents(url.Values{}, size) }

func (m *meili) lacks(field string) bool {
	var reply struct{ FieldDistribution map[string]int64 }
	top, _, _ := strings.Cut(field, ".")
	return !strings.Contains(field, "*") && m.send(http.MethodGet, "/"+m.index+"/stats", nil, &reply) == nil &&
		reply.FieldDistribution[top]+reply.FieldDistribution[field] == 0
}

func (m *meili) next(fields []string, size int) (page, error) {
	params := url.Values{"offset": {strconv.FormatInt(m.offset, 10)}}
	if names := strings.Join(fields, ","); !strings.Contains(names, "*") { // the engine knows no patterns
		params.Set("fields", names)
	}
	p, err := m.documents(params, size)
	switch deleted := m.total - p.total; {
	case err != nil:
		return p, err
	case deleted > 0: // later documents have moved up, and to read some twice does less harm than to miss some
		m.offset, m.total = max(m.offset-deleted, 0), p.total
		return m.next(fields, size)
	case len(p.documents) > 0 && m.offset >= p.total:
		return p, errStuck
	}
	m.offset, m.total = m.offset+int64(len(p.documents)), p.total
	return p, nil
}

func (*meili) fixed() bool { return false }

func (*meili) close() {}
