package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestPopularityDecidesCompletionsAndCorrections(t *testing.T) {
	t.Parallel()
	for _, names := range [][2]string{{"zorvana", "zorvena"}, {"zorvena", "zorvana"}} {
		catalog := tiny.File(t, "catalog.csv", fmt.Sprintf(
			"title,sold\n%s lamp,90000\n%s lamp,2\noak table,10\ngarden hose,20\ncoffee mug,\n", names[0], names[1]))
		model := t.TempDir() + "/model.spellrank"
		for _, args := range [][]string{
			{"train", "--lang=en", "--no-general-counts", "--catalog", catalog, "--popularity-column=sold", "--out", model},
			{"refresh", "--model", model},
		} {
			if _, stderr, code := runTrainer(t, "", args...); code != 0 {
				t.Fatal(stderr)
			}
		}
		for command, query := range map[string]string{"complete": "zorv\n", "correct": "zorvna lamp\n"} {
			if got, _, _ := runTrainer(t, query, command, "--model", model); !strings.HasPrefix(got, names[0]) {
				t.Errorf("%s %q: got %q, want %s", command, query, got, names[0])
			}
		}
	}
}
