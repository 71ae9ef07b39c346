// Trainer builds Spellrank models, and measures them. With no arguments it trains on a small bundled sample.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/sys/progress"
)

type commands struct {
	Sample   sampleCommand   `cmd:"" default:"1" help:"Train on the bundled sample, and say what to do next."`
	Train    trainCommand    `cmd:"" help:"Train a model."`
	Refresh  refreshCommand  `cmd:"" help:"Train a model again from its sources, and replace it if it passes the roll-out check."`
	Mine     mineCommand     `cmd:"" help:"Write the pairs that searchers' events give, with their evidence."`
	Correct  correctCommand  `cmd:"" help:"Correct the queries on standard input, a line each."`
	Complete completeCommand `cmd:"" help:"Complete the unfinished queries on standard input, a line each."`
	Eval     evalCommand     `cmd:"" help:"Measure models on labelled pairs."`
	Features featuresCommand `cmd:"" help:"Export the training features, to fit trees elsewhere."`
	Attach   attachCommand   `cmd:"" help:"Make trees that were fitted elsewhere a model's ranker."`
	Report   reportCommand   `cmd:"" help:"Write an HTML page of plots and explained errors."`
	Compare  compareCommand  `cmd:"" help:"Compare two models on the same pairs, or on a log. Exits with 1 if the new one fails."`
	Insights insightsCommand `cmd:"" help:"Write an HTML page of what searchers did, with rules that mend it."`
	Inspect  inspectCommand  `cmd:"" help:"Describe a model."`
	Explain  explainCommand  `cmd:"" help:"Show how a query is corrected."`
	Ablate   ablateCommand   `cmd:"" help:"Measure what each feature group, generator, ranker and decoder is worth."`

	HelpAll helpAllFlag      `help:"Show the help with every flag."`
	Version kong.VersionFlag `help:"Print the version."`
}

// session is what every command runs in.
type session struct {
	context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	progress       *progress.Reporter
}

func newSession(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) *session {
	return &session{ctx, stdin, stdout, stderr, progress.New(stderr)}
}

func (s *session) warn(message string) { s.progress.Warn(message) }

// reading returns options whose warnings go to the session.
func (s *session) reading(o input.Options) input.Options {
	o.Warn = s.warn
	return o
}

// usageError is wrong usage that the flag parser cannot see.
type usageError struct{ error }

// exitError is a failure with an exit code of its own.
type exitError struct {
	error
	code int
}

const exitFailure, exitUsage = 1, 2

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	// Not every stage watches the context, so a second interrupt must end the program at once.
	context.AfterFunc(ctx, stop)
	code := run(newSession(ctx, os.Stdin, os.Stdout, os.Stderr), os.Args[1:])
	stop()
	os.Exit(code)
}

func run(s *session, args []string) int {
	exited := false
	parser := kong.Must(grammar(args), kong.Name("trainer"),
		kong.Description("Builds and measures spelling correctors for search queries."),
		kong.Help(func(o kong.HelpOptions, command *kong.Context) error { return printHelp(o, command, false) }),
		kong.Writers(s.stdout, s.stderr), kong.Exit(func(int) { exited = true }),
		kong.Vars{"version": spellrank.Version(), "min_count": strconv.Itoa(spellrank.DefaultMinCount)})
	command, err := parser.Parse(args)
	if exited { // after --help or --version
		return 0
	}
	if err == nil {
		err = checkRanges(command)
	}
	if err != nil {
		err = usageError{err}
	} else {
		err = command.Run(s)
		s.progress.Done()
	}
	if err == nil {
		return 0
	}
	fmt.Fprintln(s.stderr, "trainer:", database.HidePasswords(err.Error()))
	if _, wrongUsage := errors.AsType[usageError](err); wrongUsage {
		fmt.Fprintln(s.stderr, "Run with --help for the usage.")
		return exitUsage
	}
	if failure, ok := errors.AsType[exitError](err); ok {
		return failure.code
	}
	return exitFailure
}
