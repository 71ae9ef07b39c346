package main

import (
	"cmp"
	"encoding/json"
	"net/http"
	"os"
	"strings"

	"github.com/spellrank/spellrank/internal/testenv"
	"github.com/spellrank/spellrank/internal/testenv/meilisearch"
	"github.com/spellrank/spellrank/internal/train/eval"
)

// These are Meilisearch's own ranking rules, and then the popularity. Only the title is fetched.
const meiliSettings = `{"searchableAttributes": ["title", "rest"],
	"rankingRules": ["words", "typo", "proximity", "attribute", "exactness", "popularity:desc"]}`

var meiliEndpoint = endpoint{
	"/indexes/catalog/search", `{"q": %s, "limit": 5, "attributesToRetrieve": ["title"]}`, "hits.#.title",
}

// searchAsYouType is a Meilisearch that holds the catalog. The titles of its hits are its completions.
func searchAsYouType(catalog *eval.Catalog) func(*bench) (system, error) {
	return func(b *bench) (system, error) {
		if b.Meilisearch == "" {
			return system{}, unavailable("run `micromamba create -p DIR -c conda-forge meilisearch`, and give " +
				"`--meilisearch DIR/bin/meilisearch`")
		}
		var documents []map[string]any
		for id, item := range catalog.Items {
			documents = append(documents, map[string]any{
				"id": id, "title": item.Texts[0], "rest": strings.Join(item.Texts[1:], ", "), "popularity": item.Popularity,
			})
		}
		body, err := json.Marshal(documents)
		return system{staysUp: true, start: func() (process, error) { return b.startMeilisearch(string(body)) }}, err
	}
}

func (b *bench) startMeilisearch(documents string) (process, error) {
	folder := b.path("meilisearch")
	free, err := testenv.FreeAddresses()
	if err := cmp.Or(err, os.MkdirAll(folder, 0o755)); err != nil {
		return nil, err
	}
	s, err := b.startServer(meilisearch.Command(b, b.Meilisearch, folder, free[0]), free[0], "/health")
	if err != nil {
		return nil, err
	}
	engine := meilisearch.Server{URL: s.url}
	if _, err = engine.Send(http.MethodPatch, "/indexes/catalog/settings", meiliSettings); err == nil {
		_, err = engine.Send(http.MethodPost, "/indexes/catalog/documents?primaryKey=id", documents)
	}
	if err != nil {
		s.stop()
		return nil, err
	}
	return &client{server: s, endpoint: meiliEndpoint, connections: b.Connections}, nil
}
