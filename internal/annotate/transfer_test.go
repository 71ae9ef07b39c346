package annotate

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/annotate/labels"
)

// stalledClient takes the first bytes of a reply, and then no more until the test ends.
type stalledClient struct {
	*httptest.ResponseRecorder
	t       *testing.T
	stalled chan<- struct{}
}

func (c stalledClient) Write([]byte) (int, error) {
	c.stalled <- struct{}{}
	<-c.t.Context().Done()
	return 0, io.ErrClosedPipe
}

func TestStalledDownloadsHoldUpNobody(t *testing.T) {
	store := newStore(t)
	var rows strings.Builder
	for i := range 100 {
		fmt.Fprintf(&rows, "dor %0900d,door %0900d\n", i, i)
	}
	must(store.Import(t.Context(), []string{saved(t, "a.csv", rows.String())},
		labels.ImportOptions{Annotator: "kim"}))
	handler := NewHandler(Config{Store: store, Ranker: fakeModel{}})
	stall := func() {
		stalled := make(chan struct{})
		go func() {
			defer func() { _ = recover() }() // the handler aborts a broken download, as a server expects
			handler.ServeHTTP(stalledClient{httptest.NewRecorder(), t, stalled},
				httptest.NewRequest(http.MethodGet, "http://localhost/api/export", nil))
		}()
		<-stalled
	}
	for range maxDownloads - 1 {
		stall()
	}
	exchange{request: "GET /api/export", status: 200, want: "door 0"}.run(t, handler)
	stall()
	for _, e := range []exchange{
		{request: "POST /api/label", body: `{"annotator":"kim","query":"a","accepted":["a"]}`, status: 200},
		{request: "GET /api/progress", status: 200, want: `"labelled":101`},
		{request: "GET /api/export", status: 503, want: "busy with other downloads"},
	} {
		e.run(t, handler)
	}
}

func TestAStalledUploadHoldsUpNoOther(t *testing.T) {
	handler := NewHandler(Config{Store: newStore(t), Ranker: fakeModel{}})
	server := httptest.NewServer(handler)
	defer server.Close()
	connection := must(net.Dial("tcp", server.Listener.Addr().String()))
	defer connection.Close()
	must(io.WriteString(connection, "POST /api/import?annotator=kim HTTP/1.1\r\nHost: localhost\r\n"+
		"X-Requested-With: test\r\nContent-Length: 100\r\nExpect: 100-continue\r\n\r\n"))
	must(bufio.NewReader(connection).ReadString('\n')) // the server has begun to read the body
	exchange{request: "POST /api/import?annotator=lee", body: "a,a\n", status: 200, want: `"added":1`}.run(t, handler)
}

func TestADownloadReportsWhatItLeavesOut(t *testing.T) {
	store := newStore(t)
	must(store.Enqueue(t.Context(), []labels.Item{{Query: "held", Sample: true}}))
	pairs := saved(t, "a.csv", "query,correction,kind\nheld,held,\nHeld,Held,\ndor,door,non-word\ndor,dot,\n")
	must(store.Import(t.Context(), []string{pairs}, labels.ImportOptions{Annotator: "kim"}))
	for request, want := range map[string]labels.ExportReport{
		"format=xlsx":       {Written: 1, Disputed: 1, OtherPart: 1, Variants: 1},
		"format=four-field": {Written: 1, Disputed: 1, OtherPart: 1, Variants: 1, LostKinds: 1, LostAnswers: 1},
		"part=sample":       {Written: 1, OtherPart: 2},
		"part=all":          {Written: 3, Disputed: 1},
	} {
		w := httptest.NewRecorder()
		NewHandler(Config{Store: store}).ServeHTTP(w,
			httptest.NewRequest(http.MethodGet, "http://localhost/api/export?"+request, nil))
		var got labels.ExportReport
		if err := json.Unmarshal([]byte(w.Header().Get(reportHeader)), &got); err != nil || got != want {
			t.Errorf("%s: %+v, %v; want %+v", request, got, err, want)
		}
	}
}
