package solr

import (
	"encoding/json"
	"fmt"
)

// listStyles are the values of json.nl. The first is the default.
var listStyles = []string{"flat", "map", "arrarr", "arrmap", "arrntv"}

// namedList is Solr's list of named values, in which a name may repeat.
type namedList struct {
	style  string
	names  []string
	values []any
}

func (l *namedList) add(name string, value any) {
	l.names, l.values = append(l.names, name), append(l.values, value)
}

// MarshalJSON writes the list in its style.
func (l *namedList) MarshalJSON() ([]byte, error) {
	out, closing := []byte("["), byte(']')
	if l.style == "map" {
		out[0], closing = '{', '}'
	}
	for i, value := range l.values {
		name, _ := json.Marshal(l.names[i]) // a string always encodes
		encoded, err := json.Marshal(value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		switch l.style {
		case "map":
			out = fmt.Appendf(out, "%s:%s", name, encoded)
		case "arrarr":
			out = fmt.Appendf(out, "[%s,%s]", name, encoded)
		case "arrmap":
			out = fmt.Appendf(out, "{%s:%s}", name, encoded)
		case "arrntv":
			kind := "lst"
			if _, isText := value.(string); isText {
				kind = "str"
			}
			out = fmt.Appendf(out, `{"name":%s,"type":%q,"value":%s}`, name, kind, encoded)
		default:
			out = fmt.Appendf(out, "%s,%s", name, encoded)
		}
	}
	return append(out, closing), nil
}
