package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/compare"
)

type compareCommand struct {
	Model []string `required:"" sep:"none" placeholder:"MODEL" help:"Give it twice: the old model, then the new."`
	Pairs []string `sep:"none" placeholder:"FILE" help:"Labelled pairs that neither model was trained on, or a label store."`
	Rules string   `placeholder:"FILE" help:"Live rules, for both models."`
	JSON  bool     `name:"json" help:"Print JSON, with every query that differs."`
	Show  int      `default:"10" range:"0" placeholder:"N" help:"Queries to print in each list. Default: 10."`
	trafficFlags

	OnPairs   compare.PairLimits    `embed:"" group:"Limits on pairs"`
	Bootstrap compare.Bootstrap     `embed:"" group:"Intervals on pairs"`
	OnTraffic compare.TrafficLimits `embed:"" group:"Limits on a log"`
}

func (c *compareCommand) check(command *kong.Context) error {
	unused := "a log"
	if len(c.Pairs) == 0 {
		unused = "pairs"
	}
	// A limit that is ignored would pass for one that is kept.
	misplaced := slices.IndexFunc(command.Path, func(step *kong.Path) bool {
		return step.Flag != nil && step.Flag.Group != nil && strings.HasSuffix(step.Flag.Group.Key, " on "+unused)
	})
	switch {
	case (len(c.Pairs) == 0) == (len(c.paths()) == 0):
		return errors.New("give either --pairs or --log")
	case misplaced >= 0:
		return fmt.Errorf("--%s works only with --%s", command.Path[misplaced].Flag.Name, strings.TrimPrefix(unused, "a "))
	case len(c.Model) != 2:
		return errors.New("give --model twice: the old model, then the new")
	}
	return nil
}

func (c *compareCommand) Run(s *session, command *kong.Context) error {
	if err := c.check(command); err != nil {
		return usageError{err}
	}
	list, liveRules, err := (&modelFlags{Model: c.Model, Rules: c.Rules}).load(c.Input.Encoding)
	if err != nil {
		return err
	}
	if list[0].Language != list[1].Language {
		s.warn(fmt.Sprintf("the old model is for %q, and the new one for %q", list[0].Language, list[1].Language))
	}
	if len(c.Pairs) == 0 {
		searches, err := c.readTraffic(s, c.Model[0], false, false)
		if err == nil && searches.Searches == 0 {
			err = errors.New("the log holds no search to compare on; give the search log beside the feedback")
		}
		if err != nil {
			return err
		}
		result := compare.Traffic(list[0], list[1], liveRules, searches, nil, c.OnTraffic)
		return cmp.Or(s.printOrJSON(c.JSON, "compare-traffic", result, c.Show), refusal(result.Check))
	}
	pairs, err := readHeldOut(s, c.Input, c.Pairs)
	if err != nil {
		return err
	}
	result := compare.Cases(assess.Run(list[:1], liveRules, pairs), assess.Run(list[1:], liveRules, pairs),
		c.Bootstrap, c.OnPairs)
	return cmp.Or(s.printOrJSON(c.JSON, "compare", result, c.Show), refusal(result.Check))
}

func refusal(check compare.Check) error {
	if check.Passed {
		return nil
	}
	return fmt.Errorf("the new model fails the roll-out check: %s", strings.Join(check.Failures, "; "))
}
