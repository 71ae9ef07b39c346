//go:build !race

package solr_test

import (
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/testenv"
	"github.com/spellrank/spellrank/internal/testenv/fake"
	solrtest "github.com/spellrank/spellrank/internal/testenv/solr"
)

// addresses gives those of Solr, a gateway, one that rescues, one whose Solr is gone, and the stand-alone server.
func addresses(t *testing.T, engine *solrtest.Server) []string {
	models, err := live.New(live.Config{Load: fake.New().Load})
	must(t, err)
	alone := httptest.NewServer(server.New(models, server.Config{}))
	t.Cleanup(alone.Close)
	return []string{
		engine.URL, front(t, engine.URL, gateway.Config{}), front(t, engine.URL, gateway.Config{Rescue: true}),
		front(t, brokenEngine(t), gateway.Config{}), alone.URL,
	}
}

func wantPassed(t *testing.T, client *exec.Cmd) {
	t.Helper()
	if output, err := client.CombinedOutput(); err != nil || !strings.Contains(string(output), "all passed") {
		t.Fatalf("%v\n%s", err, output)
	}
}

func testSolrJ(t *testing.T, engine *solrtest.Server) {
	wantPassed(t, solrtest.Java(t, "testdata/SolrJ.java", addresses(t, engine)...))
}

func testHaystack(t *testing.T, engine *solrtest.Server) {
	testenv.RunPythonClient(t, "testdata/haystack/check.py", addresses(t, engine)...)
}
