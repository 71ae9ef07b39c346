package javabin

import (
	"strings"
	"testing"
)

func TestPut(t *testing.T) {
	const (
		// These define the extern strings 1 and 2, then 3 and 4. The last refers to 2 and 4, and defines and uses 5.
		first = "\xe0\x21a" + "\xa1\xe0\x21x\x41"
		old   = "\xe0\x21s" + "\xa1\xe0\x21y\x42"
		last  = "\xe0\x21d" + "\x83\xe2\xe4\xe5"
		added = "\x21s\x01"
	)
	for message, want := range map[string]string{
		"\x02\xa1" + first:              "\x02\xa2" + first + added,
		"\x02\x11" + first + "\x0f":     "\x02\x11" + first + added + "\x0f",
		"\x02\xc3" + first + old + last: "\x02\xc3" + first + "\x21d\x83\x21x\x21y\x21d" + added,
		// From 31 entries on, the size takes a second byte.
		"\x02\xbe" + strings.Repeat("\x20\x00", 30): "\x02\xbf\x00" + strings.Repeat("\x20\x00", 30) + added,
	} {
		if got, err := Put([]byte(message), "s", Append(nil, true)); string(got) != want {
			t.Errorf("%q: %v\n got %q\nwant %q", message, err, got, want)
		}
	}
}

func TestMalformedMessages(t *testing.T) {
	for name, message := range map[string]string{
		"another version": "\x01\xa0", "no map": "\x02\x80", "bytes after it": "\x02\xa0\x00",
		"an undefined extern string": "\x02\xa1\xe1\x00", "an unknown type": "\x02\xa1\x20\x1f",
		"a huge size": "\x02\xa1\x20\x9f\xff\xff\xff\xff\xff\xff\xff\xff\x7f", "no end": "\x02\x11\x20\x00",
		"too deep": "\x02\xa1\x20" + strings.Repeat("\x81", maxDepth) + "\x00",
	} {
		if _, err := Put([]byte(message), "s", nil); err == nil {
			t.Errorf("a message with %s was read", name)
		}
	}
}
