package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// system is a corrector that is ready to be started.
type system struct {
	key, name string
	start     func() (corrector, error)
	// serve is set for a system that answers over HTTP.
	serve func() (running *server, release func(), err error)
	// model is set for Spellrank.
	model string
	// compilesAsItRuns is set for Java, whose first few thousand queries are part of its start-up.
	compilesAsItRuns bool
	// warm is the process of such a system, once it is past them.
	warm corrector
	// startUp is the time from the last start to its first answer.
	startUp time.Duration
}

// corrector is a running process of a system.
type corrector interface {
	// correct returns the answer to each query. It sends them without waiting for the answers.
	correct(queries ...string) ([]string, error)
	pid() int
	stop()
}

// notInstalled says how to install what a system needs.
type notInstalled string

func (n notInstalled) Error() string { return string(n) }

// unit is the key of the system in whose CPU time the others' is given.
const unit = "aspell"

var knownSystems = []struct {
	key, name string
	prepare   func(*benchmark, *system) error
}{
	{"linear", "Spellrank, linear", (*benchmark).prepareSpellrank},
	{"lambdamart", "Spellrank, LambdaMART", (*benchmark).prepareSpellrank},
	{unit, "Aspell, stock", (*benchmark).prepareAspell},
	{"aspell-shop", "Aspell, the shop's words", (*benchmark).prepareShopAspell},
	{"lucene", "Lucene DirectSpellChecker", (*benchmark).prepareLucene},
	{"opensearch", "OpenSearch phrase suggester", (*benchmark).prepareOpenSearch},
}

func systemNames() (keys []string) {
	for _, known := range knownSystems {
		keys = append(keys, known.key)
	}
	return keys
}

func (b *benchmark) prepareSystems() error {
	for _, known := range knownSystems {
		if !slices.Contains(b.Systems, known.key) {
			continue
		}
		s := &system{key: known.key, name: known.name}
		err := known.prepare(b, s)
		if how, missing := errors.AsType[notInstalled](err); missing {
			fmt.Fprintf(b.stdout, "\nSkipped %s: %s.\n", s.name, how)
		} else if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		} else {
			b.systems = append(b.systems, s)
		}
	}
	return nil
}

// ready returns a process that is past its start-up: a fresh one, unless that takes a long warm-up.
func (b *benchmark) ready(s *system) (c corrector, release func(), err error) {
	const warmUpRounds = 3
	if s.warm != nil {
		return s.warm, func() {}, nil
	}
	started := time.Now()
	if c, err = s.start(); err != nil {
		return nil, nil, err
	}
	_, err = c.correct(firstQuery)
	s.startUp, release = time.Since(started), c.stop
	if err == nil && s.compilesAsItRuns {
		b.note("warming up %s", s.name)
		_, err = c.correct(slices.Repeat(queriesOf(b.train), warmUpRounds)...)
		s.warm, release = c, func() {}
	}
	if err != nil {
		c.stop()
	}
	return c, release, err
}

func (b *benchmark) stopSystems() {
	for _, s := range b.systems {
		if s.warm != nil {
			s.warm.stop()
		}
	}
}

func (b *benchmark) spellrankSystems() []*system {
	return slices.DeleteFunc(slices.Clone(b.systems), func(s *system) bool { return s.model == "" })
}

func (s *system) ranker() string { return strings.TrimPrefix(s.name, "Spellrank, ") }
