// Package lines rewrites a stream of lines on several cores, and keeps their order.
package lines

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/sys/charset"
	"github.com/spellrank/spellrank/internal/sys/parallel"
)

const (
	// batchLines is the most that are read ahead: enough to keep all workers busy.
	batchLines = 2048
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

// line has its end, unless it is a piece of one that is too long to hold and goes on.
type line struct {
	number int
	text   string
	// overlong marks each such piece, and err is set on the first.
	overlong bool
	err      error
}

// Run copies in to out, a line for a line. A line is answered without waiting for the next,
// so the program can be kept open and fed one query at a time. Bytes that are not text end the run, once the lines
// before them are answered.
func (r Rewriter) Run(in io.Reader, out io.Writer) error {
	in, err := decode(in, r.Encoding)
	if err != nil {
		return err
	}
	waiting, stop := make(chan line, batchLines), make(chan struct{})
	defer close(stop)
	var readErr error
	go func() {
		defer close(waiting)
		readErr = read(bufio.NewReaderSize(in, bufferSize), waiting, stop)
	}()
	buffered := bufio.NewWriterSize(out, bufferSize)
	for first := range waiting {
		batch := []line{first}
		for range len(waiting) {
			batch = append(batch, <-waiting)
		}
		parallel.Limited(r.Threads, len(batch), func(_ *struct{}, i int) { r.rewrite(&batch[i]) })
		for _, l := range batch {
			if l.err != nil {
				r.Failed(l.number, l.err)
			}
			_, _ = buffered.WriteString(l.text) // a failure shows at Flush
		}
		if err := buffered.Flush(); err != nil {
			return err
		}
	}
	if bad, ok := errors.AsType[*charset.Error](readErr); ok {
		return fmt.Errorf("line %d: %w", bad.Line, bad)
	}
	return readErr
}

func read(in *bufio.Reader, to chan<- line, stop <-chan struct{}) error {
	for number, goesOn := 0, false; ; {
		piece, err := in.ReadSlice('\n')
		cut, ended := errors.Is(err, bufio.ErrBufferFull), errors.Is(err, io.EOF)
		l := line{text: string(piece), overlong: cut || goesOn}
		switch {
		case ended && (len(piece) > 0 || goesOn):
			l.text += "\n"
		case ended:
			return nil
		case err != nil && !cut:
			return err // half a line gets no answer
		case cut && !goesOn:
			l.err = ErrTooLong
		}
		if !goesOn {
			number++
		}
		l.number, goesOn = number, cut
		select {
		case to <- l:
		case <-stop:
			return nil
		}
	}
}

func (r Rewriter) rewrite(l *line) {
	text := strings.TrimSuffix(l.text, "\n")
	end := l.text[len(text):]
	if !l.overlong {
		text = strings.TrimSuffix(text, "\r")
		var rewritten string
		if rewritten, l.err = r.Rewrite(text); l.err == nil {
			l.text = rewritten + end
			return
		}
	}
	if r.EmptyFailures {
		text = ""
	}
	l.text = text + end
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
