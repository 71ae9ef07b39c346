package eval

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
)

func TestACatalogJudgesCompletions(t *testing.T) {
	path := filepath.Join(t.TempDir(), "books.csv")
	err := os.WriteFile(path, []byte("title,sold\nA Red Hat,1\nThe Silver Moon: A Tale,9\nDune,5\n"), 0o644)
	catalog, more := ReadCatalog(path, input.Options{PopularityColumn: "sold"})
	if err != nil || more != nil {
		t.Fatal(err, more)
	}
	cut := catalog.Unfinished()
	if len(cut) != 3 || cut[0].Query != "the silve" || cut[1].Query != "the sivle" || cut[2].Query != "a red" {
		t.Errorf("cut to %v", cut)
	}
	if got := catalog.Finding([][]string{{"moon tale", "red moon"}, {"a hat", "dunes"}}); got != 50 {
		t.Errorf("got %g%%, want 50%%", got)
	}
}
