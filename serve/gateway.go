package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"time"

	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/solr"
)

type gatewayFlags struct {
	Upstream    string `placeholder:"URL" help:"OpenSearch, Elasticsearch or Solr for the gateway to stand in for."`
	GatewayAddr string `placeholder:"HOST:PORT" help:"Address of the gateway, which is off without it."`
	UpstreamCA  string `name:"upstream-ca" placeholder:"FILE" help:"Certificates (PEM) to trust for an https upstream."`
	Rescue      bool   `help:"Run a search that finds nothing again, corrected, on the models' own indexes."`

	GatewayTimeout time.Duration `default:"${gateway}" help:"Most time that spelling may add to a search."`

	upstream *gateway.Upstream
}

func (f *gatewayFlags) checkGateway() (err error) {
	switch {
	case (f.Upstream == "") != (f.GatewayAddr == ""):
		return errors.New("--upstream and --gateway-addr need each other")
	case f.Upstream == "" && (f.Rescue || f.UpstreamCA != ""):
		return errors.New("--rescue and --upstream-ca need --upstream and --gateway-addr")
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

var errNoIndex = errors.New("the gateway rescues and logs only the searches of an index that a model is for, " +
	"and there is none; name it with --index-model INDEX=MODEL")

// indexCheckTimeout is how long an engine that is slow or down may hold up the start.
const indexCheckTimeout = 5 * time.Second

// checkScope refuses a gateway that would have nothing to rescue or log. A model file is for the index of its name, and
// for those that it was trained from. The starter is for none.
func (f *flags) checkScope(source *live.Live, log *slog.Logger) error {
	if f.upstream == nil || !f.Rescue && f.SearchLog == "" {
		return nil
	}
	snapshot := source.Acquire()
	defer snapshot.Release()
	models := snapshot.Corrector.Models()
	if snapshot.Indexes.GivesAny(models) {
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
	ctx, cancel := context.WithTimeout(context.Background(), indexCheckTimeout)
	defer cancel()
	for _, dialect := range f.dialects() {
		if has, sure := dialect.HasAnyIndex(f.upstream.Getter(ctx), names); has {
			return nil
		} else if sure {
			return fmt.Errorf("%s has no index, alias or core named like a model, %q: %w", f.upstream, names, errNoIndex)
		}
	}
	log.Warn("the engine did not tell whether it has an index named like a model; if it has none, "+
		"nothing is rescued or logged without --index-model INDEX=MODEL", "models", names)
	return nil
}

func (f *flags) dialects() []gateway.Dialect {
	return []gateway.Dialect{elastic.Dialect{}, solr.Dialect{Defaults: f.solrDefaults}}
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
		Upstream: f.upstream, Rescue: f.Rescue, Timeout: f.GatewayTimeout, Dialects: f.dialects(),
	})}, nil
}
