package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/baseline"
	"github.com/spellrank/spellrank/internal/workbench/report"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/starter"
)

type evalCommand struct {
	modelFlags
	JSON     bool   `name:"json" help:"Print JSON."`
	Baseline string `group:"Experiments" placeholder:"NAME" help:"Rank with a baseline: noisy-channel, bigram-counts, centroid-spread, soundex-jaccard or cascade."`
	Errors   string `placeholder:"FILE" help:"Write the pairs that came out wrong, as TSV."`
	Folds    int    `placeholder:"K" help:"Cross-validate: train K models on the sources, each without a Kth of the pairs, and measure each on that part."`
	sourceFlags
	rankerFlags
}

func (c *evalCommand) Run(s *session) error {
	trains := len(c.Catalog)+len(c.Log)+len(c.Reference)+len(c.Counts)+len(c.Events) > 0
	switch {
	case len(c.Pairs) == 0:
		return usageError{errors.New("missing flag: --pairs")}
	case c.Folds == 1 || c.Folds < 0 || c.Folds > 0 && len(c.Model) > 0 || c.Folds == 0 && trains:
		return usageError{errors.New("give --model, or else --folds of 2 or more with --lang and the sources")}
	case c.Baseline != "" && !slices.Contains(baseline.Names, c.Baseline):
		return usageError{fmt.Errorf("--baseline must be one of %q", baseline.Names)}
	}
	if err := checkDestination(c.Errors, slices.Concat(c.files(), c.Model, []string{c.Rules})); err != nil {
		return err
	}
	measure := c.measure
	if c.Folds > 0 {
		measure = c.crossValidate
	}
	cases, err := measure(s)
	if err == nil && c.Errors != "" {
		err = atomicfile.WritePrivate(c.Errors, func(w io.Writer) error { return assess.WriteErrors(w, cases) })
	}
	if err != nil {
		return err
	}
	return s.printOrJSON(c.JSON, "eval", assess.Summarise(cases).Rounded(), 0)
}

func (c *evalCommand) measure(s *session) ([]assess.Case, error) {
	list, liveRules, err := c.load(c.Input.Encoding)
	if err != nil {
		return nil, err
	}
	pairs, err := readPairs(s, c.Input, c.Pairs...)
	if err != nil {
		return nil, err
	}
	return c.assess(list, liveRules, pairs)
}

func (c *evalCommand) assess(list []*models.Model, liveRules *rules.Set, pairs []input.Pair) ([]assess.Case, error) {
	for i := 0; c.Baseline != "" && i < len(list); i++ {
		model, err := baseline.Of(list[i], c.Baseline)
		if err != nil {
			return nil, err
		}
		list[i] = model
	}
	return assess.Run(list, liveRules, pairs), nil
}

func (c *evalCommand) crossValidate(s *session) (cases []assess.Case, err error) {
	defer s.progress.Done()
	options, err := trainingOptions(s, &c.sourceFlags, &c.rankerFlags)
	liveRules, rulesErr := loadRules(c.Rules, c.Input.Encoding)
	if err := errors.Join(err, rulesErr); err != nil {
		return nil, err
	}
	err = train.CrossValidate(s, options, c.Folds, func(model *models.Model, unseen []input.Pair) error {
		part, err := c.assess([]*models.Model{model}, liveRules, unseen)
		cases = append(cases, part...)
		return err
	})
	return cases, err
}

type reportCommand struct {
	Model  string   `placeholder:"MODEL" help:"Model file. Default: the English starter."`
	Pairs  []string `required:"" sep:"none" placeholder:"FILE" help:"Held-out labelled pairs, or a label store."`
	Rules  string   `placeholder:"FILE" help:"Live rules."`
	Out    string   `default:"report.html" placeholder:"FILE" help:"Page to write. Default: report.html."`
	Errors int      `default:"25" range:"0" placeholder:"N" help:"Errors to list for each cause. Default: 25."`
	Cases  string   `placeholder:"FILE" help:"Also write how every pair fared, and why, as JSON lines."`

	Input input.Options `embed:"" group:"Reading files"`
}

func (c *reportCommand) Run(s *session) error {
	if c.Cases != "" && filepath.Clean(c.Cases) == filepath.Clean(c.Out) {
		return usageError{errors.New("--cases and --out name the same file")}
	}
	sources := append([]string{c.Model, c.Rules}, c.Pairs...)
	if err := errors.Join(checkDestination(c.Out, sources), checkDestination(c.Cases, sources)); err != nil {
		return err
	}
	model, err := loadOne(c.Model)
	liveRules, rulesErr := loadRules(c.Rules, c.Input.Encoding)
	if err := errors.Join(err, rulesErr); err != nil {
		return err
	}
	pairs, err := readPairs(s, c.Input, c.Pairs...)
	if err != nil {
		return err
	}
	study, err := report.Run(model, liveRules, pairs)
	if err != nil {
		return err
	}
	page := report.Page{Model: filepath.Base(cmp.Or(c.Model, starter.Name)), Errors: c.Errors}
	if c.Rules != "" {
		page.Rules = filepath.Base(c.Rules)
	}
	for _, path := range c.Pairs {
		page.Pairs = append(page.Pairs, filepath.Base(database.DisplayName(path))) // a store's address may hold a password
	}
	err = atomicfile.WritePrivate(c.Out, func(w io.Writer) error { return study.WriteHTML(w, page) })
	if err == nil && c.Cases != "" {
		err = atomicfile.WritePrivate(c.Cases, study.WriteFindings)
	}
	if err != nil {
		return err
	}
	withRules := ""
	if study.Rules > 0 {
		withRules = fmt.Sprintf(" Live rules were on, and decided %d of the pairs.", study.ByRule)
	}
	_, err = fmt.Fprintf(s.stdout, "Wrote %s. On %d pairs: F1 %.1f, false alarms %.1f%%.%s\n", c.Out, len(pairs),
		study.Summary.F1, study.Summary.FalseAlarms, withRules)
	return err
}
