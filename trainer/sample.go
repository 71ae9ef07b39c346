package main

import (
	"embed"
	"os"
	"path/filepath"
	"strings"

	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/models"
)

//go:embed sample/*.txt sample/*.tsv
var sampleFiles embed.FS

type sampleCommand struct {
	Out string `default:"sample.spellrank" placeholder:"MODEL" help:"Model file to write."`
}

func (c *sampleCommand) Run(s *session) error {
	folder, err := os.MkdirTemp("", "spellrank")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if err := os.CopyFS(folder, sampleFiles); err != nil {
		return err
	}
	file := func(name string) []string { return []string{filepath.Join(folder, "sample", name)} }
	training := recipeFlags{
		sourceFlags: sourceFlags{Lang: "en", Seed: 1, Catalog: file("catalog.txt"), Log: file("log.txt"),
			Pairs: file("pairs.tsv")},
		rankerFlags: rankerFlags{Ranker: models.KindLinear, Decoder: "auto"},
	}
	result, err := training.train(s, c.Out, nil) // its sources are gone afterwards, so it records none
	if err == nil {
		err = result.Model.Save(c.Out, false)
	}
	if err != nil {
		return err
	}
	pairs, err := readPairs(s, training.Input, file("heldout.tsv")...)
	if err != nil {
		return err
	}
	report := assess.Summarise(assess.Run([]*models.Model{result.Model}, nil, pairs))
	return s.print("sample", map[string]any{"Out": c.Out, "Report": report, "Prefix": programPrefix()}, 0)
}

// programPrefix stands before the name of one of the programs, to run it in the way that this one was run.
func programPrefix() string {
	switch {
	case strings.HasPrefix(filepath.Base(os.Args[0]), "spellrank-"):
		return "spellrank-"
	case strings.Contains(os.Args[0], "go-build"):
		return "go run ./"
	}
	return ""
}
