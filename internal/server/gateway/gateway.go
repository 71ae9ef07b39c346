// Package gateway stands in for a search engine. It passes every request on, answers the spelling that a search asks
// for, and corrects and logs the searches of the models' own indexes. A Dialect reads and writes each engine's format.
// Whatever goes wrong on our side, the search goes through as it came.
package gateway

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"log"
	"log/slog"
	"net/http"
	"net/http/httputil"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// DefaultTimeout leaves room for a second search on a cold engine, and is well within what clients wait.
const DefaultTimeout = 2 * time.Second

// defaultStallTimeout is for a Config that names none.
const defaultStallTimeout = 2 * time.Minute

// Config holds a gateway's settings.
type Config struct {
	Upstream *Upstream
	// Dialects must not be empty. The first words the errors of requests that none recognizes.
	Dialects []Dialect
	// Autocorrect corrects a search before it runs. Rescue does so only if it found nothing, and runs it again.
	Autocorrect, Rescue bool
	// Timeout is the most that the corrector and further questions to the engine add to a search.
	Timeout time.Duration
	// StallTimeout ends a request whose client has sent or taken nothing for so long.
	StallTimeout time.Duration
	// Session lends the corrector until release is called.
	Session func(context.Context) (session *wire.Session, release func())

	// The rest may be nil. Admit can refuse a request, and add headers to its reply.
	Admit func(reply http.Header, r *http.Request) *wire.Error
	// Log is told of the searches of a request, with the visit id that the caller gave.
	Log     func(r *http.Request, route, visit string, searches []searchlog.Record)
	Logger  *slog.Logger
	Metrics prometheus.Registerer
}

// Gateway is the handler of the gateway's port.
type Gateway struct {
	config   Config
	metrics  *metrics
	errorLog *log.Logger
	buffers  copyBuffers
	schemas  *otter.Cache[string, []byte]
	// memory counts the bytes of the bodies that are held, and spelling the searches that wait for the corrector.
	memory, spelling wire.Budget
	// lastWarning is in Unix seconds.
	lastWarning  atomic.Int64
	scopeWarning sync.Once
}

// New makes a gateway.
func New(config Config) *Gateway {
	config.Logger = cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	config.Timeout = cmp.Or(config.Timeout, DefaultTimeout)
	config.StallTimeout = cmp.Or(config.StallTimeout, defaultStallTimeout)
	return &Gateway{
		config: config, metrics: newMetrics(config.Metrics), schemas: newSchemaCache(),
		errorLog: slog.NewLogLogger(config.Logger.Handler(), slog.LevelDebug),
		memory:   wire.Budget{Free: freeBytes, Limit: maxMemory / copies, Refusal: errBusy},
		spelling: wire.Budget{Limit: maxSpelling, Refusal: errBusy},
	}
}

// exchange is one request of a client. It is the transport of the proxy that writes the reply.
type exchange struct {
	*Gateway
	incoming *http.Request
	context  context.Context
	client   *client
	dialect  Dialect
	kind     Kind
	request  Request
	// raw is what has been read of the body, as it came.
	raw   []byte
	visit string
	// asTyped is true if the caller wants no correction. shown is the value of CorrectedHeader.
	asTyped bool
	shown   string
	// held says, of the words that the engine was asked about, whether the index holds them.
	held map[topic]bool
	// repeatable is true once the request is known to change nothing, and changed if its reply must be edited.
	repeatable, changed bool
	// These are the exchange's parts of Gateway.memory.
	requestShare, replyShare wire.Share

	// first is the engine's reply to the search, and can still be read whole. unreachable is why there is none.
	first       *http.Response
	unreachable error
	// left is what remains of Config.Timeout, and models are those that have answered.
	left   time.Duration
	models []wire.Answerer
	// outcome is what becomes of the request if the engine replies.
	outcome string
}

// ServeHTTP answers one request.
func (g *Gateway) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := &client{ResponseWriter: w, control: http.NewResponseController(w), stall: g.config.StallTimeout, body: r.Body}
	c.ended.Store(r.ContentLength == 0)
	x := &exchange{Gateway: g, incoming: r, context: r.Context(), client: c, left: g.config.Timeout, outcome: passed}
	x.requestShare.Budget, x.replyShare.Budget = &g.memory, &g.memory
	defer func() {
		x.requestShare.Release()
		x.replyShare.Release()
		c.finish()
	}()
	proxy := httputil.ReverseProxy{
		Rewrite: restoreHeaders, Transport: x, BufferPool: &g.buffers, ErrorLog: g.errorLog,
		// RoundTrip words every failure that a client is still there to read.
		ErrorHandler: func(http.ResponseWriter, *http.Request, error) { panic(http.ErrAbortHandler) },
	}
	proxy.ServeHTTP(c, r)
}

// restoreHeaders gives the engine what the client said of earlier proxies, and keeps the connection's own protocol.
func restoreHeaders(r *httputil.ProxyRequest) {
	for _, name := range []string{"Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto"} {
		if values := r.In.Header[name]; values != nil {
			r.Out.Header[name] = values
		}
	}
	for _, name := range []string{"Connection", "Upgrade", "Expect", wire.VisitHeader, AutocorrectHeader} {
		r.Out.Header.Del(name)
	}
}

var (
	errNoEngine = wire.Errorf(http.StatusBadGateway, "upstream_unreachable",
		"the search engine did not answer the Spellrank gateway; the gateway's log has the cause")
	errBrokenBody = wire.Errorf(http.StatusBadRequest, "invalid_request", "the request's body could not be read")
)

// RoundTrip gives the reply for the client. Of the proxy's request it needs only the headers.
func (x *exchange) RoundTrip(out *http.Request) (*http.Response, error) {
	in, upstream := x.incoming, x.config.Upstream
	x.request = Request{Method: in.Method, Prefix: upstream.prefix, Path: rawPath(in), Query: in.URL.RawQuery,
		Header: out.Header}
	x.recognize()
	defer func() { x.metrics.requests.WithLabelValues(x.outcome).Inc() }()
	refusal := upstream.check(&x.request)
	if refusal == nil && x.config.Admit != nil {
		refusal = x.config.Admit(x.client.Header(), in)
	}
	if refusal != nil {
		return x.refuse(refused, refusal), nil
	}
	send := x.pass
	if x.kind >= MaySearch {
		send = x.search
	}
	switch response, err := send(); {
	case err == nil:
		// The proxy flushes each piece of a reply of unknown length, as if it were a stream. That of a search is none.
		if x.kind == KnownSearch {
			response.ContentLength = max(response.ContentLength, 0)
		}
		return response, nil
	case x.client.broken.Load():
		return x.refuse(refused, errBrokenBody), nil
	case x.context.Err() != nil:
		return nil, err
	default:
		x.warn("the upstream did not answer", describe(err))
		return x.refuse(unreachable, errNoEngine), nil
	}
}

// rawPath gives the path as the client wrote it. Of an absolute target, the scheme and host are dropped.
func rawPath(r *http.Request) string {
	if !strings.HasPrefix(r.RequestURI, "/") {
		return cmp.Or(r.URL.EscapedPath(), "/")
	}
	path, _, _ := strings.Cut(r.RequestURI, "?")
	return path
}

func (x *exchange) recognize() {
	x.dialect = x.config.Dialects[0]
	for _, dialect := range x.config.Dialects {
		if kind := dialect.Recognize(&x.request); kind > x.kind {
			x.kind, x.dialect = kind, dialect
		}
	}
}

// pass sends the request on as it came.
func (x *exchange) pass() (*http.Response, error) {
	out := outgoing{Request: x.request, repeatable: x.repeatable}
	out.Body = x.raw
	if !x.client.ended.Load() {
		out.stream, out.length = io.MultiReader(bytes.NewReader(x.raw), x.client), x.incoming.ContentLength
	}
	return x.config.Upstream.send(x.context, out)
}

func (x *exchange) refuse(outcome string, refusal *wire.Error) *http.Response {
	x.outcome = outcome
	reply := x.dialect.Refuse(&x.request, refusal)
	contentType := cmp.Or(reply.ContentType, "application/json; charset=UTF-8")
	return newResponse(reply.Status, http.Header{"Content-Type": {contentType}}, reply.Body)
}

var errBusy = errors.New("too much is in flight")

// warn logs at most a line a second, since an outage fails every request.
func (g *Gateway) warn(message, cause string) {
	if now := time.Now().Unix(); g.lastWarning.Swap(now) != now {
		g.config.Logger.Warn(message, "cause", cause)
	}
}
