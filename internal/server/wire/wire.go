// Package wire holds what the server's protocols share: the corrector as they see it,
// a request and a reply free of any router, the limits, and the failures.
package wire

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/goccy/go-json"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/features"
)

// Limits on one request, besides those of the library.
const (
	// MaxBatch is the most queries in one request, in any protocol.
	MaxBatch = 1000
	// MaxBodySize is the largest request body in bytes, before and after it is decompressed.
	MaxBodySize = 1 << 20
	// MaxReplySize bounds a reply in bytes. Without it, a batch with explanations could ask for gigabytes.
	MaxReplySize = 16 << 20
)

// Corrector is the part of *spellrank.Corrector that answers queries.
type Corrector interface {
	Rank(query string, o spellrank.Options) (spellrank.Result, error)
	Words(query string, o spellrank.Options) ([]spellrank.Word, error)
	Complete(query string, o spellrank.CompleteOptions) (spellrank.CompleteResult, error)
	Models() []spellrank.ModelInfo
	Features() []features.Feature
}

// Request is an HTTP request that has been read in full.
type Request struct {
	Path string
	// Index is the index or core in the path, if any.
	Index       string
	Params      url.Values
	ContentType string
	Body        []byte
}

// Reply is a status with a body.
type Reply struct {
	Status int
	Body   []byte
	// ContentType may be empty for JSON.
	ContentType string
	// Failure names what went wrong, for metrics and logs. It never holds text from the request.
	Failure string
}

// JSON makes a reply of a value.
func JSON(status int, value any) (Reply, error) {
	var body bytes.Buffer
	err := Append(&body, value)
	return Reply{Status: status, Body: body.Bytes()}, err
}

// Append adds a value and a newline to a reply, and fails once that is past MaxReplySize.
func Append(body *bytes.Buffer, value any) error {
	encoder := json.NewEncoder(body)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	if body.Len() > MaxReplySize {
		return ErrReplyTooLarge
	}
	return nil
}

// ParseParams reads the query part of a URL, or a form. A semicolon is part of a value, as people type it.
func ParseParams(encoded string) (url.Values, error) {
	params, err := url.ParseQuery(strings.ReplaceAll(encoded, ";", "%3B"))
	if err != nil {
		return nil, Errorf(http.StatusBadRequest, "invalid_encoding", "malformed parameters: %v", err)
	}
	return params, nil
}

// Error is a refusal, which each protocol words in its own form.
type Error struct {
	Status  int    `json:"-"`
	Code    string `json:"code"`
	Message string `json:"message"`
}

func (e *Error) Error() string { return e.Message }

// Errorf makes an Error.
func Errorf(status int, code, format string, args ...any) *Error {
	return &Error{Status: status, Code: code, Message: fmt.Sprintf(format, args...)}
}

// Invalid makes the Error for a request that is well formed but asks for something impossible.
func Invalid(format string, args ...any) *Error {
	return Errorf(http.StatusBadRequest, "invalid_request", format, args...)
}

// Unsupported makes the Error for what a search engine would do and a corrector cannot.
func Unsupported(format string, args ...any) *Error {
	return Errorf(http.StatusBadRequest, "unsupported", format, args...)
}

// Refusals that more than one package gives.
var (
	ErrBatchTooLarge = Errorf(http.StatusBadRequest, "batch_too_large",
		"too many queries: the limit is %d a request", MaxBatch)
	ErrInternal = Errorf(http.StatusInternalServerError, "internal",
		"internal error; the server's log has the cause")
	ErrReplyTooLarge = Errorf(http.StatusBadRequest, "reply_too_large",
		"the reply would pass the limit of %d MiB; ask for fewer queries or candidates", MaxReplySize>>20)
)

var errTimeout = Errorf(http.StatusServiceUnavailable, "timeout",
	"the request ran out of time (--request-timeout); send fewer queries at once")

var libraryCodes = []struct {
	err  error
	code string
}{
	{spellrank.ErrQueryTooLong, "query_too_long"},
	{spellrank.ErrTooManyCandidates, "too_many_candidates"},
	{spellrank.ErrUnknownLanguage, "unknown_language"},
	{spellrank.ErrUnknownModel, "unknown_model"},
	{spellrank.ErrInvalidOption, "invalid_request"},
}

// AsError gives the refusal for any error, with the words of every error that wraps it.
// What is not the client's fault becomes ErrInternal.
func AsError(err error) *Error {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return &Error{Status: refusal.Status, Code: refusal.Code, Message: err.Error()}
	}
	for _, known := range libraryCodes {
		if errors.Is(err, known.err) {
			return &Error{Status: http.StatusBadRequest, Code: known.code, Message: err.Error()}
		}
	}
	return ErrInternal
}
