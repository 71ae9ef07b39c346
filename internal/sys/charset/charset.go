// Package charset turns bytes into text. They are UTF-8, or what a byte-order mark says, or what the user names.
// Nothing is guessed: other bytes are refused with their line.
package charset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Error reports bytes that are not in the expected encoding. Its text leaves the file and the line to the caller.
type Error struct {
	Line int
	// Encoding is the name that was given, or empty.
	Encoding string
}

// Cause is the message without its remedy, for a caller that has no --encoding flag.
func (e *Error) Cause() string { return "the text is not " + cmp.Or(e.Encoding, "UTF-8") }

func (e *Error) Error() string {
	if e.Encoding != "" {
		return e.Cause() + ", which --encoding names for every file: name another, or save the files as UTF-8"
	}
	return e.Cause() + ": save it as UTF-8, or name its encoding with --encoding, such as windows-1252"
}

// Lookup finds an encoding by any name that browsers know, such as windows-1251 or cp1251, or by a number.
// The empty name is UTF-8.
func Lookup(name string) (encoding.Encoding, error) {
	for _, alias := range []string{cmp.Or(name, "utf-8"), "windows-" + name, strings.ReplaceAll(name, "-", ""),
		strings.Replace(name, "utf", "utf-", 1)} {
		if found, err := htmlindex.Get(alias); err == nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown --encoding %q: try utf-8, utf-16le, windows-1251 or windows-1252", name)
}

// NewReader reads r as UTF-8 without a byte-order mark. A mark outranks the name, which may be empty.
// Reading gives all text up to the first bad byte, and then an *Error.
func NewReader(r io.Reader, name string) (io.Reader, error) {
	named, err := Lookup(name)
	if err != nil {
		return nil, err
	}
	var decoder transform.Transformer = transform.Nop // the UTF-8 decoder would replace bad bytes in silence
	if named != unicode.UTF8 {
		decoder = named.NewDecoder()
	}
	valid := &validator{name: name, decoded: named != unicode.UTF8}
	return transform.NewReader(r, transform.Chain(unicode.BOMOverride(decoder), valid)), nil
}

// Check refuses a name that would garble a file which starts with head. One flag names the encoding of all files of a
// run, and nearly any bytes are valid in a code page, so nothing else would show that one of them is UTF-8.
func Check(head []byte, name string) error {
	named, err := Lookup(name)
	if err != nil || named == unicode.UTF8 || bytes.HasPrefix(head, []byte("\ufeff")) || bytes.IndexByte(head, 0) >= 0 {
		return err
	}
	whole, _, err := encoding.UTF8Validator.Transform(make([]byte, len(head)), head, false)
	if errors.Is(err, encoding.ErrInvalidUTF8) || utf8.RuneCount(head[:whole]) == whole {
		return nil
	}
	return fmt.Errorf("the text is UTF-8, but %s is named for it: save all files as UTF-8, "+
		"or this one with a byte-order mark", name)
}

// Decode is NewReader for a whole file, after Check.
func Decode(data []byte, name string) (string, error) {
	r, err := NewReader(bytes.NewReader(data), name)
	if err = cmp.Or(err, Check(data, name)); err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

// validator passes valid text on, and counts its lines.
type validator struct {
	transform.NopResetter
	name string
	// decoded is true after a decoder, which marks a byte that its encoding lacks with U+FFFD.
	decoded bool
	// Lines end in LF, CRLF or CR, so the larger count is their number.
	feeds, returns int
}

func (v *validator) Transform(dst, src []byte, atEOF bool) (int, int, error) {
	n, _, err := encoding.UTF8Validator.Transform(dst, src, atEOF)
	if v.decoded {
		if bad := bytes.Index(src[:n], []byte(string(utf8.RuneError))); bad >= 0 {
			n, err = bad, encoding.ErrInvalidUTF8
		}
	}
	// UTF-16 without a mark may be valid UTF-8, but has a zero byte at the end of its first line, if not before.
	zero := bytes.IndexByte(src[:n], 0)
	if zero >= 0 && v.feeds == 0 && !bytes.Contains(src[:max(zero-1, 0)], []byte{'\n'}) {
		n, err = zero, encoding.ErrInvalidUTF8
	}
	v.feeds += bytes.Count(src[:n], []byte{'\n'})
	v.returns += bytes.Count(src[:n], []byte{'\r'})
	if errors.Is(err, encoding.ErrInvalidUTF8) {
		err = &Error{Line: max(v.feeds, v.returns) + 1, Encoding: v.name}
	}
	return n, n, err
}
