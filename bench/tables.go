package main

import (
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/train/eval"
)

var tables = map[string]func(*bench) error{
	"correct": (*bench).correctTable, "rank": (*bench).rankTable, "complete": (*bench).completeTable,
	"gateway": (*bench).gatewayTable, "release": (*bench).releaseTable,
}

const fastestPeer = "symspell_rs, compound mode"

// peers are the other correctors. A new one needs a function that starts it: with startPipe if it takes a query a
// line, or with startServer and an endpoint.
var peers = map[string]row{
	"aspell":      {name: "Aspell, stock", prepare: (*bench).aspell},
	"symspell":    {name: fastestPeer, prepare: (*bench).symspell},
	"aspell-site": {name: "Aspell, the site's words", prepare: (*bench).siteAspell},
	"lucene":      {name: "Lucene DirectSpellChecker", prepare: (*bench).lucene},
	"opensearch":  {name: "OpenSearch phrase suggester", prepare: (*bench).phraseSuggester},
}

var (
	cpuColumn      = medianOf("CPU a query, µs", cpuPerQuery)
	memoryColumn   = medianOf("Memory, MB", megabytes)
	latencyColumns = []column{medianOf("p50, µs", p50), medianOf("p99, µs", p99)}
	startColumn    = column{"Start to first answer, ms", func(r, _ *result) float64 {
		if r.staysUp { // it may have been started for another table
			return noFigure
		}
		return r.median(firstAnswer) / 1000
	}}
)

func (b *bench) f1Column() column {
	return column{"F1", func(r, _ *result) float64 {
		rows := make([]eval.Row, len(b.set.pairs))
		for i, pair := range b.set.pairs {
			rows[i] = eval.Row{Query: pair.Query, Accepted: pair.Accepted, Output: append(r.answers[i], pair.Query)[0]}
		}
		return eval.Score(rows).F1
	}}
}

func (b *bench) correctTable() error {
	var rows []row
	for _, model := range b.Models {
		rows = append(rows, row{"Spellrank, " + model, checkout.correcting(model), fastestPeer})
	}
	for _, peer := range b.Peers {
		rows = append(rows, row{peers[peer].name, peers[peer].prepare, fastestPeer})
	}
	return b.print(table{
		title: "Beside other correctors",
		method: "Each system is a process of its own. CPU time is that process's, over all queries sent in one stream. " +
			"Latency is the round trip of one query at a time. Each pass has a fresh process, but Java keeps one that is " +
			"warmed up. Memory is the peak resident size.",
		pairs: b.set.pairs, rows: rows,
		columns: slices.Concat([]column{b.f1Column(), cpuColumn, against("Against symspell_rs", cpuPerQuery, ratio)},
			latencyColumns, []column{startColumn, memoryColumn}),
	})
}

func (b *bench) serverMethod() string {
	return fmt.Sprintf("A query a request, over loopback, warmed up and with result caches off. The server's CPU time "+
		"and its rate are measured over %d connections, whose client shares the cores. Latency is measured over one.",
		b.Connections)
}

func (b *bench) rankTable() error {
	engine := peers["opensearch"]
	var rows []row
	for _, model := range b.Models {
		rows = append(rows, row{"Spellrank, " + model, checkout.serving(model, rankEndpoint), engine.name})
	}
	return b.print(table{
		title: "`/rank` beside OpenSearch", method: b.serverMethod(), pairs: b.set.pairs, rows: append(rows, engine),
		columns: slices.Concat([]column{b.f1Column(), cpuColumn, medianOf("Requests a second", perSecond),
			against("Against OpenSearch", perSecond, ratio)}, latencyColumns, []column{memoryColumn}),
	})
}

func (b *bench) completeTable() error {
	const engine = "Meilisearch"
	catalog, err := b.set.catalog()
	if err != nil {
		return err
	}
	unfinished := catalog.Unfinished()
	scores := func(r *result) eval.CompletionScores { return eval.ScoreCompletions(unfinished, r.answers) }
	return b.print(table{
		title: "`/complete` beside Meilisearch",
		method: fmt.Sprintf("%d of the catalog's titles, typed to 60%% of their length. "+
			"Both systems have only the catalog. %s", len(unfinished), b.serverMethod()),
		pairs: unfinished,
		rows: []row{
			{"Spellrank", checkout.serving("catalog", completeEndpoint), engine},
			{name: engine, prepare: searchAsYouType(catalog)},
		},
		columns: append([]column{
			{"Whole title among five, %", func(r, _ *result) float64 { return scores(r).Clean }},
			{"With a typo, %", func(r, _ *result) float64 { return scores(r).Typo }},
			{"Find something, %", func(r, _ *result) float64 { return catalog.Finding(r.answers) }},
			cpuColumn, against("Against Meilisearch", cpuPerQuery, ratio),
		}, latencyColumns...),
	})
}

func (b *bench) gatewayTable() error {
	const straight = "Straight to OpenSearch"
	empty := column{"Find nothing, %", func(r, _ *result) float64 {
		nothing := slices.DeleteFunc(slices.Clone(r.answers), func(hits []string) bool { return len(hits) > 0 })
		return 100 * float64(len(nothing)) / float64(len(r.answers))
	}}
	return b.print(table{
		title:  "The gateway",
		method: "Each search is a `match` of all the query's words in the catalog. " + b.serverMethod(),
		pairs:  b.set.pairs,
		rows: []row{
			{name: straight, prepare: (*bench).catalogSearch},
			{"Through the gateway", gateway(b.Models[0]), straight},
			{"The same, with `--rescue`", gateway(b.Models[0], "--rescue"), straight},
			{"The same, with `--autocorrect`", gateway(b.Models[0], "--autocorrect"), straight},
		},
		columns: slices.Concat(latencyColumns, []column{against("Added to p50, µs", p50, difference), cpuColumn, empty}),
	})
}

func (b *bench) releaseTable() error {
	release := version(b.Commit)
	var rows []row
	add := func(name string, released, today func(*bench) (system, error)) {
		base := name + ", " + b.Commit
		rows = append(rows, row{name: base, prepare: released}, row{name + ", checkout", today, base})
	}
	for _, model := range b.Models {
		add("`trainer correct`, "+model, release.correcting(model), checkout.correcting(model))
	}
	model := b.Models[0]
	add("`/rank`, "+model, release.serving(model, rankEndpoint), checkout.serving(model, rankEndpoint))
	return b.print(table{
		title: "Against the release",
		method: "Each side is built from its own source, and trains its own models. " +
			"The share is the median of the runs' ratios.",
		pairs: b.set.pairs, rows: rows,
		columns: []column{b.f1Column(), cpuColumn, against("Share of the release's", cpuPerQuery, ratio),
			medianOf("p99, µs", p99), startColumn, memoryColumn},
	})
}
