package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/train/mine"
)

type mineCommand struct {
	Files  []string `arg:"" optional:"" name:"file" help:"The same as --events."`
	Events []string `sep:"none" placeholder:"FILE" help:"Searches with their visit, time, hits and clicks."`
	Out    string   `placeholder:"FILE" help:"A .tsv or .csv file to write. Default: TSV on standard output."`
	readingFlags
}

func (c *mineCommand) Run(s *session) error {
	paths, err := expandLogs(append(c.Files, c.Events...))
	format := input.FormatOf(c.Out)
	switch {
	case err != nil:
		return err
	case len(paths) == 0:
		return usageError{errors.New("missing flag: --events")}
	case format == "xlsx" || format == "jsonl":
		return usageError{fmt.Errorf("%s: --out takes a .tsv or .csv file", c.Out)}
	}
	options, err := c.forModel(s, paths, "", false)
	if err := errors.Join(err, checkDestination(c.Out, paths)); err != nil {
		return err
	}
	log, err := readEvents(s, paths, options)
	if s.progress.Done(); err != nil {
		return err
	}
	pairs := log.Pairs()
	write := func(w io.Writer) error { return input.WriteMined(w, format, pairs) }
	if c.Out == "" {
		err = write(s.stdout)
	} else {
		err = atomicfile.WritePrivate(c.Out, write)
	}
	if err == nil {
		fmt.Fprintf(s.stderr, "Read %d events, and mined %s.\n", log.Events, mine.Count(pairs))
	}
	return err
}
