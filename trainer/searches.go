package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/mine"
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
