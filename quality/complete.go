package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/quality/recipes"
)

// The floors of completion: for the linear shop model on dev-checked.tsv, and for the titles of books.
var queryFloors, titleFloors = eval.CompletionScores{Clean: 92, Typo: 77.5}, eval.CompletionScores{Clean: 98, Typo: 98}

const leastFinding = 98

func checkQueryCompletion(data, model string) error {
	pairs, err := recipes.ReadPairs(filepath.Join(data, "shop", "dev-checked.tsv"))
	if err == nil {
		_, err = checkCompletion("shop", model, eval.Unfinished(pairs), queryFloors)
	}
	return err
}

func checkTitleCompletion(data, model string) error {
	catalog, err := eval.ReadCatalog(filepath.Join(data, "sites", "books", "catalog.csv"),
		input.Options{Columns: []string{"title", "authors"}, PopularityColumn: "popularity"})
	if err != nil {
		return err
	}
	completions, err := checkCompletion("books", model, catalog.Unfinished(), titleFloors)
	finding := catalog.Finding(completions)
	fmt.Printf("Of those completions, %.1f%% find something.\n", finding)
	if finding < leastFinding {
		err = errors.Join(err, fmt.Errorf("books: under %d%% of the completions find something", leastFinding))
	}
	return err
}

func checkCompletion(name, model string, unfinished []input.Pair, want eval.CompletionScores) ([][]string, error) {
	corrector, err := spellrank.Open(model)
	if err != nil {
		return nil, err
	}
	defer corrector.Close()
	completions := make([][]string, len(unfinished))
	for i, pair := range unfinished {
		result, err := corrector.Complete(pair.Query, spellrank.CompleteOptions{Top: eval.CompletionsJudged})
		if err != nil {
			return nil, err
		}
		for _, completion := range result.Completions {
			completions[i] = append(completions[i], completion.Text)
		}
	}
	got := eval.ScoreCompletions(unfinished, completions)
	fmt.Printf("\nCompletion on %s, right among five: %.1f%% with no typo so far, %.1f%% with one.\n",
		name, got.Clean, got.Typo)
	if got.Clean < want.Clean || got.Typo < want.Typo {
		err = fmt.Errorf("%s: completion is under its floors of %.1f%% and %.1f%%", name, want.Clean, want.Typo)
	}
	return completions, err
}
