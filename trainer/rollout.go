package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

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
	options := recipe.Input
	for _, path := range recipe.Pairs {
		pairs, err := readPairFile(s, options, path)
		if err != nil {
			return j, err
		}
		j.trained = append(j.trained, pairs...)
	}
	return j, j.readHeldOut(s, options, recipe.Pairs)
}

func (j *judge) readHeldOut(s *session, options input.Options, trainedOn []string) (err error) {
	if len(j.Heldout) > 0 {
		j.heldOut, err = readHeldOut(s, options, j.Heldout)
	} else {
		j.heldOut, err = readSamples(s, trainedOn)
	}
	trained := map[string]bool{}
	for _, pair := range j.trained {
		trained[text.Plain(pair.Query)] = true
	}
	given := len(j.heldOut)
	j.heldOut = slices.DeleteFunc(j.heldOut, func(pair input.Pair) bool { return trained[text.Plain(pair.Query)] })
	switch {
	case err == nil && len(j.Heldout) > 0 && len(j.heldOut) == 0:
		return errors.New("--heldout: the model is trained on all of these pairs, so they cannot judge it")
	case err == nil && len(j.heldOut) == 0 && (j.OnPairs.Better || j.OnPairs.ByWord || j.OnPairs.MostBroken != nil):
		return usageError{errors.New("--better, --by-word and --max-broken need --heldout")}
	case len(j.heldOut) < given:
		s.warn(fmt.Sprintf("%d of the %d held-out pairs are left out, since the model is trained on their queries",
			given-len(j.heldOut), given))
	}
	return err
}

// readSamples reads the evaluation samples of the label stores among the sources.
func readSamples(s *session, sources []string) (pairs []input.Pair, err error) {
	for _, source := range sources {
		if !labels.IsStore(source) {
			continue
		}
		store, err := labels.OpenToRead(s, source)
		if err != nil {
			return nil, err
		}
		err = store.Pairs(s, labels.Selection{Part: labels.Sample}, func(pair input.Pair) error {
			pairs = append(pairs, pair)
			return nil
		})
		if err := errors.Join(err, store.Close()); err != nil {
			return nil, err
		}
	}
	return pairs, nil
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
