package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/eval"
)

// dataSet is what the systems learn from, and the pairs that they are measured on.
type dataSet struct {
	folder string
	// recipe is the flags that train its model, with paths from folder.
	recipe []string
	pairs  []input.Pair
}

func readSet(folder, name, recipe, pairsFile string) (set dataSet, err error) {
	set.folder, set.recipe = folder, strings.Fields(recipe)
	for _, path := range findFiles(folder, "*recipes.tsv") {
		recipes, err := os.ReadFile(path)
		if err != nil {
			return set, err
		}
		for line := range strings.Lines(string(recipes)) {
			if flags, ok := strings.CutPrefix(line, name+"\t"); ok && recipe == "" {
				set.recipe = strings.Fields(flags)
			}
		}
	}
	paths := findFiles(folder, filepath.Join(name, pairsFile))
	if set.only("--lang") == nil || len(paths) == 0 {
		return set, fmt.Errorf("%s needs %s/%s, and a recipes.tsv with the line `%s TAB flags of trainer train`",
			folder, name, pairsFile, name)
	}
	err = input.Pairs(paths[0], input.Options{}, func(pair input.Pair) error {
		set.pairs = append(set.pairs, pair)
		return nil
	})
	return set, err
}

// findFiles looks in a folder and in those that it holds.
func findFiles(folder, pattern string) []string {
	near, _ := filepath.Glob(filepath.Join(folder, pattern)) // a bad pattern finds nothing
	far, _ := filepath.Glob(filepath.Join(folder, "*", pattern))
	return append(near, far...)
}

// only returns the recipe with no flags but these, which take a value each.
func (s *dataSet) only(flags ...string) (kept []string) {
	for i := 1; i < len(s.recipe); i++ {
		if slices.Contains(flags, s.recipe[i-1]) {
			kept = append(kept, s.recipe[i-1], s.recipe[i])
		}
	}
	return kept
}

func (s *dataSet) language() string { return s.only("--lang")[1] }

// lines returns those of the sources that the recipe gives with some flags. Of labelled pairs it takes the corrections.
func (s *dataSet) lines(flags ...string) (lines []string, err error) {
	for source := range slices.Chunk(s.only(flags...), 2) {
		path := filepath.Join(s.folder, source[1])
		if source[0] == "--pairs" {
			err = input.Pairs(path, input.Options{}, func(pair input.Pair) error {
				lines = append(lines, pair.Accepted[0])
				return nil
			})
		} else {
			err = input.Lines(path, input.Options{}, func(line string) error {
				lines = append(lines, line)
				return nil
			})
		}
		if err != nil {
			return nil, err
		}
	}
	if len(lines) == 0 {
		return nil, unavailable("the set's recipe has none of " + strings.Join(flags, ", "))
	}
	return lines, nil
}

func (s *dataSet) catalog() (*eval.Catalog, error) {
	value := func(flag string) string { return append(s.only(flag), "", "")[1] }
	if value("--catalog") == "" {
		return nil, errors.New("the set's recipe has no --catalog")
	}
	return eval.ReadCatalog(filepath.Join(s.folder, value("--catalog")), input.Options{
		Columns:          strings.Fields(strings.ReplaceAll(value("--columns"), ",", " ")),
		PopularityColumn: value("--popularity-column"),
	})
}

// cleanText returns what the peers learn from. The raw log is left out, since they all score lower with it.
func (s *dataSet) cleanText() ([]string, error) {
	return s.lines("--catalog", "--reference", "--pairs")
}
