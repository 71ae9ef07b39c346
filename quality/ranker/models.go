package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/typos"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/starter"
)

// sources returns the flags of `trainer train`. It may first write the files that they name.
type sources func(workshop) ([]string, error)

func (w workshop) load(s site) (loaded train.Site, err error) {
	loaded = train.Site{Fold: s.fold, Passed: s.passed, Tunes: s.tunes}
	if loaded.Model, err = w.model(s); err != nil {
		return loaded, err
	}
	if loaded.Pairs, err = s.learn(w); err != nil {
		return loaded, err
	}
	const phrases = 200
	var found []string
	switch {
	case s.items != nil:
		items, err := s.items(w)
		if err != nil {
			return loaded, err
		}
		for _, item := range items {
			found = append(found, item.Query)
		}
	case s.flags != nil && s.passed == 0: // the starter's phrases are no site's
		found = popularPhrases(loaded.Model.Dictionary, phrases)
	}
	misspelt, err := data("words/train.tsv")(w)
	loaded.Pairs = withSynthetic(loaded.Pairs, loaded.Model.Dictionary, found, misspelt)
	return loaded, err
}

func (w workshop) model(s site) (*models.Model, error) {
	if s.flags == nil {
		return starter.Model()
	}
	return w.Model(filepath.Join(w.Work, s.name+".spellrank"), func() ([]string, error) {
		flags, err := s.flags(w)
		return append([]string{"--gate-loss", "0"}, flags...), err
	})
}

func given(flags ...string) sources { return func(workshop) ([]string, error) { return flags, nil } }

// recipe gives a set's flags, or only some of them.
func recipe(set string, only ...string) sources {
	return func(w workshop) ([]string, error) { return w.Flags(set, only...) }
}

func plus(first sources, more ...string) sources {
	return func(w workshop) ([]string, error) {
		flags, err := first(w)
		return slices.Concat(flags, more), err
	}
}

// invented gives one of the project's own catalogs. Its name ends in its language.
func invented(name string) sources {
	return func(w workshop) ([]string, error) {
		return []string{"--lang", name[len(name)-2:], "--catalog", filepath.Join(w.Own, name, "catalog.txt")}, nil
	}
}

// withLabels gives a model the first few labels, as a site has them before its own ranker is fitted.
func withLabels(first sources, file string) sources {
	const few = 600
	return func(w workshop) ([]string, error) {
		path, err := w.copyLines(file, "few-labels.tsv", func(number int) bool { return number <= few })
		flags, more := plus(first, "--pairs", path)(w)
		return flags, errors.Join(err, more)
	}
}

func isNewItem(line int) bool { return line%4 == 0 }
func isOldItem(line int) bool { return !isNewItem(line) }
func everyLine(int) bool      { return true }

func withoutNewItems(name, language, catalog string) sources {
	return func(w workshop) ([]string, error) {
		path, err := w.copyLines(catalog, name+filepath.Ext(catalog), isOldItem)
		columns, _ := w.Flags(name, "--columns")
		return append([]string{"--lang", language, "--catalog", path}, columns...), err
	}
}

// asLog gives the names of a catalog's items as a log, since the data sets have few logs in other languages.
func asLog(language, catalog string) sources {
	return func(w workshop) ([]string, error) {
		records, err := w.records(catalog)
		var log []byte
		random := newRandom()
		for _, record := range records[min(len(records), 1):] {
			log = fmt.Appendln(log, typos.Fragment(random, strings.Join(record[:min(len(record), 1)], ""), false))
		}
		path := filepath.Join(w.Work, language+"-log.txt")
		return []string{"--lang", language, "--log", path}, errors.Join(err, os.WriteFile(path, log, 0o644))
	}
}

func shoppingFlags(w workshop) ([]string, error) {
	path, err := w.copyLines(shoppingLog, "shopping.txt", func(number int) bool { return !isLabelled(number) })
	return []string{"--lang", "en", "--log", path, "--log", "open/categories.txt"}, err
}

func (w workshop) lines(file string) ([]string, error) {
	content, err := os.ReadFile(filepath.Join(w.Data, file))
	return slices.Collect(strings.Lines(string(content))), err
}

// copyLines writes some lines of a data file, by their number from 1, to a file of this name, and returns its path.
func (w workshop) copyLines(file, name string, keep func(number int) bool) (string, error) {
	lines, err := w.lines(file)
	var kept []byte
	for i, line := range lines {
		if keep(i + 1) {
			kept = append(kept, line...)
		}
	}
	path := filepath.Join(w.Work, name)
	return path, errors.Join(err, os.WriteFile(path, kept, 0o644))
}
