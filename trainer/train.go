package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/models"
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

type featuresCommand struct {
	Out string `required:"" placeholder:"FOLDER" help:"Folder to write."`
	sourceFlags
}

func (c *featuresCommand) Run(s *session) error {
	options, err := c.options(s)
	if err != nil {
		return err
	}
	if err := train.Export(s, options, c.Out); err != nil {
		return err
	}
	s.progress.Done()
	fmt.Fprintf(s.stdout, "Wrote %s. Fit on its rows whose part is \"train\", then run `trainer attach --features %s`.\n",
		filepath.Join(c.Out, train.FeaturesFile), c.Out)
	return nil
}

type attachCommand struct {
	Model     string  `required:"" placeholder:"MODEL" help:"Model trained on the same sources as the features."`
	Trees     string  `required:"" placeholder:"FILE" help:"XGBoost JSON, UBJSON or old binary, or LightGBM text."`
	Features  string  `required:"" placeholder:"FOLDER" help:"What 'trainer features' wrote."`
	Out       string  `required:"" placeholder:"MODEL" help:"Model file to write."`
	Precision float64 `range:"0,100" placeholder:"PERCENT" help:"Hold this precision instead of seeking the best F1."`
}

func (c *attachCommand) Run(s *session) error {
	if err := checkDestination(c.Out, []string{c.Trees}); err != nil {
		return err
	}
	model, err := models.Read(c.Model)
	if err != nil {
		return err
	}
	result, err := train.Attach(model, c.Trees, c.Features, percent(c.Precision), s.warn)
	if err != nil {
		return err
	}
	return save(s, result, c.Out, false)
}
