package input

import (
	"os"
	"path/filepath"
	"testing"
)

func TestHasVisits(t *testing.T) {
	for name, row := range map[string]struct {
		content string
		want    bool
	}{
		"plain.txt":    {"session\nuser\nlamp\n", false},
		"counted.csv":  {"query,count\nlamp,3\n", false},
		"sessions.csv": {"Session ID;Query\na;lamp\n", true},
		"served.jsonl": {`{"version":1,"event":"search","query":"lamp","model":"shop","model_id":"1ea8ab92"}` + "\n", true},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(row.content), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := HasVisits(path, Options{}); got != row.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
