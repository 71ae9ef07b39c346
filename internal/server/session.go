package server

import (
	"context"
	"slices"
	"time"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// newSession starts a request's use of a snapshot.
func (s *Server) newSession(ctx context.Context, snapshot *live.Snapshot, start time.Time) wire.Session {
	return wire.Session{
		Context: ctx, Corrector: snapshot.Corrector, Indexes: snapshot.Indexes,
		Start: start, Timeout: s.config.RequestTimeout,
		Observe: s.metrics.onQuery, ObserveCompletion: s.metrics.onCompletion, MinCount: s.config.MinCount,
		KeepSearches: s.config.SearchLog != nil,
	}
}

// asOffers describes searches as an engine's protocol answers them. Several suggesters on one text are one search.
func asOffers(searches []searchlog.Record) []searchlog.Record {
	for i, search := range searches {
		searches[i] = wire.AsOffer(search)
	}
	return slices.CompactFunc(searches, func(a, b searchlog.Record) bool {
		return a.Query == b.Query && a.Model == b.Model
	})
}
