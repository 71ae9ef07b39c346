package input

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func servedLine(query, fields string) string {
	return fmt.Sprintf(`{"version":1,"time":"2026-03-01T10:00:00Z","query":%q,%s}`+"\n", query, fields)
}

func putFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// logReaders give the queries of a log through both ways to read it.
var logReaders = map[string]func(path string, o Options, visit func(query string)) error{
	"Log": func(path string, o Options, visit func(string)) error {
		return Log(path, o, func(query string, _ int64) error { visit(query); return nil })
	},
	"Events": func(path string, o Options, visit func(string)) error {
		return Events([]string{path}, o, func(e Event) error { visit(e.Query); return nil })
	},
}

func TestOnlyTheLinesForAModelAreRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "searches.jsonl")
	// The index is a key that comes only after the rows from which the columns are found.
	putFile(t, path, strings.Repeat(servedLine("lamp", `"event":"search","model":"shop","route":"rank"`), 3000)+
		servedLine("patient", `"event":"search","model":"shop","route":"gateway"`)+
		servedLine("rug", `"event":"search","model":"shop","index":"products","route":"gateway"`)+
		servedLine("novel", `"event":"search","model":"books","route":"rank"`)+
		servedLine("whose", `"event":"click"`))
	if got := LoggedModels([]string{path}); !slices.Equal(got, []string{"books", "shop"}) {
		t.Errorf("models: %q", got)
	}
	for name, read := range logReaders {
		for pick, want := range map[EventColumns]string{
			{}:                       "lamp rug novel whose",
			{EventsOf: "shop"}:       "lamp rug",
			{EventsOf: "shop,books"}: "lamp rug novel",
			{EventsOf: "idle"}:       "",
			{EventsOf: "shop", OldGatewayLines: true}: "lamp patient rug",
		} {
			var got []string
			warnings := ""
			err := read(path, Options{Event: pick, Warn: func(w string) { warnings += w }},
				func(query string) { got = append(got, query) })
			if got := strings.Join(slices.Compact(got), " "); err != nil || got != want ||
				strings.Contains(warnings, "--old-gateway-lines") == pick.OldGatewayLines {
				t.Errorf("%s with %+v: %q, %v, %s", name, pick, got, err, warnings)
			}
		}
	}
}

func TestALogMayRotateWhileItIsRead(t *testing.T) {
	for name, read := range logReaders {
		for _, source := range []string{"s.jsonl", "."} {
			t.Chdir(t.TempDir())
			for file, query := range map[string]string{"s-20260101T000000.000Z.jsonl": "first",
				"s-2026-01-02T00-00-00.000.jsonl": "deleted", "s.jsonl": "renamed"} {
				putFile(t, file, servedLine(query, `"event":"search"`))
			}
			var got []string
			err := read(source, Options{}, func(query string) {
				if got = append(got, query); query == "first" {
					_ = os.Remove("s-2026-01-02T00-00-00.000.jsonl")
					_ = os.Rename("s.jsonl", "s-2026-01-03T00-00-00.000.jsonl")
				}
			})
			if err != nil || !slices.Equal(got, []string{"first", "renamed"}) {
				t.Errorf("%s of %s: %q, %v", name, source, got, err)
			}
		}
	}
}
