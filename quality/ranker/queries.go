package main

import (
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/typos"
	"github.com/spellrank/spellrank/quality/recipes"
)

// queries reads labelled queries.
type queries func(workshop) ([]input.Pair, error)

func data(file string) queries {
	return func(w workshop) ([]input.Pair, error) { return recipes.ReadPairs(filepath.Join(w.Data, file)) }
}

// written gives the project's own queries for a site. They are model-written.
func written(name string) queries {
	return func(w workshop) ([]input.Pair, error) {
		return recipes.ReadPairs(filepath.Join(w.Own, name, "queries.tsv"))
	}
}

func both(first, second queries) queries {
	return func(w workshop) ([]input.Pair, error) {
		one, err := first(w)
		other, more := second(w)
		return slices.Concat(one, other), errors.Join(err, more)
	}
}

func sample(all queries, most int) queries {
	return func(w workshop) ([]input.Pair, error) {
		pairs, err := all(w)
		newRandom().Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		return pairs[:min(len(pairs), most)], err
	}
}

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

func correct(query string) input.Pair { return input.Pair{Query: query, Accepted: []string{query}} }

// records returns the cells of each line of a catalog.
func (w workshop) records(file string) (records [][]string, err error) {
	lines, err := w.lines(file)
	for _, line := range lines {
		record := []string{strings.TrimSpace(line)}
		if filepath.Ext(file) == ".csv" {
			record, _ = csv.NewReader(strings.NewReader(line)).Read()
		}
		records = append(records, record)
	}
	return records, err
}

// cells gives parts of some of a catalog's items as correct queries. Catalogs hold typos too, so they weigh less.
func cells(file string, chosen func(line int) bool) queries {
	const most, weight = 1500, 0.4
	return sample(func(w workshop) (pairs []input.Pair, err error) {
		records, err := w.records(file)
		random := newRandom()
		for i, record := range records {
			for _, cell := range record[:min(len(record), 2)] {
				pair := correct(typos.Fragment(random, cell, i%3 == 0))
				if pair.Weight = weight; chosen(i+1) && pair.Query != "" {
					pairs = append(pairs, pair)
				}
			}
		}
		return pairs, err
	}, most)
}

// authors gives each author's name in the catalog of books.
func authors(w workshop) (pairs []input.Pair, err error) {
	records, err := w.records("sites/books/catalog.csv")
	seen := map[string]bool{}
	for _, record := range records[min(len(records), 1):] {
		for name := range strings.SplitSeq(strings.ToLower(record[1]), ", ") {
			if !seen[name] {
				pairs, seen[name] = append(pairs, correct(name)), true
			}
		}
	}
	return pairs, err
}

// people gives names of persons, each a given name and a family name of the census.
func people(w workshop) (pairs []input.Pair, err error) {
	const count = 2000
	given, err := w.lines("open/names/given-names.txt")
	family, more := w.lines("open/names/family-names.txt")
	if err := errors.Join(err, more); err != nil {
		return nil, err
	}
	random := newRandom()
	for range count {
		first := given[min(random.IntN(len(given)), random.IntN(len(given)))]
		pairs = append(pairs, correct(strings.Fields(first)[0]+" "+strings.Fields(family[random.IntN(len(family))])[0]))
	}
	return pairs, nil
}

// brands gives the one-word names of shops and products. Most sites lack most of them, and many are near some word.
func brands(w workshop) (pairs []input.Pair, err error) {
	const longest, weight = 10, 0.3
	shops, err := w.lines("open/names/brands-nsi.txt")
	products, more := w.lines("open/names/brands-simple-icons.txt")
	for i, line := range slices.Concat(shops, products) {
		pair := correct(strings.ToLower(strings.TrimSpace(line)))
		if pair.Weight = weight; i%3 == 0 && len(pair.Query) <= longest && !strings.Contains(pair.Query, " ") {
			pairs = append(pairs, pair)
		}
	}
	return pairs, errors.Join(err, more)
}

const shoppingLog = "open/shopping-queries.txt"

func isLabelled(line int) bool { return line%3 == 0 }

// shopping gives the lines of the open log that a model has labelled. The labels name only the misspelt stretches, and
// with ? the lines that are unclear.
func shopping(w workshop) (pairs []input.Pair, err error) {
	lines, err := w.lines(shoppingLog)
	labels, more := os.ReadFile(filepath.Join(w.Own, "shopping", "labels.tsv"))
	typosOf := map[int][][]string{}
	for label := range strings.Lines(string(labels)) {
		cells := strings.Split(strings.TrimSuffix(label, "\n"), "\t")
		number, _ := strconv.Atoi(cells[0])
		typosOf[number] = append(typosOf[number], cells[1:])
	}
	for i, line := range lines {
		pair, usable := correct(strings.TrimSpace(line)), isLabelled(i+1)
		for _, typo := range typosOf[i+1] {
			padded := " " + pair.Accepted[0] + " "
			usable = usable && typo[0] != "?" && strings.Contains(padded, " "+typo[0]+" ")
			pair.Accepted[0] = strings.TrimSpace(strings.Replace(padded, " "+typo[0]+" ", " "+typo[1]+" ", 1))
		}
		if usable {
			pairs = append(pairs, pair)
		}
	}
	return pairs, errors.Join(err, more)
}

// shoppingRight gives those that have no typo. The starter has seen them, as it will have seen much of what is typed.
func shoppingRight(w workshop) ([]input.Pair, error) {
	pairs, err := shopping(w)
	return slices.DeleteFunc(pairs, func(pair input.Pair) bool { return pair.Query != pair.Accepted[0] }), err
}
