package main

import (
	"fmt"
	"strings"

	"github.com/spellrank/spellrank"
)

type completeCommand struct {
	streamFlags
	Top      int `default:"5" placeholder:"N" help:"Most completions of a line. Default: ${default}."`
	MinCount int `default:"${min_count}" range:"1" placeholder:"N" help:"Searches from which a log's text is offered. Default: ${default}."`
}

func (c *completeCommand) Run(s *session) error {
	if c.Top < 1 || c.Top > spellrank.MaxCandidates {
		return usageError{fmt.Errorf("--top must be from 1 to %d", spellrank.MaxCandidates)}
	}
	options := spellrank.CompleteOptions{Top: c.Top, MinCount: c.MinCount, SkipHits: true}
	return c.answerLines(s, leftEmpty, func(corrector *spellrank.Corrector, line string) (string, error) {
		// A tab that was typed would come back as the end of a completion.
		result, err := corrector.Complete(strings.ReplaceAll(line, "\t", " "), options)
		texts := make([]string, len(result.Completions))
		for i, completion := range result.Completions {
			texts[i] = completion.Text
		}
		return strings.Join(texts, "\t"), err
	})
}
