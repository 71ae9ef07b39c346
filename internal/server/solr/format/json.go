package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/wire"
)

func (f Format) json(value any) string {
	switch v := value.(type) {
	case string:
		return wire.Quote(v)
	case []any:
		return "[" + join(v, ",", f.json) + "]"
	case Map:
		return f.jsonEntries(v, "map")
	case List:
		return f.jsonEntries(v, cmp.Or(f.lists, "flat"))
	case NoDocuments:
		return `{"numFound":0,"start":0,"numFoundExact":true,"docs":[]}`
	}
	return fmt.Sprint(value)
}

// listStyles gives, for each value of json.nl, how an entry's name, value and type are written.
var listStyles = map[string]string{
	"flat": "%[1]s,%[2]s", "map": "%[1]s:%[2]s", "arrarr": "[%[1]s,%[2]s]", "arrmap": "{%[1]s:%[2]s}",
	"arrntv": `{"name":%[1]s,"type":%[3]q,"value":%[2]s}`,
}

func (f Format) jsonEntries(entries []Entry, style string) string {
	inside := join(entries, ",", func(e Entry) string {
		return fmt.Sprintf(listStyles[style], wire.Quote(e.Name), f.json(e.Value), typeName(e.Value))
	})
	if style == "map" {
		return "{" + inside + "}"
	}
	return "[" + inside + "]"
}

func (f Format) readJSON(body []byte) (Reply, error) {
	start, end := 0, len(body)
	if call := f.callback + "("; f.callback != "" && bytes.HasPrefix(body, []byte(call)) {
		start, end = len(call), max(len(call), bytes.LastIndexByte(body, ')'))
	}
	document := string(body[start:end])
	if !gjson.Valid(document) || !gjson.Parse(document).IsObject() {
		return Reply{}, ErrUnreadable
	}
	reply, count := Reply{Body: body, Hits: Uncounted}, gjson.Get(document, "response.numFound")
	if !count.Exists() {
		count = gjson.Get(document, "grouped.*.matches")
	}
	if count.Type == gjson.Number {
		reply.Hits = count.Int()
	}
	partial := gjson.Get(document, "responseHeader.partialResults")
	reply.Partial = partial.Exists() && partial.String() != "false"
	reply.Put = func(section Entry) ([]byte, error) {
		value, edited := f.json(section.Value), ""
		if old := gjson.Get(document, section.Name); old.Exists() {
			edited = wire.Replace(document, []wire.Replacement{{Old: old, New: value}})
		} else {
			edited = wire.Extend(document, wire.Quote(section.Name)+":"+value)
		}
		return slices.Concat(body[:start], []byte(edited), body[end:]), nil
	}
	return reply, nil
}
