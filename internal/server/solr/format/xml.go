package format

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// typeName is the element that holds a value.
func typeName(value any) string {
	switch value.(type) {
	case string:
		return "str"
	case bool:
		return "bool"
	case int:
		return "int"
	case int64:
		return "long"
	case []any:
		return "arr"
	case NoDocuments:
		return "result"
	}
	return "lst"
}

// namedXML writes an entry as an element.
func namedXML(e Entry) string { return element(` name="`+escapeXML(e.Name)+`"`, e.Value) }

func element(attributes string, value any) string {
	var content string
	switch v := value.(type) {
	case []any:
		content = join(v, "", func(item any) string { return element("", item) })
	case Map:
		content = join(v, "", namedXML)
	case List:
		content = join(v, "", namedXML)
	case NoDocuments:
		attributes += ` numFound="0" start="0" numFoundExact="true"`
	default:
		content = escapeXML(fmt.Sprint(v))
	}
	return fmt.Sprintf("<%[1]s%[2]s>%[3]s</%[1]s>", typeName(value), attributes, content)
}

func escapeXML(text string) string {
	var escaped strings.Builder
	xml.Escape(&escaped, []byte(text))
	return escaped.String()
}

// span is where something lies in a body.
type span struct{ start, end int64 }

func readXML(body []byte) (Reply, error) {
	reply, sections := Reply{Body: body, Hits: Uncounted}, map[string]span{}
	// path has the name of each open element, from the root down.
	var path []string
	for decoder := xml.NewDecoder(bytes.NewReader(body)); ; {
		at := decoder.InputOffset()
		token, err := decoder.Token()
		if err != nil {
			return Reply{}, ErrUnreadable
		}
		switch t := token.(type) {
		case xml.StartElement:
			path = append(path, attribute(t, "name"))
			if len(path) == 1 && t.Name.Local != "response" {
				return Reply{}, ErrUnreadable
			}
			if len(path) == 2 {
				sections[path[1]] = span{start: at}
			}
			if len(path) == 2 && path[1] == "response" {
				reply.count(attribute(t, "numFound"))
			}
		case xml.CharData:
			if len(path) == 4 && path[1] == "grouped" && path[3] == "matches" {
				reply.count(string(t))
			}
			if len(path) == 3 && path[1] == "responseHeader" && path[2] == "partialResults" {
				reply.Partial = string(t) != "false"
			}
		case xml.EndElement:
			if len(path) == 1 {
				if at == decoder.InputOffset() {
					return Reply{}, ErrUnreadable // <response/> has no place for a section
				}
				reply.Put = func(section Entry) ([]byte, error) { return putXML(body, sections, at, section), nil }
				return reply, nil
			}
			if len(path) == 2 {
				sections[path[1]] = span{sections[path[1]].start, decoder.InputOffset()}
			}
			path = path[:len(path)-1]
		}
	}
}

func (r *Reply) count(digits string) {
	if hits, err := strconv.ParseInt(digits, 10, 64); err == nil {
		r.Hits = hits
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func putXML(body []byte, sections map[string]span, end int64, section Entry) []byte {
	if old, replaces := sections[section.Name]; replaces {
		return slices.Concat(body[:old.start], []byte(namedXML(section)), body[old.end:])
	}
	return slices.Concat(body[:end], []byte(namedXML(section)+"\n"), body[end:])
}
