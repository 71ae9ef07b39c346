package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/sys/lines"
)

type correctCommand struct{ streamFlags }

func (c *correctCommand) Run(s *session) error {
	return c.answerLines(s, false, (*spellrank.Corrector).Correct)
}

type completeCommand struct {
	streamFlags
	Top         int  `default:"5" placeholder:"N" help:"Most completions of a line. Default: ${default}."`
	RequireHits bool `help:"Offer nothing that no item of the catalog holds."`
	MinCount    int  `default:"${min_count}" range:"1" placeholder:"N" help:"Searches from which a log's text is offered. Default: ${default}."`
}

func (c *completeCommand) Run(s *session) error {
	if c.Top < 1 || c.Top > spellrank.MaxCandidates {
		return usageError{fmt.Errorf("--top must be from 1 to %d", spellrank.MaxCandidates)}
	}
	options := spellrank.CompleteOptions{Top: c.Top, MinCount: c.MinCount, RequireHits: c.RequireHits, SkipHits: true}
	return c.answerLines(s, true, func(corrector *spellrank.Corrector, line string) (string, error) {
		// A tab that was typed would come back as the end of a completion.
		result, err := corrector.Complete(strings.ReplaceAll(line, "\t", " "), options)
		texts := make([]string, len(result.Completions))
		for i, completion := range result.Completions {
			texts[i] = completion.Text
		}
		return strings.Join(texts, "\t"), err
	})
}

// streamFlags are those of the commands that answer each line of standard input.
type streamFlags struct {
	modelFlags
	Threads int `range:"0,1024" placeholder:"N" help:"Queries answered at once. Default: one for each core."`
	encodingFlag
}

// answerLines leaves a line that cannot be answered unchanged, or with emptyFailures empty.
func (c *streamFlags) answerLines(s *session, emptyFailures bool,
	answer func(*spellrank.Corrector, string) (string, error)) error {
	signal.Reset(os.Interrupt) // there is nothing to clean up, and reading does not watch the context
	liveRules, err := loadRules(c.Rules, c.Encoding)
	if err != nil {
		return err
	}
	corrector, err := spellrank.Read(c.Model...) // onto huge pages, which answer sooner than a mapped file
	if err != nil {
		return err
	}
	defer corrector.Close()
	corrector = corrector.WithRules(liveRules)
	return lines.Rewriter{
		Threads:       cmp.Or(c.Threads, runtime.GOMAXPROCS(0)),
		Encoding:      c.Encoding,
		Rewrite:       func(line string) (string, error) { return answer(corrector, line) },
		EmptyFailures: emptyFailures,
		Failed: func(number int, err error) {
			if errors.Is(err, lines.ErrTooLong) {
				err = fmt.Errorf("%w: the limit is %d characters", spellrank.ErrQueryTooLong, spellrank.MaxQueryLength)
			}
			outcome := map[bool]string{false: "unchanged", true: "empty"}[emptyFailures]
			s.warn(fmt.Sprintf("standard input:%d: left %s: %v", number, outcome, err))
		},
	}.Run(s.stdin, s.stdout)
}
