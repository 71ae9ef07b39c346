package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/workbench/inspect"
	"github.com/spellrank/spellrank/internal/workbench/refresh"
	"github.com/spellrank/spellrank/models"
)

// The exit codes of a refresh, beside the usual ones. Only after exitNotReloaded has the model been replaced.
const exitRefused, exitBusy, exitNotReloaded, exitInterrupted = 3, 4, 5, 130

type refreshCommand struct {
	Model  string   `required:"" placeholder:"MODEL" help:"Model file to train again and replace."`
	Forget []string `sep:"none" placeholder:"SOURCE" help:"Drop a recorded source, a recorded flag by its name, a protected text, or with 'protected' all of those."`
	DryRun bool     `help:"Train and judge, but replace nothing."`
	Force  bool     `help:"Replace the model even if it fails the roll-out check."`

	Check   rolloutFlags    `embed:"" group:"Roll-out check"`
	Servers refresh.Servers `embed:"" group:"Reloading"`
	// These are read through the command line alone, which tells a flag that was given from its default.
	Recipe recipeFlags `embed:"" group:"Training: a source is added to the recorded ones, and another flag replaces its record"`
}

func (c *refreshCommand) Run(s *session, command *kong.Context) error {
	// A scheduler ends a job with SIGTERM. Caught, it leaves no temporary file behind.
	ctx, stop := signal.NotifyContext(s.Context, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	inner := *s
	inner.Context = ctx
	id, err := c.replace(&inner, command)
	switch {
	case err != nil && ctx.Err() != nil:
		return exitError{fmt.Errorf("interrupted; %s is unchanged", c.Model), exitInterrupted}
	case errors.Is(err, refresh.ErrBusy):
		return exitError{err, exitBusy}
	case err != nil || c.DryRun:
		return err
	}
	if err := c.Servers.Tell(ctx, id, func(message string) { fmt.Fprintln(s.stdout, message) }); err != nil {
		return exitError{fmt.Errorf("the new model is in place, but a server did not reload: %w", err), exitNotReloaded}
	}
	return nil
}

// replace returns the id of the model that is in place afterwards.
func (c *refreshCommand) replace(s *session, command *kong.Context) (id string, err error) {
	file, err := refresh.Hold(c.Model)
	if err != nil {
		return "", err
	}
	defer file.Close()
	older, err := models.Read(c.Model)
	if err != nil {
		return "", err
	}
	flags, protected, err := c.recorded(s, older, command)
	if err != nil {
		return "", err
	}
	recipe, err := parseRecipe(flags)
	if err != nil {
		return "", fmt.Errorf("model %s: its recipe: %w; drop the flag with --forget", c.Model, err)
	}
	if err := recipe.checkSources(s); err != nil {
		return "", fmt.Errorf("%w. Put the source back, or drop it with --forget", err)
	}
	recipe.inPlace = true
	judge, err := c.Check.prepare(s, recipe, c.Model)
	if err != nil {
		return "", err
	}
	result, err := recipe.train(s, c.Model, flags)
	if err != nil {
		return "", err
	}
	result.Model.Protected = refresh.KeepProtected(result.Model.Protected, protected, judge.labels())
	// What is judged is the very bytes that will be served.
	var content bytes.Buffer
	if err := result.Model.Write(&content, recipe.Compact); err != nil {
		return "", err
	}
	newer, err := models.Load("that was trained", content.Bytes())
	if err != nil {
		return "", err
	}
	if newer.ID == older.ID {
		fmt.Fprintf(s.stdout, "%s is up to date: its sources give the same model.\n", c.Model)
		return older.ID, nil
	}
	failures, err := judge.run(s, older, newer)
	switch {
	case err != nil || s.Err() != nil:
		return "", errors.Join(err, s.Err())
	case len(failures) > 0 && !c.Force:
		return "", exitError{fmt.Errorf("%s is unchanged, since the new model fails the roll-out check: %s. "+
			"If the changes are right, run once with --force", c.Model, strings.Join(failures, "; ")), exitRefused}
	case c.DryRun:
		fmt.Fprintf(s.stdout, "\n%s would be replaced.\n", c.Model)
		return older.ID, nil
	}
	if len(failures) > 0 {
		s.warn("--force overrules the roll-out check: " + strings.Join(failures, "; "))
	}
	if err := file.Replace(content.Bytes()); err != nil {
		return "", err
	}
	fmt.Fprintf(s.stdout, "\nReplaced %s: the model %s by %s. The old one is %s.\n", c.Model, older.ID, newer.ID,
		file.Previous())
	return newer.ID, nil
}

// recorded returns the flags of the model's recipe and its protected texts, as the command line changes them.
func (c *refreshCommand) recorded(s *session, m *models.Model, command *kong.Context) (
	flags map[string][]string, protected []string, err error) {
	recipe, err := refresh.RecipeOf(m)
	if err != nil {
		return nil, nil, fmt.Errorf("model %s: %w", c.Model, err)
	}
	given, err := givenFlags(command)
	if err != nil {
		return nil, nil, err
	}
	// A lone --events would otherwise make a model that has lost its catalog.
	if len(recipe.Flags) == 0 && given["lang"] == nil {
		return nil, nil, c.noRecipe(m)
	}
	protected = slices.Clone(m.Protected)
	for _, what := range c.Forget {
		if forget(recipe.Flags, what) {
			continue
		}
		before := len(protected)
		protected = slices.DeleteFunc(protected, func(text string) bool { // a name, and the queries that hold it
			return what == "protected" || strings.Contains(strings.ToLower(" "+text+" "), strings.ToLower(" "+what+" "))
		})
		if len(protected) == before { // no error, as the flag may stay in a crontab
			s.warn(fmt.Sprintf("--forget %s: the model does not record it", recorded(what)))
		}
	}
	for _, warning := range recipe.DropRetired() {
		s.warn(warning)
	}
	mergeFlags(recipe.Flags, given)
	return recipe.Flags, protected, nil
}

func (c *refreshCommand) noRecipe(m *models.Model) error {
	example := []string{"--lang", m.Language}
	if description, err := inspect.Describe(m); err == nil {
		for _, source := range description.Training.Sources {
			example = append(example, "--"+source.Kind, source.Name)
		}
	}
	return fmt.Errorf("model %s does not record where its sources are: it is from an older version, from `attach`, "+
		"or was trained with --no-recipe. Run refresh once with --lang, all its sources and its other flags of `train`, "+
		"and they are recorded from then on. It was made from: %s", c.Model, strings.Join(example, " "))
}

// checkSources finds the sources that cannot be read again, and leaves out the logs that have nothing in them yet.
func (f *recipeFlags) checkSources(s *session) error {
	// Training looks the patterns up again, since a log may be rotated before then.
	found := f.sourceFlags
	if err := found.expand(); err != nil {
		return err
	}
	for _, path := range found.files() {
		info, err := statSource(path)
		switch {
		case database.IsAddress(path):
		case err != nil:
			return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		case !info.IsDir() && !info.Mode().IsRegular():
			return fmt.Errorf("%s: a pipe or a device cannot be read again", path)
		}
	}
	for _, paths := range f.logs() {
		*paths = slices.DeleteFunc(*paths, func(path string) bool {
			matches, _ := expand([]string{path})
			isEmpty := !slices.ContainsFunc(matches, hasContent)
			if isEmpty {
				s.warn(path + ": empty, so it is left out this time")
			}
			return isEmpty
		})
	}
	return nil
}
