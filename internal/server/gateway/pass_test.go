package gateway_test

import (
	"cmp"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/spellrank/spellrank/internal/server/gateway"
)

func TestRequestsAndRepliesPassUnchanged(t *testing.T) {
	r := newRig(t, gateway.Config{Rescue: true}, "/pre%20fix/", func(w http.ResponseWriter, _ seen) {
		w.Header()["Content-Type"], w.Header()["Date"] = nil, nil
		w.Header()["Warning"] = []string{"one", "two"}
		w.Header().Set("Content-Encoding", "gzip")
		w.Header().Set("Content-Length", "5")
		w.WriteHeader(http.StatusTeapot)
		_, _ = io.WriteString(w, "reply")
	})
	for _, line := range []string{
		"GET /", "PUT /a/_doc/x%2fy+%41;b|c", "POST /%3Ca-%7Bnow%2Fd%7D%3E/_bulk?b=1;2&a=%zz&&a", "DELETE //a//b/",
		"HEAD /a", "GET /a/_search?q=x", "PATCH /a/./b", "POST /a/_search", "POST /a/_msearch",
	} {
		body := zip("body")
		response, reply := r.send(line, body, "Authorization: Basic eA==", "Content-Encoding: gzip", "X-Twice: 1",
			"X-Twice: 2", "Connection: X-Hop", "X-Hop: 1", "Upgrade: h2c", "X-Forwarded-For: client")
		got := r.got()
		want(t, line, len(got), 1)
		want(t, line, got[0].Method+" "+got[0].RequestURI, strings.Replace(line, " ", " /pre%20fix", 1))
		want(t, line, got[0].body, body)
		want(t, line, fmt.Sprint(got[0].Header), fmt.Sprint(http.Header{
			"Authorization": {"Basic eA=="}, "Content-Encoding": {"gzip"}, "X-Twice": {"1", "2"}, "X-Forwarded-For": {"client"},
			"Content-Type": {"application/json"}, "Content-Length": {fmt.Sprint(len(body))},
		}))
		want(t, line, fmt.Sprint(response.StatusCode, response.Header),
			"418 map[Content-Encoding:[gzip] Content-Length:[5] Warning:[one two]]")
		want(t, line, reply == "reply", line != "HEAD /a")
	}
}

func TestOnlyTheUpstreamIsReached(t *testing.T) {
	var reached atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer other.Close()
	t.Setenv("HTTP_PROXY", other.URL)
	host := other.Listener.Addr().String()
	r := newRig(t, gateway.Config{Rescue: true}, "", func(w http.ResponseWriter, s seen) {
		http.Redirect(w, s.Request, other.URL, http.StatusTemporaryRedirect)
	})
	for target, path := range map[string]string{
		other.URL + "/a/_search?x": "/a/_search?x", other.URL: "/", "//" + host + "/a": "//" + host + "/a",
		"/@" + host: "/@" + host,
	} {
		response, _ := r.raw(strings.Replace(request("POST "+target, withSuggester), "shop.invalid", host, 1))
		want(t, target, fmt.Sprint(response.StatusCode, response.Header["Location"]), "307 ["+other.URL+"]")
		got := r.got()
		want(t, target, fmt.Sprint(len(got), " http://", got[0].Host, got[0].RequestURI), "1 "+r.engine.URL+path)
	}
	response, _ := r.send("CONNECT "+host, "")
	want(t, "CONNECT", response.StatusCode, http.StatusBadRequest)
	want(t, "the other host was reached", reached.Load(), false)

	r = newRig(t, gateway.Config{}, "/prefix", always(""))
	for _, path := range []string{"/../a", "/a/%2e%2E/%2e./b", "/..;/a", "/..%2fa", "/..%5ca"} {
		response, _ := r.send("GET "+path, "")
		want(t, path, fmt.Sprint(response.StatusCode, len(r.got())), "400 0")
	}
}

// Each side goes on only when the other has had the part before, so a gateway that held a body back would hang.
func TestBodiesAreStreamed(t *testing.T) {
	gotFirst, sendRest := make(chan struct{}), make(chan struct{})
	r := before(t, httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		_, _ = io.ReadFull(request.Body, make([]byte, 5))
		close(gotFirst)
		rest, _ := io.ReadAll(request.Body)
		w.Header().Set("Trailer", "X-Sum")
		_, _ = w.Write(rest)
		w.(http.Flusher).Flush()
		<-sendRest
		_, _ = io.WriteString(w, "end")
		w.Header().Set("X-Sum", "7")
	})), "")
	conn, in := r.dial()
	fmt.Fprint(conn, "POST /_bulk HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nTransfer-Encoding: chunked\r\n\r\n")
	interim, _ := read(t, in, "POST")
	want(t, "status", interim.StatusCode, http.StatusContinue)
	fmt.Fprint(conn, "5\r\nfirst\r\n")
	<-gotFirst
	fmt.Fprint(conn, "4\r\nrest\r\n0\r\n\r\n")
	response, err := http.ReadResponse(in, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	first := make([]byte, 4)
	_, _ = io.ReadFull(response.Body, first)
	close(sendRest)
	rest, _ := io.ReadAll(response.Body)
	want(t, "reply", string(first)+string(rest)+response.Trailer.Get("X-Sum"), "restend7")
}

func TestEarlyRefusalReachesAClientThatSendsEverythingFirst(t *testing.T) {
	r := before(t, httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		_ = http.NewResponseController(w).EnableFullDuplex()
		w.Header().Set("Content-Length", "0")
		w.WriteHeader(http.StatusRequestEntityTooLarge)
		w.(http.Flusher).Flush()
		_, _ = io.Copy(io.Discard, request.Body)
	})), "")
	response, _ := r.send("POST /_bulk", strings.Repeat("x", 16<<20))
	want(t, "status", response.StatusCode, http.StatusRequestEntityTooLarge)
}

func TestReplyThatBreaksOffIsNotMadeWhole(t *testing.T) {
	r := newRig(t, gateway.Config{}, "", func(w http.ResponseWriter, _ seen) {
		_, _ = io.WriteString(w, "part")
		w.(http.Flusher).Flush()
		panic(http.ErrAbortHandler)
	})
	response, err := http.Get("http://" + r.address + "/_cat/indices")
	if err == nil {
		_, err = io.ReadAll(response.Body)
		response.Body.Close()
	}
	want(t, "broken", err != nil, true)
	held, _ := r.send("POST /a/_search", withSuggester)
	want(t, "a reply that is held", held.StatusCode, http.StatusBadGateway)
}

func TestClientThatLeavesEndsTheEnginesRequest(t *testing.T) {
	arrived, ended := make(chan struct{}), make(chan struct{})
	r := newRig(t, gateway.Config{}, "", func(_ http.ResponseWriter, s seen) {
		arrived <- struct{}{}
		<-s.Context().Done()
		ended <- struct{}{}
	})
	for _, body := range []string{plainSearch, withSuggester} {
		conn, _ := r.dial()
		fmt.Fprint(conn, request("POST /a/_search", body))
		<-arrived
		conn.Close()
		<-ended
	}
	want(t, "requests", len(r.got()), 2)
}

func TestConnectionsAreKeptAndReplaced(t *testing.T) {
	r := newRig(t, gateway.Config{}, "", always(oneHit))
	r.send("POST /a/_search", withSuggester)
	r.send("POST /a/_search", withSuggester)
	r.engine.CloseClientConnections()
	response, _ := r.send("POST /a/_search", plainSearch)
	want(t, "after the engine closed them", response.StatusCode, http.StatusOK)
	got := r.got()
	want(t, "connection", got[1].RemoteAddr, got[0].RemoteAddr)
}

// The engine takes a request on a connection that has been used before, and then drops that without a reply.
func TestOnlyAKnownSearchIsSentTwice(t *testing.T) {
	var drop atomic.Bool
	r := newRig(t, gateway.Config{Rescue: true}, "", func(w http.ResponseWriter, _ seen) {
		if drop.Swap(false) {
			panic(http.ErrAbortHandler)
		}
		_, _ = io.WriteString(w, oneHit)
	})
	for _, c := range []struct {
		line, body, header string
		search             bool
	}{
		{line: "POST /a/_doc", body: "{}"}, {line: "POST /a/_refresh", header: "Idempotency-Key: 1"},
		{line: "POST /a/_doc", body: "{}", header: "Idempotency-Key: 1"}, {line: "DELETE /a"},
		{line: "GET /solr/admin/cores?action=SWAP&core=a&other=b"}, {line: "GET /solr/a/update?commit=true"},
		{line: "POST /solr/shop/ingest", body: `{"add":{"doc":{"id":"1"}}}`}, {line: "GET /solr/shop/ingest?q=a&spellcheck=on"},
		{line: "GET /solr/shop/select?qt=/update&commit=true"},
		{line: "GET /_search/scroll?scroll_id=a"}, {line: "POST /_search/scroll", body: `{"scroll_id":"a"}`},
		{line: "POST /shop/_search?scroll=1m", body: plainSearch},
		{line: "POST /shop/_search", body: plainSearch, search: true}, {line: "POST /a/_search", body: withSuggester, search: true},
		{line: "POST /a/_search", search: true}, {line: "GET /solr/shop/select?q=a", search: true},
	} {
		r.send("GET /", "")
		r.got()
		drop.Store(true)
		response, _ := r.send(c.line, c.body, cmp.Or(c.header, "Accept: */*"))
		got, wanted := r.got(), map[bool]string{false: "502 1 []", true: "200 2 []"}[c.search]
		want(t, c.line, fmt.Sprint(response.StatusCode, len(got), got[0].TransferEncoding), wanted)
	}
}

func TestAReplyThatIsNoSearchsDoesNotRepeatAWrite(t *testing.T) {
	r := newRig(t, gateway.Config{Rescue: true}, "", always("stored"))
	_, body := r.send("GET /solr/shop/ingest?q=gardn&spellcheck=true", "")
	want(t, "reply and requests", fmt.Sprint(body, len(r.got())), "stored1")
}

func TestEngineThatIsDown(t *testing.T) {
	r := newRig(t, gateway.Config{Rescue: true}, "", always(""))
	r.engine.Close()
	for _, c := range [][2]string{
		{"POST /a/_search", withSuggester}, {"POST /a/_search", plainSearch}, {"POST /_bulk", strings.Repeat("x", 4<<20)},
	} {
		response, body := r.send(c[0]+"?key=s3cret", c[1], "Authorization: Bearer s3cret")
		want(t, c[0], response.StatusCode, http.StatusBadGateway)
		want(t, body, strings.HasPrefix(body, `{"error":{"root_cause":[`) && strings.Contains(body, `"status":502`), true)
		want(t, "a secret in "+body+r.logged(), strings.Contains(body+r.logged(), "s3cret"), false)
	}
	want(t, r.logged(), strings.Contains(r.logged(), "refused"), true)
	r.wantMetric(`requests_total{outcome="unreachable"} 3`)
}

func TestPrivateAuthority(t *testing.T) {
	secure := func() *httptest.Server {
		return httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, oneHit) }))
	}
	engine, caFile := secure(), filepath.Join(t.TempDir(), "ca.pem")
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: engine.Certificate().Raw})
	if err := os.WriteFile(caFile, append([]byte("\uFEFF"), certificate...), 0o644); err != nil {
		t.Fatal(err)
	}
	r := before(t, engine, caFile)
	for range 2 {
		_, body := r.send("POST /a/_search", withSuggester)
		want(t, body, strings.Contains(body, suggestion), true)
	}
	r = before(t, secure(), "")
	response, _ := r.send("GET /", "")
	want(t, r.logged(), response.StatusCode == http.StatusBadGateway && strings.Contains(r.logged(), "certificate"), true)
}

func TestBadUpstreams(t *testing.T) {
	for _, c := range [][3]string{
		{"engine:9200", "", "http://HOST"}, {"http://user:s3cret@engine", "", "no credentials"},
		{"http://user:s3cret%zz@engine", "", "http://HOST"}, {"http://engine?key=s3cret", "", "no query"},
		{"http://engine", "ca.pem", "https"}, {"https://engine", "none.pem", "none.pem"},
		{"https://engine", "pass_test.go", "pass_test.go holds no certificate"},
	} {
		_, err := gateway.NewUpstream(c[0], c[1])
		if err == nil || !strings.Contains(err.Error(), c[2]) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%v: %v", c, err)
		}
	}
}
