//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/live"
)

// mockEngine answers the paths that it is given with 200, and all others with one status and body.
func mockEngine(status int, body string, paths map[string]string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if reply, known := paths[r.URL.Path]; known {
			_, _ = io.WriteString(w, reply)
			return
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func TestGatewayNeedsAnIndexForSomeModel(t *testing.T) {
	const (
		noIndex = `{"error":{"type":"index_not_found_exception"},"status":404}`
		system  = `{"lucene":{"solr-spec-version":"9.10.1"}}`
		health  = `{"status":"available"}`
	)
	model := tinyModel(t)
	first, second := tempFile(t, "books.spellrank", model), tempFile(t, "shop.spellrank", model)
	emptySolr := mockEngine(404, "<html>", map[string]string{"/solr/admin/info/system": system})
	solrWithShop := mockEngine(404, "<html>",
		map[string]string{"/solr/admin/info/system": system, "/solr/shop/schema/name": "{}"})
	for _, c := range []struct {
		name           string
		engine         http.Handler
		prefix, flags  string
		refuses, warns bool
	}{
		{name: "OpenSearch has neither", engine: mockEngine(404, noIndex, nil), refuses: true},
		{name: "OpenSearch has one",
			engine: mockEngine(404, noIndex, map[string]string{"/shop/_field_caps": `{"fields":{}}`})},
		{name: "a flag names one", engine: mockEngine(404, noIndex, nil), flags: "--index-model products=shop"},
		{name: "Solr has neither", engine: emptySolr, refuses: true},
		{name: "Solr has neither under its prefix", engine: emptySolr, prefix: "/solr", refuses: true},
		{name: "Solr has one", engine: solrWithShop},
		{name: "Solr has one under its prefix", engine: solrWithShop, prefix: "/solr"},
		{name: "Solr guards its cores", warns: true,
			engine: mockEngine(401, "", map[string]string{"/solr/admin/info/system": system})},
		{name: "Meilisearch has neither", refuses: true, engine: mockEngine(404, "{}", map[string]string{"/health": health})},
		{name: "Meilisearch has one", engine: mockEngine(404, "{}", map[string]string{"/health": health, "/indexes/shop": "{}"})},
		{name: "credentials are needed", engine: mockEngine(401, `{"error":"Unauthorized"}`, nil), warns: true},
		{name: "a proxy knows no such path", engine: http.NotFoundHandler(), warns: true},
		{name: "no reply comes", warns: true,
			engine: http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })},
	} {
		t.Run(c.name, func(t *testing.T) {
			engine := httptest.NewServer(c.engine)
			defer engine.Close()
			f, err := parseFlags(append(strings.Fields(c.flags), "--model", first, "--model", second, "--rescue",
				"--upstream", engine.URL+c.prefix, "--gateway-addr", "127.0.0.1:0"))
			if err != nil {
				t.Fatal(err)
			}
			config, _ := f.liveConfig()
			source, err := live.New(config)
			if err != nil {
				t.Fatal(err)
			}
			var log bytes.Buffer
			err = f.checkScope(source, f.serverConfig(&log).Logger)
			if errors.Is(err, errNoIndex) != c.refuses || strings.Contains(fmt.Sprint(err), "--index-model") != c.refuses ||
				strings.Contains(log.String(), "--index-model") != c.warns {
				t.Errorf("error %v, log %q", err, &log)
			}
		})
	}
}

func TestAnUpstreamOfUnknownKindGetsAWarning(t *testing.T) {
	for name, c := range map[string]struct {
		status     int
		path, body string
		warns      bool
	}{
		"Elasticsearch": {404, "/", `{"version":{"number":"8.19.0"}}`, false},
		"Solr":          {404, "/solr/admin/info/system", `{"lucene":{"solr-spec-version":"9.10.1"}}`, false},
		"Meilisearch":   {404, "/health", `{"status":"available"}`, false},
		"a guarded one": {401, "", "", false},
		"Typesense":     {404, "/health", `{"ok":true}`, true},
		"a web site":    {200, "/", "<html>", true},
	} {
		engine := httptest.NewServer(mockEngine(c.status, "", map[string]string{c.path: c.body}))
		defer engine.Close()
		f, err := parseFlags([]string{"--upstream", engine.URL, "--gateway-addr", "127.0.0.1:0"})
		if err != nil {
			t.Fatal(err)
		}
		var log bytes.Buffer
		f.detectEngine(f.upstream.Getter(t.Context()), f.serverConfig(&log).Logger)
		if warned := strings.Contains(log.String(), "WARN") && strings.Contains(log.String(), "/rank"); warned != c.warns {
			t.Errorf("%s: logged %q", name, &log)
		}
	}
}
