package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"text/tabwriter"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
)

// previewRows is enough to see whether the columns are read the right way round.
const previewRows = 5

type importCommand struct {
	Files     []string `arg:"" name:"file" help:"Files or folders of pairs, also gzipped."`
	Annotator string   `placeholder:"NAME" help:"Whose labels these are, to add even where others agree."`
	DryRun    bool     `help:"Report what would be added, and add nothing."`

	Reading input.Options `embed:"" group:"Reading"`
}

func (c *importCommand) Validate() error {
	return cmp.Or(c.Reading.Validate(), labels.CheckAnnotator(cmp.Or(c.Annotator, userName())))
}

func (c *importCommand) Run(s *session) error {
	db := s.db
	if _, err := os.Stat(db); c.DryRun && !database.IsPostgres(db) && errors.Is(err, os.ErrNotExist) {
		// A dry run leaves no new store behind.
		folder, err := os.MkdirTemp("", "spellrank-dry-run-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		db = filepath.Join(folder, "empty.db")
	}
	store, err := labels.Open(s.ctx, db)
	if err != nil {
		return err
	}
	defer store.Close()

	o := labels.ImportOptions{Input: c.Reading, Annotator: cmp.Or(c.Annotator, userName()),
		Independent: c.Annotator != "", DryRun: c.DryRun}
	o.Input.Warn = s.warnings.Warn
	if c.DryRun {
		shown := 0
		o.Seen = func(p input.Pair) {
			shown++
			if shown <= previewRows {
				fmt.Fprintf(s.stdout, "line %d: %q -> %q\n", p.Line, p.Query, p.Accepted)
			}
		}
	}
	report, err := store.Import(s.ctx, c.Files, o)
	s.warnings.Flush()
	if err != nil {
		return fmt.Errorf("%w\nNothing was imported", err)
	}
	verb := "added"
	if c.DryRun {
		verb = "dry run: would add"
	}
	fmt.Fprintf(s.stdout, "%s %d, already present %d, skipped %d\n", verb, report.Added, report.Repeated, report.Skipped)
	if report.SetAside > 0 {
		fmt.Fprintf(s.stdout, "not added, as their answers were set aside: %d\n", report.SetAside)
	}
	if report.Disputed > 0 {
		s.note("Queries whose labels now disagree: %d. `annotations status` lists them, and the page decides them.",
			report.Disputed)
	}
	if report.ID != 0 {
		s.note("`annotations undo %d` takes this import back.", report.ID)
	}
	return nil
}

type importsCommand struct{}

func (importsCommand) Run(s *session) error {
	store, err := labels.OpenToRead(s.ctx, s.db)
	if err != nil {
		return err
	}
	defer store.Close()
	imports, err := store.Imports(s.ctx)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(s.stdout, 0, 0, 2, ' ', 0)
	return cmp.Or(write(table, "imports", imports), table.Flush())
}

type undoCommand struct {
	Import int64 `arg:"" help:"The import's number, as 'annotations imports' lists it."`
}

func (c *undoCommand) Run(s *session) error {
	store, err := labels.OpenExisting(s.ctx, s.db)
	if err != nil {
		return err
	}
	defer store.Close()
	report, err := store.UndoImport(s.ctx, c.Import)
	if err != nil {
		return err
	}
	if report.Kept > 0 {
		s.note("Kept, as a later import also brought them: %d. Undo that one too to remove them.", report.Kept)
	}
	_, err = fmt.Fprintf(s.stdout, "labels undone: %d\n", report.Undone)
	return err
}

func userName() string {
	if current, err := user.Current(); err == nil && current.Username != "" {
		return current.Username
	}
	return "unknown"
}
