package gateway

import (
	"net/http"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// search is what the gateway knows of one Search.
type search struct {
	Search
	about About
	// model is as Options.Model takes it.
	model string
	// watched is true if the search may be rescued and logged. texts are then those that may be the user's.
	watched bool
	texts   []Text
	// result is the corrector's answer to the user's text, if it was asked.
	result *spellrank.Result
	count  Count
	rescue *rescue
}

// search gives the reply to a request that may be a search.
func (x *exchange) search() (*http.Response, error) {
	x.visit = wire.VisitOf(x.incoming)
	// OpenSearch refuses a parameter that it does not know.
	if x.kind == KnownSearch && strings.Contains(x.request.Query, wire.VisitParam+"=") {
		x.request.Query = WithoutParams(x.request.Query, wire.VisitParam)
	}
	var edited *http.Response
	err := x.guard(func() (err error) {
		edited, err = x.answer() //nolint:bodyclose // the proxy closes it
		return err
	})
	if x.left < x.config.Timeout {
		x.metrics.added.Observe((x.config.Timeout - x.left).Seconds())
	}
	if x.unreachable != nil {
		return nil, x.unreachable
	}
	if err != nil {
		x.fallBack(err)
	}
	// The reply to a changed request lacks the engine's own suggestions. It has to do only if there can be no other.
	if err != nil && x.changed && x.repeatable && x.first != nil {
		x.first.Body.Close()
		x.first = nil
		x.replyShare.Release()
	}
	switch {
	case edited != nil:
		x.first.Body.Close()
		return edited, nil
	case x.first != nil:
		return x.first, nil
	}
	return x.pass()
}

func (x *exchange) fallBack(cause error) {
	x.outcome = fellBack
	x.metrics.countFallback(cause)
}

// answer gives no reply if the caller is to get x.first, or without that the reply to the request as it came.
func (x *exchange) answer() (*http.Response, error) {
	call, searches, err := x.read()
	if err != nil {
		return nil, err
	}
	suggests := slices.ContainsFunc(searches, func(s *search) bool { return s.about.Suggests })
	if !suggests && !slices.ContainsFunc(searches, func(s *search) bool { return len(s.texts) > 0 }) {
		return nil, nil
	}
	changed := suggests || call.Opaque()
	out, limit := outgoing{Request: x.request, repeatable: x.repeatable}, maxForwardedSize
	out.Header, out.Body = readableHeader(out.Header), x.raw
	if changed {
		out.Request, limit, x.changed = plainRequest(call.Request(call.Searches())), maxReplySize, true
	}
	suggested := func() error { return nil }
	if suggests {
		// The corrector works while the engine searches.
		suggested = x.startSpelling(func(session *wire.Session) error { return suggest(session, searches) })
	}
	reply, err := x.sendFirst(out, limit)
	if err != nil || x.first.StatusCode != http.StatusOK {
		return nil, err
	}
	if err := suggested(); err != nil {
		return nil, err
	}
	shown := call.Searches()
	counts, err := call.Split(reply, shown)
	if err != nil {
		return nil, err
	}
	for i, s := range searches {
		s.count = counts[i]
	}
	if err := x.rescue(call, searches); err != nil {
		x.fallBack(err) // the first reply stands
	}
	rescuedAs := make([]string, len(searches))
	for i, s := range searches {
		if s.rescue != nil {
			shown[i], rescuedAs[i], changed = s.rescue.search, escape(s.rescue.shown), true
		}
	}
	if changed {
		if reply, err = call.Join(x, shown); err != nil {
			return nil, err
		}
	}
	x.log(searches)
	if !changed {
		return nil, nil
	}
	return x.edited(reply, rescuedAs), nil
}

// read reads the request, and decides which model each search gets and whether it is ours to watch.
func (x *exchange) read() (call Call, searches []*search, err error) {
	if x.raw, err = x.requestShare.Receive(x.client, x.incoming.ContentLength, wire.MaxBodySize); err != nil {
		return nil, nil, err
	}
	if x.request.Body, err = x.requestShare.Decode(x.raw, x.request.Header, wire.MaxBodySize); err != nil {
		return nil, nil, err
	}
	if call, err = x.dialect.Read(x.request); err != nil {
		return nil, nil, err
	}
	session, release := x.config.Session(x.context)
	defer release()
	for _, read := range call.Searches() {
		s := &search{Search: read, about: read.About()}
		s.model = session.ModelFor(s.about.Index)
		// A program must get the records that it asked for, and what it asks is no user's search.
		if (x.config.Rescue || x.config.Log != nil) && !s.about.Export && x.inScope(session, s.about.Index) {
			s.watched, s.texts = true, usersTexts(s)
		}
		searches = append(searches, s)
	}
	x.repeatable = x.kind == KnownSearch &&
		!slices.ContainsFunc(searches, func(s *search) bool { return s.about.Stateful })
	return call, searches, nil
}

// inScope reports whether a search is of a model's own indexes alone. The words of others are none of its business.
func (x *exchange) inScope(session *wire.Session, index string) bool {
	if session.Indexes.Owned(index, session.Corrector.Models()) {
		return true
	}
	x.scopeWarning.Do(func() {
		x.config.Logger.Warn("searches of an index that no model is for are neither rescued nor logged; "+
			"--index-model INDEX=MODEL gives it one", "first", index)
	})
	return false
}

func suggest(session *wire.Session, searches []*search) (err error) {
	for _, s := range searches {
		if s.about.Suggests && err == nil {
			s.result, err = s.Suggest(session, s.model)
		}
	}
	return err
}

// edited gives the first reply with another body. rescuedAs is empty for each search that was not rescued.
func (x *exchange) edited(body []byte, rescuedAs []string) *http.Response {
	header := x.first.Header.Clone()
	// An engine derives these from its index alone, so they would keep an old model's answer in caches.
	header.Del("ETag")
	header.Del("Last-Modified")
	if wire.NameModels(header, x.models); len(x.models) > 0 {
		x.outcome = spelled
	}
	if strings.Join(rescuedAs, "") != "" {
		x.outcome = rescued
		header.Set(RescuedHeader, strings.Join(rescuedAs, ","))
	}
	return newResponse(http.StatusOK, header, body)
}
