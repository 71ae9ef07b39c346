package annotate

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/sys/charset"
)

type exchange struct {
	name, request, body string
	headers             map[string]string
	status              int
	want, without       string
}

func (e exchange) run(t *testing.T, handler http.Handler) {
	t.Helper()
	method, path, _ := strings.Cut(e.request, " ")
	r := httptest.NewRequest(method, "http://localhost:8081"+path, strings.NewReader(e.body))
	r.Header.Set(pageHeader, "test")
	for name, value := range e.headers {
		r.Header.Set(name, value)
		switch name {
		case "Host":
			r.Host = value
		case "Transfer-Encoding":
			r.ContentLength = -1
		}
	}
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	if body := w.Body.String(); w.Code != e.status || !strings.Contains(body, e.want) ||
		e.without != "" && strings.Contains(body, e.without) {
		t.Errorf("%s: %s gave %d %.300s\nwant %d with %q and without %q", e.name, e.request, w.Code, body, e.status,
			e.want, e.without)
	}
}

func TestCheckAccess(t *testing.T) {
	for addr, open := range map[string]bool{"127.0.0.1:1": true, "localhost:1": true, "[::1]:1": true, ":1": false,
		"0.0.0.0:1": false, "localhost.test:1": false} {
		if err := CheckAccess(addr, ""); (err == nil) != open {
			t.Errorf("%s without a token: %v", addr, err)
		}
		if CheckAccess(addr, "a long enough token") != nil || CheckAccess(addr, "short") == nil {
			t.Errorf("%s must take a long token and no short one", addr)
		}
	}
}

func TestGuards(t *testing.T) {
	type headers = map[string]string
	const label = `{"annotator":"kim","query":"a","accepted":["a"]}`
	store := newStore(t)
	open := NewHandler(Config{Store: store, Ranker: fakeModel{}})
	for _, e := range []exchange{
		{name: "a link from elsewhere", request: "GET /", headers: headers{"Sec-Fetch-Site": "cross-site"}, status: 200,
			want: "<title>"},
		{name: "another site's fetch", request: "POST /api/label", body: label,
			headers: headers{"Sec-Fetch-Site": "cross-site"}, status: 403},
		{name: "another port", request: "POST /api/label", body: label, headers: headers{"Origin": "http://localhost:9"},
			status: 403},
		{name: "an old browser's form", request: "POST /api/label", body: label, headers: headers{pageHeader: ""},
			status: 403, want: pageHeader},
		{name: "another site's download", request: "GET /api/export", headers: headers{"Sec-Fetch-Site": "cross-site"},
			status: 403},
		{name: "a rebound name", request: "GET /api/export", headers: headers{"Host": "other.test:8081"}, status: 403,
			want: "foreign_host"},
		{name: "outside the page", request: "GET /../server.go", status: 404},
		{name: "nothing got through", request: "GET /api/progress", status: 200, want: `"labelled":0`},
	} {
		e.run(t, open)
	}
	locked := NewHandler(Config{Store: store, Ranker: fakeModel{}, Token: "open sesame 12"})
	const basic = "Basic a2ltOm9wZW4gc2VzYW1lIDEy" // kim and the token
	for _, e := range []exchange{
		{name: "no token", request: "GET /", status: 401},
		{name: "wrong token", request: "GET /api/export", headers: headers{"Authorization": "Bearer open sesame"},
			status: 401},
		{name: "bearer", request: "GET /api/export",
			headers: headers{"Authorization": "Bearer open sesame 12", "Host": "labels.test"}, status: 200},
		{name: "password", request: "POST /api/label", body: label, headers: headers{"Authorization": basic}, status: 200},
		{name: "a remembered password", request: "POST /api/label", body: label,
			headers: headers{"Authorization": basic, "Origin": "http://other.test"}, status: 403},
	} {
		e.run(t, locked)
	}
}

func TestAPI(t *testing.T) {
	store := newStore(t)
	must(store.Enqueue(t.Context(), []labels.Item{
		{Query: "dor", Sample: true}, {Query: "lmap", Priority: 2},
		{Query: "breaks the model", Feedback: "suggestion_taken", FeedbackText: "brakes"},
	}))
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	must(io.WriteString(packer, strings.Repeat("a,a\n", 9000)))
	packer.Close()

	handler := NewHandler(Config{Store: store, Ranker: fakeModel{"dor": {"door"}, "lmap": {"lamp"}}, Overlap: 1,
		MaxUpload: 1000})
	const kim, upload = `{"annotator":"kim"}`, "POST /api/import?annotator=kim&name=a.csv"
	for _, e := range []exchange{
		{name: "sample", request: "POST /api/next", body: kim, status: 200, want: `"choices":[{"text":"door"}]`},
		{name: "label", request: "POST /api/label", body: `{"annotator":"kim","query":"dor","accepted":["secret"]}`,
			status: 200, want: `"label":1`},
		{name: "repeated label", request: "POST /api/label",
			body: `{"annotator":"kim","query":"dor","accepted":["secret"]}`, status: 200, want: `"label":1`},
		{name: "outdated edit", request: "POST /api/label",
			body:   `{"annotator":"max","query":"dor","accepted":["dot"],"decision":true,"revision":0}`,
			status: 409, want: `"revision":1`},
		{name: "second annotator is blind", request: "POST /api/next", body: `{"annotator":"lee"}`, status: 200,
			want: `"query":"dor"`, without: "secret"},
		{name: "queue", request: "POST /api/next", body: kim, status: 200,
			want: `"choices":[{"text":"lamp","probability":0.6}]`},
		{name: "failing model", request: "POST /api/next", body: `{"annotator":"max"}`, status: 200,
			want: `"choices":[{"text":"brakes"}]`},
		{name: "no name", request: "POST /api/next", body: `{}`, status: 400, want: "annotator name"},
		{name: "bad JSON", request: "POST /api/label", body: `{"accepted":1}`, status: 400},
		{name: "large body", request: "POST /api/label", body: strings.Repeat(" ", maxBody+1), status: 413, want: "1 MiB"},
		{name: "unknown label", request: "POST /api/undo", body: `{"annotator":"kim","id":9}`, status: 404},
		{name: "unknown query", request: "POST /api/skip", body: `{"annotator":"kim","id":9}`, status: 404},
		{name: "bad filter", request: "GET /api/search?filter=1%3D1", status: 400},
		{name: "bad text", request: "GET /api/search?text=%ff%00", status: 400},
		{name: "preview", request: upload + "&dry-run=yes", body: "=a,=a\nb,\n", status: 200,
			want: `"warnings":["a.csv:2: `},
		{name: "preview kept nothing", request: "GET /api/export?format=tsv", status: 200, without: "=a"},
		{name: "upload", request: upload, body: "=a,=a\n", status: 200, want: `"id":1,"added":1`},
		{name: "another's repeat", request: "POST /api/import?annotator=lee&dry-run=yes", body: "=a,=a\n", status: 200,
			want: `"added":0`},
		{name: "another's own labels", request: "POST /api/import?annotator=lee&dry-run=yes&own=yes", body: "=a,=a\n",
			status: 200, want: `"added":1`},
		{name: "download", request: "GET /api/export", status: 200, want: "'=a,'=a", without: "dor"},
		{name: "bad part", request: "GET /api/export?part=x", status: 400},
		{name: "bad file", request: upload, body: "one column\n", status: 422, want: `"a.csv: only one column`},
		{name: "not UTF-8", request: upload, body: "a,a\nb,\xb3\n", status: 422, want: "a.csv:2: ", without: "--"},
		{name: "no flag in a message", request: upload + "&header=x", body: "a,a\n", status: 422, without: "--"},
		{name: "feedback", request: upload, status: 422, want: "feedback", without: "--",
			body: `{"version":1,"time":"2026-01-02T03:04:05Z","query":"a","correction":"b","event":"correction_undone"}`},
		{name: "like warnings", request: upload + "&dry-run=yes", body: "a,a\nc,c\n" + strings.Repeat("b,\n", 300),
			status: 200, want: "300 like this", without: "--"},
		{name: "large file", request: upload, body: strings.Repeat("a,a\n", 251), status: 413, want: "1000 bytes"},
		{name: "large stream", request: upload, body: strings.Repeat("a,a\n", 251),
			headers: map[string]string{"Transfer-Encoding": "chunked"}, status: 413},
		{name: "large once unpacked", request: upload, body: packed.String(), status: 413},
		{name: "undo import", request: "POST /api/undo-import", body: `{"id":1}`, status: 200, want: `"undone":1`},
	} {
		e.run(t, handler)
	}
}

func TestEachEncodingOfThePageIsKnown(t *testing.T) {
	_, list, _ := strings.Cut(string(must(page.ReadFile("page/index.html"))), `<select id="encoding"`)
	list, _, _ = strings.Cut(list, "</select>")
	options := regexp.MustCompile(`value="(.*?)"`).FindAllStringSubmatch(list, -1)
	for _, option := range options {
		if _, err := charset.Lookup(option[1]); err != nil {
			t.Error(err)
		}
	}
	if len(options) < 2 {
		t.Errorf("the page offers %q", options)
	}
}
