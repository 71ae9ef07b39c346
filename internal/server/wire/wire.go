// Package wire holds what the server's protocols share: the corrector as they see it,
// a request and a reply free of any router, the limits, and the failures.
package wire

import (
	"bytes"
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
