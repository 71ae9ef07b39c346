package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/sys/interrupt"
)

type exportCommand struct {
	Out        string `short:"o" placeholder:"FILE" help:"Write to this file, in the format of its extension."`
	Format     string `placeholder:"FORMAT" help:"One of ${formats}."`
	Part       string `enum:"training,sample,all" default:"training" help:"Training pairs, evaluation sample or all."`
	Undisputed bool   `help:"Leave out disputed queries. Otherwise each is written with all its answers."`
}

func (c *exportCommand) Validate() error {
	if c.Out == "" {
		c.Format = cmp.Or(c.Format, "tsv")
	}
	c.Format = cmp.Or(c.Format, input.FormatOf(c.Out))
	if !slices.Contains(input.Formats, c.Format) {
		return fmt.Errorf("choose a --format from %s", strings.Join(input.Formats, ", "))
	}
	return nil
}

func (c *exportCommand) Run(s *session) error {
	if labels.IsStore(c.Out) {
		return fmt.Errorf("--out %s is a database, and is not overwritten", database.DisplayName(c.Out))
	}
	store, err := labels.OpenToRead(s.ctx, s.db)
	if err != nil {
		return err
	}
	defer store.Close()
	which := labels.Selection{Part: labels.Part(c.Part), Undisputed: c.Undisputed}
	var report labels.ExportReport
	if c.Out == "" {
		report, err = interrupt.Run(s.ctx, func() (labels.ExportReport, error) {
			return store.Export(s.ctx, s.stdout, c.Format, which)
		})
	} else {
		err = atomicfile.Write(c.Out, func(w io.Writer) (err error) {
			report, err = store.Export(s.ctx, w, c.Format, which)
			return err
		})
	}
	if err != nil {
		return err
	}
	// This says what the file leaves out, and what a spreadsheet may do to it.
	return write(s.stderr, "exported", map[string]any{"Report": report, "Part": c.Part, "Format": c.Format})
}

type statusCommand struct{}

func (statusCommand) Run(s *session) error {
	store, err := labels.OpenToRead(s.ctx, s.db)
	if err != nil {
		return err
	}
	defer store.Close()
	progress, progressErr := store.Progress(s.ctx)
	agreements, agreementErr := store.Agreements(s.ctx)
	disputes, err := store.Search(s.ctx, labels.Search{Filter: labels.Disputed.String()})
	if err := cmp.Or(progressErr, agreementErr, err); err != nil {
		return err
	}
	return write(s.stdout, "status", map[string]any{"Progress": progress, "Agreements": agreements,
		"Disputes": disputes.Entries, "MoreDisputes": int(progress.Disputed) - len(disputes.Entries)})
}
