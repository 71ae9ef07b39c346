// Package format writes Solr's replies in JSON, XML and javabin, and adds to those that Solr has written.
package format

import (
	"bytes"
	"encoding/xml"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/server/solr/javabin"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Entry is a named value: a string, bool, int, int64, []any, Map, List or NoDocuments.
// Java clients cast what they get, so it matters that int is their Integer and int64 their Long.
type Entry struct {
	Name  string
	Value any
}

type (
	// Map is Solr's SimpleOrderedMap, which JSON always writes as an object.
	Map []Entry
	// List is Solr's NamedList, in which a name may repeat. json.nl says how JSON writes it.
	List []Entry
	// NoDocuments is a result that found nothing.
	NoDocuments struct{}
)

// With gives the map with one more entry.
func (m Map) With(name string, value any) Map { return append(m, Entry{name, value}) }

// With gives the list with one more entry.
func (l List) With(name string, value any) List { return append(l, Entry{name, value}) }

// Format is a way to write a reply. The zero Format is JSON with flat lists.
type Format struct {
	// writer is the value of wt, lists that of json.nl, and callback that of json.wrf.
	writer, lists, callback string
}

// Of gives the format that a request asks for, or else JSON and an error.
func Of(params url.Values) (Format, error) {
	f := Format{writer: params.Get("wt"), lists: params.Get("json.nl"), callback: params.Get("json.wrf")}
	switch {
	case !slices.Contains([]string{"", "json", "xml", "javabin"}, f.writer):
		return Format{}, wire.Unsupported("wt=%s is not supported; ask for json, xml or javabin", f.writer)
	case f.lists != "" && listStyles[f.lists] == "":
		return Format{}, wire.Invalid("json.nl=%s is not one of flat, map, arrarr, arrmap, arrntv", f.lists)
	}
	return f, nil
}

// Write gives a whole reply and its Content-Type. It calls no JSONP function.
func (f Format) Write(reply Map) (body []byte, contentType string) {
	switch f.writer {
	case "xml":
		return []byte(xml.Header + "<response>" + join(reply, "", namedXML) + "</response>\n"),
			"application/xml; charset=UTF-8"
	case "javabin":
		return appendJavabin([]byte{javabin.Version}, reply), "application/octet-stream"
	}
	return []byte(f.json(reply) + "\n"), "application/json; charset=utf-8"
}

func join[T any](items []T, separator string, write func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = write(item)
	}
	return strings.Join(parts, separator)
}

// Uncounted is the Hits of a reply with no result, such as that of a handler that only checks spelling.
const Uncounted = -1

// ErrUnreadable is for a reply in none of the formats.
var ErrUnreadable = errors.New("the reply is not Solr's JSON, XML or javabin")

// Reply is what Solr answered to a search.
type Reply struct {
	Body []byte
	// Hits is the result's numFound, or the matches of a grouped result.
	Hits int64
	// Partial is true if Solr gave up before it had searched everything: partialResults is true or "omitted".
	Partial bool
	// Put gives the body with a section added, or put in place of that of its name. Documents keep their bytes.
	Put func(Entry) ([]byte, error)
}

// Read goes by the body, since a handler may set its own wt, and its own Content-Type for that.
func (f Format) Read(body []byte) (Reply, error) {
	switch {
	case bytes.HasPrefix(body, []byte{javabin.Version}):
		return readJavabin(body)
	case bytes.HasPrefix(body, []byte("<")):
		return readXML(body)
	}
	return f.readJSON(body)
}
