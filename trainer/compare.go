package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/compare"
	"github.com/spellrank/spellrank/internal/workbench/inspect"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
	"github.com/spellrank/spellrank/models"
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
	pairs, err := readPairs(s, c.Input, c.Pairs...)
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

// rolloutFlags say what a model that was trained again is held to.
type rolloutFlags struct {
	Traffic []string `sep:"none" placeholder:"FILE" help:"Searches to judge on. Default: the model's own logs and events."`
	Heldout []string `sep:"none" placeholder:"FILE" help:"Labelled pairs to judge on. Default: the evaluation sample of the model's label store."`
	Rules   string   `placeholder:"FILE" help:"The server's live rules, for both models."`
	Show    int      `default:"10" range:"0" placeholder:"N" help:"Changes of each kind to print. Default: 10."`

	OnTraffic compare.TrafficLimits `embed:"" group:"Limits on a log"`
	OnPairs   compare.PairLimits    `embed:"" group:"Limits on pairs"`
}

// judge holds what the roll-out check has read.
type judge struct {
	*rolloutFlags
	rules   *rules.Set
	traffic *traffic.Traffic
	// trained are the pairs that the new model learns from. heldOut holds none of their queries.
	trained, heldOut []input.Pair
}

// prepare reads before the training, so that a fault costs no wait.
func (f *rolloutFlags) prepare(s *session, recipe *recipeFlags, model string) (j judge, err error) {
	j.rolloutFlags = f
	if j.rules, err = loadRules(f.Rules, ""); err != nil { // as the server reads them
		return j, err
	}
	searches, reader := trafficFlags{Log: f.Traffic, readingFlags: recipe.readingFlags}, s
	if len(f.Traffic) == 0 {
		searches.Log, searches.Events = recipe.Log, recipe.Events
		reader = newSession(s, nil, io.Discard, io.Discard) // training reads the same files, and warns
	}
	if j.traffic, err = searches.readTraffic(reader, model, true, false); err != nil {
		return j, err
	}
	for _, path := range recipe.Pairs {
		pairs, err := readPairFile(s, recipe.Input, path)
		var sample []input.Pair
		if err == nil && labels.IsStore(path) {
			sample, err = labels.ReadPairs(s, path, labels.Sample)
		}
		if err != nil {
			return j, err
		}
		j.trained, j.heldOut = append(j.trained, pairs...), append(j.heldOut, sample...)
	}
	if len(j.Heldout) > 0 {
		if j.heldOut, err = readPairs(s, recipe.Input, j.Heldout...); err != nil {
			return j, err
		}
	}
	return j, j.dropTrainedOn(s)
}

// dropTrainedOn takes the queries that the model learns from out of the held-out pairs.
func (j *judge) dropTrainedOn(s *session) error {
	trained := map[string]bool{}
	for _, pair := range j.trained {
		trained[text.Plain(pair.Query)] = true
	}
	given := len(j.heldOut)
	j.heldOut = slices.DeleteFunc(j.heldOut, func(pair input.Pair) bool { return trained[text.Plain(pair.Query)] })
	switch {
	case len(j.Heldout) > 0 && len(j.heldOut) == 0:
		return errors.New("--heldout: the model is trained on all of these pairs, so they cannot judge it")
	case len(j.heldOut) == 0 && (j.OnPairs.Better || j.OnPairs.ByWord || j.OnPairs.MostBroken != nil):
		return usageError{errors.New("--better, --by-word and --max-broken need --heldout")}
	case len(j.heldOut) < given:
		s.warn(fmt.Sprintf("%d of the %d held-out pairs are left out, since the model is trained on their queries",
			given-len(j.heldOut), given))
	}
	return nil
}

// labels leaves out the pairs that `trainer mine` wrote, which are guesses and do not overrule visitors.
func (j judge) labels() []input.Pair {
	return slices.DeleteFunc(slices.Clone(j.trained), func(pair input.Pair) bool { return pair.Origin == input.Mined })
}

// run prints how the new model fares, and returns why it fails.
func (j judge) run(s *session, older, newer *models.Model) (failures []string, err error) {
	title := "On the traffic"
	if j.traffic.Searches == 0 {
		title = "With no searches to judge on, on the old model's own phrases"
		j.traffic.AddPhrases(older.Dictionary)
	}
	onTraffic := compare.Traffic(older, newer, j.rules, j.traffic, j.labels(), j.OnTraffic)
	fmt.Fprintf(s.stdout, "%s: ", title)
	if err := s.print("compare-traffic", onTraffic, j.Show); err != nil || len(j.heldOut)+len(j.labels()) == 0 {
		return onTraffic.Failures, err
	}
	if len(j.heldOut) > 0 {
		onLabels := compare.Cases(assess.Run([]*models.Model{older}, j.rules, j.heldOut),
			assess.Run([]*models.Model{newer}, j.rules, j.heldOut), compare.DefaultBootstrap, j.OnPairs)
		fmt.Fprintln(s.stdout, "\nOn held-out labels:")
		return slices.Concat(onTraffic.Failures, onLabels.Failures), s.print("compare", onLabels, j.Show)
	}
	was, oldErr := inspect.Describe(older)
	is, newErr := inspect.Describe(newer)
	if err := errors.Join(oldErr, newErr); err != nil {
		return nil, err
	}
	onRecords := compare.Records(was.Training, is.Training, j.OnPairs)
	return slices.Concat(onTraffic.Failures, onRecords.Failures), s.print("compare-records", onRecords, 0)
}
