//go:build unix

package main

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestGatewayRescuesLogsAndFinishesItsRequests(t *testing.T) {
	arrived, finish := make(chan struct{}), make(chan struct{})
	engine := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		total := "0"
		if strings.Contains(string(body), "wireless") {
			total = "3"
		}
		if r.URL.Path == "/_bulk" {
			close(arrived)
			<-finish
		}
		_, _ = io.WriteString(w, `{"fields":{"t":{"text":{}}},"hits":{"total":{"value":`+total+`}}}`)
	}))
	defer engine.Close()
	searches := filepath.Join(t.TempDir(), "searches.jsonl")
	p := start(t, nil, "--upstream", engine.URL, "--gateway-addr", "127.0.0.1:0", "--rescue", "--gateway-timeout", "5m",
		"--search-log", searches, "--log-queries", "--index-model", "shop=starter")
	var opened struct{ Address string }
	if err := json.Unmarshal([]byte(p.waitForLog(`"gateway"`)), &opened); err != nil {
		t.Fatal(err)
	}
	own, gateway := p.url, "http://user:s3cret@"+opened.Address
	p.url = gateway
	p.want("/shop/_search?visit=1", `{"query":{"match":{"t":"wirless mouse"}}}`, 200, `"value":3`)
	p.want("/shop/_search", `{"query":{"match":{"t":"wireless mouse"}}}`, 200, `"value":3`)
	p.url = own
	p.want("/metrics", "", 200, `spellrank_gateway_requests_total{outcome="rescued"} 1`)

	go func() {
		defer close(finish)
		<-arrived
		p.signal(syscall.SIGTERM)
		p.waitForLog("shutting down")
	}()
	p.url = gateway
	p.want("/_bulk", "{}\n", 200, "hits")
	<-p.ended
	logged := string(read(t, searches))
	for _, line := range []string{
		`"action":"correct","correction":"wireless mouse","hits":0,"corrected_hits":3,"hits_from":"engine"`,
		`"query":"wireless mouse","action":"keep","hits":3,"hits_from":"engine","model":"`, `"index":"shop","route":"gateway","visit":"`,
	} {
		if !strings.Contains(logged, line) {
			t.Errorf("no %s in\n%s", line, logged)
		}
	}
	if code := p.cmd.ProcessState.ExitCode(); code != 0 || strings.Contains(p.logged()+logged, "s3cret") {
		t.Errorf("exit code %d, log:\n%s", code, p.logged())
	}
}

func TestWrongGatewayFlags(t *testing.T) {
	const address = "--gateway-addr 127.0.0.1:9201 "
	for args, words := range map[string]string{
		"--upstream http://engine": "need each other",
		address:                    "need each other",
		"--autocorrect":            "--upstream",
		"--rescue":                 "--upstream",
		"--upstream http://engine --gateway-addr 9201":               "HOST:PORT",
		address + "--upstream http://localhost:9201":                 "itself",
		address + "--upstream http://a:s3cret@engine":                "credentials",
		address + "--upstream http://engine --gateway-timeout 0s":    "--gateway-timeout",
		address + "--upstream https://engine --upstream-ca none.pem": "none.pem",
	} {
		_, err := parseFlags(strings.Fields(args))
		if err == nil || !strings.Contains(err.Error(), words) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s: %v", args, err)
		}
	}
}
