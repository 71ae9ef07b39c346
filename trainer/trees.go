package main

import (
	"fmt"
	"path/filepath"

	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/models"
)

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
