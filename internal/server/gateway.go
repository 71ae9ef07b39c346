package server

import (
	"context"
	"net"
	"net/http"
	"time"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Port is a listener with what serves it.
type Port struct {
	server   *http.Server
	listener net.Listener
}

// Gateway makes the port that stands in for a search engine, for Run. It shares the server's models, log and metrics.
func (s *Server) Gateway(listener net.Listener, config gateway.Config) Port {
	config.Logger, config.Metrics, config.StallTimeout = s.config.Logger, s.metrics.registry, s.config.IdleTimeout
	config.Session, config.Admit = s.lendSession, refuseSurplus
	if s.config.SearchLog != nil {
		config.Log = s.logSearches
	}
	server := &http.Server{
		Handler: gateway.New(config), ReadHeaderTimeout: s.config.ReadTimeout, Protocols: new(http.Protocols),
	}
	server.Protocols.SetHTTP1(true)
	// SolrJ speaks HTTP/2 without asking first.
	server.Protocols.SetUnencryptedHTTP2(true)
	server.RegisterOnShutdown(config.Upstream.Close)
	s.config.Logger.Info("gateway", "address", listener.Addr().String(), "upstream", config.Upstream.String(),
		"autocorrect", config.Autocorrect, "rescue", config.Rescue)
	return Port{server, listener}
}

func (s *Server) lendSession(ctx context.Context) (*wire.Session, func()) {
	snapshot := s.live.Acquire()
	session := s.newSession(ctx, snapshot, time.Now())
	session.KeepSearches = false // the gateway logs them, with the engine's hits
	return &session, snapshot.Release
}
