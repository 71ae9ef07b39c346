// Completion fits the weights that rank completions, on unfinished queries of many sites, and writes them into the
// source. It prints how often the query that was meant is among the first five options.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/alecthomas/kong"
	"gonum.org/v1/gonum/floats"

	"github.com/spellrank/spellrank/internal/query/complete"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/train/fit"
	"github.com/spellrank/spellrank/quality/recipes"
)

type flags struct {
	Data string `required:"" type:"existingdir" help:"Folder of the data sets, with the recipes."`
	Own  string `type:"existingdir" default:"quality/sites" help:"Folder of the project's own sites and labels."`
	Work string `type:"path" placeholder:"FOLDER" help:"Keep the sites' models here. Models that are there are used again."`
	Out  string `type:"path" default:"internal/query/complete/weights.json" help:"File to write."`
}

func main() {
	var f flags
	kong.Parse(&f)
	if err := f.fit(); err != nil {
		fmt.Fprintln(os.Stderr, "completion:", err)
		os.Exit(1)
	}
}

func (f flags) fit() (err error) {
	if f.Work == "" {
		if f.Work, err = os.MkdirTemp("", "spellrank-completion"); err != nil {
			return err
		}
		defer os.RemoveAll(f.Work)
	}
	trainer, err := recipes.NewTrainer(f.Data, f.Work)
	if err != nil {
		return err
	}
	choices, errs := make([][]fit.Choice, len(sites)), make([]error, len(sites))
	parallel.Each(len(sites), func(i int) { choices[i], errs[i] = f.choices(trainer, sites[i]) })
	if err := errors.Join(errs...); err != nil {
		return err
	}
	// The last input is a constant. Its weight keeps every option above the one that Softmax adds for none of them.
	// Each round starts where the last one ended.
	const aboveNone, strength, rounds = 60, 1, 3
	weights := append(make([]float64, len(complete.Features)), aboveNone)
	for range rounds {
		weights = fit.Softmax(slices.Concat(choices...), weights, strength)
	}
	fmt.Println("| Site | Queries with a right option | Among five |\n|---|--:|--:|")
	for i, s := range sites {
		fmt.Printf("| %s | %d | %.1f%% |\n", s.name, len(choices[i]), amongFive(choices[i], weights))
	}
	byName := map[string]float64{}
	for i, name := range complete.Features {
		byName[name] = math.Round(weights[i]*1000) / 1000
	}
	content, err := json.MarshalIndent(byName, "", "  ")
	return errors.Join(err, os.WriteFile(f.Out, append(content, '\n'), 0o644))
}

func amongFive(choices []fit.Choice, weights []float64) float64 {
	found := 0
	for _, choice := range choices {
		var scores []float64
		for option := range slices.Chunk(choice.Options, len(weights)) {
			scores = append(scores, -floats.Dot(option, weights))
		}
		order := make([]int, len(scores))
		floats.Argsort(scores, order)
		if slices.ContainsFunc(order[:min(len(order), eval.CompletionsJudged)], func(i int) bool { return choice.Right[i] }) {
			found++
		}
	}
	return 100 * float64(found) / float64(len(choices))
}
