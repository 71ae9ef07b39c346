package opensearch

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/testenv"
)

// application is an index and the requests that a search library sends to it for the text "gardn hoze".
type application struct {
	Index, Document json.RawMessage
	Searches        []struct {
		Params string
		Body   json.RawMessage
		// Options are what each suggester must offer. Rescued is true if the search finds nothing as typed.
		Options map[string]string
		Rescued bool
	}
}

func (e *engine) testApplications(t *testing.T) {
	for _, name := range []string{"searchkick", "magento", "cirrussearch", "haystack"} {
		var app application
		content, err := os.ReadFile(filepath.Join("testdata", name+".json"))
		if err == nil {
			err = json.Unmarshal(content, &app)
		}
		if err != nil {
			t.Fatal(err)
		}
		index := "/app-" + name
		mustSend(t, e.plain, "PUT "+index, string(app.Index))
		mustSend(t, e.plain, "POST "+index+"/_bulk?refresh=true",
			"{\"index\":{}}\n"+strings.ReplaceAll(string(app.Document), "\n", "")+"\n")
		for _, search := range app.Searches {
			line, body := "POST "+index+"/_search"+search.Params, string(search.Body)
			got, direct := mustSend(t, e.plain, line, body), mustSend(t, e.url, line, body)
			want(t, name, got.at("hits")+got.at("aggregations"), direct.at("hits")+direct.at("aggregations"))
			rescued := mustSend(t, e.rescuing, line, body)
			for suggester, offered := range search.Options {
				want(t, name, options(t, got.at("suggest", suggester)), offered)
				want(t, name, options(t, rescued.at("suggest", suggester)), offered)
			}
			if search.Rescued {
				direct = mustSend(t, e.url, line, strings.ReplaceAll(body, "gardn hoze", "garden hose"))
			}
			want(t, name, rescued.at("hits"), direct.at("hits"))
			if marked := rescued.header.Get(gateway.CorrectedHeader) != ""; marked != search.Rescued {
				t.Errorf("%s: rescued is %v", name, marked)
			}
		}
	}
}

func (e *engine) testPython(t *testing.T) {
	folder := os.Getenv("SPELLRANK_OPENSEARCH_PY")
	if folder == "" {
		testenv.Missing(t, "SPELLRANK_OPENSEARCH_PY does not name the FOLDER of `pip install --target FOLDER opensearch-py`")
	}
	t.Setenv("PYTHONPATH", folder)
	e.runClient(t, cmp.Or(os.Getenv("SPELLRANK_PYTHON"), "python3"), "testdata/client.py")
}

func (e *engine) testJavaScript(t *testing.T) {
	const folder = "../../internal/server/testdata/clients"
	if _, err := os.Stat(folder + "/node_modules"); err != nil {
		testenv.Missing(t, "the clients are not installed: npm ci --ignore-scripts --prefix internal/server/testdata/clients")
	}
	e.runClient(t, "node", folder+"/gateway.mjs")
}

func (e *engine) runClient(t *testing.T, program, script string) {
	output, err := exec.CommandContext(t.Context(), program, script, e.url, e.rescuing).CombinedOutput()
	if err != nil || strings.Count(string(output), "passed:") != 2 {
		t.Fatalf("%v\n%s", err, output)
	}
}
