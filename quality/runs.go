package main

import "cmp"

// run is one model and what it must reach. The shortest is {name: "SET", dev: floors{f1: 70, mostAlarms: 3}}.
type run struct {
	name string
	// set names the line of recipes.tsv or more-recipes.tsv that gives its sources, and the folder of its dev files:
	// SET or languages/SET. It is the run's name unless given.
	set string
	// only, if set, keeps just these flags of the recipe, and more are added to it.
	only, more []string
	// simulated, if set, is the flag by which simulated visits are added: --events, or --log for their queries alone.
	simulated string
	// starter measures the built-in model, and trains nothing.
	starter bool
	byWord  bool
	// dev holds on dev.tsv, and checked on dev-checked.tsv. A file without floors is not measured.
	dev, checked floors
}

// floors are in percent.
type floors struct {
	// f1 is the least F1 of the better ranker, and mostAlarms the most false alarms of either.
	f1, mostAlarms  float64
	candidateRecall float64
}

// otherRankerSlack is how far under the floor the worse of the two rankers may be.
const otherRankerSlack = 2

// The shipped general ranker has seen the dev sets of the runs without labels, so their floors are only a guard.
// quality/ranker measures them fairly.
var runs = []run{
	{name: "shop", dev: floors{f1: 82.4, mostAlarms: 4, candidateRecall: 91.5}, checked: floors{f1: 90, mostAlarms: 1}},
	{name: "web", dev: floors{f1: 65, mostAlarms: 2}},
	{name: "words", dev: floors{f1: 70.5, mostAlarms: 1}},
	{name: "ru", byWord: true, dev: floors{f1: 86.5, mostAlarms: 5.5}},
	{name: "ru-queries", dev: floors{f1: 61.5, mostAlarms: 2.7}, checked: floors{f1: 63, mostAlarms: 2.7}},

	{name: "shop-no-pairs", set: "shop", only: []string{"--lang", "--catalog", "--log", "--counts"},
		dev: floors{f1: 81, mostAlarms: 6.3}, checked: floors{f1: 91.5, mostAlarms: 1}},
	{name: "shop-catalog-alone", set: "shop", only: []string{"--lang", "--catalog"},
		dev: floors{f1: 82, mostAlarms: 5.3}, checked: floors{f1: 91.5, mostAlarms: 1}},
	{name: "shop-events", set: "shop", only: []string{"--lang", "--catalog"}, simulated: "--events",
		checked: floors{f1: 91, mostAlarms: 1}},
	{name: "shop-events-as-log", set: "shop", only: []string{"--lang", "--catalog"}, simulated: "--log",
		checked: floors{f1: 90.5, mostAlarms: 1}},
	{name: "games", dev: floors{f1: 85.5, mostAlarms: 1.5}},
	{name: "health", dev: floors{f1: 77.5, mostAlarms: 1.5}},
	{name: "books", dev: floors{f1: 95, mostAlarms: 1.7}},
	{name: "books-popular", set: "books", more: []string{"--popularity-column", "popularity"},
		dev: floors{f1: 95.6, mostAlarms: 1.7}},
	{name: "fashion", dev: floors{f1: 97, mostAlarms: 1.5}},
	{name: "groceries-de", dev: floors{f1: 91, mostAlarms: 1.5}},
	{name: "foods-ru", dev: floors{f1: 89, mostAlarms: 2.5}},

	{name: "berlin", dev: floors{f1: 78.2, mostAlarms: 1.5}},
	{name: "de", dev: floors{f1: 71, mostAlarms: 5.2}},
	{name: "es", dev: floors{f1: 85, mostAlarms: 1.5}},
	{name: "fr", dev: floors{f1: 83, mostAlarms: 1.5}},
	{name: "it", dev: floors{f1: 81, mostAlarms: 4}},
	{name: "nl", dev: floors{f1: 82.5, mostAlarms: 2.5}},
	{name: "pl", dev: floors{f1: 83.5, mostAlarms: 2.5}},
	{name: "pt", dev: floors{f1: 81.5, mostAlarms: 4}},
	{name: "tr", dev: floors{f1: 60, mostAlarms: 3.5}},
	{name: "uk", dev: floors{f1: 57, mostAlarms: 2.5}},

	{name: "zh", dev: floors{f1: 52.5, mostAlarms: 4.5}},
	{name: "zh-catalog-alone", set: "zh", only: []string{"--lang", "--catalog"}, dev: floors{f1: 31, mostAlarms: 3}},

	{name: "starter-on-shop", set: "shop", starter: true, checked: floors{f1: 78.5, mostAlarms: 1}},
	{name: "starter-on-health", set: "health", starter: true, dev: floors{f1: 67, mostAlarms: 1}},
	{name: "starter-on-web", set: "web", starter: true, dev: floors{f1: 62.5, mostAlarms: 1.3}},
}

func (r run) setName() string { return cmp.Or(r.set, r.name) }

// target is one dev file of a run.
type target struct {
	name, file string
	floors
}

func (r run) targets() (targets []target) {
	for _, t := range []target{{r.name, "dev.tsv", r.dev}, {r.name + ", checked", "dev-checked.tsv", r.checked}} {
		if t.floors != (floors{}) {
			targets = append(targets, t)
		}
	}
	return targets
}
