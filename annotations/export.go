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
	if err == nil {
		c.explain(s, report)
	}
	return err
}

// explain says what the file leaves out, and what a spreadsheet may do to it.
func (c *exportCommand) explain(s *session, r labels.ExportReport) {
	if r.Disputed > 0 {
		s.note("Disputed queries in the store: %d. Each is written with all its answers; --undisputed leaves them out.",
			r.Disputed)
	}
	if r.OtherPart > 0 && labels.Part(c.Part) == labels.Training {
		s.note("Left out as the evaluation sample: %d. --part sample writes them.", r.OtherPart)
	}
	if r.Variants > 0 {
		s.note("Left out for differing from a sampled query only in case or spacing: %d. --part all writes them.",
			r.Variants)
	}
	if r.LostKinds > 0 {
		s.note("Pairs whose kind this format leaves out: %d. xlsx, csv and jsonl keep it.", r.LostKinds)
	}
	if r.LostAnswers > 0 {
		s.note("Pairs whose further answers this format leaves out: %d.", r.LostAnswers)
	}
	if c.Format == "csv" {
		s.note("A spreadsheet that opens CSV may turn 3/4 into a date and 007 into 7. xlsx keeps every text as it is.")
	}
}
