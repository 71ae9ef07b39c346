package gateway

import (
	"errors"
	"net/http"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/wire"
)

var (
	// ErrNotUnderstood is what a Dialect returns for a search or a reply that it cannot read.
	ErrNotUnderstood = errors.New("not understood")
	// ErrRefused is what an Engine returns for a reply with another status than 200.
	ErrRefused = errors.New("the engine refused a question")
)

// Dialect reads and writes the requests and replies of one kind of engine. What is done with them is for the gateway to
// decide. After any error or panic of a dialect, the search goes through as it came.
type Dialect interface {
	// Recognize judges a request by its method, path, query and headers. The body has not been read.
	Recognize(*Request) Kind
	// Read takes a request of the kind MaySearch or KnownSearch apart.
	Read(Request) (Call, error)
	// Refuse words the gateway's own failure as the engine would. The request may lack its body.
	Refuse(*Request, *wire.Error) wire.Reply
	// Detect asks whether the engine is of this dialect. If so, it gives a path with %s for the name of an index, alias
	// or core, whose GET has the status 200 if that exists and 404 if not.
	Detect(Getter) (indexPath string)
}

// Kind is what a dialect makes of a request. The dialect that gives the highest gets it, and the first of equals.
type Kind int

// The kinds of request.
const (
	// Foreign shows no sign of the dialect's engine.
	Foreign Kind = iota
	// Other is meant for the engine, and is no search.
	Other
	// MaySearch could also be a write. It is sent once, and counts as a search only if its reply has a count of hits.
	MaySearch
	// KnownSearch is the only kind that may be sent twice.
	KnownSearch
)

// Request is a request to the engine.
type Request struct {
	Method string
	// Prefix is the path of the upstream's URL, which goes before Path. Path and Query keep their escapes.
	Prefix, Path, Query string
	// Header is shared with the caller's request: clone it before a change.
	Header http.Header
	// Body is not compressed.
	Body []byte
}

// Call is a request with one or more searches.
type Call interface {
	Searches() []Search
	// Request writes the request anew with these searches, and without the spelling that they ask for. A repeated one
	// also lacks what the engine would record as a new search of the user's.
	Request(searches []Search, repeated bool) Request
	// Opaque reports whether Split can read only the reply to a Request, and not that to the request as it came.
	Opaque() bool
	// Split gives each of the searches its part of a reply.
	Split(reply []byte, searches []Search) ([]Count, error)
	// Join gives the first reply with the suggestions put in, and with the hits of the searches that are to be shown.
	Join(engine Engine, shown []Search) ([]byte, error)
}

// Search is one search of a Call.
type Search interface {
	About() About
	// Suggest works out the spelling that the search asks for, and gives the result for About.Typed, if there is one.
	Suggest(session *wire.Session, model string) (*spellrank.Result, error)
	// Rewrite passes the texts that find documents through change, always in the same order. It gives a further search
	// with what change returned.
	Rewrite(change func(Text) string) Search
	// AreFullText asks the engine which of the texts are searched word by word, and not as an exact value.
	AreFullText(engine Engine, texts []Text) ([]bool, error)
	// Matches asks the engine whether any document matches, whatever the page and whatever narrows only the hits.
	Matches(engine Engine) (bool, error)
	// Find asks the engine for the text of up to SampleSize documents that have a word in the fields of the texts, or
	// without texts in any. The search's filters do not apply, and nor does a tolerance of typos.
	Find(engine Engine, word string, texts []Text) (documents []string, err error)
}

// About is what the gateway needs to know of a search.
type About struct {
	// Index lists, with commas, all the indexes that are searched.
	Index string
	// Suggests is true if the search asks for spelling. Typed is the user's text, if the search says which that is.
	Suggests bool
	Typed    string
	// Export is true if it has an option by which a program reads records, such as a cursor.
	Export bool
	// AsTyped is true if it turns correction off in a place that only the dialect reads.
	AsTyped bool
	// Accessory is true if it only counts what another search shows.
	Accessory bool
	// Stateful is true if running it may change something in the engine.
	Stateful bool
	// Shown, if set in a rewritten search, is how to tell the user of the change, in place of the corrected words.
	Shown string
}

// Text is words of a search that look in the same fields.
type Text struct {
	lucene.Text
	// Fields may have wildcards. It is empty for the engine's default fields.
	Fields []string
	// Nested is the path of the inner documents that have those fields, if any.
	Nested string
	// Free is true in a clause that is made for a search box. One that names a single field may be a condition instead.
	Free bool
	// Partial is true if the last word is read as a prefix, and OneTerm if the text is not cut into words.
	Partial, OneTerm bool
	// Echo is true if the text is corrected only where it repeats the user's, as in a highlighter or a vector search.
	Echo bool
	// Place counts the texts before it in Rewrite. The gateway sets it.
	Place int
}

// Count is what a reply tells of one search.
type Count struct {
	// Hits is -1 if the reply does not tell.
	Hits int64
	// Some and None are true if the reply proves that some document matches, or that none does.
	Some, None bool
	// Failed is true for an error in place of hits, and Partial if the engine may not have searched everything.
	Failed, Partial bool
	// Documents are the hits of an engine that reads every last word as a prefix. They tell a keystroke from a search.
	Documents gjson.Result
}

// Engine takes further questions, within the time limit. Start one from a copy of the Request, whose headers hold the
// caller's credentials.
type Engine interface {
	Ask(Request) (reply []byte, err error)
	// AskSchema may give the reply that another caller got a short while ago. Nothing of it may reach the caller.
	AskSchema(Request) (reply []byte, err error)
}

// JSONReply keeps the first reply to a Call, which has a JSON object for each search.
type JSONReply struct {
	text string
	// Parts are those objects.
	Parts []gjson.Result
}

// Split gives the objects of any reply to so many searches. That of a multi-search has them in the array of a name.
func (r *JSONReply) Split(reply []byte, multi bool, name string, searches int) ([]gjson.Result, error) {
	text := string(reply)
	parts := []gjson.Result{gjson.Parse(text)}
	if multi {
		parts = gjson.Get(text, name).Array()
	}
	isOther := func(part gjson.Result) bool { return !part.IsObject() }
	if !gjson.Valid(text) || len(parts) != searches || slices.ContainsFunc(parts, isOther) {
		return nil, ErrNotUnderstood
	}
	if r.Parts == nil {
		r.text, r.Parts = text, parts
	}
	return parts, nil
}

// With gives the first reply with another object in the place of each.
func (r *JSONReply) With(part func(i int) string) []byte {
	replacements := make([]wire.Replacement, len(r.Parts))
	for i, old := range r.Parts {
		replacements[i] = wire.Replacement{Old: old, New: part(i)}
	}
	return []byte(wire.Replace(r.text, replacements))
}
