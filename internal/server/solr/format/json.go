package format

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/wire"
)

func (f Format) appendJSON(out []byte, value any) []byte {
	switch v := value.(type) {
	case string:
		return append(out, wire.Quote(v)...)
	case []any:
		out = append(out, '[')
		for i, item := range v {
			out = f.appendJSON(comma(out, i), item)
		}
		return append(out, ']')
	case Map:
		return f.appendEntries(out, v, "map")
	case List:
		return f.appendEntries(out, v, f.lists)
	case NoDocuments:
		return append(out, `{"numFound":0,"start":0,"numFoundExact":true,"docs":[]}`...)
	}
	return fmt.Append(out, value)
}

func comma(out []byte, index int) []byte {
	if index > 0 {
		return append(out, ',')
	}
	return out
}

func (f Format) appendEntries(out []byte, entries []Entry, style string) []byte {
	brackets := "[]"
	if style == "map" {
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for i, entry := range entries {
		name, value := wire.Quote(entry.Name), f.appendJSON(nil, entry.Value)
		out = comma(out, i)
		switch style {
		case "map":
			out = fmt.Appendf(out, "%s:%s", name, value)
		case "arrarr":
			out = fmt.Appendf(out, "[%s,%s]", name, value)
		case "arrmap":
			out = fmt.Appendf(out, "{%s:%s}", name, value)
		case "arrntv":
			out = fmt.Appendf(out, `{"name":%s,"type":%q,"value":%s}`, name, typeName(entry.Value), value)
		default:
			out = fmt.Appendf(out, "%s,%s", name, value)
		}
	}
	return append(out, brackets[1])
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
		value, edited := string(f.appendJSON(nil, section.Value)), ""
		if old := gjson.Get(document, section.Name); old.Exists() {
			edited = wire.Replace(document, []wire.Replacement{{Old: old, New: value}})
		} else {
			edited = wire.Extend(document, wire.Quote(section.Name)+":"+value)
		}
		return slices.Concat(body[:start], []byte(edited), body[end:]), nil
	}
	return reply, nil
}
