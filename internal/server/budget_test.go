package server

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"
	"weak"

	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func post(path, headers, body string) string {
	const form = "POST %s HTTP/1.1\r\nHost: test\r\n%sContent-Length: %d\r\n\r\n%s"
	return fmt.Sprintf(form, path, headers, len(body), body)
}

func TestUnfinishedRequestsAreBounded(t *testing.T) {
	padding := strings.Repeat(" ", 20*requestUnit)
	large := `{"query":"a"}` + padding
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	if _, err := io.WriteString(zipper, large); errors.Join(err, zipper.Close()) != nil {
		t.Fatal(err)
	}
	const start = "POST /rank?q=a HTTP/1.1\r\nHost: test\r\n"
	requests := map[string]string{
		"a body":       post("/rank", "", large),
		"chunks":       fmt.Sprintf("%sTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", start, len(large), large),
		"a URL":        get("/rank?q=a&pad=" + strings.Repeat("a", len(padding))),
		"a header":     start + "X-Pad: a" + padding + "a\r\n\r\n",
		"many headers": start + strings.Repeat("A: b\r\n", 2000) + "\r\n",
	}
	for name, request := range requests {
		t.Run(name, func(t *testing.T) {
			s := newServer(t, Config{Limits: Limits{MaxInFlight: 4, ReadTimeout: time.Minute}, AdminToken: token})
			address, _ := listen(t, s)
			const withheld = 8
			stalled := send(t, address, request[:len(request)-withheld])
			eventually(t, "the budget is spent", func() bool { return s.requestBytes.Used.Load() > s.requestBytes.Limit })

			wantReply(t, send(t, address, post("/rank", "", `{"query":"hoze"}`)), 200, "hose")
			wantReply(t, send(t, address, get("/metrics")), 200, `spellrank_buffered_bytes{part="requests"}`)
			wantReply(t, send(t, address, post("/admin/reload", "Authorization: Bearer "+token+"\r\n", large)), 200, "main")
			for _, other := range []string{request, post("/nowhere", "", large),
				post("/rank", "Content-Encoding: gzip\r\n", zipped.String())} {
				conn := send(t, address, other)
				wantReply(t, conn, 429, "--max-in-flight")
				conn.Close()
			}
			stalled.Close()
			eventually(t, "the budget is free", func() bool { return s.requestBytes.Used.Load() == 0 })

			conn := send(t, address, request)
			wantReply(t, conn, 200, `"a"`)
			eventually(t, "an idle connection holds nothing", func() bool { return s.requestBytes.Used.Load() == 0 })
		})
	}
}

func TestRepliesAreBounded(t *testing.T) {
	s := newServer(t, Config{Limits: Limits{MaxInFlight: 4}})
	batch := `{"queries":[` + strings.Repeat(`"gardn",`, 999) + `"a"]}`
	unread := wire.Share{Budget: s.replyBytes}
	if err := unread.GrowTo(5 * replyUnit); err != nil {
		t.Fatal(err)
	}
	wantRefusal(t, call(s, "POST /rank", batch), 429, "overloaded", "replies")
	wantAt(t, call(s, "GET /rank?q=hoze&explain", ""), "correction", `"hose"`)
	unread.Release()
	wantAt(t, call(s, "POST /rank", batch), "results.999.query", `"a"`)
	if used := s.replyBytes.Used.Load(); used != 0 {
		t.Errorf("%d bytes are still held", used)
	}
}

func TestARefusedReloadLeavesNothingBehind(t *testing.T) {
	var read weak.Pointer[[1 << 20]byte]
	started := false
	s := New(newLive(t, live.Config{Load: func() (live.Models, error) {
		if !started {
			started = true
			return fake.New(), nil
		}
		file := new([1 << 20]byte)
		read = weak.Make(file)
		runtime.KeepAlive(file)
		return nil, errors.New("damaged")
	}}), Config{})
	if err := s.Reload(); err == nil || read.Value() != nil {
		t.Errorf("the reload gave %v, and what it read is still in memory: %t", err, read.Value() != nil)
	}
}
