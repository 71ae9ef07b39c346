package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/train/mine"
	"github.com/spellrank/spellrank/internal/workbench/insights"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

// readingFlags say how a command that reads searches reads its files.
type readingFlags struct {
	Input        input.Options      `embed:"" group:"Reading files"`
	EventColumns input.EventColumns `embed:"" group:"Reading files"`
}

// Validate is called by kong.
func (f readingFlags) Validate() error { return f.Input.Validate() }

// forModel returns the options that read, of serve's logs, only the lines of the model in the file at path, which may
// be empty. A log of a single model is taken for this one's whatever the name, since files get renamed. That does not
// hold inPlace, in a folder that also has a model of that name: the two are tenants.
func (f readingFlags) forModel(s *session, logs []string, path string, inPlace bool) (input.Options, error) {
	o := s.reading(f.Input)
	if o.Event = f.EventColumns; o.Event.EventsOf != "" {
		return o, nil
	}
	names, own := input.LoggedModels(logs), strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	isTenant := func(name string) bool {
		_, err := os.Stat(filepath.Join(filepath.Dir(path), name+".spellrank"))
		return inPlace && name != own && err == nil
	}
	switch {
	case len(names) > 1 && slices.Contains(names, own), slices.ContainsFunc(names, isTenant):
		o.Event.EventsOf = own
	case len(names) > 1:
		return o, fmt.Errorf("the searches are of several models, %q; name this one's with --events-of", names)
	}
	return o, nil
}

// trafficFlags name the searches to study.
type trafficFlags struct {
	Log    []string `sep:"none" placeholder:"FILE" help:"Searches: a plain log, serve's search log and feedback, or a table of events."`
	Events []string `sep:"none" placeholder:"FILE" help:"The same as --log."`
	readingFlags
}

func (f *trafficFlags) paths() []string { return slices.Concat(f.Log, f.Events) }

// readTraffic sums up the searches for the model in the file at path, which may be empty.
func (f *trafficFlags) readTraffic(s *session, path string, inPlace, trends bool) (*traffic.Traffic, error) {
	defer s.progress.Done()
	files, err := expandLogs(f.paths())
	if err != nil {
		return nil, err
	}
	options, err := f.forModel(s, files, path, inPlace)
	if err != nil {
		return nil, err
	}
	t := traffic.New(traffic.MaxQueries, trends)
	return t, t.Read(s, files, options)
}

func readEvents(s *session, paths []string, o input.Options) (*mine.Log, error) {
	s.progress.Stage("reading "+strings.Join(paths, ", "), 0)
	return mine.Read(s, paths, o, s.progress.Step)
}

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
