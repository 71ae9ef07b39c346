package index

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cenkalti/backoff/v5"
)

// refusal is a reply other than 200.
type refusal struct {
	status int
	cause  string
}

func (r *refusal) Error() string { return fmt.Sprintf("%s (HTTP %d)", r.cause, r.status) }

// refusedWith reports whether err is a refusal that holds any of the words.
func refusedWith(err error, words ...string) bool {
	refused, ok := errors.AsType[*refusal](err)
	return ok && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(refused.cause, word) })
}

// wasAnswered tells a failure of one route from that of the connection.
func wasAnswered(err error) bool {
	_, refused := errors.AsType[*refusal](err)
	return refused || errors.Is(err, errNoEngine)
}

func (c *client) refusalOf(response *http.Response, content []byte) error {
	status, cause := response.StatusCode, c.quote(causeOf(content))
	refused := &refusal{status, cmp.Or(cause, http.StatusText(status))}
	switch {
	case status/100 == 3:
		refused.cause = "the server redirects, which is not followed, so that credentials go nowhere else; " +
			"give the engine's own URL"
	case status == http.StatusUnauthorized:
		refused.cause = c.credentials.advice()
	case status == http.StatusForbidden && c.meili:
		refused.cause = "the key must allow the action documents.get on this index, as a search key does not"
	case status == http.StatusForbidden:
		refused.cause = "not allowed to search it: " + refused.cause
	case refusedWith(refused, lostContext...):
	case status == http.StatusNotFound && c.solr:
		refused.cause = "there is no such core or collection, or it has no /select"
	case status == http.StatusNotFound && cause == "":
		refused.cause = errNoEngine.Error()
	case status == http.StatusTooManyRequests, status == http.StatusRequestTimeout,
		status/100 == 5 && status != http.StatusNotImplemented:
		if seconds, _ := strconv.Atoi(response.Header.Get("Retry-After")); seconds > 0 {
			return passing{fmt.Errorf("%w; %w", refused, backoff.RetryAfter(min(seconds, int(longestPause.Seconds()))))}
		}
		return passing{refused}
	}
	return refused
}

// causeOf finds the engine's own words in the body of an error.
func causeOf(content []byte) string {
	var body struct {
		Error   json.RawMessage
		Message string
	}
	if json.Unmarshal(content, &body) != nil || body.Error == nil || json.Unmarshal(body.Error, &body.Message) == nil {
		return body.Message
	}
	var failure engineFailure
	_ = json.Unmarshal(body.Error, &failure) // what cannot be read stays empty
	return failure.String()
}

// engineFailure is an error as OpenSearch and Elasticsearch word it, or as Solr does.
type engineFailure struct {
	Type, Reason, Msg string
	RootCause         []engineFailure `json:"root_cause"`
}

func (f engineFailure) String() string {
	if len(f.RootCause) > 0 {
		return f.RootCause[0].String()
	}
	if f.Type != "" {
		return f.Type + ": " + f.Reason
	}
	return cmp.Or(f.Msg, f.Reason)
}

// quote makes a server's words fit for one line of a terminal.
func (c *client) quote(text string) string {
	const longest = 300
	words := strings.FieldsFunc(c.credentials.hide(text), func(r rune) bool { return !unicode.IsPrint(r) || r == ' ' })
	return fmt.Sprintf("%.*s", longest, strings.Join(words, " "))
}
