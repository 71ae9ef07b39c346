package gateway_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/meili"
	"github.com/spellrank/spellrank/internal/server/solr"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

// BenchmarkSearch times the gateway's own work on a search without a typo, with the stand-in engine's on top.
func BenchmarkSearch(b *testing.B) {
	documents := "[" + strings.Repeat(`{"_id":"1","_source":{"t":"`+strings.Repeat("garden hose ", 20)+`"}},`, 10) + "{}]"
	for _, c := range []struct{ name, path, body, reply string }{
		{"OpenSearch", "/shop/_search", `{"query":{"multi_match":{"query":"green garden hose","fields":["t"]}},"size":10}`,
			`{"took":1,"timed_out":false,"_shards":{"failed":0},"hits":{"total":{"value":10},"hits":` + documents + "}}"},
		{"Solr", "/solr/shop/select?q=green+garden+hose&defType=edismax&qf=t&fq=kind:hose", "",
			`{"responseHeader":{"status":0},"response":{"numFound":10,"docs":` + documents + "}}"},
		{"Meilisearch", "/indexes/shop/search", `{"q":"green garden hose"}`, `{"hits":` + documents + `,"estimatedTotalHits":10}`},
	} {
		engine := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			_, _ = io.WriteString(w, c.reply)
		}))
		b.Cleanup(engine.Close)
		for name, config := range map[string]gateway.Config{"plain": {}, "rescue": {Rescue: true}, "autocorrect": {Autocorrect: true}} {
			corrector := fake.New().WithRules(nil)
			config.Upstream, _ = gateway.NewUpstream(engine.URL, "")
			config.Dialects = []gateway.Dialect{elastic.Dialect{}, solr.Dialect{}, meili.Dialect{}}
			config.Session = func(ctx context.Context) (*wire.Session, func()) {
				return &wire.Session{Context: ctx, Corrector: corrector, Start: time.Now(), Timeout: patience}, func() {}
			}
			front := gateway.New(config)
			b.Run(c.name+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					r, _ := http.NewRequest(http.MethodPost, c.path, strings.NewReader(c.body))
					r.Header.Set("Content-Type", "application/json")
					w := httptest.NewRecorder()
					if front.ServeHTTP(w, r); w.Body.Len() != len(c.reply) {
						b.Fatal(w.Body)
					}
				}
			})
		}
	}
}
