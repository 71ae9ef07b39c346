package gateway

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

const (
	// CorrectedHeader names the text that was searched for in place of the user's, percent-encoded. It has an item for
	// each search of the request, which is empty for one that ran as typed.
	CorrectedHeader = "X-Spellrank-Corrected"
	// AutocorrectHeader has a request run as typed, if it is set to false.
	AutocorrectHeader = "X-Spellrank-Autocorrect"
	// AutocorrectParam does the same in a URL.
	AutocorrectParam = "autocorrect"
)

// IsOff reads the value of AutocorrectHeader or AutocorrectParam.
func IsOff(value string) bool {
	return slices.Contains([]string{"false", "off", "no", "0"}, strings.ToLower(value))
}

// search is what the gateway knows of one Search.
type search struct {
	Search
	about About
	// model is as Options.Model takes it.
	model string
	// watched is true if the search may be corrected and logged. texts are then those that may be the user's.
	watched bool
	texts   []Text
	topic   topic

	// offered is the corrector's answer to the text of a suggester, and answers are those to the texts, by their words.
	offered *spellrank.Result
	answers map[string]*spellrank.Result
	// doubts are those of the corrector's latest work, and spared the words that it must not change.
	doubts []doubt
	spared []string

	// correction is nil if there is none, or it is not decided yet. If it is applied, its hits are the reply.
	correction       *correction
	decided, applied bool
	// count is that of the search as typed.
	count, correctedCount Count
}

// topic is a text in an index.
type topic struct{ index, words string }

var errRejected = errors.New("the engine did not take the corrected search")

// search gives the reply to a request that may be a search.
func (x *exchange) search() (*http.Response, error) {
	x.visit, x.asTyped = wire.VisitOf(x.incoming), IsOff(x.incoming.Header.Get(AutocorrectHeader))
	if x.request.Query != "" {
		params, _ := wire.ParseParams(x.request.Query) // the dialect refuses what is malformed
		x.asTyped = x.asTyped || IsOff(params.Get(AutocorrectParam))
		// OpenSearch and Meilisearch refuse a parameter that they do not know.
		if x.kind == KnownSearch && (params.Has(wire.VisitParam) || params.Has(AutocorrectParam)) {
			x.request.Query = WithoutParams(x.request.Query, wire.VisitParam, AutocorrectParam)
		}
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
	if x.first != nil && x.repeatable && (err != nil && x.changed || errors.Is(err, errRejected)) {
		x.first.Body.Close()
		x.first = nil
		x.replyShare.Release()
	}
	switch {
	case edited != nil:
		x.first.Body.Close()
		return x.tell(edited), nil
	case x.first == nil:
		return x.pass()
	case x.shown != "" && x.first.StatusCode == http.StatusOK:
		return x.tell(x.first), nil
	}
	return x.first, nil
}

func (x *exchange) fallBack(cause error) {
	if cause != nil {
		x.outcome = fellBack
		x.metrics.countFallback(cause)
	}
}

// answer gives no reply if the caller is to get x.first, or without that the reply to the request as it came.
func (x *exchange) answer() (*http.Response, error) {
	call, searches, err := x.read()
	suggesting := those(searches, func(s *search) bool { return s.about.Suggests })
	if suggesting == nil && !slices.ContainsFunc(searches, func(s *search) bool { return len(s.texts) > 0 }) {
		return nil, err
	}
	// The engine is asked questions before a search only if that cannot be a write.
	correctsFirst := x.config.Autocorrect && x.repeatable
	if correctsFirst {
		x.fallBack(x.autocorrect(searches))
	}
	rescues := !correctsFirst && (x.config.Rescue || x.config.Autocorrect)
	readsReply := suggesting != nil || rescues || x.config.Log != nil
	sent := x.show(searches)
	if !readsReply && x.shown == "" {
		return nil, nil
	}
	x.changed = suggesting != nil || call.Opaque()
	out := outgoing{Request: x.request, repeatable: x.repeatable}
	out.Header, out.Body = readableHeader(out.Header), x.raw
	if x.changed || x.shown != "" {
		out.Request = plainRequest(call.Request(sent, false))
	}
	suggested := x.startSpelling(suggesting, (*search).suggest) // the corrector works while the engine searches
	// The search itself may take as long as the caller waits.
	x.first, x.unreachable = x.config.Upstream.send(x.context, out) //nolint:bodyclose // exchange.search sees to it
	switch {
	case x.unreachable != nil:
		return nil, x.unreachable
	case x.first.StatusCode == http.StatusBadRequest && x.shown != "":
		return nil, errRejected
	case x.first.StatusCode != http.StatusOK, !readsReply && !x.changed:
		return nil, nil
	}
	reply, err := x.readFirst()
	if err == nil {
		err = suggested()
	}
	if err != nil {
		return nil, err
	}
	counts, err := call.Split(reply, sent)
	if err != nil {
		return nil, err
	}
	for i, s := range searches {
		if s.applied {
			s.correctedCount = counts[i]
		} else {
			s.count = counts[i]
		}
	}
	return x.finish(call, searches, rescues)
}

// finish does what the first reply leaves to be done, and gives the reply anew if that has changed it.
func (x *exchange) finish(call Call, searches []*search, rescues bool) (*http.Response, error) {
	for _, s := range searches {
		if s.about.Suggests && !s.about.Export && x.ran(s) {
			// A suggestion changes no hits, so it stands if the engine will not tell.
			err := x.spareNewWords(s, (*search).suggest)
			if err != nil && !errors.As(err, new(unanswered)) {
				return nil, err
			}
			x.fallBack(err)
		}
	}
	if rescues {
		x.fallBack(x.rescue(call, searches)) // the first reply stands
	}
	var edited *http.Response
	// The header changes only if a search was rescued.
	before := x.shown
	if shown := x.show(searches); x.changed || x.shown != before {
		reply, err := call.Join(x, shown)
		if err != nil {
			x.shown = before
			return nil, err
		}
		edited = newResponse(http.StatusOK, x.first.Header.Clone(), reply)
	}
	x.log(searches)
	return edited, nil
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
	watches := x.config.Autocorrect || x.config.Rescue || x.config.Log != nil
	for _, read := range call.Searches() {
		s := &search{Search: read, about: read.About(), count: Count{Hits: -1}}
		s.model, s.about.AsTyped = session.ModelFor(s.about.Index), s.about.AsTyped || x.asTyped
		// A program must get the records that it asked for, and what it asks is no user's search.
		if watches && !s.about.Export && x.inScope(session, s.about.Index) {
			s.watched, s.texts = true, usersTexts(s)
		}
		if len(s.texts) > 0 {
			s.topic = topic{s.about.Index, s.texts[0].Words}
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
		x.config.Logger.Warn("searches of an index that no model is for are neither corrected nor logged; "+
			"--index-model INDEX=MODEL gives it one", "first", index)
	})
	return false
}

func (s *search) suggest(session *wire.Session) (err error) {
	s.offered, err = s.Suggest(session, s.model)
	return err
}

// show gives the searches whose hits the caller is to get, and notes in x.shown how they were corrected.
func (x *exchange) show(searches []*search) []Search {
	shown, texts := make([]Search, len(searches)), make([]string, len(searches))
	for i, s := range searches {
		if shown[i] = s.Search; s.applied {
			shown[i], texts[i] = s.correction.search, escape(s.correction.shown)
		}
	}
	if cmp.Or(texts...) != "" {
		x.shown = strings.Join(texts, ",")
	}
	return shown
}

// tell says in a reply's headers what the gateway has done.
func (x *exchange) tell(response *http.Response) *http.Response {
	header := response.Header
	// An engine derives these from its index alone, so they would keep an old model's answer in caches.
	header.Del("ETag")
	header.Del("Last-Modified")
	if wire.NameModels(header, x.models); len(x.models) > 0 {
		x.outcome = spelled
	}
	if x.shown == "" {
		return response
	}
	if x.outcome = rescued; x.config.Autocorrect {
		x.outcome = corrected
	}
	header.Set(CorrectedHeader, x.shown)
	// A page that the engine lets read the reply may read this header too.
	if header.Get("Access-Control-Allow-Origin") != "" {
		header.Add("Access-Control-Expose-Headers", CorrectedHeader)
	}
	return response
}
