package server

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// Each budget of the server is its unit times --max-in-flight. Past one, a request is refused at once and not queued,
// since a late spelling correction is worth nothing.
const (
	// bytesPerLoad makes a batch count as the many requests that it is. Work grows with the length of the text.
	bytesPerLoad = 4 << 10
	// requestUnit holds any single query with ordinary headers. As four times bytesPerLoad, it leaves room
	// for all requests that are being worked on, and for three times as much on its way from slow clients.
	requestUnit = 16 << 10
	// replyUnit holds the default number of candidates with their explanations.
	replyUnit = 64 << 10
)

var (
	errOverloaded = wire.Errorf(http.StatusTooManyRequests, "overloaded",
		"too many requests are in flight (--max-in-flight); try again shortly")
	errReceivingTooMuch = wire.Errorf(http.StatusTooManyRequests, "overloaded",
		"too many large requests are being received (--max-in-flight); try again shortly")
	errSendingTooMuch = wire.Errorf(http.StatusTooManyRequests, "overloaded",
		"too many large replies are being made or sent (--max-in-flight); try again shortly")
	errTooManyConnections = wire.Errorf(http.StatusServiceUnavailable, "overloaded",
		"too many connections are open (--max-connections); try again shortly")
)

func newByteBudget(unit int64, maxInFlight int, refusal error) *wire.Budget {
	const mostUnits = 1 << 40 // no memory is as large, and the product cannot overflow
	return &wire.Budget{Free: unit, Limit: unit * min(int64(maxInFlight), mostUnits), Refusal: refusal}
}

// surplus marks the context of a connection that came when its port was full.
type surplus struct{}

// limitConnections holds a port to --max-connections. The connections that it had before it was full go on working.
func (s *Server) limitConnections(port *http.Server) {
	var open atomic.Int64
	port.ConnContext = func(ctx context.Context, _ net.Conn) context.Context {
		s.connections.Add(1)
		if open.Add(1) > int64(s.config.MaxConnections) {
			return context.WithValue(ctx, surplus{}, true)
		}
		return ctx
	}
	port.ConnState = func(conn net.Conn, state http.ConnState) {
		if metered, ok := conn.(*meteredConn); ok {
			metered.changeState(state)
		}
		if state == http.StateClosed {
			open.Add(-1)
			s.connections.Add(-1)
		}
	}
}

// refuseSurplus refuses a request on a connection past the limit, and has that connection closed.
func refuseSurplus(reply http.Header, r *http.Request) *wire.Error {
	if r.Context().Value(surplus{}) == nil {
		return nil
	}
	reply.Set("Connection", "close")
	reply.Set("Retry-After", retryAfter)
	return errTooManyConnections
}

// headerOverhead is about what net/http spends on each header besides its text.
const headerOverhead = 128

// meteredListener charges request lines and headers to a budget. net/http buffers up to 1 MiB of them for each
// connection, before any handler can refuse.
type meteredListener struct {
	net.Listener
	budget  *wire.Budget
	metrics routeMetrics
}

func (l meteredListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &meteredConn{Conn: conn, headers: wire.Share{Budget: l.budget}, metrics: l.metrics}, nil
}

// meteredConn needs no lock: net/http reads headers and reports states on one goroutine.
type meteredConn struct {
	net.Conn
	headers     wire.Share
	metrics     routeMetrics
	pastHeaders bool
	refused     bool
}

func (c *meteredConn) Read(p []byte) (int, error) {
	if c.refused {
		return 0, io.EOF
	}
	n, err := c.Conn.Read(p)
	if c.pastHeaders {
		return n, err
	}
	head, _, _ := bytes.Cut(p[:n], []byte("\r\n\r\n")) // the start of the body may come with it
	if refusal := c.headers.Add(len(head) + headerOverhead*bytes.Count(head, []byte("\n"))); refusal != nil {
		c.refuse(refusal)
		return 0, io.EOF
	}
	return n, err
}

// refuse answers a request that will reach no handler, and lets the client finish sending it, as discardUnread does.
func (c *meteredConn) refuse(cause error) {
	c.refused = true
	reply := refuse(cause)
	c.metrics.count(reply.Status, reply.Failure, 0)
	response := http.Response{
		StatusCode: reply.Status, ProtoMajor: 1, ProtoMinor: 1, Close: true,
		Header:        http.Header{"Content-Type": {jsonType}, "Retry-After": {retryAfter}},
		ContentLength: int64(len(reply.Body)), Body: io.NopCloser(bytes.NewReader(reply.Body)),
	}
	if errors.Join(c.SetDeadline(time.Now().Add(lingerTime)), response.Write(c.Conn), c.CloseWrite()) == nil {
		_, _ = io.Copy(io.Discard, c.Conn) // the reply is out, so any end will do
	}
}

// CloseWrite is how net/http ends a connection without losing its last reply.
func (c *meteredConn) CloseWrite() error {
	if conn, ok := c.Conn.(interface{ CloseWrite() error }); ok {
		return conn.CloseWrite()
	}
	return nil
}

func (c *meteredConn) changeState(state http.ConnState) {
	switch state {
	case http.StateActive:
		c.pastHeaders = true
	case http.StateIdle:
		c.pastHeaders = false
		c.headers.Release()
	case http.StateClosed:
		c.headers.Release()
	}
}
