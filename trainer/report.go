package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/workbench/report"
	"github.com/spellrank/spellrank/models/starter"
)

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
	pairs, err := readHeldOut(s, c.Input, c.Pairs)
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
