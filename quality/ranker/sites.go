package main

import (
	"slices"
	"strings"
)

// site is one model without labels, and the queries that it is given.
type site struct {
	// name is that of its model, which entries may share.
	name string
	// fold is the same for all entries of one real site, and of sites that share text.
	fold int
	// flags returns those of `trainer train`. Without them the model is the starter.
	flags sources
	// learn is what the ranker learns from, and measure what the site's figures are of. Either may be nil.
	learn, measure queries
	// items, if set, are correct queries for what the model's sources hold, to put typos in.
	items queries
	// passed is about the share of typos that the labels pass as correct.
	passed float64
	// tunes says that the queries are like a site's traffic, and their labels clean.
	tunes bool
}

const (
	shopFold = iota
	healthFold
	booksFold
	fashionFold
	webFold
	gamesFold
)

var electronics = given("--lang", "en", "--catalog", "samples/electronics.json", "--columns", "name,brand")

var sites = slices.Concat(
	[]site{
		tuning("shop-catalog-alone", shopFold, recipe("shop", "--lang", "--catalog"), data("shop/dev-checked.tsv")),
		tuning("shop-no-pairs", shopFold, recipe("shop", "--lang", "--catalog", "--log", "--counts"),
			data("shop/dev-checked.tsv")),
		tuning("starter-on-shop", shopFold, nil, data("shop/dev-checked.tsv")),
		{name: "shop-few-labels", fold: shopFold,
			flags: withLabels(recipe("shop", "--lang", "--catalog"), "shop/train.tsv"),
			learn: data("shop/train.tsv"), passed: 0.12},
		heldOut("shop", shopFold, "en", "shop/catalog.txt"),

		withWritten("health", healthFold), heldOut("health", healthFold, "en", "sites/health/catalog.txt"),
		{name: "health-catalog-alone", fold: healthFold, flags: recipe("health", "--lang", "--catalog"),
			learn: both(data("sites/health/dev.tsv"), written("health"))},
		{name: "starter-on-health", fold: healthFold, learn: both(data("sites/health/dev.tsv"), written("health")),
			measure: data("sites/health/dev.tsv"), tunes: true},

		withWritten("books", booksFold), heldOut("books", booksFold, "en", "sites/books/catalog.csv"),
		{name: "starter-on-authors", fold: booksFold, measure: authors,
			learn: both(written("books"), cells("sites/books/catalog.csv", everyLine))},
		{name: "books-no-general", fold: booksFold, flags: plus(recipe("books"), "--no-general-counts"),
			learn: written("books")},

		withWritten("fashion", fashionFold), heldOut("fashion", fashionFold, "en", "sites/fashion/catalog.csv"),
		{name: "starter-on-fashion", fold: fashionFold, learn: written("fashion")},
		withWritten("groceries-de", webFold), heldOut("groceries-de", webFold, "de", "sites/groceries-de/catalog.csv"),
		withWritten("foods-ru", gamesFold), heldOut("foods-ru", gamesFold, "ru", "sites/foods-ru/catalog.csv"),

		tuning("web-log-alone", webFold, recipe("web", "--lang", "--log"), data("web/dev.tsv")),
		{name: "starter-on-web", fold: webFold, learn: data("web/dev.tsv"), measure: data("web/dev.tsv")},
		{name: "starter-on-words", fold: webFold, learn: sample(data("words/train.tsv"), 1000)},
		tuning("games", gamesFold, recipe("games"), data("games/dev.tsv")),
		tuning("berlin", healthFold, recipe("berlin"), data("berlin/dev.tsv")),
		{name: "shopping", fold: gamesFold, flags: shoppingFlags, learn: shopping, measure: shopping, passed: 0.15},
		modelWritten("starter-on-names", gamesFold, nil, written("names")),
		{name: "starter-on-people", fold: gamesFold, learn: people, items: sample(shoppingRight, 600)},
		modelWritten("electronics", gamesFold, electronics, written("electronics")),
		{name: "electronics", fold: gamesFold, flags: electronics, learn: both(shopping, sample(people, 400)),
			passed: 0.15},
		{name: "fashion", fold: fashionFold, flags: recipe("fashion"), learn: sample(shopping, 5000), passed: 0.15},
		{name: "starter-on-electronics", fold: gamesFold, learn: written("electronics")},

		{name: "ru-queries-no-labels", fold: fashionFold, flags: recipe("ru", "--lang", "--catalog", "--reference",
			"--counts"), learn: both(data("ru-queries/train.tsv"), sample(data("ru/train.tsv"), 600)),
			measure: data("ru-queries/dev-checked.tsv"), passed: 0.15},
		{name: "pharmacy-es-no-pack", fold: shopFold, flags: plus(invented("pharmacy-es"), "--no-pack", "--counts",
			"counts/es-words.txt"), learn: written("pharmacy-es")},
		{name: "groceries-de-as-log", fold: webFold, flags: asLog("de", "sites/groceries-de/catalog.csv"),
			learn: written("groceries-de")},
		{name: "foods-ru-as-log", fold: gamesFold, flags: asLog("ru", "sites/foods-ru/catalog.csv"),
			learn: written("foods-ru")},
		{name: "tools-pl-no-general", fold: healthFold, flags: plus(invented("tools-pl"), "--no-general-counts"),
			learn: written("tools-pl")},
	},
	each("pharmacy-es tools-pl garden-fr electronics-uk sports-it home-nl toys-ru market-tr pets-pt",
		func(name string, fold int) site { return modelWritten(name, fold, invented(name), written(name)) }),
	each("es pl fr uk it nl de tr pt", func(code string, fold int) site {
		dev := data("languages/" + code + "/dev.tsv")
		return site{name: code, fold: fold, flags: recipe(code), learn: dev, measure: dev}
	}),
)

// tuning returns a site with real queries and clean labels.
func tuning(name string, fold int, flags sources, labels queries) site {
	return site{name: name, fold: fold, flags: flags, learn: labels, measure: labels, tunes: true}
}

// modelWritten returns a site whose queries are made to be hard, and so unlike any traffic.
func modelWritten(name string, fold int, flags sources, labels queries) site {
	return site{name: name, fold: fold, flags: flags, learn: labels, measure: labels}
}

// withWritten returns a site of the data sets for which the project has more queries.
func withWritten(name string, fold int) site {
	dev := data("sites/" + name + "/dev.tsv")
	return site{name: name, fold: fold, flags: recipe(name), learn: both(dev, written(name)), measure: dev, tunes: true}
}

// heldOut returns a site whose correct queries are parts of the items that its catalog was made to lack.
func heldOut(name string, fold int, language, catalog string) site {
	return site{name: name + "-new-items", fold: fold, flags: withoutNewItems(name, language, catalog),
		learn: both(cells(catalog, isNewItem), brands), items: sample(cells(catalog, isOldItem), 900)}
}

// each deals some sites into the folds in turn.
func each(names string, of func(name string, fold int) site) (list []site) {
	for i, name := range strings.Fields(names) {
		list = append(list, of(name, i%(gamesFold+1)))
	}
	return list
}
