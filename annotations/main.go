// Annotations keeps the labelled pairs that a model trains on: it imports and exports them,
// chooses the queries worth labelling, and serves a page to label them on.
package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/annotate"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/sys/layout"
	"github.com/spellrank/spellrank/internal/sys/warnings"
)

type commands struct {
	DB string `default:"annotations.db" env:"SPELLRANK_DB" placeholder:"PATH_OR_URL" help:"The label store: an SQLite file, or a PostgreSQL URL or connection string. Default: annotations.db."`

	Import  importCommand  `cmd:"" help:"Add labelled pairs from CSV, TSV, xlsx or JSON Lines."`
	Imports importsCommand `cmd:"" help:"List past imports."`
	Undo    undoCommand    `cmd:"" help:"Undo an import."`
	Export  exportCommand  `cmd:"" help:"Write the labelled pairs, by default as TSV on stdout."`
	Queue   queueCommand   `cmd:"" help:"Fill the queue from query logs or feedback."`
	Audit   auditCommand   `cmd:"" help:"Queue the labels that a cross-validated model doubts most, for a second look."`
	Serve   serveCommand   `cmd:"" help:"Serve the labelling page."`
	Status  statusCommand  `cmd:"" help:"Show progress, disputes and agreement."`

	Version kong.VersionFlag `help:"Print the version."`
}

// session is what every command runs in.
type session struct {
	ctx            context.Context
	db             string
	stdout, stderr io.Writer
	warnings       *warnings.Limiter
}

//go:embed text
var textFiles embed.FS

// write prints a result by its template in the folder text.
func write(w io.Writer, template string, result any) error {
	return layout.Write(w, textFiles, template, result, 0)
}

func (s *session) note(format string, args ...any) { fmt.Fprintf(s.stderr, format+"\n", args...) }

// onRow matches the "file:line: " of a warning about a row, which is one that was skipped.
var onRow = regexp.MustCompile(`^(?:[^:]|:[^ ])*:\d+: `)

func (s *session) showWarning(message string) {
	if onRow.MatchString(message) {
		s.note("skipped %s", message)
	} else {
		s.note("warning: %s", message)
	}
}

const failure, wrongUsage = 1, 2

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the program at once, which the store survives.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	var cli commands
	helped := false
	parser := kong.Must(&cli, kong.Name("annotations"), kong.Writers(stdout, stderr),
		kong.Exit(func(int) { helped = true }), kong.PostBuild(dropForeignFlags),
		kong.Description("Keep, collect and export labelled pairs of query and correction."),
		kong.Vars{"version": spellrank.Version(), "formats": strings.Join(input.Formats, ", "),
			"maxUpload": fmt.Sprint(annotate.DefaultMaxUpload >> 20)})
	command, err := parser.Parse(args)
	if helped {
		return 0
	}
	s := &session{ctx: ctx, db: cli.DB, stdout: stdout, stderr: stderr}
	s.warnings = warnings.NewLimiter(s.showWarning)
	if err != nil {
		s.note("annotations: %s\nRun `annotations --help` for the commands and their flags.",
			database.HidePasswords(err.Error()))
		return wrongUsage
	}
	if database.IsPostgres(s.db) && database.IsSQLiteFile(s.db) {
		s.note("annotations: --db names PostgreSQL, but this folder also has an SQLite file of that very name. " +
			"To keep its labels, rename it, export it and import the pairs.")
	}
	err = command.Run(s)
	s.warnings.Flush()
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		s.note("annotations: interrupted; the store is as it was")
	default:
		s.note("annotations: %s", database.HidePasswords(err.Error()))
	}
	return failure
}

// dropForeignFlags removes from each command those of input.Options that belong to other kinds of file.
func dropForeignFlags(k *kong.Kong) error {
	foreign := map[string][]string{"import": {"columns", "sql", "count-column", "query-param"},
		"audit": {"correction-column", "empty-is-correct"},
		"queue": {"columns", "sql", "correction-column", "empty-is-correct"}}
	for _, command := range k.Model.Children {
		command.Flags = slices.DeleteFunc(command.Flags, func(f *kong.Flag) bool {
			return slices.Contains(foreign[command.Name], f.Name)
		})
	}
	return nil
}
