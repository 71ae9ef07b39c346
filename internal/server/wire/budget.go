package wire

import (
	"bytes"
	"errors"
	"io"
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

// Receive reads a body of at most limit bytes, and adds them to the share as they come.
// After an error, the buffer holds all that was read.
func (s *Share) Receive(into *bytes.Buffer, from io.Reader, limit int) error {
	for {
		into.Grow(bytes.MinRead)
		room := into.AvailableBuffer()
		n, err := from.Read(room[:cap(room)])
		into.Write(room[:n])
		if into.Len() > limit {
			return ErrTooLarge
		}
		if refusal := s.Add(n); refusal != nil {
			return refusal
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// Release gives the share back. It can then grow again.
func (s *Share) Release() {
	if s.taken > 0 {
		s.Budget.Used.Add(-s.taken)
	}
	s.size, s.taken = 0, 0
}
