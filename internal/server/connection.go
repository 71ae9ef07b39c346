package server

import (
	"bytes"
	"errors"
	"io"
	"net"
	"net/http"
	"time"

	"github.com/spellrank/spellrank/internal/server/wire"
)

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
