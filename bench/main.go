// Bench measures Spellrank's speed and memory beside other correctors, and prints Markdown tables. It runs on Linux,
// from a checkout. `go test -bench .` at the root times the library's calls.
//
// tables.go says who competes in each table, and measure.go runs them all in the same way.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

type options struct {
	Tables           []string `arg:"" optional:"" enum:"${tables}" help:"What to measure, of ${tables}. Default: all."`
	Data             string   `required:"" type:"existingdir" placeholder:"FOLDER" help:"The data sets, with their recipes.tsv."`
	Set              string   `default:"shop" help:"The data set, by the name of its recipe."`
	Recipe           string   `placeholder:"FLAGS" help:"The flags of trainer train, for a set that has no recipe."`
	Pairs            string   `default:"dev.tsv" help:"The file of the set whose queries are sent."`
	PopularityColumn string   `placeholder:"COLUMN" help:"Is added to the set's recipe, and given to Meilisearch."`
	Models           []string `default:"linear,lambdamart,starter" enum:"${models}" help:"Spellrank's models, of ${models}. Tables of one model take the first."`
	Peers            []string `default:"${peers}" enum:"${peers}" help:"The other correctors. One that is not installed is skipped."`

	Repeat      int `default:"5" help:"Runs, of which the median is printed."`
	WarmUp      int `default:"8000" help:"Queries that a server or a Java program answers before it is timed."`
	Connections int `default:"8" help:"Connections over which a server is loaded."`

	Commit      string `default:"6c0cecd" help:"The release to compare with, which is built from git."`
	Keep        string `type:"path" placeholder:"FOLDER" help:"Keep the release's programs and all models here, and use those that are there."`
	Meilisearch string `env:"SPELLRANK_MEILISEARCH" placeholder:"PROGRAM" help:"The Meilisearch to compare completion with."`
	OpenSearch  string `name:"opensearch" type:"path" env:"SPELLRANK_OPENSEARCH" placeholder:"DIR" help:"The conda environment that holds OpenSearch, and with it Lucene."`
}

func (o *options) Validate() error {
	if o.Repeat < 1 || o.Connections < 1 || o.WarmUp < 0 || len(o.Models) == 0 {
		return errors.New("--repeat and --connections must be at least 1, --warm-up at least 0, and --models not empty")
	}
	return nil
}

func newParser(o *options) *kong.Kong {
	return kong.Must(o, kong.Name("bench"),
		kong.Vars{"tables": namesOf(tables), "models": namesOf(models), "peers": namesOf(peers)})
}

func namesOf[T any](byName map[string]T) string {
	return strings.Join(slices.Sorted(maps.Keys(byName)), ",")
}

func main() {
	const exitUsage = 2
	var o options
	parser := newParser(&o)
	if _, err := parser.Parse(os.Args[1:]); err != nil {
		parser.Errorf("%v", err)
		os.Exit(exitUsage)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, o, os.Stdout, os.Stderr)
	stop()
	parser.FatalIfErrorf(err)
}

// bench is one run. Tables go to stdout, and progress to stderr.
type bench struct {
	context.Context
	options
	stdout, stderr io.Writer
	set            dataSet
	// folder is temporary.
	folder string
	// engine is OpenSearch, once a table has needed it.
	engine *server
}

func run(ctx context.Context, o options, stdout, stderr io.Writer) (err error) {
	b := &bench{Context: ctx, options: o, stdout: stdout, stderr: stderr}
	if _, err := cpuTime(os.Getpid()); err != nil {
		return err
	}
	if b.set, err = readSet(o.Data, o.Set, o.Recipe, o.Pairs); err != nil {
		return err
	}
	if o.PopularityColumn != "" {
		b.set.recipe = append(b.set.recipe, "--popularity-column", o.PopularityColumn)
	}
	if b.folder, err = os.MkdirTemp("", "spellrank-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.folder)
	defer b.stopOpenSearch()
	fmt.Fprintf(stdout, "%s. %d queries of %s. Medians of %d runs.\n", describeMachine(), len(b.set.pairs), o.Set,
		o.Repeat)
	if len(o.Tables) == 0 {
		o.Tables = slices.Sorted(maps.Keys(tables))
	}
	for _, name := range o.Tables {
		if err := tables[name](b); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (b *bench) note(format string, args ...any) { fmt.Fprintf(b.stderr, format+"\n", args...) }
