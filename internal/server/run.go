package server

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Run serves on listener, and on the other ports, until ctx ends. It then reports itself not ready for DrainDelay,
// stops accepting, and lets the requests in flight finish.
func (s *Server) Run(ctx context.Context, listener net.Listener, others ...Port) error {
	server := &http.Server{
		Handler:     s,
		ReadTimeout: s.config.ReadTimeout,
		// For the replies that net/http makes itself. Ours set their own deadline.
		WriteTimeout: s.config.WriteTimeout,
	}
	status := s.status()
	s.config.Logger.Info("listening", "url", "http://"+listener.Addr().String(), "version", status.Version, "models",
		status.Models, "rules", status.Rules)
	metered := meteredListener{Listener: listener, budget: s.requestBytes, metrics: s.metrics.forRoute(unknownRoute)}
	ports := append([]Port{{server, metered}}, others...)
	failed := make(chan error, len(ports))
	for _, port := range ports {
		port.server.IdleTimeout = s.config.IdleTimeout
		port.server.ErrorLog = slog.NewLogLogger(s.config.Logger.Handler(), slog.LevelWarn)
		s.limitConnections(port.server)
		go func() { failed <- port.server.Serve(port.listener) }()
	}
	settleMemory()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	s.config.Logger.Info("shutting down")
	s.draining.Store(true)
	time.Sleep(s.config.DrainDelay)
	deadline, cancel := context.WithTimeout(context.Background(), s.config.ShutdownTimeout)
	defer cancel()
	var closing errgroup.Group
	for _, port := range ports {
		closing.Go(func() error { return port.shutDown(deadline) })
	}
	return closing.Wait()
}

func (p Port) shutDown(deadline context.Context) error {
	if err := p.server.Shutdown(deadline); err != nil {
		p.server.Close()
		return fmt.Errorf("requests were cut off after --shutdown-timeout: %w", err)
	}
	return nil
}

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
