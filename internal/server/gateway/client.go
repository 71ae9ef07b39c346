package gateway

import (
	"errors"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
)

// drainTimeout is how long the rest of a body is taken after an early reply. Many clients read nothing until they have
// sent everything, and would see a reset in place of the reply.
const drainTimeout = 5 * time.Second

// client is the caller's side of an exchange. It has no limit on the whole, only on a stall, since a bulk request or
// an export may take an hour.
type client struct {
	http.ResponseWriter
	control *http.ResponseController
	stall   time.Duration

	// reading guards body, which the transport may still be sending on after the reply has come.
	reading       sync.Mutex
	body          io.Reader
	ended, broken atomic.Bool
}

// Read reads the request's body.
func (c *client) Read(p []byte) (int, error) {
	c.reading.Lock()
	defer c.reading.Unlock()
	if c.ended.Load() {
		return 0, io.EOF
	}
	if c.body == nil || c.broken.Load() {
		return 0, http.ErrBodyReadAfterClose
	}
	_ = c.control.SetReadDeadline(time.Now().Add(c.stall))
	n, err := c.body.Read(p)
	if errors.Is(err, io.EOF) {
		c.ended.Store(true)
		_ = c.control.SetReadDeadline(time.Time{})
	} else if err != nil {
		c.broken.Store(true)
	}
	return n, err
}

// finish takes the body back from whoever still reads it, and discards the rest.
func (c *client) finish() {
	if c.ended.Load() {
		return
	}
	_ = c.control.Flush()
	deadline := time.Now().Add(drainTimeout)
	_ = c.control.SetReadDeadline(deadline)
	c.reading.Lock()
	defer c.reading.Unlock()
	if !c.broken.Load() && !c.ended.Load() {
		_ = c.control.SetReadDeadline(deadline)
		_, _ = io.Copy(io.Discard, c.body)
	}
	c.body = nil
}

// WriteHeader sends the engine's headers and no others.
func (c *client) WriteHeader(status int) {
	header := c.Header()
	for _, name := range []string{"Content-Type", "Date"} {
		if _, given := header[name]; !given {
			header[name] = nil // a name without values keeps net/http from adding that header
		}
	}
	if !c.ended.Load() {
		// Otherwise net/http would wait for the rest of the body before it sends the reply.
		header.Set("Connection", "close")
	}
	c.ResponseWriter.WriteHeader(status)
}

func (c *client) Write(p []byte) (int, error) {
	_ = c.control.SetWriteDeadline(time.Now().Add(c.stall))
	return c.ResponseWriter.Write(p)
}

// Unwrap lets the proxy flush.
func (c *client) Unwrap() http.ResponseWriter { return c.ResponseWriter }

// copyBuffers spares the proxy a new buffer for each reply.
type copyBuffers struct{ pool sync.Pool }

type copyBuffer [32 << 10]byte

func (b *copyBuffers) Get() []byte {
	if buffer, kept := b.pool.Get().(*copyBuffer); kept {
		return buffer[:]
	}
	return new(copyBuffer)[:]
}

func (b *copyBuffers) Put(buffer []byte) { b.pool.Put((*copyBuffer)(buffer)) }
