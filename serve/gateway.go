package main

import (
	"errors"
	"fmt"
	"net"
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
	"and there is none; name it with --index-model INDEX=MODEL, such as --index-model products=starter")

// checkScope refuses a gateway that would have nothing to rescue or log. A model file is for the index of its name, and
// for those that it was trained from. The starter is for none.
func (f *flags) checkScope(source *live.Live) error {
	if f.upstream == nil || !f.Rescue && f.SearchLog == "" || len(f.Model) > 0 || f.Models != "" {
		return nil
	}
	snapshot := source.Acquire()
	defer snapshot.Release()
	for _, pattern := range snapshot.Indexes.Patterns {
		if pattern.Serves(snapshot.Corrector.Models()) {
			return nil
		}
	}
	return errNoIndex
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
		Upstream: f.upstream, Rescue: f.Rescue, Timeout: f.GatewayTimeout,
		Dialects: []gateway.Dialect{elastic.Dialect{}, solr.Dialect{Defaults: f.solrDefaults}},
	})}, nil
}
