package solr_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/solr"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

// rewrites bring syntax into corrections.
const rewrites = "rewrite ac => a/c (-x)\nrewrite inch => 1\"\nrewrite its => it's\nrewrite sol ar => solar"

// front starts a gateway with the fake corrector, and gives its address.
func front(t *testing.T, upstream string, config gateway.Config, defaults ...string) string {
	t.Helper()
	parsed, err := solr.ParseDefaults(defaults)
	must(t, err)
	set, err := rules.Parse("rules", []byte(rewrites))
	must(t, err)
	config.Upstream, err = gateway.NewUpstream(upstream, "")
	must(t, err)
	corrector := fake.New().WithRules(set)
	config.Dialects = []gateway.Dialect{elastic.Dialect{}, solr.Dialect{Defaults: parsed}}
	if config.Timeout == 0 {
		config.Timeout = time.Hour
	}
	if config.Session == nil {
		config.Session = func(ctx context.Context) (*wire.Session, func()) {
			return &wire.Session{
				Context: ctx, Corrector: corrector, Start: time.Now(), Timeout: time.Hour,
				Indexes: wire.Indexes{Trained: map[string]string{"bare": "main"}},
			}, func() {}
		}
	}
	server := httptest.NewUnstartedServer(gateway.New(config))
	server.Config.Protocols = new(http.Protocols)
	server.Config.Protocols.SetHTTP1(true)
	server.Config.Protocols.SetUnencryptedHTTP2(true)
	server.Start()
	t.Cleanup(config.Upstream.Close)
	t.Cleanup(server.Close)
	return server.URL
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// encode escapes the values of NAME=VALUE pairs that are parted by &.
func encode(params string) string {
	pairs := strings.Split(params, "&")
	for i, pair := range pairs {
		if name, value, ok := strings.Cut(pair, "="); ok {
			pairs[i] = name + "=" + url.QueryEscape(value)
		}
	}
	return strings.Join(pairs, "&")
}

type reply struct {
	status int
	header http.Header
	body   string
}

// fetch sends a GET, or with a body a POST of JSON or of a form. Parameters are given without escapes.
func fetch(target, body string) (reply, error) {
	method, kind := http.MethodPost, "application/json"
	if body == "" {
		method = http.MethodGet
	} else if body[0] != '{' {
		body, kind = encode(body), "application/x-www-form-urlencoded; charset=UTF-8"
	}
	if address, params, ok := strings.Cut(target, "?"); ok {
		target = address + "?" + encode(params)
	}
	request, err := http.NewRequest(method, target, strings.NewReader(body))
	if err != nil {
		return reply{}, err
	}
	request.SetBasicAuth("reader", "secret")
	if body != "" {
		request.Header.Set("Content-Type", kind)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, string(content)}, err
}

func call(t *testing.T, target, body string) reply {
	t.Helper()
	r, err := fetch(target, body)
	must(t, err)
	return r
}

// at gives the JSON at a dotted path, as it is written.
func (r reply) at(path string) string {
	return gjson.Get(r.body, path).Raw
}

func (r reply) want(t *testing.T, path, want string) {
	t.Helper()
	if got := r.at(path); got != want {
		t.Errorf("%s is %s, want %s, in %d %s", path, got, want, r.status, r.body)
	}
}

func (r reply) correctedTo() string {
	text, _ := url.QueryUnescape(r.header.Get(gateway.CorrectedHeader))
	return text
}
