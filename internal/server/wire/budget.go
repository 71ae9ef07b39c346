package wire

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
)

// ErrTooLarge is for a body that is longer than its reader takes.
var ErrTooLarge = errors.New("past the limit of size")

// Budget bounds what all requests hold together, such as bytes of memory.
type Budget struct {
	// Free is what each request may hold without being counted, so that small ones always get through.
	Free, Limit int64
	Refusal     error
	Used        atomic.Int64
}

// Share is the part of a Budget that one request holds. Without a Budget it has no limit.
type Share struct {
	Budget      *Budget
	size, taken int64
}

// GrowTo makes the share cover size, or refuses. The only holder is never refused, however low the limit.
func (s *Share) GrowTo(size int64) error {
	s.size = size
	if s.Budget == nil {
		return nil
	}
	for more := size - s.Budget.Free - s.taken; more > 0; {
		used := s.Budget.Used.Load()
		if used > s.taken && used+more > s.Budget.Limit {
			return s.Budget.Refusal
		}
		if s.Budget.Used.CompareAndSwap(used, used+more) {
			s.taken += more
			break
		}
	}
	return nil
}

// Add grows the share by so much.
func (s *Share) Add(more int) error { return s.GrowTo(s.size + int64(more)) }

// Receive reads a body of at most limit bytes, whose stated length may be -1, and adds them to the share as they come.
// With an error, it returns all that it has read.
func (s *Share) Receive(from io.Reader, length int64, limit int) (body []byte, err error) {
	if length > int64(limit) {
		return nil, ErrTooLarge
	}
	const trustedLength = 16 << 10 // a sender that stalls must hold little more than it sent
	body = make([]byte, 0, min(max(length, 0), trustedLength)+bytes.MinRead)
	for err == nil {
		if len(body) == cap(body) {
			body = slices.Grow(body, len(body))
		}
		var n int
		n, err = from.Read(body[len(body):cap(body)])
		if body = body[:len(body)+n]; len(body) > limit {
			return body, ErrTooLarge
		}
		err = cmp.Or(s.Add(n), err)
	}
	if errors.Is(err, io.EOF) {
		return body, nil
	}
	return body, err
}

// Decode undoes a body's Content-Encoding, and receives the result.
func (s *Share) Decode(raw []byte, header http.Header, limit int) ([]byte, error) {
	switch encoding := strings.ToLower(header.Get("Content-Encoding")); {
	case len(raw) == 0, encoding == "", encoding == "identity":
		return raw, nil
	case encoding != "gzip":
		return nil, Errorf(http.StatusUnsupportedMediaType, "unsupported",
			"Content-Encoding %q is not supported; use gzip or none", encoding)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(raw))
	if err != nil {
		return nil, err
	}
	return s.Receive(unzipped, -1, limit)
}

// Release gives the share back. It can then grow again.
func (s *Share) Release() {
	if s.taken > 0 {
		s.Budget.Used.Add(-s.taken)
	}
	s.size, s.taken = 0, 0
}
