package solr

import (
	"bytes"
	"errors"
	"mime"
	"net/url"
	"regexp"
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
	original gateway.Request
	// query and form are encoded. inForm is true if the body is the form.
	query, form string
	inForm      bool
	// document is the body or, if inParam, the parameter "json".
	document string
	inParam  bool
}

// readSearch gives what it has read even with an error.
func readSearch(r gateway.Request) (s search, err error) {
	s.original, s.query = r, r.Query
	kind, attributes, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	switch body := bytes.TrimSpace(r.Body); {
	case len(body) == 0:
	case !isUTF8(attributes["charset"]):
		err = gateway.ErrNotUnderstood
	case body[0] == '{': // Solr takes this for JSON even under curl's default type
		s.document = string(r.Body)
	case kind == formType:
		s.form, s.inForm = string(r.Body), true
	default:
		err = gateway.ErrNotUnderstood
	}
	params, malformed := wire.ParseParams(s.query + "&" + s.form)
	for name, values := range params {
		switch {
		case name == "json" && s.document == "" && len(values) == 1 && values[0] != "":
			s.document, s.inParam = values[0], true
		case name == "json", strings.HasPrefix(name, "json.query"), strings.HasPrefix(name, "json.params"),
			name == "ie" && !isUTF8(values[0]):
			err = gateway.ErrNotUnderstood
		}
	}
	if s.document != "" && !wire.IsObject(s.document) {
		s.document, err = "", gateway.ErrNotUnderstood
	}
	return s, errors.Join(err, malformed)
}

func isUTF8(charset string) bool { return charset == "" || strings.EqualFold(charset, "utf-8") }

func (s search) get(path string) gjson.Result { return gjson.Get(s.document, path) }

// params ranks the sources as Solr does. q is empty for a query in the JSON Query DSL.
func (s search) params() url.Values {
	params, err := wire.ParseParams(s.query + "&" + s.form)
	if err != nil {
		return nil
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
	dropParam := func(name string) bool {
		key, isKey := strings.CutPrefix(name, "json.")
		key, _, _ = strings.Cut(key, ".")
		return drop(name) || isKey && drop(documentKeys[key])
	}
	s.query, s.form = gateway.DropParams(s.query, dropParam), gateway.DropParams(s.form, dropParam)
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
	s = s.without(func(other string) bool { return other == name })
	switch {
	case name == "q" && s.document != "" && len(values) == 1: // it may be too long for a URL
		s.document = wire.Extend(s.document, `"query":`+wire.Quote(values[0]))
	case s.inForm:
		s.form = gateway.WithParam(s.form, name, values...)
	default:
		s.query = gateway.WithParam(s.query, name, values...)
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
	r.Query = s.query
	switch {
	case s.document != "":
		r.Body = []byte(s.document)
	case s.inForm:
		r.Body = []byte(s.form)
	}
	return r
}

// reference matches the use of a parameter: $name, the macro ${name}, or {"param": "name"}.
var reference = regexp.MustCompile(`(?:\$\{?|"param"\s*:\s*")([\w.]+)`)

func refersTo(text, name string) bool {
	return slices.ContainsFunc(reference.FindAllStringSubmatch(text, -1), func(m []string) bool { return m[1] == name })
}

// withoutSpelling turns the engine's own spellcheck off, even where its handler turns it on.
func (s search) withoutSpelling() search {
	texts, _ := url.QueryUnescape(s.query + "&" + s.form) // readSearch has checked them
	// The one that holds the typed text is the one that a query may use.
	keepText := refersTo(texts+" "+s.document, "spellcheck.q")
	return s.without(func(name string) bool {
		return strings.HasPrefix(name, "spellcheck.") && (name != "spellcheck.q" || !keepText)
	}).with("spellcheck", "false")
}
