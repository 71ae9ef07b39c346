package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/progress"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/audit"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

// auditCommand is the one command that trains. The page and the store only get its findings.
type auditCommand struct {
	Lang  string `default:"en" placeholder:"CODE" help:"Language of the queries, or several: de,en. Default: ${default}."`
	Limit int    `default:"500" help:"The most labels to queue."`
	Seed  uint64 `default:"1" help:"Seed of the folds."`

	Catalog   []string `group:"Sources" sep:"none" placeholder:"FILE" help:"Trusted text, as for trainer train."`
	Log       []string `group:"Sources" sep:"none" placeholder:"FILE" help:"Raw queries."`
	Reference []string `group:"Sources" sep:"none" placeholder:"FILE" help:"Clean general text."`
	Counts    []string `group:"Sources" sep:"none" placeholder:"FILE" help:"Words or word pairs with counts."`
	Hunspell  []string `group:"Sources" sep:"none" placeholder:"NAME" help:"A Hunspell dictionary."`
	Pack      []string `group:"Sources" sep:"none" placeholder:"FOLDER" help:"A language pack of your own."`

	Reading input.Options `embed:"" group:"Reading"`
}

func (c *auditCommand) Validate() error {
	if c.Limit < 0 || c.Limit > labels.MaxDoubts {
		return fmt.Errorf("--limit must be from 0 to %d", labels.MaxDoubts)
	}
	for _, path := range slices.Concat(c.Catalog, c.Log, c.Reference, c.Counts) {
		if input.IsPipe(path) {
			return fmt.Errorf("%s: the audit reads its sources twice, so save this one to a file first", path)
		}
	}
	return c.Reading.Validate()
}

func (c *auditCommand) Run(s *session) error {
	store, err := labels.OpenExisting(s.ctx, s.db)
	if err != nil {
		return err
	}
	defer store.Close()
	pairs, err := store.Pairs(s.ctx, labels.Selection{})
	if err != nil {
		return err
	}
	doubts, err := c.findDoubts(s, pairs)
	if err != nil {
		return err
	}
	queued, err := store.QueueDoubts(s.ctx, doubts, c.Limit)
	if err != nil {
		return err
	}
	s.note("audited %d labels, queued %d for a second look on the page", len(pairs), len(queued))
	return write(s.stdout, "audit", queued)
}

func (c *auditCommand) findDoubts(s *session, pairs []input.Pair) ([]labels.Doubt, error) {
	if len(pairs) == 0 {
		return nil, errors.New("the store has no labels to audit, outside its evaluation sample")
	}
	if len(c.Catalog)+len(c.Log) == 0 {
		s.note("Without --catalog or --log, more of your own names will look like typos.")
	}
	reading := c.Reading
	stages := progress.New(s.stderr)
	defer stages.Done()
	reading.Warn = stages.Warn
	o := train.Options{Language: c.Lang, Packs: c.Pack, Hunspell: c.Hunspell, Seed: c.Seed, Progress: stages,
		Sources: corpus.Sources{Catalog: c.Catalog, Log: c.Log, Reference: c.Reference, Counts: c.Counts, Pairs: pairs,
			Input: reading}}
	draft, err := o.OpenPacks()
	if err != nil {
		return nil, err
	}
	if err := o.AddGeneral(draft.BuiltIn()); err != nil {
		return nil, err
	}
	return audit.Run(s.ctx, o)
}
