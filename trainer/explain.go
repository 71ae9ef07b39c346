package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/workbench/explain"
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
	trace := explain.New(list, liveRules).With(c.Partial, c.RequireHits).Trace(query, c.Meant, c.Top)
	if c.JSON {
		return json.NewEncoder(s.stdout).Encode(trace)
	}
	return trace.WriteText(s.stdout, c.Features)
}
