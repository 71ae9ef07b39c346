package server

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/feedback"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

const (
	addRewrite    = `{"add":[{"kind":"rewrite","text":"tv","to":"television"}]}`
	feedbackEvent = `{"query":"hoze","correction":"hose","event":"suggestion_taken","model":"main"}`
)

// newFullServer has every route switched on.
func newFullServer(t testing.TB) (s *Server, rulesPath string) {
	t.Helper()
	log, err := feedback.Open(filepath.Join(t.TempDir(), "feedback.jsonl"), 1<<20, nil)
	if err != nil {
		t.Fatal(err)
	}
	rulesPath = tempFile(t, "shop.rules", "# ours\n")
	source := newLive(t, live.Config{RulesPath: rulesPath, CacheBytes: 1 << 20})
	return New(source, Config{AdminToken: token, FeedbackToken: "other", Feedback: log}), rulesPath
}

func TestChangesNeedTheToken(t *testing.T) {
	off := newServer(t, Config{})
	on, _ := newFullServer(t)
	for line, body := range map[string]string{
		"POST /admin/reload": "", "GET /admin/rules": "", "POST /admin/rules": addRewrite, "POST /feedback": feedbackEvent,
	} {
		for _, header := range []string{"", "Bearer", "Bearer ", "Bearer wrong", "Basic " + token, token} {
			wantRefusal(t, call(on, line, body, "Authorization", header), 401, "unauthorized", "Bearer")
			wantRefusal(t, call(off, line, body, "Authorization", header), 403, "disabled", "start the server with")
		}
		wantWords(t, call(on, line, body, "Authorization", "bearer "+token), 200, "{")
	}
	wantAt(t, call(on, "POST /feedback", feedbackEvent, "Authorization", "Bearer other"), "status", `"recorded"`)
	wantRefusal(t, call(on, "POST /admin/reload", "", "Authorization", "Bearer other"), 401, "unauthorized", "")
	wantRefusal(t, call(newServer(t, Config{AdminToken: token}), "POST /admin/rules", addRewrite), 403,
		"disabled", "--rules")
}

func TestRulesByAPIAndByHand(t *testing.T) {
	s, path := newFullServer(t)
	wantCorrection := func(query, want string) {
		t.Helper()
		wantAt(t, call(s, "GET /rank?q="+query, ""), "correction", encode(want))
	}
	wantAt(t, call(s, "GET /admin/rules", ""), "rules", `[]`)
	wantCorrection("tv", "tv")
	wantAt(t, call(s, "POST /admin/rules", addRewrite), "added", "1")
	wantCorrection("tv", "television") // and not what the cache held
	wantAt(t, call(s, "GET /admin/rules", ""), "rules", `[{"kind":"rewrite","text":"tv","to":"television"}]`)
	if content, _ := os.ReadFile(path); string(content) != "# ours\nrewrite tv => television\n" {
		t.Errorf("the file holds %q", content)
	}

	wantRefusal(t, call(s, "POST /admin/rules", `{"add":[{"kind":"rewrite","text":"television","to":"tv"}]}`), 422,
		"invalid_rule", "cycle")
	wantRefusal(t, call(s, "POST /admin/rules", `{}`), 400, "invalid_request", `"add"`)
	writeFile(t, path, "protect hoze\nwrod x\n")
	wantRefusal(t, call(s, "POST /admin/reload", ""), 422, "reload_refused", "shop.rules:2")
	wantCorrection("tv", "television")

	writeFile(t, path, "protect hoze\n")
	wantAt(t, call(s, "POST /admin/reload", ""), "rules", "1")
	wantCorrection("hoze", "hoze")
	wantAt(t, call(s, "POST /admin/rules", `{"remove":[{"kind":"protect","text":"HOZE"}]}`), "removed", "1")
	wantCorrection("hoze", "hose")
}

func TestReloadNamesTheNewModel(t *testing.T) {
	id, fault := "01", error(nil)
	s := New(newLive(t, live.Config{CacheBytes: 1 << 20, Load: func() (live.Models, error) {
		return &fake.Models{Names: []string{"main"}, ID: id}, fault
	}}), Config{AdminToken: token})
	wantAt(t, call(s, "GET /rank?q=a", ""), "model_id", `"01"`)
	id = "02"
	wantAt(t, call(s, "POST /admin/reload", ""), "models.0.id", `"02"`)
	id, fault = "03", errors.New("main.spellrank: cut short")
	wantRefusal(t, call(s, "POST /admin/reload", ""), 422, "reload_refused", "main.spellrank: cut short")
	wantAt(t, call(s, "GET /rank?q=a", ""), "model_id", `"02"`)

	metrics := call(s, "GET /metrics", "")
	wantWords(t, metrics, 200, `spellrank_reloads_total{result="ok"} 1`, `spellrank_reloads_total{result="refused"} 1`,
		`spellrank_model_info{id="02",language="en",model="main",ranker="linear"} 1`)
	if strings.Contains(metrics.Body.String(), `id="01"`) {
		t.Error("the old model is still in the metrics")
	}
}
