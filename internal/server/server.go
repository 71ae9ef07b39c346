// Package server serves a corrector over HTTP: /rank, /complete, the OpenSearch and Solr suggest
// protocols, the playground, and the routes that an operator needs.
//
// Every route runs through one path (exchange.go): read the body within its limit, pass
// the limits on load, answer into a buffer, write, count and log.
package server

import (
	"cmp"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alecthomas/kong"
	"github.com/labstack/echo/v4"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/feedback"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/playground"
	"github.com/spellrank/spellrank/internal/server/solr"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Limits bound the load and the time. The tags let a program embed them in its kong flags, and give each field that is
// zero its default.
type Limits struct {
	MaxInFlight    int `default:"1024" help:"Requests worked on at once, plus one for each 4 KiB; more get 429."`
	MaxConnections int `default:"4096" help:"Open connections of each port; further ones get 503."`

	RequestTimeout  time.Duration `default:"10s" help:"Time for all the queries of one request."`
	ReadTimeout     time.Duration `default:"10s" help:"Time for a client to send a request."`
	WriteTimeout    time.Duration `default:"10s" help:"Time for a client to take the reply."`
	IdleTimeout     time.Duration `default:"2m" help:"Time that an unused connection stays open."`
	DrainDelay      time.Duration `default:"0s" help:"Time to go on serving after SIGTERM while /readyz fails."`
	ShutdownTimeout time.Duration `default:"20s" help:"Time for the last requests to finish."`
}

// Config holds a server's settings. `serve --help` explains each beside its flag.
type Config struct {
	Version string
	Logger  *slog.Logger
	// LogRequests logs a line a request. LogQueries does too, and adds the query.
	LogRequests, LogQueries bool
	// AdminToken opens the routes under /admin, and /feedback. FeedbackToken opens /feedback alone.
	AdminToken, FeedbackToken string
	// Feedback and SearchLog may be nil.
	Feedback  *feedback.Log
	SearchLog *searchlog.Writer
	// SearchLogBytes is the size of the log, of which each client may fill a part. With 0, all is logged.
	SearchLogBytes int64
	// ElasticProduct makes the server pass the product check of Elastic's clients.
	ElasticProduct bool
	// SolrDefaults are what a solrconfig.xml would add to each request.
	SolrDefaults solr.Defaults
	// CORSOrigins may call the query routes from their pages. Each is as ParseOrigin returns it.
	CORSOrigins []string
	// MinCount raises the models' number of searches from which a log's text is offered.
	MinCount int
	Limits
}

// Server answers HTTP requests from the live models and rules.
type Server struct {
	config   Config
	live     *live.Live
	router   *echo.Echo
	metrics  *metrics
	draining atomic.Bool

	load, requestBytes, replyBytes *wire.Budget
	// connections counts those of all ports.
	connections atomic.Int64
	logQuota    *logQuota
	// changing is held for a reload or a rule change, until its garbage is gone.
	changing sync.Mutex
}

// New makes a server.
func New(source *live.Live, config Config) *Server {
	config.Logger = cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	_ = kong.ApplyDefaults(&config.Limits) // the tags are valid
	s := &Server{config: config, live: source, router: echo.New(), logQuota: newLogQuota(config.SearchLogBytes)}
	s.load = &wire.Budget{Limit: int64(config.MaxInFlight), Refusal: errOverloaded}
	s.requestBytes = newByteBudget(requestUnit, config.MaxInFlight, errReceivingTooMuch)
	s.replyBytes = newByteBudget(replyUnit, config.MaxInFlight, errSendingTooMuch)
	s.metrics = newMetrics(s)
	s.logFaults()
	for _, r := range s.routes() {
		for _, path := range r.paths {
			s.router.Any(path, s.handler(r))
		}
	}
	// Only the router's own errors arrive here, since a route answers all of its own.
	unknown := s.handler(route{name: unknownRoute, answer: answerUnknown, unlimited: true})
	s.router.HTTPErrorHandler = func(_ error, c echo.Context) { _ = unknown(c) }
	return s
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// Solr's clients write /select/ as often as /select.
	if path := r.URL.Path; len(path) > 1 && strings.HasSuffix(path, "/") {
		r.URL.Path, r.URL.RawPath = path[:len(path)-1], strings.TrimSuffix(r.URL.RawPath, "/")
	}
	s.router.ServeHTTP(w, r)
}

// unknownRoute labels the requests that reach no route.
const unknownRoute = "unknown"

// route is one job of the server. Its name labels its metrics and log lines.
type route struct {
	name    string
	paths   []string
	methods []string // nil for any
	answer  func(*exchange) error
	// refuse words an error. Without it, the form is that of /rank.
	refuse func(error) wire.Reply
	// authorize, if set, runs before the body is read.
	authorize func(*http.Request) error
	// unlimited routes answer under overload too, so that probes and operators get through.
	unlimited bool
	// forPages routes may be called by the pages of Config.CORSOrigins.
	forPages bool
}

func (s *Server) routes() []route {
	var (
		get     = []string{http.MethodGet, http.MethodHead}
		post    = []string{http.MethodPost}
		getPost = []string{http.MethodGet, http.MethodPost}
	)
	return []route{
		{name: "rank", paths: []string{"/rank"}, methods: getPost, answer: s.withSession(answerRank), forPages: true},
		{name: "complete", paths: []string{"/complete"}, methods: getPost, answer: s.withSession(answerComplete),
			forPages: true},
		{name: "search", paths: []string{"/_search", "/:index/_search"}, methods: getPost,
			answer: s.dropIn(elastic.Search), refuse: elastic.Refuse, forPages: true},
		{name: "msearch", paths: []string{"/_msearch", "/:index/_msearch"}, methods: getPost,
			answer: s.dropIn(elastic.MultiSearch), refuse: elastic.Refuse, forPages: true},
		{name: "solr", paths: []string{"/solr/:index/spell", "/solr/:index/select"}, methods: getPost,
			answer: s.dropIn(s.config.SolrDefaults.Answer), refuse: solr.Refuse, forPages: true},
		{name: "solr_suggest", paths: []string{"/solr/:index/suggest"}, methods: getPost,
			answer: s.dropIn(s.config.SolrDefaults.Answer), refuse: solr.Refuse, forPages: true},
		{name: "feedback", paths: []string{"/feedback"}, methods: post, answer: s.withSession(s.answerFeedback),
			authorize: s.authorizeFeedback},
		{name: "reload", paths: []string{"/admin/reload"}, methods: post, answer: s.answerReload,
			authorize: s.authorizeAdmin, unlimited: true},
		{name: "rules", paths: []string{"/admin/rules"}, methods: getPost, answer: s.answerRules,
			authorize: s.authorizeAdmin, unlimited: true},
		{name: "models", paths: []string{"/models"}, methods: get, answer: s.answerModels, unlimited: true},
		{name: "features", paths: []string{"/features"}, methods: get, answer: s.answerFeatures, unlimited: true},
		{name: "healthz", paths: []string{"/healthz"}, methods: get, answer: answerHealth, unlimited: true},
		{name: "readyz", paths: []string{"/readyz"}, methods: get, answer: s.answerReady, unlimited: true},
		{name: "metrics", paths: []string{"/metrics"}, methods: get, answer: s.metrics.answer, unlimited: true},
		{name: "openapi", paths: []string{"/openapi.json"}, methods: get, answer: answerOpenAPI, unlimited: true},
		{name: "root", paths: []string{"/"}, methods: get, answer: s.answerRoot, unlimited: true},
		{name: "playground", paths: playground.Assets, methods: get, answer: answerAsset, unlimited: true},
	}
}
