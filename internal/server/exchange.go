package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// retryAfter is in seconds, and the least that the header can say: an overload passes quickly.
const retryAfter = "1"

const jsonType = "application/json; charset=utf-8"

// exchange is one request and the reply that is being made for it.
type exchange struct {
	context echo.Context
	request *http.Request
	header  http.Header
	start   time.Time
	session wire.Session
	// snapshot is the session's.
	snapshot *live.Snapshot

	body        []byte
	out         *bytes.Buffer
	status      int
	contentType string
	failure     string
	// These are what the request holds of the server's budgets.
	load, bodyShare, replyShare wire.Share
	// unread is true if the request was refused before its body had arrived.
	unread bool
}

func (s *Server) handler(r route) echo.HandlerFunc {
	if r.refuse == nil {
		r.refuse = refuse
	}
	counters := s.metrics.forRoute(r.name)
	return func(c echo.Context) error {
		x := &exchange{
			context: c, request: c.Request(), header: c.Response().Header(), start: time.Now(),
			out: new(bytes.Buffer), status: http.StatusOK, contentType: jsonType,
		}
		if err := s.answer(&r, x); err != nil {
			reply := r.refuse(err)
			if reply.Status == http.StatusInternalServerError {
				s.config.Logger.Error("request failed", "route", r.name, "error", err)
			}
			x.reply(reply)
		}
		x.body = nil
		x.bodyShare.Release()
		elapsed := time.Since(x.start)
		counters.count(x.status, x.failure, elapsed)
		s.log(r.name, x, elapsed)
		if len(x.session.Searches) > 0 && x.status == http.StatusOK {
			s.logSearches(x.request, r.name, cmp.Or(x.session.Visit, wire.VisitOf(x.request)), x.session.Searches)
		}
		s.write(x)
		x.load.Release()
		x.replyShare.Release()
		discardUnread(x)
		return nil
	}
}

func (s *Server) answer(r *route, x *exchange) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	if s.crossOrigin(r, x) {
		return nil
	}
	if r.methods != nil && !slices.Contains(r.methods, x.request.Method) {
		allowed := strings.Join(r.methods, ", ")
		x.header.Set("Allow", allowed)
		return wire.Errorf(http.StatusMethodNotAllowed, "method_not_allowed",
			"Incorrect HTTP method for uri [%s] and method [%s], allowed: [%s]", x.request.URL.Path,
			x.request.Method, allowed)
	}
	if r.authorize != nil {
		if err := r.authorize(x.request); err != nil {
			return err
		}
	}
	if !r.unlimited {
		if err := refuseSurplus(x.header, x.request); err != nil {
			return err
		}
	}
	// An operator, whose token has been checked, gets through with a body of any size.
	if !r.unlimited || r.authorize == nil {
		x.bodyShare.Budget = s.requestBytes
	}
	// The body comes before the load is counted, so that a slow sender holds none of that.
	if err := x.readBody(); err != nil {
		x.unread = errors.Is(err, errBodyTooLarge) || errors.Is(err, errReceivingTooMuch)
		return err
	}
	if r.unlimited {
		return r.answer(x)
	}
	x.load.Budget, x.replyShare.Budget = s.load, s.replyBytes
	if err := x.load.Add(1 + (len(x.body)+len(x.request.URL.RawQuery))/bytesPerLoad); err != nil {
		return err
	}
	if err := r.answer(x); err != nil {
		return err
	}
	return x.chargeReply()
}

// chargeReply counts the reply so far against the budget. A reply that grows in steps calls it at each.
func (x *exchange) chargeReply() error { return x.replyShare.GrowTo(int64(x.out.Len())) }

// withSession runs answer on one snapshot of the models, and lets go of it before the reply is written.
func (s *Server) withSession(answer func(*exchange) error) func(*exchange) error {
	return func(x *exchange) error {
		snapshot := s.live.Acquire()
		defer snapshot.Release()
		x.session, x.snapshot = s.newSession(x.request.Context(), snapshot, x.start), snapshot
		return answer(x)
	}
}

// dropIn serves another product's protocol. Its bodies have no place for our model's name, so headers carry it.
func (s *Server) dropIn(answer func(*wire.Session, wire.Request) (wire.Reply, error)) func(*exchange) error {
	return s.withSession(func(x *exchange) error {
		params, err := wire.ParseParams(x.request.URL.RawQuery)
		if err != nil {
			return err
		}
		index := x.context.Param("index")
		if x.request.URL.RawPath != "" {
			// The router matched the escaped path. It is valid, or net/http would have refused it.
			index, _ = url.PathUnescape(index)
		}
		reply, err := answer(&x.session, wire.Request{
			Path: x.request.URL.Path, Index: index, Params: params,
			ContentType: x.request.Header.Get("Content-Type"), Body: x.body,
		})
		if err != nil {
			return err
		}
		x.session.Searches = asOffers(x.session.Searches)
		wire.NameModels(x.header, x.session.Answered)
		x.reply(reply)
		return nil
	})
}

func (x *exchange) reply(reply wire.Reply) {
	x.status, x.failure = reply.Status, reply.Failure
	x.out, x.contentType = bytes.NewBuffer(reply.Body), cmp.Or(reply.ContentType, jsonType)
}

// refuse words an error in the form of /rank.
func refuse(err error) wire.Reply {
	refusal := wire.AsError(err)
	reply, _ := wire.JSON(refusal.Status, map[string]*wire.Error{"error": refusal}) // strings always encode
	reply.Failure = refusal.Code
	return reply
}

func (s *Server) write(x *exchange) {
	x.header.Set("Content-Type", x.contentType)
	x.header.Set("Content-Length", strconv.Itoa(x.out.Len()))
	if s.config.ElasticProduct {
		x.header.Set("X-Elastic-Product", "Elasticsearch")
	}
	if id := x.request.Header["X-Opaque-Id"]; id != nil {
		x.header["X-Opaque-Id"] = id
	}
	switch x.status {
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		x.header.Set("Retry-After", retryAfter)
	case http.StatusUnauthorized:
		x.header.Set("WWW-Authenticate", "Bearer")
	}
	if x.unread || s.draining.Load() {
		x.header.Set("Connection", "close")
	}
	response := x.context.Response()
	// The client's time starts now, or a long reload would use it up and lose its reply.
	_ = http.NewResponseController(response.Writer).SetWriteDeadline(time.Now().Add(s.config.WriteTimeout))
	response.WriteHeader(x.status)
	_, _ = response.Write(x.out.Bytes()) // the client has gone, and there is nobody to tell
}

// log leaves out the URL and error messages, since they may hold a query.
func (s *Server) log(route string, x *exchange, elapsed time.Duration) {
	if !s.config.LogRequests && !s.config.LogQueries {
		return
	}
	attrs := []slog.Attr{
		slog.String("route", route), slog.Int("status", x.status),
		slog.Float64("ms", float64(elapsed.Microseconds())/1000),
	}
	if x.failure != "" {
		attrs = append(attrs, slog.String("error", x.failure))
	}
	if models := x.session.Answered; len(models) > 0 {
		attrs = append(attrs, slog.Int("queries", x.session.Queries), slog.String("model", models[0].Name),
			slog.String("model_id", models[0].ID))
		if s.config.LogQueries {
			attrs = append(attrs, slog.String("query", x.session.FirstQuery))
		}
	}
	s.config.Logger.LogAttrs(x.request.Context(), slog.LevelInfo, "request", attrs...)
}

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
