package main

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/explain"
	"github.com/spellrank/spellrank/internal/workbench/inspect"
)

type explainCommand struct {
	Query []string `arg:"" sep:"none" help:"The query. Several arguments are joined by spaces."`
	modelFlags
	Meant       string `placeholder:"TEXT" help:"Also explain this answer, even if it is not a candidate."`
	Top         int    `default:"3" placeholder:"N" help:"Candidates of each iteration. Default: 3."`
	Features    int    `default:"5" range:"0" placeholder:"N" help:"Features of each candidate. Default: 5."`
	Partial     bool   `help:"Take the last word as unfinished."`
	RequireHits bool   `help:"Offer nothing that no item of the catalog holds."`
	JSON        bool   `name:"json" help:"Print JSON, with every feature that adds to a score."`
	encodingFlag
}

func (c *explainCommand) Run(s *session) error {
	query := strings.Join(c.Query, " ")
	switch {
	case c.Top < 1 || c.Top > spellrank.MaxCandidates:
		return usageError{fmt.Errorf("--top must be from 1 to %d", spellrank.MaxCandidates)}
	case max(utf8.RuneCountInString(query), utf8.RuneCountInString(c.Meant)) > spellrank.MaxQueryLength:
		return fmt.Errorf("%w: the limit is %d characters", spellrank.ErrQueryTooLong, spellrank.MaxQueryLength)
	}
	list, liveRules, err := c.load(c.Encoding)
	if err != nil {
		return err
	}
	request := assess.Request(liveRules, list...)
	request.Partial, request.RequireHits = c.Partial, c.RequireHits
	return s.printOrJSON(c.JSON, "explain", explain.New(request).Trace(query, c.Meant, c.Top), c.Features)
}

type inspectCommand struct {
	Model string `placeholder:"MODEL" help:"Model file. Default: the English starter."`
	Top   int    `default:"12" range:"0" placeholder:"N" help:"Sections and weights to list. Default: 12."`
	JSON  bool   `name:"json" help:"Print JSON, with every section and weight."`
}

func (c *inspectCommand) Run(s *session) error {
	model, err := loadOne(c.Model)
	if err != nil {
		return err
	}
	description, err := inspect.Describe(model)
	if err != nil {
		return err
	}
	return s.printOrJSON(c.JSON, "inspect", description, c.Top)
}
