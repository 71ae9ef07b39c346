package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/mine"
)

type trainCommand struct {
	Out      string `required:"" placeholder:"MODEL" help:"Model file to write."`
	NoRecipe bool   `group:"Tuning" help:"Do not record the flags and the sources' paths, which refresh needs. For a model that you publish."`
	recipeFlags
}

func (c *trainCommand) Run(s *session, command *kong.Context) (err error) {
	var flags map[string][]string
	if !c.NoRecipe {
		if flags, err = givenFlags(command); err != nil {
			return err
		}
	}
	result, err := c.train(s, c.Out, flags)
	if err == nil {
		err = result.Model.Save(c.Out, c.Compact)
	}
	if err == nil {
		describe(s, c.Out, result.Record)
	}
	return err
}

// train returns a model that can be written to out. It records the flags, unless they are nil.
func (f *recipeFlags) train(s *session, out string, flags map[string][]string) (*train.Result, error) {
	defer s.progress.Done()
	f.modelFile = out
	options, err := trainingOptions(s, &f.sourceFlags, &f.rankerFlags)
	if err != nil {
		return nil, err
	}
	if err := checkDestination(out, f.files()); err != nil {
		return nil, err
	}
	result, err := train.Train(s, options)
	if err == nil && flags != nil {
		result.Model.Recipe, err = json.Marshal(newRecipe(flags))
	}
	return result, err
}

// checkDestination finds out before the long work that its result cannot be written, or would replace a source.
// An empty path is an output that was not asked for.
func checkDestination(path string, sources []string) error {
	if path == "" {
		return nil
	}
	if existing, err := os.Stat(path); err == nil {
		if existing.IsDir() {
			return fmt.Errorf("%s: is a folder; give the name of a file", path)
		}
		for _, source := range sources {
			if info, err := os.Stat(source); err == nil && os.SameFile(info, existing) {
				return usageError{fmt.Errorf("%s: the output would replace one of the sources", path)}
			}
		}
	}
	// The name is fixed, so that a run that is killed here leaves nothing that the next does not remove.
	probe, err := os.Create(filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".probe"))
	if err != nil {
		return fmt.Errorf("%s: cannot be written: %w", path, err)
	}
	probe.Close()
	return os.Remove(probe.Name())
}

func describe(s *session, path string, r train.Record) {
	fmt.Fprintf(s.stdout,
		"Wrote %s.\nOn %d %s pairs that it had not seen: F1 %.1f, precision %.1f, recall %.1f, false alarms %.1f%%.\n",
		path, r.MeasuredPairs, r.MeasuredOn, r.Quality.F1, r.Quality.Precision, r.Quality.Recall, r.Quality.FalseAlarms)
	if r.Mined != (mine.Tally{}) {
		fmt.Fprintf(s.stdout, "From searchers it learnt %s.\n", r.Mined)
	}
	if r.DoubtedPairs > 0 {
		fmt.Fprintf(s.stdout,
			"%d labels look mistaken. They had less weight in training, but count in full in these figures; "+
				"`annotations audit` queues them for a second look.\n", r.DoubtedPairs)
	}
	if r.MeasuredOn == train.Synthetic {
		if r.LabelledPairs > 0 {
			fmt.Fprintf(s.stdout, "It learnt from the %d labelled pairs, but they are too few to measure on.\n",
				r.LabelledPairs)
		}
		fmt.Fprintln(s.stdout,
			"Synthetic typos are easier than real ones. For a true figure, label some queries and run `trainer eval`.")
	}
}
