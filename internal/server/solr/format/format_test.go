package format

import (
	"bytes"
	"net/url"
	"strings"
	"testing"
)

var writers = []Format{{writer: "json"}, {writer: "xml"}, {writer: "javabin"}}

func TestPutAddsOrReplacesASection(t *testing.T) {
	hostile := List{}.With(`"<a>&`, "]]></lst>\"\\😀").With("n", []any{1, int64(1) << 40, true})
	before := Map{}.With("response", NoDocuments{})
	for _, f := range writers {
		want, _ := f.Write(before.With("spellcheck", hostile))
		for _, given := range []Map{before, before.With("spellcheck", Map{}.With("old", strings.Repeat("x", 99)))} {
			body, _ := f.Write(given)
			reply, err := f.Read(body)
			if err != nil || reply.Hits != 0 {
				t.Fatalf("%s: %+v, %v", f.writer, reply, err)
			}
			got, err := reply.Put(Entry{"spellcheck", hostile})
			if got = bytes.Replace(got, []byte("\n</response>"), []byte("</response>"), 1); !bytes.Equal(got, want) {
				t.Errorf("%s: %v\n got %q\nwant %q", f.writer, err, got, want)
			}
			if _, err := f.Read(got); err != nil {
				t.Errorf("%s: %v in %q", f.writer, err, got)
			}
		}
	}
}

func grouped() Map {
	return Map{}.With("responseHeader", Map{}.With("partialResults", "omitted")).
		With("grouped", Map{}.With("brand", Map{}.With("matches", 70000).With("groups", []any{NoDocuments{}})))
}

func TestRead(t *testing.T) {
	for _, f := range writers {
		body, _ := f.Write(grouped())
		if reply, err := f.Read(body); err != nil || reply.Hits != 70000 || !reply.Partial {
			t.Errorf("%s: %+v, %v", f.writer, reply, err)
		}
		for length := range len(bytes.TrimSpace(body)) {
			if _, err := f.Read(body[:length]); err == nil {
				t.Errorf("%q was read, though it is cut short", body[:length])
			}
		}
		body, _ = f.Write(Map{}.With("spellcheck", Map{}))
		if reply, err := f.Read(body); err != nil || reply.Hits != Uncounted {
			t.Errorf("%s: %+v, %v", f.writer, reply, err)
		}
	}
	for _, other := range []string{"<html></html>", "<response/>", "{'response'=>{}}", "id,title\n", "[]", "f({})"} {
		if _, err := (Format{}).Read([]byte(other)); err == nil {
			t.Errorf("%q was read", other)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, writer := range writers {
		body, _ := writer.Write(grouped())
		f.Add(body)
	}
	f.Add([]byte(`f({"spellcheck":1})`))
	f.Add([]byte("\x02\xa2\xe0\x21a\xa1\xe1\x0e\x0f\xe0\x21b\xe2"))
	format, _ := Of(url.Values{"json.wrf": {"f"}})
	f.Fuzz(func(t *testing.T, body []byte) {
		reply, err := format.Read(body)
		if err != nil {
			return
		}
		edited, err := reply.Put(Entry{"a", "b"})
		if err != nil {
			return
		}
		if _, err := format.Read(edited); err != nil {
			t.Errorf("%q became %q", body, edited)
		}
	})
}
