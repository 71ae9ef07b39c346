package programs_test

import (
	"net/http"
	"strings"
	"testing"
)

// This file runs the commands and routes that the release's manual shows. ../../api_test.go holds its library.

const pairs = "query\tcorrection\nwirless mouse\twireless mouse\ngarge dor\tgarage door\ncoffee mug\tcoffee mug\n"

func TestTheManualsCommandsRun(t *testing.T) {
	s := newSession(t, "v3", "en-linear.spellrank")
	s.write("pairs.tsv", pairs)
	s.write("log.txt", "wirless mouse\t2\nwireless mouse\t40\ngarage door\t9\n")
	s.write("products.csv", "title,price\n"+strings.Repeat("Wireless mouse,9\nGarage door opener,99\nCoffee mug,3\n", 9))
	s.write("shop.rules", "version 1\nrewrite telly => television\n")
	const model = " --model en.spellrank"
	s.expect(s.exits(0, "trainer correct --threads 2 --rules shop.rules"+model, "wirless mouse\ntelly\n"),
		"wireless mouse\ntelevision\n")
	s.expect(s.exits(0, "trainer complete --top 3"+model, "cordless dri\n"), "cordless drill")
	for _, row := range [][]string{
		{"trainer train --lang en --no-general-counts --catalog products.csv --columns title --log log.txt" +
			" --pairs pairs.tsv --seed 2 --compact --out shop.spellrank"},
		{"trainer refresh --model shop.spellrank", "up to date"},
		{"trainer eval --json --pairs pairs.tsv" + model, `"f1"`, `"precision"`, `"recall"`},
		{"trainer compare --pairs pairs.tsv" + model + model, "F1"},
		{"trainer compare --log searches.jsonl" + model + model},
		{"trainer explain wirless" + model, "wireless"},
		{"trainer inspect" + model, "linear"},
		{"trainer report --pairs pairs.tsv --out report.html" + model},
		{"annotations import pairs.tsv --db new.db"},
		{"annotations queue log.txt --db new.db" + model},
		{"annotations status --db new.db"},
		{"SPELLRANK_DB=new.db annotations export", "query\tcorrection\n", "garge dor\tgarage door\n"},
	} {
		s.expect(s.run(row[0]), row[1:]...)
	}
	s.start("annotations serve --db new.db --addr 127.0.0.1:0"+model, "").call("GET /", "", "<html")
	for _, program := range []string{"trainer", "serve", "annotations"} {
		s.expect(s.run(program+" --help"), "Usage")
		s.exits(2, program+" --no-such-flag", "")
	}
}

func TestTheManualsRoutesAnswer(t *testing.T) {
	const token = "a-token-of-ample-length"
	s := newSession(t, "v3", "en-linear.spellrank")
	s.write("shop.rules", "version 1\n")
	server := s.start("SPELLRANK_ADMIN_TOKEN="+token+" serve --addr 127.0.0.1:0 --model en.spellrank --rules shop.rules"+
		" --search-log searches.jsonl --feedback feedback.jsonl --feedback-token "+token, token)
	const suggest = `{"suggest": {"text": "wirless mouse", "p": {"phrase": {"field": "title"}}}}`
	for _, row := range [][]string{
		{"POST /rank", `{"query": "Wirless mouse", "top": 2, "explain": true}`, `"correction":"Wireless mouse"`,
			`"changed":true`, `"action":"correct"`, `"confidence":`, `"hits":0`, `"language":"en"`, `"model":"en"`,
			`{"start":0,"end":7,"from":"Wirless","to":"Wireless","kind":"non-word"}`, `"probability":`,
			`"contribution":`, `"iterations":["Wireless mouse"]`, `"converged":true`},
		{"POST /rank", `{"query": "garge", "candidates": ["gorge"], "lang": "en"}`, `"text":"gorge"`},
		{"POST /rank", `{"queries": ["wirless mouse", "cordles drill"]}`, `"wireless mouse"`, `"cordless drill"`},
		{"GET /rank?q=wirless+mouse&visit=4711&require_hits=true", "", `"correction":"wireless mouse"`},
		{"GET /complete?q=cordless+dri&top=5", "", `"completions":[{"text":"cordless drill`},
		{"POST /en/_search", suggest, "wireless mouse"},
		{"POST /_msearch", "{}\n" + suggest + "\n", "wireless mouse"},
		{"GET /solr/en/spell?q=wirless+mouse&spellcheck=true&spellcheck.collate=true", "", "wireless mouse"},
		{"POST /feedback", `{"query": "dor", "correction": "door", "event": "suggestion_taken"}`},
		{"POST /admin/rules", `{"add": [{"kind": "rewrite", "text": "telly", "to": "television"}]}`, `"added":1`},
		{"GET /admin/rules", "", "television"},
		{"POST /admin/reload", ""},
		{"GET /models", "", `"name":"en"`},
		{"GET /metrics", "", "spellrank_request_duration_seconds"},
		{"GET /healthz", ""}, {"GET /readyz", ""}, {"GET /openapi.json", "", `"/rank"`},
	} {
		server.call(row[0], row[1], row[2:]...)
	}
	s.expect(server.answers(http.StatusBadRequest, "GET /rank?q="+strings.Repeat("a", 1001), ""),
		`"code":"query_too_long"`)
}
