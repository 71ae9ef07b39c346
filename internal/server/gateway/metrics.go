package gateway

import (
	"context"
	"errors"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// What can become of a request.
const (
	passed      = "passed"
	spelled     = "spelled"
	corrected   = "corrected"
	rescued     = "rescued"
	fellBack    = "fell_back"
	unreachable = "unreachable"
	refused     = "refused"
)

// addedBuckets reach from a cached correction to the default time limit, in seconds.
var addedBuckets = []float64{100e-6, 250e-6, 500e-6, .001, .0025, .005, .01, .025, .1, .5, 2}

type metrics struct {
	requests, fallbacks *prometheus.CounterVec
	added               prometheus.Histogram
}

func newMetrics(registry prometheus.Registerer) *metrics {
	factory := promauto.With(registry)
	m := &metrics{
		fallbacks: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "spellrank_gateway_fallbacks_total", Help: "Searches that went through as they came, and why.",
		}, []string{"reason"}),
		added: factory.NewHistogram(prometheus.HistogramOpts{
			Name: "spellrank_gateway_added_seconds", Buckets: addedBuckets,
			Help: "Time that the corrector and further questions to the engine added to a search.",
		}),
	}
	m.requests = factory.NewCounterVec(prometheus.CounterOpts{
		Name: "spellrank_gateway_requests_total", Help: "Requests to the gateway's port.",
	}, []string{"outcome"})
	for _, outcome := range []string{passed, spelled, corrected, rescued, fellBack, unreachable, refused} {
		m.requests.WithLabelValues(outcome) // an alert on an increase needs the series from the start
	}
	return m
}

func (m *metrics) countFallback(err error) {
	reason := "not_understood"
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		reason = "timeout"
	case errors.Is(err, context.Canceled):
		reason = "client_gone"
	case errors.Is(err, errPanic):
		reason = "panic"
	case errors.Is(err, errBusy):
		reason = "overloaded"
	case errors.Is(err, wire.ErrTooLarge):
		reason = "too_large"
	case errors.As(err, new(engineError)), errors.Is(err, ErrRefused), errors.Is(err, errRejected):
		reason = "upstream"
	}
	m.fallbacks.WithLabelValues(reason).Inc()
}
