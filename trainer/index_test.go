package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTrainingFromAnIndexRecordsNoPassword(t *testing.T) {
	const password = "pa55word"
	core := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var docs []map[string]any
		if _, given, _ := r.BasicAuth(); given == password && r.FormValue("cursorMark") != "end" {
			for _, title := range []string{"<b>zentrovia</b> lamp", "garden hose", "cordless drill"} {
				docs = append(docs, map[string]any{"id": title, "title_t": title, "text": []string{title}, "sku": "xq"})
			}
		}
		_ = json.NewEncoder(w).Encode(map[string]any{"response": map[string]any{"docs": docs}, "nextCursorMark": "end"})
	}))
	defer core.Close()
	url := strings.Replace(core.URL, "://", "://ann:"+password+"@", 1) + "/solr/shop"
	model := filepath.Join(t.TempDir(), "shop.spellrank")
	stdout, stderr, code := execute("", "train", "--lang", "en", "--no-general-counts", "--out", model, "--catalog", url)
	content, _ := os.ReadFile(model)
	if code != 0 || !strings.Contains(stderr, `reading the columns "text", "title_t"`) ||
		!strings.Contains(string(content), "zentrovia") {
		t.Fatalf("exit code %d: %s", code, stderr)
	}
	_, refused, code := execute("", "train", "--lang", "en", "--out", model, "--log", url)
	if code != 1 || !strings.Contains(refused, "only --catalog takes a URL") {
		t.Errorf("exit code %d: %s", code, refused)
	}
	if strings.Contains(stdout+stderr+refused+string(content), password) {
		t.Errorf("the password is in the model, or in\n%s%s%s", stdout, stderr, refused)
	}
}
