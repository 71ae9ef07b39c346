package solr

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/gateway"
)

// No query may panic, or change when its words do not.
func FuzzRewrite(f *testing.F) {
	for _, seed := range []string{
		`+a:(b "c d"~2)^3 -e`, `{!dismax qf='a\'' v=$q}b`, `_query_:"{!bool must='é b'}\"c" {!x}y [a TO b} /*a*/`,
		`{"query":{"bool":{"must":["a",{"lucene":{"v":"b"}}]}},"params":{"q":1}}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r := gateway.Request{Query: "q=" + url.QueryEscape(text), Header: http.Header{}}
		if strings.HasPrefix(text, `{"`) {
			r.Body = []byte(text)
		}
		read, err := Dialect{}.Read(r)
		if err != nil {
			return
		}
		c := read.(*call)
		same := c.Rewrite(func(t gateway.Text) string { return t.Original() }).(*call).search.request()
		if want := c.search.request(); same.Query != want.Query || string(same.Body) != string(want.Body) {
			t.Errorf("%q became %+v", text, same)
		}
		changed := c.Rewrite(func(t gateway.Text) string {
			query, _ := t.Apply([]spellrank.Edit{{End: 1, From: string([]rune(t.Words)[:1]), To: `x "'}\`}})
			return query
		}).(*call).search
		if _, err := readSearch(changed.withoutSpelling().bare().request()); err != nil {
			t.Errorf("%q became %+v", text, changed)
		}
	})
}
