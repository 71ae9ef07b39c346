// Package solr speaks Solr's spellcheck and suggest components: alone, and as a dialect of the gateway.
package solr

import (
	"cmp"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"path"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/solr/format"
	"github.com/spellrank/spellrank/internal/server/wire"
)

const formType = "application/x-www-form-urlencoded"

// Answer answers /solr/{core}/spell, /select and /suggest without a Solr.
func (d Defaults) Answer(session *wire.Session, r wire.Request) (wire.Reply, error) {
	params, err := paramsOf(r)
	if err != nil {
		return wire.Reply{}, err
	}
	params = d.under("/"+path.Base(r.Path), params)
	writer, err := format.Of(params)
	if err != nil {
		return wire.Reply{}, err
	}
	if params.Has("json.wrf") {
		return wire.Reply{}, wire.Unsupported("json.wrf is not supported; pages can call this route with --cors-origin")
	}
	p := parser{params: params}
	omitHeader := p.flag("omitHeader", false)
	component := spellAlone
	if path.Base(r.Path) == "suggest" {
		component = suggestAlone
	}
	sections, err := component(session, session.ModelFor(r.Index), params)
	switch err = cmp.Or(p.err, err); {
	case err != nil && wire.AsError(err).Status == http.StatusInternalServerError:
		return wire.Reply{}, err // our own fault stays an error, which the server logs
	case err != nil:
		return refusal(writer, err), nil
	case !omitHeader:
		sections = append(header(0, session.Took()), sections...)
	}
	reply := wire.Reply{Status: http.StatusOK}
	reply.Body, reply.ContentType = writer.Write(sections)
	return reply, nil
}

// paramsOf joins the parameters of the URL and of a form. Those of the URL come first, and so win.
func paramsOf(r wire.Request) (url.Values, error) {
	if len(r.Body) == 0 {
		return r.Params, nil
	}
	if kind, _, _ := mime.ParseMediaType(r.ContentType); kind != formType {
		return nil, wire.Unsupported("Content-Type %q is not supported; send the parameters in the URL or as a form",
			r.ContentType)
	}
	params, err := wire.ParseParams(string(r.Body))
	if err == nil {
		maps.Copy(params, r.Params)
	}
	return params, err
}

func spellAlone(session *wire.Session, model string, params url.Values) (format.Map, error) {
	o, err := optionsOf(params)
	if err != nil {
		return nil, err
	}
	if !o.enabled {
		return nil, wire.Unsupported("Spellrank holds no documents and cannot search; " +
			"add spellcheck=true, or send the search to Solr through the gateway (--upstream)")
	}
	in, err := textOf(params)
	if err != nil {
		return nil, err
	}
	sections := format.Map{}.With("response", format.NoDocuments{})
	found, err := o.spell(session, model, in)
	if err != nil || found == nil {
		return sections, err
	}
	if o.collate && found.result.Hits != nil {
		err = found.count(o, func(c collation) (int64, error) {
			return catalogHits(session.Corrector, &found.result, in.Searched(c.query))
		})
	}
	return sections.With("spellcheck", found.section(o, len(found.suggestions) == 0)), err
}

// catalogHits counts a text in the model's postings. It is nearly always one of the result's candidates.
func catalogHits(corrector wire.Corrector, result *spellrank.Result, text string) (int64, error) {
	for _, candidate := range result.Candidates {
		if candidate.Text == text {
			return int64(*candidate.Hits), nil
		}
	}
	letters := []rune(text) // corrections may have taken it past the limit
	text = string(letters[:min(len(letters), spellrank.MaxQueryLength)])
	counted, err := corrector.Rank(text, spellrank.Options{Model: result.Model, Top: 1})
	if err != nil || counted.Hits == nil {
		return 0, err
	}
	return int64(*counted.Hits), nil
}

func header(status int, took int64) format.Map {
	return format.Map{}.With("responseHeader", format.Map{}.With("status", status).With("QTime", int(took)))
}

// Refuse words any error as Solr would, in JSON.
func Refuse(err error) wire.Reply { return refusal(format.Format{}, err) }

func refusal(writer format.Format, err error) wire.Reply {
	const class = "org.apache.solr.common.SolrException"
	cause := wire.AsError(err)
	reply := wire.Reply{Status: cause.Status, Failure: cause.Code}
	reply.Body, reply.ContentType = writer.Write(header(cause.Status, 0).With("error", format.Map{}.
		With("metadata", format.List{}.With("error-class", class).With("root-error-class", class)).
		With("msg", cause.Message).With("code", cause.Status)))
	return reply
}
