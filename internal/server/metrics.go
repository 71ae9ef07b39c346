package server

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/common/expfmt"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// latencyBuckets reach from a cached query to a batch at its time limit, in seconds.
var latencyBuckets = []float64{25e-6, 50e-6, 100e-6, 250e-6, 500e-6, .001, .0025, .005, .01, .025, .1, .5, 2.5, 10}

// metrics has no label that a client can choose, so the number of series is bounded.
type metrics struct {
	registry                  *prometheus.Registry
	requests, errors, reloads *prometheus.CounterVec
	latency                   *prometheus.HistogramVec
	onQuery, onCompletion     func(model, kind string)
}

func newMetrics(s *Server) *metrics {
	m := &metrics{registry: prometheus.NewRegistry()}
	m.registry.MustRegister(collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), statusCollector{s})
	factory := promauto.With(m.registry)
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return factory.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	m.requests = counter("spellrank_requests_total", "Requests answered.", "route", "status")
	m.errors = counter("spellrank_errors_total", "Requests refused or failed.", "route", "code")
	m.onQuery = byModel(counter("spellrank_queries_total", "Queries ranked, in any protocol.", "model", "action"))
	m.onCompletion = byModel(
		counter("spellrank_completions_total", "Queries completed, in any protocol.", "model", "result"))
	m.reloads = counter("spellrank_reloads_total", "Reloads of the models and rules.", "result")
	// An alert on an increase needs the series to exist before its first event.
	m.reloads.WithLabelValues("ok")
	m.reloads.WithLabelValues("refused")
	m.latency = factory.NewHistogramVec(prometheus.HistogramOpts{
		Name: "spellrank_request_duration_seconds", Help: "Time from a request's headers to its finished reply.",
		Buckets: latencyBuckets,
	}, []string{"route"})
	return m
}

// routeMetrics has looked up its labels once, for the common case.
type routeMetrics struct {
	*metrics
	route    string
	ok       prometheus.Counter
	duration prometheus.Observer
}

func (m *metrics) forRoute(name string) routeMetrics {
	return routeMetrics{m, name, m.requests.WithLabelValues(name, "200"), m.latency.WithLabelValues(name)}
}

func (m routeMetrics) count(status int, failure string, elapsed time.Duration) {
	m.duration.Observe(elapsed.Seconds())
	if status == http.StatusOK {
		m.ok.Inc()
		return
	}
	m.requests.WithLabelValues(m.route, strconv.Itoa(status)).Inc()
	m.errors.WithLabelValues(m.route, failure).Inc()
}

// byModel gives the function that counts a model's answers by their kind.
func byModel(counters *prometheus.CounterVec) func(model, kind string) {
	return func(model, kind string) {
		// This fails only for a file name that is not UTF-8, which must not fail the query.
		if counter, err := counters.GetMetricWithLabelValues(model, kind); err == nil {
			counter.Inc()
		}
	}
}

func (m *metrics) answer(x *exchange) error {
	x.contentType = string(expfmt.NewFormat(expfmt.TypeTextPlain))
	families, err := m.registry.Gather()
	for i := 0; i < len(families) && err == nil; i++ {
		_, err = expfmt.MetricFamilyToText(x.out, families[i])
	}
	return err
}

// statusCollector reads the server's state at each scrape, so a replaced model leaves no series behind.
type statusCollector struct{ server *Server }

func (statusCollector) Describe(chan<- *prometheus.Desc) {}

func (c statusCollector) Collect(out chan<- prometheus.Metric) {
	send := func(kind prometheus.ValueType, name, help string, value float64, labels prometheus.Labels) {
		if metric, err := prometheus.NewConstMetric(prometheus.NewDesc(name, help, nil, labels), kind, value); err == nil {
			out <- metric
		}
	}
	const gauge, counter = prometheus.GaugeValue, prometheus.CounterValue
	s := c.server
	status := s.status()
	send(gauge, "spellrank_build_info", "The version of the server.", 1, prometheus.Labels{"version": status.Version})
	for _, model := range status.Models {
		send(gauge, "spellrank_model_info", "The models being served.", 1,
			prometheus.Labels{"model": model.Name, "id": model.ID, "language": model.Language, "ranker": model.Ranker})
	}
	for _, name := range status.Failed {
		send(gauge, "spellrank_model_failed", "Models of the folder that are not served as their files stand.", 1,
			prometheus.Labels{"model": name})
	}
	send(gauge, "spellrank_models_loaded_timestamp_seconds", "When the models were read.",
		float64(status.LoadedAt.Unix()), nil)
	send(gauge, "spellrank_rules", "Rules being served.", float64(status.Rules), nil)
	send(gauge, "spellrank_in_flight", "Load held against --max-in-flight.", float64(s.load.Used.Load()), nil)
	for part, held := range map[string]*wire.Budget{"requests": s.requestBytes, "replies": s.replyBytes} {
		send(gauge, "spellrank_buffered_bytes", "Bytes of large requests and replies held against --max-in-flight.",
			float64(held.Used.Load()), prometheus.Labels{"part": part})
	}
	send(gauge, "spellrank_connections", "Open connections.", float64(s.connections.Load()), nil)
	send(counter, "spellrank_cache_hits_total", "Queries answered from the result cache.",
		float64(s.live.CacheStats.Hits.Load()), nil)
	send(counter, "spellrank_cache_misses_total", "Queries that the result cache did not hold.",
		float64(s.live.CacheStats.Misses.Load()), nil)
	if log := s.config.SearchLog; log != nil {
		send(counter, "spellrank_search_log_lines_total", "Lines written to the search log.",
			float64(log.Written.Load()), nil)
		send(counter, "spellrank_search_log_dropped_total", "Lines that a full or slow disk kept from the search log.",
			float64(log.Dropped.Load()), nil)
		send(counter, "spellrank_search_log_skipped_total", "Searches of clients that had used up their part of the log.",
			float64(s.logQuota.skipped.Load()), nil)
	}
}
