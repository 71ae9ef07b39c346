package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/testenv/meilisearch"
)

func TestCatalogFromMeilisearch(t *testing.T) {
	const documents = 2500 // more than a search can reach
	engine := meilisearch.Start(t, "a-master-key-for-this-test")
	send := func(method, path, body string) string {
		reply, err := engine.Send(method, path, body)
		if err != nil {
			t.Fatal(err)
		}
		return reply.Get("key").Str
	}
	var all []string
	for id := range documents {
		all = append(all, fmt.Sprintf(`{"id":%d,"title":"item %[1]d","maker":{"text_en":"Zentrovia"},"note":"x"}`, id))
	}
	send("PUT", "/indexes/shop/settings/filterable-attributes", `["id"]`)
	send("POST", "/indexes/shop/documents", "["+strings.Join(all, ",")+"]")
	keyFor := func(action string) string {
		return send("POST", "/keys", `{"actions":["`+action+`"],"indexes":["shop"],"expiresAt":null}`)
	}
	reader := keyFor("documents.get")

	for _, c := range []struct {
		path, key, columns, want string
		items                    int
	}{
		{"shop", reader, "title", "item 2499", documents},
		{"shop/search/?filter=id<7", reader, "title,maker.text_*", "Zentrovia|item 6", 7},
		{"shop/documents?filter=id=3", engine.Key, "maker.text_en", "Zentrovia", 1},
		{"shop", engine.Key, "titel", `there is no field "titel"`, 0},
		{"shop?filter=note=x", reader, "title", "not filterable", 0},
		{"shop?q=hose", reader, "title", "takes no parameters but", 0},
		{"shop", keyFor("search"), "title", "documents.get", 0},
		{"shop", "", "title", "SPELLRANK_CATALOG_API_KEY", 0},
		{"shoes", engine.Key, "title", "`shoes` not found", 0},
	} {
		t.Setenv("SPELLRANK_CATALOG_API_KEY", c.key)
		items, last := 0, ""
		err := input.Items(engine.URL+"/indexes/"+c.path, input.Options{Columns: strings.Split(c.columns, ",")},
			func(texts []string, _ float64) error {
				items, last = items+1, strings.Join(texts, "|")
				return nil
			})
		if items != c.items || !strings.Contains(fmt.Sprint(last, err), c.want) || (err == nil) != (items > 0) {
			t.Errorf("%s: %d items, the last %q; %v", c.path, items, last, err)
		}
	}

	t.Setenv("SPELLRANK_CATALOG_API_KEY", reader)
	read := map[string]bool{}
	err := input.Items(engine.URL+"/indexes/shop", input.Options{Columns: []string{"title"}}, func(texts []string, _ float64) error {
		if read[texts[0]] = true; len(read) == 1 {
			send("POST", "/indexes/shop/documents/delete-batch", "[1,2,3]")
		}
		return nil
	})
	if err != nil || len(read) != documents {
		t.Errorf("after a deletion in the first page, %d documents were read: %v", len(read), err)
	}
}
