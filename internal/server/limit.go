package server

import (
	"context"
	"net"
	"net/http"
	"sync/atomic"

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
