package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/feedback"
	"github.com/spellrank/spellrank/internal/server/live"
)

const adminToken = "s3cret"

// site is a shop whose model is served, with a search log and a feedback file.
type site struct {
	shop
	address  string
	searches int
}

func serveShop(s shop) *site {
	s.Helper()
	must := func(err error) {
		s.Helper()
		if err != nil {
			s.Fatal(err)
		}
	}
	const roomForLogs = 64 << 20
	key, quiet := searchlog.NewVisitKey("key"), slog.New(slog.DiscardHandler)
	source, err := live.New(live.Config{Load: live.Files(s.model), CacheBytes: 1 << 20})
	must(err)
	config := server.Config{AdminToken: adminToken, Logger: quiet, Limits: server.Limits{RequestTimeout: time.Minute}}
	config.Feedback, err = feedback.Open(filepath.Join(s.folder, "feedback.jsonl"), roomForLogs, key)
	must(err)
	config.SearchLog, err = searchlog.Open(filepath.Join(s.folder, "searches.jsonl"), roomForLogs, key, quiet)
	must(err)
	front := httptest.NewServer(server.New(source, config))
	s.Cleanup(func() {
		front.Close()
		must(config.SearchLog.Close(context.Background()))
	})
	return &site{shop: s, address: front.URL}
}

func (s *site) post(route string, fields map[string]string) (result spellrank.Result) {
	s.Helper()
	body, _ := json.Marshal(fields)
	request, _ := http.NewRequestWithContext(s.Context(), http.MethodPost, s.address+route, bytes.NewReader(body))
	request.Header.Set("Authorization", "Bearer "+adminToken)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.Fatal(err)
	}
	defer response.Body.Close()
	if err := json.NewDecoder(response.Body).Decode(&result); err != nil || response.StatusCode != http.StatusOK {
		s.Fatalf("%s: status %d, %v", route, response.StatusCode, err)
	}
	return result
}

func (s *site) search(visit, query, want string) {
	s.Helper()
	s.searches++
	if got := s.post("/rank", map[string]string{"query": query, "visit": visit}).Correction; got != want {
		s.Fatalf("%q became %q, want %q", query, got, want)
	}
}

// awaitLog waits until the server has written every search.
func (s *site) awaitLog() {
	s.Helper()
	for deadline := time.Now().Add(time.Minute); bytes.Count(s.read("searches.jsonl"), []byte("\n")) < s.searches; {
		if time.Now().After(deadline) {
			s.Fatalf("the search log holds:\n%s", s.read("searches.jsonl"))
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func TestVisitorsTeachTheServerAName(t *testing.T) {
	const name, wrong = "cordless hammar drill", "cordless hammer drill"
	s := serveShop(newShop(t))
	t.Setenv("SPELLRANK_ADMIN_TOKEN", adminToken)
	undo := func(visit string) {
		s.search(visit, name, wrong)
		s.post("/feedback", map[string]string{"event": "correction_undone", "query": name, "correction": wrong,
			"visit": visit})
	}
	for i, query := range strings.Split(strings.TrimSpace(strings.Repeat(shopCatalog, 5)), "\n") {
		s.search(fmt.Sprint("shopper", i), query, query)
	}
	events := []string{"--events", filepath.Join(s.folder, "searches.jsonl"),
		"--events", filepath.Join(s.folder, "feedback.jsonl")}

	for range 50 {
		undo("stubborn")
	}
	s.awaitLog()
	s.refresh(0, "serves the model", append(events, "--reload", s.address)...)

	// Each of these is still corrected.
	for i := range 4 {
		undo(fmt.Sprint("visitor", i))
	}
	s.awaitLog()
	page := filepath.Join(s.folder, "insights.html")
	s.run(0, "Undone: 5.", append([]string{"insights", "--out", page}, events...)...)
	if !bytes.Contains(s.read("insights.html"), []byte("<code>protect hammar</code>")) {
		t.Errorf("the page lacks the rule:\n%s", s.read("insights.html"))
	}

	// The name is a fifth of the traffic, far more than may change unasked.
	s.refresh(0, "changes asked for: 1\n", "--reload", s.address)
	s.search("newcomer", name, name)
	s.search("newcomer", "wirless mouse", "wireless mouse")
}
