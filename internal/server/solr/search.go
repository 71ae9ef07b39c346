package solr

import (
	"bytes"
	"encoding/json"
	"mime"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// search is a request to a search handler. Its parameters may be in the URL, in a form, and in a document of the
// JSON Request API. A method that changes it gives a copy, in which all else is as the client wrote it.
type search struct {
	original    gateway.Request
	query, form []param
	// document is the body or, if inParam, the parameter "json".
	document string
	inParam  bool
}

type param struct{ name, value, encoded string }

func newParam(name, value string) param {
	return param{name, value, url.QueryEscape(name) + "=" + url.QueryEscape(value)}
}

func splitParams(encoded string) (params []param, err error) {
	for pair := range strings.SplitSeq(encoded, "&") {
		if pair == "" {
			continue
		}
		name, value, _ := strings.Cut(pair, "=")
		p := param{encoded: pair}
		p.name, err = url.QueryUnescape(name)
		if err == nil {
			p.value, err = url.QueryUnescape(value)
		}
		if err != nil {
			return nil, gateway.ErrNotUnderstood
		}
		params = append(params, p)
	}
	return params, nil
}

func joinParams(params []param) string {
	pairs := make([]string, len(params))
	for i, p := range params {
		pairs[i] = p.encoded
	}
	return strings.Join(pairs, "&")
}

// readSearch gives what it has read even with an error.
func readSearch(r gateway.Request) (s search, err error) {
	s.original = r
	s.query, err = splitParams(r.Query)
	if err != nil {
		return s, err
	}
	kind, attributes, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	switch body := bytes.TrimSpace(r.Body); {
	case len(body) == 0:
	case !isUTF8(attributes["charset"]):
		err = gateway.ErrNotUnderstood
	case body[0] == '{': // Solr takes this for JSON even under curl's default type
		s.document = string(r.Body)
	case kind == formType:
		s.form, err = splitParams(string(r.Body))
	default:
		err = gateway.ErrNotUnderstood
	}
	for _, p := range slices.Concat(s.query, s.form) {
		switch {
		case p.name == "json" && s.document == "" && p.value != "":
			s.document, s.inParam = p.value, true
		case p.name == "json", strings.HasPrefix(p.name, "json.query"), strings.HasPrefix(p.name, "json.params"),
			p.name == "ie" && !isUTF8(p.value):
			err = gateway.ErrNotUnderstood
		}
	}
	if s.document != "" && (!json.Valid([]byte(s.document)) || !gjson.Parse(s.document).IsObject()) {
		s.document, err = "", gateway.ErrNotUnderstood
	}
	return s, err
}

func isUTF8(charset string) bool { return charset == "" || strings.EqualFold(charset, "utf-8") }

func (s search) get(path string) gjson.Result { return gjson.Get(s.document, path) }

// params ranks the sources as Solr does. q is empty for a query in the JSON Query DSL.
func (s search) params() url.Values {
	params := url.Values{}
	for _, p := range slices.Concat(s.query, s.form) {
		params.Add(p.name, p.value)
	}
	for name, value := range s.get("params").Map() {
		if !params.Has(name) {
			for _, item := range value.Array() {
				params.Add(name, item.String())
			}
		}
	}
	if query := s.get("query"); query.Type == gjson.String {
		params.Set("q", query.Str)
	} else if query.Exists() {
		params.Del("q")
	}
	return params
}

// documentKeys gives the parameter that each key of a document stands for.
var documentKeys = map[string]string{
	"query": "q", "filter": "fq", "fields": "fl", "offset": "start", "limit": "rows", "sort": "sort",
	"facet": "json.facet",
}

// without takes out the parameters that drop picks, however they were given.
func (s search) without(drop func(name string) bool) search {
	dropParam := func(p param) bool {
		key, isKey := strings.CutPrefix(p.name, "json.")
		key, _, _ = strings.Cut(key, ".")
		return drop(p.name) || isKey && drop(documentKeys[key])
	}
	s.query = slices.DeleteFunc(slices.Clone(s.query), dropParam)
	s.form = slices.DeleteFunc(slices.Clone(s.form), dropParam)
	if s.document == "" {
		return s
	}
	s.document = wire.Without(gjson.Parse(s.document), func(key string) bool { return drop(documentKeys[key]) })
	if params := s.get("params"); params.IsObject() {
		s.document, _ = sjson.SetRaw(s.document, "params", wire.Without(params, drop)) // the path is valid
	}
	return s
}

// with sets a parameter, or with no values takes it out.
func (s search) with(name string, values ...string) search {
	inForm := s.form != nil
	s = s.without(func(other string) bool { return other == name })
	for _, value := range values {
		switch {
		case name == "q" && s.document != "": // it may be too long for a URL
			s.document = wire.Extend(s.document, `"query":`+wire.Quote(value))
		case inForm:
			s.form = append(s.form, newParam(name, value))
		default:
			s.query = append(s.query, newParam(name, value))
		}
	}
	return s
}

// request gives the search as the engine is to get it.
func (s search) request() gateway.Request {
	if s.inParam {
		document := s.document
		s.document, s.inParam = "", false
		return s.with("json", document).request()
	}
	r := s.original
	r.Query = joinParams(s.query)
	switch {
	case s.document != "":
		r.Body = []byte(s.document)
	case s.form != nil:
		r.Body = []byte(joinParams(s.form))
	}
	return r
}

// refersTo reports whether a text uses a parameter, as $name or as the macro ${name}.
func refersTo(text, name string) bool {
	for _, after := range strings.Split(text, "$")[1:] {
		rest, found := strings.CutPrefix(strings.TrimPrefix(after, "{"), name)
		if found && (rest == "" || !strings.ContainsAny(rest[:1], nameCharacters)) {
			return true
		}
	}
	return false
}

const nameCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_."

// withoutSpelling turns the engine's own spellcheck off, even where its handler turns it on.
func (s search) withoutSpelling() search {
	var texts strings.Builder
	for _, p := range slices.Concat(s.query, s.form) {
		texts.WriteString(p.value + " ")
	}
	texts.WriteString(s.document)
	// The one that holds the typed text is the one that a query may use.
	keepText := refersTo(texts.String(), "spellcheck.q")
	return s.without(func(name string) bool {
		return strings.HasPrefix(name, "spellcheck.") && (name != "spellcheck.q" || !keepText)
	}).with("spellcheck", "false")
}
