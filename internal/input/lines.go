package input

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/sys/charset"
)

const (
	// MaxLineBytes bounds the memory that a line takes. A longer one is skipped, or in reference text cut at a space.
	MaxLineBytes = 1 << 20
	// maxItemBytes bounds a quoted row or an item of any format, which a library holds whole. It also bounds a sample.
	maxItemBytes = 4 << 20

	byteOrderMark = "\ufeff"
)

var errLongItem = fmt.Errorf("a row or item is longer than %d MiB, or is not closed", maxItemBytes>>20)

// Lines reads reference text, and visits each line that is not blank.
func Lines(path string, o Options, visit func(text string) error) error {
	return eachSource(path, o, asReference, "lines of text", func(s *source) error {
		if s.isWorkbook() || s.isParquet() {
			return s.errorf("a workbook, zip archive or Parquet file, not plain text: --catalog reads a table's text")
		}
		lines := s.lines()
		if _, err := recognise(lines, nil); err != nil {
			return err
		}
		return lines.each(func(l line) error {
			s.tally.used++
			return visit(l.text)
		})
	})
}

// line is a line without its end or, if cut, a piece of one that goes on.
type line struct {
	number int
	text   string
	cut    bool
}

// lineReader reads text whose lines end in LF, CRLF or CR, and can look ahead.
type lineReader struct {
	source  *source
	scanner *bufio.Scanner // nil once all is read
	err     error
	ahead   []line
	// scanned counts the lines that have ended, and number is that of the line that was last handed out.
	scanned, number int
	// cut is true if the scanner's last line goes on.
	cut, sawCR bool
	// sawText is true after the first filled line, and fenced if that opened a Markdown code block.
	sawText, fenced bool
	// rest is what Read has left of a line, and itemBytes what it has given since the caller began an item.
	rest      string
	itemBytes int
}

var (
	// ownLog starts the search log and the feedback of serve.
	ownLog = regexp.MustCompile(`^\{"version":\d+,"(?:time|event|query)":`)
	// xmlEncoding is where an XML file names its own encoding. One in UTF-16 has a byte-order mark as well.
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^uU"'][\w-]+)`)
)

// lines decodes the source. A failure shows in the reader's err.
func (s *source) lines() *lineReader {
	head, _ := s.bytes.Peek(bufferSize) // a failure comes again with the reading
	name := s.Encoding
	if declared := xmlEncoding.FindSubmatch(head); declared != nil && name == "" {
		name = string(declared[1])
	}
	// Those files are UTF-8 whatever the flag says, and a crash may have torn a line of them inside a letter.
	if s.isOwnLog = ownLog.Match(head); s.isOwnLog {
		return newLineReader(s, s.bytes)
	}
	text, err := charset.NewReader(s.bytes, name)
	if err = cmp.Or(err, charset.Check(head, name)); err != nil {
		return &lineReader{source: s, err: s.errorf("%w", err)}
	}
	return newLineReader(s, text)
}

func newLineReader(s *source, text io.Reader) *lineReader {
	r := &lineReader{source: s, scanner: bufio.NewScanner(text)}
	r.scanner.Buffer(make([]byte, bufferSize), MaxLineBytes)
	r.scanner.Split(r.split)
	return r
}

// split is bufio.ScanLines, but also ends a line at a lone CR, and cuts one that fills the buffer.
func (r *lineReader) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	r.cut = false
	text, _, ended := bytes.Cut(data, []byte("\n"))
	switch cr := bytes.IndexByte(text, '\r'); {
	case cr >= 0 && cr+1 < len(text):
		return cr + 1, text[:cr], nil
	case ended || len(data) < MaxLineBytes:
		r.sawCR = r.sawCR || cr >= 0
		return bufio.ScanLines(data, atEOF)
	}
	end := bytes.LastIndexByte(data, ' ') + 1
	if end < len(data)/2 {
		for end = len(data) - 1; end > len(data)-utf8.UTFMax && !utf8.RuneStart(data[end]); {
			end--
		}
	}
	r.cut = true
	return end, data[:end], nil
}

// readError names the file, unless an error of the reading below does so already.
func (s *source) readError(err error) error {
	if err == nil || strings.HasPrefix(err.Error(), s.name+":") {
		return err
	}
	if bad, ok := errors.AsType[*charset.Error](err); ok {
		return s.errorAt(bad.Line, "%w", bad)
	}
	return s.errorf("%w", err)
}

var markdownFence = regexp.MustCompile("^\\s*(?:```+|~~~+) ?[a-zA-Z]*[\\s,;]*$")

func (r *lineReader) scan() (line, bool) {
	if r.scanner == nil {
		return line{}, false
	}
	if more := r.scanner.Scan(); !more || r.scanner.Err() != nil {
		r.err, r.scanner = r.source.readError(r.scanner.Err()), nil
		return line{}, false
	}
	// Files joined with cat keep their marks, and DOS programs end a file with Ctrl-Z.
	l := line{r.scanned + 1, strings.TrimSuffix(strings.TrimPrefix(r.scanner.Text(), byteOrderMark), "\x1a"), r.cut}
	if !l.cut {
		r.scanned++
	}
	// A file that was copied from a chat or a wiki may stand in a code block.
	if !r.sawText && strings.TrimSpace(l.text) != "" {
		r.sawText, r.fenced = true, markdownFence.MatchString(l.text)
	}
	if r.fenced && markdownFence.MatchString(l.text) {
		l.text = ""
	}
	return l, true
}

func (r *lineReader) next() (l line, ok bool) {
	if len(r.ahead) > 0 {
		l, r.ahead = r.ahead[0], r.ahead[1:]
	} else if l, ok = r.scan(); !ok {
		return l, false
	}
	r.number = l.number
	return l, true
}

// peek returns up to n lines without using them up; fewer if they are very long.
func (r *lineReader) peek(n int) []line {
	for size := 0; len(r.ahead) < n && size < maxItemBytes; {
		l, ok := r.scan()
		if !ok {
			break
		}
		r.ahead, size = append(r.ahead, l), size+len(l.text)
	}
	return r.ahead[:min(n, len(r.ahead))]
}

// problem says why the line that was just read cannot be used, and passes over what is left of it.
func (r *lineReader) problem(l line) string {
	switch {
	case hasNUL(l.text) && !l.cut:
		return "the line holds a NUL byte"
	case !l.cut || r.source.role == asReference:
		return ""
	}
	for l.cut {
		l, _ = r.next()
	}
	return fmt.Sprintf("the line is longer than %d bytes", MaxLineBytes)
}

// each visits every line that has some text, trimmed.
func (r *lineReader) each(visit func(line) error) error {
	for l, ok := r.next(); ok; l, ok = r.next() {
		if problem := r.problem(l); problem != "" {
			r.source.skip(l.number, "%s", problem)
		} else if l.text = strings.TrimSpace(l.text); l.text != "" {
			if err := visit(l); err != nil {
				return err
			}
		}
	}
	return r.err
}

// Read feeds a library's parser no more than a line at a time, so that number is the line that the parser has reached.
func (r *lineReader) Read(p []byte) (int, error) {
	if r.itemBytes > maxItemBytes {
		return 0, errLongItem
	}
	if r.rest == "" {
		l, ok := r.next()
		if !ok {
			return 0, cmp.Or(r.err, io.EOF)
		}
		if r.rest = l.text; !l.cut {
			r.rest += "\n"
		}
	}
	n := copy(p, r.rest)
	r.rest, r.itemBytes = r.rest[n:], r.itemBytes+n
	return n, nil
}

// syntaxError names the line at which a parser failed, unless the reading under it did.
func (r *lineReader) syntaxError(format string, err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file is cut short")
	}
	return cmp.Or(r.err, r.source.errorAt(r.number, "not valid "+format+": %w", err))
}
