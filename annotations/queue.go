package main

import (
	"errors"
	"fmt"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/annotate"
	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
)

type modelFlag struct {
	Model []string `sep:"none" placeholder:"MODEL" help:"A model file for each language. Default: the English starter."`
}

type queueCommand struct {
	Logs     []string `arg:"" optional:"" name:"log" help:"Query logs: a query a line, query TAB count, or a table."`
	Feedback []string `sep:"none" placeholder:"FILE" help:"A feedback file that serve wrote."`
	Mined    []string `sep:"none" placeholder:"FILE" help:"Pairs that trainer mine wrote."`
	modelFlag
	Limit    int    `default:"10000" help:"The most queries to queue, besides the sample."`
	Consider int    `default:"200000" help:"Ask the model about this many of the most frequent queries."`
	Sample   int    `placeholder:"N" help:"Grow the random evaluation sample to N queries."`
	Seed     uint64 `default:"1" help:"Seed of the random sample."`

	Reading input.Options `embed:"" group:"Reading"`
}

func (c *queueCommand) Validate() error {
	switch {
	case len(c.Logs) == 0 && (len(c.Feedback)+len(c.Mined) == 0 || c.Sample > 0):
		return errors.New("name a query log, or a --feedback or --mined file; --sample needs a log")
	case min(c.Limit, c.Consider, c.Sample) < 0:
		return errors.New("--limit, --consider and --sample cannot be negative")
	}
	return c.Reading.Validate()
}

func (c *queueCommand) Run(s *session) error {
	store, err := labels.Open(s.ctx, s.db)
	if err != nil {
		return err
	}
	defer store.Close()
	reading := c.Reading
	reading.Warn = s.warnings.Warn
	if len(c.Logs) > 0 {
		corrector, err := spellrank.Open(c.Model...)
		if err != nil {
			return err
		}
		defer corrector.Close()
		report, err := annotate.Fill(s.ctx, store, corrector, c.Logs,
			annotate.QueueOptions{Input: reading, Limit: c.Limit, Consider: c.Consider, Sample: c.Sample, Seed: c.Seed})
		if err := s.reportQueued("log", report, err); err != nil {
			return err
		}
	}
	hinted := input.Options{Encoding: reading.Encoding, Warn: reading.Warn} // their columns are fixed
	if len(c.Feedback) > 0 {
		report, err := annotate.FillFromFeedback(s.ctx, store, c.Feedback, hinted)
		if err := s.reportQueued("feedback", report, err); err != nil {
			return err
		}
	}
	if len(c.Mined) > 0 {
		report, err := annotate.FillFromMined(s.ctx, store, c.Mined, hinted)
		return s.reportQueued("mined", report, err)
	}
	return nil
}

func (s *session) reportQueued(source string, report annotate.QueueReport, err error) error {
	s.warnings.Flush()
	if err != nil {
		return err
	}
	if report.Refused > 0 {
		s.note("skipped for being longer than %d characters: %d", input.MaxPairLength, report.Refused)
	}
	counts := fmt.Sprintf("distinct queries %d, already labelled or sampled %d, newly queued %d",
		report.Read, report.Known, report.Queued)
	if source == "log" {
		counts += fmt.Sprintf(", newly sampled %d", report.Sampled)
	}
	_, err = fmt.Fprintf(s.stdout, "%s: %s\n", source, counts)
	return err
}
