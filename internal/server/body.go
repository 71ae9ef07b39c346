package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"os"
	"reflect"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// lingerTime is how long the rest of a refused request is read and dropped.
const lingerTime = 2 * time.Second

var (
	errBodyTooLarge = wire.Errorf(http.StatusRequestEntityTooLarge, "body_too_large",
		"the body is larger than the limit of %d MiB (%d bytes)", wire.MaxBodySize>>20, wire.MaxBodySize)
	errSlowBody = wire.Errorf(http.StatusRequestTimeout, "timeout", "the body did not arrive in time (--read-timeout)")
)

// readBody fills x.body. Compressed bytes are received whole first, so that a stalled sender holds no more than it
// sent.
func (x *exchange) readBody() (err error) {
	if x.request.ContentLength == 0 {
		return nil
	}
	if x.body, err = x.bodyShare.Receive(x.request.Body, x.request.ContentLength, wire.MaxBodySize); err == nil {
		x.body, err = x.bodyShare.Decode(x.body, x.request.Header, wire.MaxBodySize)
	}
	switch {
	case err == nil, errors.As(err, new(*wire.Error)):
		return err
	case errors.Is(err, wire.ErrTooLarge):
		return errBodyTooLarge
	case errors.Is(err, os.ErrDeadlineExceeded):
		return errSlowBody
	}
	return wire.Errorf(http.StatusBadRequest, "invalid_encoding", "the body cannot be read: %v", err)
}

// discardUnread lets a client finish sending a body that was refused for its size. Many read
// no reply before that, and would see a broken pipe instead of the message that names the limit.
func discardUnread(x *exchange) {
	if !x.unread {
		return
	}
	control := http.NewResponseController(x.context.Response().Writer)
	if errors.Join(control.EnableFullDuplex(), control.Flush(),
		control.SetReadDeadline(time.Now().Add(lingerTime))) == nil {
		_, _ = io.Copy(io.Discard, x.request.Body) // the reply is out, so any end will do
	}
}

// decodeJSON fills into from a body that must be one JSON value with no unknown fields.
func decodeJSON(body []byte, into any) error {
	malformed := func(format string, args ...any) error {
		return wire.Errorf(http.StatusBadRequest, "invalid_json", format, args...)
	}
	// The decoder would put U+FFFD for bad bytes, and the reply would not be the query byte for byte.
	if !utf8.Valid(body) {
		return wire.Errorf(http.StatusBadRequest, "invalid_encoding", "the body is not UTF-8")
	}
	body = bytes.TrimPrefix(body, []byte("\uFEFF"))
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if err == nil {
		if len(bytes.TrimSpace(body[decoder.InputOffset():])) > 0 {
			return malformed("the body goes on after its JSON value, at byte %d", decoder.InputOffset())
		}
		return nil
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := cmp.Or(mismatch.Field[strings.LastIndexByte(mismatch.Field, '.')+1:], "the body")
		return wire.Invalid("%s: found %s where %s belongs", field, mismatch.Value, jsonNames[mismatch.Type.Kind()])
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return malformed("the body is not JSON: %v, at byte %d", syntax, syntax.Offset)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return malformed("the body is empty or cut short; it must be a JSON object")
	}
	return wire.Invalid("%s", strings.TrimPrefix(err.Error(), "json: "))
}

var jsonNames = map[reflect.Kind]string{
	reflect.String: "a string", reflect.Bool: "true or false", reflect.Int: "a whole number",
	reflect.Float64: "a number", reflect.Slice: "an array", reflect.Struct: "an object",
}
