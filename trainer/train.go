package main

import (
	"encoding/json"
	"fmt"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/train"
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
	if err != nil {
		return err
	}
	return save(s, result, c.Out, c.Compact)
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

// save writes the model, and says how it did in training.
func save(s *session, result *train.Result, path string, compact bool) error {
	if err := result.Model.Save(path, compact); err != nil {
		return err
	}
	fmt.Fprintf(s.stdout, "Wrote %s.\n", path)
	return s.print("trained", result.Record, 0)
}
