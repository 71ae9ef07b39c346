package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/workbench/ablate"
)

type ablateCommand struct {
	Heldout  []string `required:"" sep:"none" placeholder:"FILE" help:"Labelled pairs to measure on. They are not trained on."`
	Variants []string `default:"features,decoders,baselines" placeholder:"NAME" help:"Variants and families of them. Default: features,decoders,baselines."`
	Format   string   `default:"table" enum:"table,tsv,json,markdown" help:"table, tsv, json or markdown."`
	List     bool     `help:"Print the variants that would run, and stop."`
	sourceFlags
	rankerFlags
}

func (c *ablateCommand) Help() string {
	return `A variant is one switch, or several joined by "+":

  Trained again      skip:GENERATOR  with:GENERATOR  beam:N  cascade  raw-log
                     drop:catalog|log|reference|counts|pairs
  Fitted again       without:GROUP|FEATURE  ranker:linear|lambdamart
                     decoder:fixed-point|random-walk
  No more training   baseline:NAME  mute:GENERATOR  plain-confidence

Families: features, generators, beams, sources, rankers, decoders, baselines;
all, which is those seven; and mutes, a quick stand-in for generators.`
}

func (c *ablateCommand) Run(s *session) error {
	options, err := trainingOptions(s, &c.sourceFlags, &c.rankerFlags)
	if err != nil {
		return err
	}
	variants, idle, err := ablate.Plan(options, c.Variants)
	if err != nil {
		return usageError{err}
	}
	if len(idle) > 0 {
		s.warn("left out, as they do not apply to these sources and settings: " + strings.Join(idle, ", "))
	}
	if c.List {
		for _, variant := range variants {
			fmt.Fprintln(s.stdout, variant.Name)
		}
		return nil
	}
	if slices.ContainsFunc(c.Heldout, func(path string) bool { return slices.Contains(c.Pairs, path) }) {
		s.warn("a file is both --pairs and --heldout, so the figures are too good")
	}
	pairs, err := readPairs(s, c.Input, c.Heldout...)
	if err != nil {
		return err
	}
	rows, err := ablate.Run(s, variants, pairs)
	if s.progress.Done(); len(rows) > 0 { // a long run that failed or was interrupted still shows what it finished
		err = errors.Join(err, s.printOrJSON(c.Format == "json", "ablate-"+c.Format, rows, 0))
	}
	return err
}
