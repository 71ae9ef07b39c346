package format

import "github.com/spellrank/spellrank/internal/server/solr/javabin"

func appendJavabin(out []byte, value any) []byte {
	switch v := value.(type) {
	case []any:
		out = javabin.Open(out, javabin.Array, len(v))
		for _, item := range v {
			out = appendJavabin(out, item)
		}
		return out
	case Map:
		return appendJavabinEntries(javabin.Open(out, javabin.OrderedMap, len(v)), v)
	case List:
		return appendJavabinEntries(javabin.Open(out, javabin.NamedList, len(v)), v)
	case NoDocuments:
		return append(out, javabin.NoDocuments...)
	}
	return javabin.Append(out, value)
}

func appendJavabinEntries(out []byte, entries []Entry) []byte {
	for _, entry := range entries {
		out = appendJavabin(javabin.Append(out, entry.Name), entry.Value)
	}
	return out
}

func readJavabin(body []byte) (Reply, error) {
	reply, r := Reply{Body: body, Hits: Uncounted}, javabin.NewReader(body)
	// find reads the value of one name in a map, and passes over the others.
	find := func(wanted string, read func()) {
		r.Entries(func(name string) {
			if name == wanted {
				read()
			} else {
				r.Skip()
			}
		})
	}
	count := func() { reply.Hits = r.Count() }
	r.Entries(func(section string) {
		switch section {
		case "responseHeader":
			find("partialResults", func() { reply.Partial = !r.False() })
		case "response":
			count()
		case "grouped":
			r.Entries(func(string) { find("matches", count) })
		default:
			r.Skip()
		}
	})
	if r.Err() != nil {
		return Reply{}, ErrUnreadable
	}
	reply.Put = func(section Entry) ([]byte, error) {
		return javabin.Put(body, section.Name, appendJavabin(nil, section.Value))
	}
	return reply, nil
}
