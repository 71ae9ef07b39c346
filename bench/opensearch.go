package main

import (
	"cmp"
	"errors"
	"net/http"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/testenv"
	"github.com/spellrank/spellrank/internal/testenv/opensearch"
)

const (
	oneShard  = `"number_of_shards": 1, "number_of_replicas": 0, "index.requests.cache.enable": false`
	textIndex = `{
		"settings": {` + oneShard + `, "analysis": {
			"filter": {"shingles": {"type": "shingle", "min_shingle_size": 2, "max_shingle_size": 3}},
			"analyzer": {"tri": {"tokenizer": "standard", "filter": ["lowercase", "shingles"]}}}},
		"mappings": {"properties": {"t": {"type": "text", "fields": {"tri": {"type": "text", "analyzer": "tri"}}}}}}`
	// These settings gave the phrase suggester its best F1 on the shop queries. Its defaults give ten points less.
	phraseSearch = `{"size": 0, "suggest": {"text": %s, "s": {"phrase": {
		"field": "t.tri", "size": 1, "confidence": 2, "real_word_error_likelihood": 0.65, "max_errors": 2,
		"token_limit": 30, "direct_generator": [
			{"field": "t.tri", "suggest_mode": "always", "prefix_length": 0, "max_term_freq": 1, "accuracy": 0.8},
			{"field": "t.tri", "suggest_mode": "missing", "max_edits": 1, "min_doc_freq": 50, "min_word_length": 3}]}}}}`
	suggestions = "suggest.s.0.options.#.text"
)

var searchEndpoint = endpoint{
	"/catalog/_search", `{"query": {"match": {"t": {"query": %s, "operator": "and"}}}}`, "hits.hits.#._id",
}

func (b *bench) openSearchHome() string { return filepath.Join(b.OpenSearch, "libexec", "opensearch") }

func (b *bench) javaHome() string { return filepath.Join(b.OpenSearch, "lib", "jvm") }

func (b *bench) findOpenSearch() error {
	if b.OpenSearch == "" || !exists(filepath.Join(b.openSearchHome(), "plugins")) {
		return unavailable("run `micromamba create -p DIR -c conda-forge opensearch=3.5.0` and `mkdir " +
			"DIR/libexec/opensearch/plugins`, and give `--opensearch DIR`")
	}
	return nil
}

// startOpenSearch starts the one node that all tables share, unless it is up.
func (b *bench) startOpenSearch() error {
	if b.engine != nil {
		return nil
	}
	free, err := testenv.FreeAddresses()
	if err := cmp.Or(b.findOpenSearch(), err); err != nil {
		return err
	}
	command, err := opensearch.Command(b, b.OpenSearch, b.path("opensearch"), free[0], free[1])
	if err == nil {
		b.note("starting OpenSearch")
		b.engine, err = b.startServer(command, free[0], "/_cluster/health?wait_for_status=green")
	}
	return err
}

func (b *bench) stopOpenSearch() {
	if b.engine != nil {
		b.engine.stop()
	}
}

// searching returns the system of an endpoint of OpenSearch. It makes the endpoint's index if that is missing.
func (b *bench) searching(route endpoint, settings string, documents func() ([]string, error)) (system, error) {
	err := b.startOpenSearch()
	if index := strings.TrimSuffix(route.path, "/_search"); err == nil {
		if _, missing := b.engine.send(http.MethodGet, index, ""); missing != nil {
			err = b.index(index, settings, documents)
		}
	}
	return system{staysUp: true, start: func() (process, error) {
		return &client{server: b.engine, endpoint: route, connections: b.Connections, shared: true}, nil
	}}, err
}

// index makes an index of one segment.
func (b *bench) index(path, settings string, documents func() ([]string, error)) error {
	const bulkSize, action = 5000, "{\"index\":{}}\n"
	all, err := documents()
	if err != nil {
		return err
	}
	b.note("indexing %d documents in OpenSearch", len(all))
	if _, err := b.engine.send(http.MethodPut, path, settings); err != nil {
		return err
	}
	for some := range slices.Chunk(all, bulkSize) {
		body := action + strings.Join(some, "\n"+action) + "\n"
		reply, err := b.engine.send(http.MethodPost, path+"/_bulk?filter_path=errors", body)
		if err != nil || string(reply) != `{"errors":false}` {
			return cmp.Or(err, errors.New("some documents were not indexed"))
		}
	}
	for _, verb := range []string{"/_refresh", "/_forcemerge?max_num_segments=1", "/_refresh", "/_flush"} {
		if _, err := b.engine.send(http.MethodPost, path+verb, ""); err != nil {
			return err
		}
	}
	return nil
}

func asDocuments(lines []string, err error) ([]string, error) {
	for i, line := range lines {
		lines[i] = `{"t":` + jsonString(line) + `}`
	}
	return lines, err
}

func (b *bench) catalogSearch() (system, error) {
	return b.searching(searchEndpoint, textIndex,
		func() ([]string, error) { return asDocuments(b.set.lines("--catalog")) })
}

func (b *bench) phraseSuggester() (system, error) {
	return b.searching(endpoint{"/text/_search", phraseSearch, suggestions}, textIndex,
		func() ([]string, error) { return asDocuments(b.set.cleanText()) })
}
