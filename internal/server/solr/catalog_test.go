//go:build !race

package solr_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	solrtest "github.com/spellrank/spellrank/internal/testenv/solr"
)

// testCatalog reads a core as `trainer train --catalog URL` does.
func testCatalog(t *testing.T, engine *solrtest.Server) {
	const items = 1100 // more than a page
	var documents []map[string]any
	for i := range items {
		documents = append(documents, map[string]any{
			"id": fmt.Sprint("item", i), "title": fmt.Sprint("item ", i), "tags_ss": []string{"a", "b"}, "kind_s": "catalog",
		})
	}
	engine.Add(t, "bare", documents...)
	read, different := 0, map[string]bool{}
	options := input.Options{Columns: []string{"title", "tags_ss"}}
	err := input.Items(engine.URL+"/solr/bare?fq=kind_s:catalog", options, func(texts []string, _ float64) error {
		if text := strings.Join(slices.Sorted(slices.Values(texts)), " "); strings.HasPrefix(text, "a b item ") {
			read, different[text] = read+1, true
		}
		return nil
	})
	if err != nil || read != items || len(different) != items {
		t.Errorf("read %d documents, %d different: %v", read, len(different), err)
	}
	for core, words := range map[string]string{"absent": "no such core", "bare": `no field "titel"`} {
		err := input.Items(engine.URL+"/solr/"+core, input.Options{Columns: []string{"titel"}}, nil)
		if !strings.Contains(fmt.Sprint(err), words) {
			t.Errorf("%s: %v", core, err)
		}
	}
}
