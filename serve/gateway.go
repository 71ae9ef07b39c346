package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/meili"
	"github.com/spellrank/spellrank/internal/server/solr"
)

type gatewayFlags struct {
	Upstream    string `placeholder:"URL" help:"OpenSearch, Elasticsearch, Solr or Meilisearch behind the gateway."`
	GatewayAddr string `placeholder:"HOST:PORT" help:"Address of the gateway, which is off without it."`
	UpstreamCA  string `name:"upstream-ca" placeholder:"FILE" help:"Certificates (PEM) to trust for an https upstream."`
	Autocorrect bool   `help:"Correct each search of the models' own indexes before it runs."`
	Rescue      bool   `help:"Correct only a search that finds nothing, and run it again."`

	GatewayTimeout time.Duration `default:"${gateway}" help:"Most time that spelling may add to a search."`

	upstream *gateway.Upstream
}

func (f *gatewayFlags) checkGateway() (err error) {
	switch {
	case (f.Upstream == "") != (f.GatewayAddr == ""):
		return errors.New("--upstream and --gateway-addr need each other")
	case f.Upstream == "" && (f.Autocorrect || f.Rescue || f.UpstreamCA != ""):
		return errors.New("--autocorrect, --rescue and --upstream-ca need --upstream and --gateway-addr")
	case f.Upstream == "":
		return nil
	case f.GatewayTimeout <= 0:
		return errors.New("--gateway-timeout must be more than 0")
	}
	if _, _, err := net.SplitHostPort(f.GatewayAddr); err != nil {
		return fmt.Errorf("--gateway-addr must be HOST:PORT: %w", err)
	}
	f.upstream, err = gateway.NewUpstream(f.Upstream, f.UpstreamCA)
	if err != nil {
		return fmt.Errorf("--upstream: %w", err)
	}
	if f.upstream.IsAt(f.GatewayAddr) {
		return errors.New("--upstream is the gateway itself; it must name the search engine")
	}
	return nil
}

var errNoIndex = errors.New("the gateway corrects and logs only the searches of an index that a model is for, " +
	"and there is none; name it with --index-model INDEX=MODEL")

// indexCheckTimeout is how long an engine that is slow or down may hold up the start.
const indexCheckTimeout = 5 * time.Second

// detectEngine gives the path of an index in the upstream's dialect, and warns if that is none of ours.
func (f *flags) detectEngine(get gateway.Getter, log *slog.Logger) (indexPath string) {
	status, _ := get("/")
	if status == 0 {
		log.Warn("the upstream does not answer", "upstream", f.upstream.String())
		return ""
	}
	for _, dialect := range f.dialects() {
		if indexPath := dialect.Detect(get); indexPath != "" {
			return indexPath
		}
	}
	level := slog.LevelWarn
	if status == http.StatusUnauthorized || status == http.StatusForbidden {
		level = slog.LevelInfo // the gateway has no credentials of its own
	}
	log.Log(context.Background(), level, "--upstream does not answer as OpenSearch, Elasticsearch, Solr or Meilisearch; "+
		"the searches of any other engine pass through uncorrected, so call /rank before them", "status", status)
	return ""
}

// checkScope refuses a gateway that would have nothing to correct or log. A model file is for the index of its name,
// and for those that it was trained from. The starter is for none.
func (f *flags) checkScope(source *live.Live, log *slog.Logger) error {
	if f.upstream == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), indexCheckTimeout)
	defer cancel()
	get := f.upstream.Getter(ctx)
	indexPath := f.detectEngine(get, log)
	snapshot := source.Acquire()
	defer snapshot.Release()
	models := snapshot.Corrector.Models()
	if !f.Autocorrect && !f.Rescue && f.SearchLog == "" || snapshot.Indexes.GivesAny(models) {
		return nil
	}
	if len(f.Model) == 0 && f.Models == "" {
		return fmt.Errorf("%w, such as --index-model products=starter", errNoIndex)
	}
	// A tenant whose files have a fault may be mended while the server runs.
	names := slices.Clone(snapshot.Indexes.Failed)
	for _, model := range models {
		names = append(names, model.Name)
	}
	sure := indexPath != ""
	for i := 0; i < len(names) && sure; i++ {
		status, _ := get(fmt.Sprintf(indexPath, url.PathEscape(names[i])))
		if status == http.StatusOK {
			return nil
		}
		// Meilisearch refuses a name that no index could have.
		sure = status == http.StatusNotFound || status == http.StatusBadRequest
	}
	if sure {
		return fmt.Errorf("%s has no index, alias or core named like a model, %q: %w", f.upstream, names, errNoIndex)
	}
	log.Warn("the engine did not tell whether it has an index named like a model; if it has none, "+
		"nothing is corrected or logged without --index-model INDEX=MODEL", "models", names)
	return nil
}

func (f *flags) dialects() []gateway.Dialect {
	return []gateway.Dialect{elastic.Dialect{}, solr.Dialect{Defaults: f.solrDefaults}, meili.Dialect{}}
}

// openGateway gives the gateway's port, or none if the flags ask for none.
func (f *flags) openGateway(s *server.Server) ([]server.Port, error) {
	if f.upstream == nil {
		return nil, nil
	}
	listener, err := net.Listen("tcp", f.GatewayAddr)
	if err != nil {
		return nil, err
	}
	return []server.Port{s.Gateway(listener, gateway.Config{
		Upstream: f.upstream, Dialects: f.dialects(), Timeout: f.GatewayTimeout,
		Autocorrect: f.Autocorrect, Rescue: f.Rescue,
	})}, nil
}
