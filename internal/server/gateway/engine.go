package gateway

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/spellrank/spellrank/internal/server/wire"
)

const (
	// schemaLifetime is how long a change to the type of a field may go unnoticed.
	schemaLifetime = time.Minute
	schemaBytes    = 4 << 20
)

// engineError is a failure to get a reply from the engine.
type engineError struct{ error }

// plainRequest prepares a request whose body we wrote, and whose reply we will read.
func plainRequest(r Request) Request {
	r.Header = readableHeader(r.Header)
	r.Header.Del("Content-Encoding")
	return r
}

// readFirst gives the body of x.first, which can then still be read whole.
func (x *exchange) readFirst() ([]byte, error) {
	limit := maxForwardedSize
	if x.changed {
		limit = maxReplySize
	}
	raw, body, err := x.readReply(x.first, limit)
	if failure, broken := errors.AsType[engineError](err); broken {
		x.first.Body.Close()
		x.unreachable = failure.error
	}
	x.first.Body = struct {
		io.Reader
		io.Closer
	}{io.MultiReader(bytes.NewReader(raw), x.first.Body), x.first.Body}
	return body, err
}

// readReply gives a reply's body as far as it was read, and the whole of it uncompressed.
func (x *exchange) readReply(response *http.Response, limit int) (raw, body []byte, err error) {
	raw, err = x.replyShare.Receive(response.Body, response.ContentLength, limit)
	if err == nil {
		body, err = x.replyShare.Decode(raw, response.Header, limit)
	} else if !errors.Is(err, wire.ErrTooLarge) && !errors.Is(err, errBusy) {
		err = engineError{err}
	}
	return raw, body, err
}

// Ask puts a further question to the engine. Only a request that is sure to be a search leads to one.
func (x *exchange) Ask(r Request) ([]byte, error) {
	defer x.spend(time.Now())
	ctx, cancel := context.WithTimeout(x.context, x.left)
	defer cancel()
	if refusal := x.config.Upstream.check(&r); refusal != nil {
		return nil, refusal
	}
	r = plainRequest(r)
	r.Header.Del("If-None-Match")
	r.Header.Del("If-Modified-Since")
	response, err := x.config.Upstream.send(ctx, outgoing{Request: r, repeatable: x.repeatable})
	if err != nil {
		return nil, cmp.Or[error](ctx.Err(), engineError{err})
	}
	defer response.Body.Close()
	_, body, err := x.readReply(response, maxReplySize)
	switch {
	case err != nil:
		return nil, cmp.Or(ctx.Err(), err)
	case response.StatusCode != http.StatusOK:
		return nil, ErrRefused
	}
	return body, nil
}

func newSchemaCache() *otter.Cache[string, []byte] {
	return otter.Must(&otter.Options[string, []byte]{
		MaximumWeight:    schemaBytes,
		Weigher:          func(question string, reply []byte) uint32 { return uint32(len(question) + cap(reply)) },
		ExpiryCalculator: otter.ExpiryWriting[string, []byte](schemaLifetime),
	})
}

// AskSchema is Ask for the types of fields, which seldom change.
func (x *exchange) AskSchema(r Request) ([]byte, error) {
	question := r.Path + "?" + r.Query + " " + string(r.Body)
	if reply, known := x.schemas.GetIfPresent(question); known {
		return reply, nil
	}
	reply, err := x.Ask(r)
	if err == nil {
		x.schemas.Set(question, reply)
	}
	return reply, err
}
