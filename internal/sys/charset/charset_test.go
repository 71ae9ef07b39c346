package charset

import (
	"errors"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, name, want string }{
		{"żółw\n", "", "żółw\n"},
		{"\xef\xbb\xbfżółw", "windows-1251", "żółw"},
		{"\xff\xfea\x00\x7c\x01", "", "aż"},
		{"\xfe\xff\x00a\x01\x7c", "", "aż"},
		{"a\x00\x7c\x01", "utf16le", "aż"},
		{"\xbf\xf3\xb3w", "1250", "żółw"},
		{"\xf9\xec\xe5\xed", "cp1255", "שלום"},
		{"a\ufffd", "", "a\ufffd"},
		{"", "", ""},
	} {
		if got, err := Decode([]byte(c.data), c.name); got != c.want || err != nil {
			t.Errorf("Decode(%q, %q) = %q, %v; want %q", c.data, c.name, got, err, c.want)
		}
	}
}

func TestOtherBytesAreRefusedWithTheirLine(t *testing.T) {
	for _, c := range []struct {
		data, name string
		line       int
	}{
		{"mat\n\xbf\xf3\xb3w\n", "", 2},
		{"mat\r\nrug\r\ncaf\xe9", "", 3},
		{"mat\rrug\r\xe9\r", "utf-8", 3},
		{"\xef\xbb\xbfmat\n\xe9\n", "", 2},
		{strings.Repeat("żółw\n", 5000) + "\xe9\n", "", 5001},
		{"m\x00a\x00t\x00", "", 1},
		{"mat\n\xff\n", "windows-1255", 2},
	} {
		_, err := Decode([]byte(c.data), c.name)
		bad, ok := errors.AsType[*Error](err)
		if !ok || bad.Line != c.line || !strings.Contains(err.Error(), "--encoding") {
			t.Errorf("Decode(%.30q, %q): %#v; want an error at line %d", c.data, c.name, err, c.line)
		}
	}
}

func TestUTF8IsNotGarbledByAName(t *testing.T) {
	if text, err := Decode([]byte("żółw"), "windows-1250"); err == nil {
		t.Errorf("read as %q", text)
	}
}

func TestLookup(t *testing.T) {
	for _, name := range []string{"", "windows-1251", "cp1251", "1251", "utf8", "utf16le", "shift_jis"} {
		if _, err := Lookup(name); err != nil {
			t.Error(err)
		}
	}
	if _, err := Lookup("klingon"); err == nil {
		t.Error("an unknown name was accepted")
	}
}
