// Package lines rewrites a stream of lines on several cores, and keeps their order.
package lines

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/sys/charset"
)

const (
	// batchLines is large enough to hide the handing over, and small enough to keep all workers busy on a short input.
	batchLines = 64
	// bufferSize is also the longest line that is rewritten. A longer one is copied through, in pieces.
	bufferSize = 1 << 16
)

// Rewriter says what to do with each line. Its functions are called from several goroutines.
type Rewriter struct {
	Threads int
	// Encoding is that of an input that is not UTF-8 and has no byte-order mark. The output is always UTF-8.
	Encoding string
	// Rewrite gets a line without its end. If it fails, the line stays as it is.
	Rewrite func(line string) (string, error)
	// EmptyFailures makes a line that fails an empty one instead.
	EmptyFailures bool
	// Failed is told of each failure, in order, with the number of the line.
	Failed func(number int, err error)
}

// ErrTooLong is the failure of a line too long to hold.
var ErrTooLong = errors.New("line too long")

type batch struct {
	first    int
	in       []byte
	out      []byte
	failures []failure
	done     chan struct{}
}

type failure struct {
	number int
	err    error
}

// Run copies in to out, a line for a line. A line is answered without waiting for the next,
// so the program can be kept open and fed one query at a time. Bytes that are not text end the run, once the lines
// before them are answered.
func (r Rewriter) Run(in io.Reader, out io.Writer) error {
	in, err := decode(in, r.Encoding)
	if err != nil {
		return err
	}
	work, ordered, stop := make(chan *batch, 4*r.Threads), make(chan *batch, 8*r.Threads), make(chan struct{})
	var workers sync.WaitGroup
	for range r.Threads {
		workers.Go(func() {
			for b := range work {
				r.rewrite(b)
				close(b.done)
			}
		})
	}
	var readErr error
	go func() {
		defer close(ordered)
		defer close(work)
		readErr = read(bufio.NewReaderSize(in, bufferSize), func(b *batch) bool {
			select {
			case ordered <- b:
			case <-stop:
				return false
			}
			if b.in == nil {
				close(b.done)
			} else {
				work <- b
			}
			return true
		})
	}()
	for b := range ordered {
		<-b.done
		for _, f := range b.failures {
			r.Failed(f.number, f.err)
		}
		if r.EmptyFailures && b.in == nil { // a piece of a line too long to hold, of which only the end stays
			b.out = b.out[len(bytes.TrimSuffix(b.out, []byte("\n"))):]
		}
		if _, err := out.Write(b.out); err != nil {
			close(stop)
			return err
		}
	}
	workers.Wait()
	if bad, ok := errors.AsType[*charset.Error](readErr); ok {
		return fmt.Errorf("line %d: %w", bad.Line, bad)
	}
	return readErr
}

func read(in *bufio.Reader, send func(*batch) bool) error {
	next, count, overlong := &batch{first: 1}, 0, false
	flush := func() bool {
		full := next
		full.done, next, count = make(chan struct{}), &batch{first: full.first + count}, 0
		return full.in == nil && full.out == nil || send(full)
	}
	for {
		piece, err := in.ReadSlice('\n')
		cut := errors.Is(err, bufio.ErrBufferFull)
		if errors.Is(err, io.EOF) && (len(piece) > 0 || overlong) {
			piece = append(piece[:len(piece):len(piece)], '\n')
		} else if err != nil && !cut {
			piece = nil // half a line gets no answer
		}
		switch {
		case cut || overlong:
			if !flush() {
				return nil
			}
			next.out = bytes.Clone(piece)
			if !overlong {
				next.failures, count = []failure{{next.first, ErrTooLong}}, 1
			}
			overlong = cut
			if !flush() {
				return nil
			}
		case len(piece) > 0:
			next.in, count = append(next.in, piece...), count+1
		}
		waiting, _ := in.Peek(in.Buffered())
		if (count == batchLines || bytes.IndexByte(waiting, '\n') < 0) && !flush() {
			return nil
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil && !cut {
			return err
		}
	}
}

func (r Rewriter) rewrite(b *batch) {
	b.out = make([]byte, 0, len(b.in)+len(b.in)/8)
	number := b.first
	for line := range bytes.Lines(b.in) {
		text := string(bytes.TrimSuffix(line[:len(line)-1], []byte("\r")))
		if rewritten, err := r.Rewrite(text); err != nil {
			b.failures = append(b.failures, failure{number, err})
			if r.EmptyFailures {
				text = ""
			}
		} else {
			text = rewritten
		}
		b.out = append(append(b.out, text...), '\n')
		number++
	}
}

// decode puts a mark of UTF-8 before input that starts in ASCII and has no named encoding. Else the decoder would wait
// for three bytes to see whether they are a mark, and a first line of one letter would get no answer.
func decode(in io.Reader, encoding string) (io.Reader, error) {
	buffered := bufio.NewReaderSize(in, bufferSize)
	if first, _ := buffered.Peek(1); encoding == "" && len(first) == 1 && first[0] < utf8.RuneSelf {
		return charset.NewReader(io.MultiReader(strings.NewReader("\uFEFF"), buffered), "")
	}
	return charset.NewReader(buffered, encoding)
}
