package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/solr"
)

// maxMiB keeps a size in bytes within an int.
const maxMiB = 1<<(strconv.IntSize-22) - 1

// minTokenLength keeps a token from being found by trying.
const minTokenLength = 16

type flags struct {
	Model []string `placeholder:"FILE" sep:"none" help:"Model file (the English starter); repeat for several."`
	Addr  string   `placeholder:"HOST:PORT" default:"127.0.0.1:8080" help:"Address to listen on (${default})."`
	Rules string   `placeholder:"FILE" help:"Rules file: words to add, protect, rewrite or block."`

	CacheMiB       int  `name:"cache-mib" default:"16" help:"Memory for repeated queries; 0 turns the cache off."`
	ElasticProduct bool `help:"Send X-Elastic-Product and an Elasticsearch version, which Elastic's clients demand."`

	CORSOrigin []string `name:"cors-origin" placeholder:"ORIGIN" help:"Site whose pages may send queries, or *; repeat it."`
	MinCount   *int     `placeholder:"N" help:"Raise the number of searches from which a log's text is offered. Training sets it, to ${min_count} by default."`

	tenantFlags   `group:"Tenants"`
	gatewayFlags  `group:"Gateway"`
	solrFlags     `group:"Solr"`
	changeFlags   `group:"Changes"`
	logFlags      `group:"Logs"`
	server.Limits `group:"Limits"`

	Version kong.VersionFlag `env:"-" help:"Print the version and exit."`
}

type solrFlags struct {
	SolrDefault []string `placeholder:"[/HANDLER?]NAME=VALUE" sep:"none" help:"Spellcheck default that solrconfig.xml sets, such as spellcheck.collate=true; repeat it, or join several with &."`

	solrDefaults solr.Defaults
}

type changeFlags struct {
	AdminToken     string `placeholder:"TOKEN" help:"Bearer token for the /admin routes, which are off without it."`
	Feedback       string `placeholder:"FILE" help:"File to which POST /feedback appends, which is off without it."`
	FeedbackToken  string `placeholder:"TOKEN" help:"Bearer token for /feedback alone."`
	FeedbackMaxMiB int    `name:"feedback-max-mib" default:"1024" help:"Size at which the feedback file takes no more."`
}

type logFlags struct {
	LogFormat   string `enum:"json,text" default:"json" help:"Format of the log on stderr: json or text."`
	LogRequests bool   `help:"Log a line for each request, without its query."`
	LogQueries  bool   `help:"Log a line for each request, with its query."`

	SearchLog       string `placeholder:"FILE" help:"File to which each search is appended, for training and insights."`
	SearchLogMaxMiB int    `name:"search-log-max-mib" default:"1024" help:"Size of the search log with its rotated files."`
	VisitKey        string `placeholder:"SECRET" help:"Key for hashing visit ids (one that is kept beside the log)."`
}

// parseFlags reads the arguments and the environment. It exits the process after --help or --version.
func parseFlags(args []string) (*flags, error) {
	unsetEmptyVariables()
	var f flags
	parser := kong.Must(&f, kong.Name("serve"), kong.DefaultEnvars("SPELLRANK"),
		kong.Description("Correct search queries over HTTP. SIGHUP reloads the models and rules."),
		kong.Vars{
			"version":   "spellrank " + spellrank.Version(),
			"min_count": strconv.Itoa(spellrank.DefaultMinCount),
			"gateway":   gateway.DefaultTimeout.String(),
		})
	if _, err := parser.Parse(args); err != nil {
		return nil, err
	}
	// A variable cannot be repeated as a flag can, so it lists the models with commas.
	if listed, set := os.LookupEnv("SPELLRANK_MODEL"); set && len(f.Model) == 1 && f.Model[0] == listed {
		f.Model = nil
		for path := range strings.SplitSeq(listed, ",") {
			path = strings.TrimSpace(path)
			if path != "" {
				f.Model = append(f.Model, path)
			}
		}
	}
	// A secret that was read from a file often ends in a newline, which no header can carry.
	f.AdminToken, f.FeedbackToken = strings.TrimSpace(f.AdminToken), strings.TrimSpace(f.FeedbackToken)
	f.VisitKey = strings.TrimSpace(f.VisitKey)
	for i, given := range f.CORSOrigin {
		origin, err := server.ParseOrigin(given)
		if err != nil {
			return nil, fmt.Errorf("--cors-origin: %w", err)
		}
		f.CORSOrigin[i] = origin
	}
	return &f, f.check()
}

// unsetEmptyVariables leaves a flag its default where Compose or a Helm chart passes on a setting that nobody made.
func unsetEmptyVariables() {
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); value == "" && strings.HasPrefix(name, "SPELLRANK_") {
			_ = os.Unsetenv(name) // if it stays, the parser names it
		}
	}
}

func (f *flags) check() error {
	host, _, err := net.SplitHostPort(f.Addr)
	if err != nil {
		return fmt.Errorf("--addr must be HOST:PORT: %w", err)
	}
	if _, err := f.liveConfig(); err != nil {
		return err
	}
	public := host != "localhost" && !net.ParseIP(host).IsLoopback()
	for flag, token := range map[string]string{"--admin-token": f.AdminToken, "--feedback-token": f.FeedbackToken} {
		if public && token != "" && len(token) < minTokenLength {
			return fmt.Errorf("%s needs at least %d characters, since other machines can reach %s; "+
				"`openssl rand -hex 16` makes one", flag, minTokenLength, f.Addr)
		}
	}
	switch {
	case f.Feedback != "" && f.FeedbackToken == "" && f.AdminToken == "":
		return errors.New("--feedback needs --feedback-token or --admin-token")
	case f.CacheMiB < 0 || f.CacheMiB > maxMiB:
		return errors.New("--cache-mib is out of range")
	case f.MinCount != nil && *f.MinCount < 1:
		return errors.New("--min-count must be at least 1")
	case f.FeedbackMaxMiB < 1 || f.FeedbackMaxMiB > maxMiB:
		return errors.New("--feedback-max-mib is out of range")
	case f.SearchLogMaxMiB < 1 || f.SearchLogMaxMiB > maxMiB:
		return errors.New("--search-log-max-mib is out of range")
	case f.SearchLog != "" && filepath.Clean(f.SearchLog) == filepath.Clean(f.Feedback):
		return errors.New("--search-log and --feedback need a file each")
	case f.VisitKey != "" && len(f.VisitKey) < searchlog.MinKeyLength:
		return fmt.Errorf("--visit-key needs at least %d characters", searchlog.MinKeyLength)
	case min(f.MaxInFlight, f.MaxConnections) < 1:
		return errors.New("--max-in-flight and --max-connections must be at least 1")
	case min(f.RequestTimeout, f.ReadTimeout, f.WriteTimeout, f.IdleTimeout, f.ShutdownTimeout) <= 0:
		return errors.New("every timeout must be more than 0")
	case f.DrainDelay < 0:
		return errors.New("--drain-delay must not be negative")
	}
	if f.solrDefaults, err = solr.ParseDefaults(f.SolrDefault); err != nil {
		return fmt.Errorf("--solr-default: %w", err)
	}
	return f.checkGateway()
}

func (f *flags) serverConfig(log io.Writer) server.Config {
	var handler slog.Handler = slog.NewJSONHandler(log, nil)
	if f.LogFormat == "text" {
		handler = slog.NewTextHandler(log, nil)
	}
	return server.Config{
		Version: spellrank.Version(), Logger: slog.New(handler), LogRequests: f.LogRequests, LogQueries: f.LogQueries,
		AdminToken: f.AdminToken, FeedbackToken: f.FeedbackToken, ElasticProduct: f.ElasticProduct,
		CORSOrigins: f.CORSOrigin, MinCount: *cmp.Or(f.MinCount, new(0)), SolrDefaults: f.solrDefaults,
		SearchLogBytes: int64(f.SearchLogMaxMiB) << 20, Limits: f.Limits,
	}
}
