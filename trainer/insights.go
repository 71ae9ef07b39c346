package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/workbench/insights"
)

type insightsCommand struct {
	Files []string `arg:"" optional:"" help:"The same as --log."`
	Out   string   `default:"insights.html" placeholder:"FILE" help:"Page to write. Default: insights.html."`
	Top   int      `default:"25" range:"1,1000" placeholder:"N" help:"Rows of each list, up to 1000. Default: 25."`
	trafficFlags
}

func (c *insightsCommand) Run(s *session) error {
	if c.Log = append(c.Log, c.Files...); len(c.paths()) == 0 {
		return usageError{errors.New("give the search log with --log, and the feedback file with another")}
	}
	files, err := expandLogs(c.paths())
	if err != nil {
		return err
	}
	if err := checkDestination(c.Out, files); err != nil {
		return err
	}
	searches, err := c.readTraffic(s, "", false, true)
	if err != nil {
		return err
	}
	var names []string
	for _, path := range c.paths() {
		names = append(names, filepath.Base(path))
	}
	found := insights.Find(searches, c.Top)
	if err := atomicfile.WritePrivate(c.Out, func(w io.Writer) error { return found.WriteHTML(w, names) }); err != nil {
		return err
	}
	_, err = fmt.Fprintf(s.stdout, "Wrote %s. Searches: %d. Corrected: %d. Undone: %d. Found nothing: %d.\n", c.Out,
		found.Total.Searches, found.Total.Corrected, found.Total.Undone, found.Total.Empty)
	return err
}
