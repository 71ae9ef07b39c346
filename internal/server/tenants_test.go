package server

import (
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/feedback"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

const (
	smallModel   = "../../models/testdata/v3-linear-plain.spellrank"
	otherModel   = "../../models/testdata/v1-linear-plain.spellrank"
	russianModel = "../../compat/testdata/v1/ru-walk.spellrank"
	suggestTV    = `{"suggest":{"text":"tv","p":{"phrase":{"field":"t"}},"t":{"term":{"field":"t"}}}}`
)

// tenants is a server with a folder, in which acme and zeta each rewrite "tv" in their own way.
type tenants struct {
	*Server
	t      *testing.T
	folder string
}

func newTenants(t *testing.T, config live.Config) tenants {
	s := tenants{t: t, folder: t.TempDir()}
	for name, to := range map[string]string{"acme": "television", "zeta": "telly"} {
		s.copy(smallModel, name+".spellrank")
		s.write(name+".rules", "rewrite tv => "+to)
	}
	s.write(".partial.spellrank", "half")
	s.write("broken.spellrank", "no model")
	config.Folder, config.CacheBytes = s.folder, 1<<20
	source, err := live.New(config)
	if err != nil {
		t.Fatal(err)
	}
	s.Server = New(source, Config{AdminToken: token})
	return s
}

func (s tenants) write(name, content string) { writeFile(s.t, filepath.Join(s.folder, name), content) }

func (s tenants) copy(from, name string) {
	content, err := os.ReadFile(from)
	if err != nil {
		s.t.Fatal(err)
	}
	s.write(name, string(content))
}

func (s tenants) remove(name string) {
	if err := os.Remove(filepath.Join(s.folder, name)); err != nil {
		s.t.Fatal(err)
	}
}

func (s tenants) wantCorrection(model, query, want string) {
	s.t.Helper()
	wantAt(s.t, call(s, "GET /rank?q="+query+"&model="+model, ""), "correction", encode(want))
}

func (s tenants) idOf(model string) string {
	return decode[struct {
		ID string `json:"model_id"`
	}](s.t, call(s, "GET /rank?q=a&model="+model, "").Body.String()).ID
}

func TestEachTenantHasItsOwnRules(t *testing.T) {
	shared := tempFile(t, "all.rules", "rewrite tv => screen\nrewrite pc => computer\n")
	s := newTenants(t, live.Config{RulesPath: shared})
	s.copy(smallModel, "new.spellrank")
	wantWords(t, call(s, "POST /admin/reload?model=new", ""), 200, `"name":"new"`)
	for range 2 { // the second time from the cache
		s.wantCorrection("acme", "tv+pc", "television computer")
		s.wantCorrection("zeta", "tv+pc", "telly computer")
		s.wantCorrection("new", "tv+pc", "screen computer")
	}
	wantAt(t, call(s, "GET /rank?q=tv&model=zeta&explain", ""), "rules_changed", `"answer"`)

	wantAt(t, call(s, "POST /admin/rules?model=new", addRewrite), "added", "1")
	wantAt(t, call(s, "POST /admin/rules", `{"model":"zeta","add":[{"kind":"protect","text":"pc"}]}`), "rules", "2")
	wantAt(t, call(s, "GET /admin/rules?model=new", ""), "rules.0.to", `"television"`)
	wantAt(t, call(s, "GET /admin/rules", ""), "rules.0.to", `"screen"`)
	wantAt(t, call(s, "POST /admin/rules", `{"add":[{"kind":"rewrite","text":"pc","to":"laptop"}]}`), "added", "1")
	s.remove("broken.spellrank")
	for range 2 { // the second time from the files
		s.wantCorrection("new", "tv+pc", "television laptop")
		s.wantCorrection("zeta", "tv+pc", "telly pc")
		wantAt(t, call(s, "POST /admin/reload", ""), "rules", "6")
	}
	for _, name := range []string{"absent", "../acme", wire.NoModel} {
		wantRefusal(t, call(s, "POST /admin/rules?model="+name, addRewrite), 400, "unknown_model", name)
		wantRefusal(t, call(s, "POST /admin/reload?model="+name, ""), 400, "unknown_model", name)
	}
	wantRefusal(t, call(s, "POST /admin/rules?model=", addRewrite), 400, "invalid_request", "empty")

	s.write("acme.rules", "rewrite laptop => pc")
	wantRefusal(t, call(s, "POST /admin/reload", ""), 422, "reload_refused", "acme follows its own rules alone")
	s.wantCorrection("acme", "laptop", "pc")
}

func TestAReloadFollowsTheFolderPastBrokenFiles(t *testing.T) {
	s := newTenants(t, live.Config{})
	wantAt(t, call(s, "GET /models", ""), "failed", `["broken"]`)
	wantRefusal(t, call(s, "GET /rank?q=tv&model=broken", ""), 400, "unknown_model", "refused")
	first := s.idOf("acme")

	s.write("acme.spellrank", "cut")
	s.copy(otherModel, "zeta.spellrank")
	s.copy(smallModel, "broken.spellrank")
	wantRefusal(t, call(s, "POST /admin/reload", ""), 422, "reload_refused", "acme.spellrank")
	if s.idOf("acme") != first || s.idOf("broken") != first || s.idOf("zeta") == first {
		t.Errorf("served: %s", call(s, "GET /models", "").Body)
	}
	wantWords(t, call(s, "GET /metrics", ""), 200, `spellrank_model_failed{model="acme"} 1`)

	s.remove("acme.spellrank")
	s.write("zeta.rules", "wrod x")
	wantRefusal(t, call(s, "POST /admin/reload", ""), 422, "reload_refused", "zeta.rules:1")
	wantRefusal(t, call(s, "GET /rank?q=tv&model=acme", ""), 400, "unknown_model", "acme")
	s.wantCorrection("zeta", "tv", "telly")

	s.remove("zeta.rules")
	wantAt(t, call(s, "POST /admin/reload", ""), "rules", "0")
	s.remove("zeta.spellrank")
	s.remove("broken.spellrank")
	wantAt(t, call(s, "POST /admin/reload", ""), "models", "[]")
	s.wantCorrection("", "tv", "tv")
	if _, err := live.New(live.Config{Folder: s.folder}); err == nil {
		t.Error("a server started without a model")
	}
}

func TestAReloadReadsOnlyWhatChanged(t *testing.T) {
	s := newTenants(t, live.Config{})
	s.remove("broken.spellrank")
	loadedAt := func() string {
		return decode[map[string]any](t, call(s, "POST /admin/reload", "").Body.String())["loaded_at"].(string)
	}
	first := loadedAt()
	s.write("acme.rules", "rewrite tv => set")
	if loadedAt() != first {
		t.Error("a model was read again")
	}
	s.wantCorrection("acme", "tv", "set")
}

func TestUnknownIndexesCanGetNoSuggestions(t *testing.T) {
	pattern, err := wire.ParseIndexPattern("*_v*=*")
	if err != nil {
		t.Fatal(err)
	}
	const offer = "suggest.p.0.options.0.text"
	lenient := newTenants(t, live.Config{})
	wantAt(t, call(lenient, "POST /other/_search", suggestTV), offer, `"television"`)
	wantAt(t, call(lenient, "POST /broken/_search", suggestTV), offer, "null")

	s := newTenants(t, live.Config{Indexes: wire.Indexes{NoDefault: true, Patterns: []wire.IndexPattern{pattern}}})
	wantAt(t, call(s, "POST /other,zeta_v2/_search", suggestTV), offer, `"telly"`)
	wantAt(t, call(s, "GET /solr/zeta_v2/spell?q=tv&spellcheck.collate=true", ""), "spellcheck.collations.1", `"telly"`)
	for _, path := range []string{"/other/_search", "/_search", "/other_v1/_search"} {
		const nothing = `[{"text":"tv","offset":0,"length":2,"options":[]}]`
		wantAt(t, call(s, "POST "+path, suggestTV), "suggest", `{"p":`+nothing+`,"t":`+nothing+`}`)
	}
	wantAt(t, call(s, "GET /solr/other/spell?q=tv", ""), "spellcheck.suggestions", "[]")
	wantWords(t, call(s, "GET /solr/other/suggest?suggest.q=t", ""), 200, `"numFound":0`)
	schemas := newSchemas(t)
	wantAt(t, schemas.checkCall(s.Server, "POST /rank", `{"query":"tv","candidates":["x"]}`), "candidates.0.text", `"x"`)
	wantAt(t, schemas.checkCall(s.Server, "GET /complete?q=t", ""), "completions", "[]")
	wantAt(t, schemas.checkCall(s.Server, "GET /models", ""), "failed.0", `"broken"`)
}

func TestAQueryThatNamesNoTenant(t *testing.T) {
	s := newTenants(t, live.Config{})
	s.copy(russianModel, "ru.spellrank")
	wantWords(t, call(s, "POST /admin/reload?model=ru", ""), 200, `"name":"ru"`)
	wantAt(t, call(s, "POST /rank", `{"query":"стиральная машина"}`), "model", `"ru"`)
	wantAt(t, call(s, "GET /rank?q=tv&lang=en-US", ""), "correction", `"television"`)
	wantRefusal(t, call(s, "GET /rank?q=tv&lang=de", ""), 400, "unknown_language", "de")

	s = newTenants(t, live.Config{Load: func() (live.Models, error) { return fake.New(), nil }})
	wantAt(t, call(s, "GET /rank?q=tv", ""), "model", `"main"`)
	s.wantCorrection("zeta", "tv", "telly")
	s.copy(smallModel, "shop.spellrank")
	wantRefusal(t, call(s, "POST /admin/reload", ""), 422, "reload_refused", `both be the model "shop"`)
}

func TestTenantsAreSwappedUnderTraffic(t *testing.T) {
	s := newTenants(t, live.Config{})
	var done atomic.Bool
	var clients sync.WaitGroup
	for model, want := range map[string]string{"acme": "television", "zeta": "telly"} {
		clients.Go(func() {
			for !done.Load() && !t.Failed() {
				s.wantCorrection(model, "tv&explain", want)
				runtime.Gosched()
			}
		})
	}
	for _, model := range []string{otherModel, smallModel, otherModel, smallModel} {
		s.copy(model, "acme.spellrank")
		wantWords(t, call(s, "POST /admin/rules?model=zeta", `{"add":[{"kind":"word","text":"ryobi"}]}`), 200, "added")
		wantWords(t, call(s, "POST /admin/reload?model=acme", ""), 200, "acme")
	}
	done.Store(true)
	clients.Wait()
}

func TestFeedbackCountsForOneTenant(t *testing.T) {
	const event = `{"query":"tv","correction":"telly","event":"suggestion_taken"}`
	path := filepath.Join(t.TempDir(), "feedback.jsonl")
	log, err := feedback.Open(path, 1<<20, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := newTenants(t, live.Config{Indexes: wire.Indexes{NoDefault: true}})
	s.config.Feedback = log
	wantRefusal(t, call(s, "POST /feedback", event), 400, "invalid_request", "model is needed")
	wantAt(t, call(s, "POST /feedback?model=zeta", event), "status", `"recorded"`)
	wantAt(t, call(newServer(t, Config{AdminToken: token, Feedback: log}), "POST /feedback", event), "status", `"recorded"`)
	content, _ := os.ReadFile(path)
	if got := gjson.GetBytes(content, "..#.model").Raw; got != `["zeta","main"]` {
		t.Errorf("the events are those of %s", got)
	}
}
