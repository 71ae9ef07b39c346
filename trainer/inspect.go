package main

import (
	"encoding/json"

	"github.com/spellrank/spellrank/internal/workbench/inspect"
)

type inspectCommand struct {
	Model string `placeholder:"MODEL" help:"Model file. Default: the English starter."`
	Top   int    `default:"12" range:"0" placeholder:"N" help:"Sections and weights to list. Default: 12."`
	JSON  bool   `name:"json" help:"Print JSON, with every section and weight."`
}

func (c *inspectCommand) Run(s *session) error {
	model, err := loadOne(c.Model)
	if err != nil {
		return err
	}
	description, err := inspect.Describe(model)
	if err != nil {
		return err
	}
	if c.JSON {
		return json.NewEncoder(s.stdout).Encode(description)
	}
	return description.WriteText(s.stdout, c.Top)
}
