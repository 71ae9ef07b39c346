package annotate

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/testenv/browser"
)

// desk is Lee's page, on a server of its own whose replies the test can hold back or lose.
type desk struct {
	tab
	store *labels.Store
	// mishaps holds, by path, what befalls the next reply. It returns false to lose it.
	mishaps *sync.Map
}

func newDesk(b tab, queries ...string) desk {
	d := desk{b, newStore(b.t), &sync.Map{}}
	items := make([]labels.Item, len(queries))
	for i, query := range queries {
		items[i] = labels.Item{Query: query, Priority: float64(-i)}
	}
	must(d.store.Enqueue(b.t.Context(), items))
	model := fakeModel{"dor": {"door", "dot"}, "mta": {"mat"}, "lmap": {"lamp"},
		"french wood t-shirt": {"frenchwood t-shirt", "french-wood t-shirt", "french wood tshirt", "french wood t shirt"}}
	handler := NewHandler(Config{Store: d.store, Ranker: model, Overlap: 1})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mishap, befalls := d.mishaps.LoadAndDelete(r.URL.Path)
		if !befalls {
			handler.ServeHTTP(w, r)
			return
		}
		reply := httptest.NewRecorder()
		handler.ServeHTTP(reply, r)
		if !mishap.(func() bool)() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		w.WriteHeader(reply.Code)
		_, _ = reply.Body.WriteTo(w)
	}))
	b.t.Cleanup(server.Close)
	b.signIn(server.URL)
	b.see("#queue-count", "labelled")
	return d
}

func (d desk) loseReply(path string) { d.mishaps.Store(path, func() bool { return false }) }

func (d desk) holdReply(path string) (release func()) {
	released := make(chan struct{})
	d.mishaps.Store(path, func() bool { <-released; return true })
	release = sync.OnceFunc(func() { close(released) })
	d.t.Cleanup(release)
	return release
}

func (d desk) kim(query, answer, kind string, decision bool) {
	add(d.t, d.store,
		labels.Judgement{Query: query, Accepted: []string{answer}, Kind: kind, Annotator: "Kim", Decision: decision})
}

// expect takes the labelled queries as "query,correction,kind," each.
func (d desk) expect(want ...string) {
	d.t.Helper()
	// A save may still be on its way.
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		var out strings.Builder
		must(d.store.Export(d.t.Context(), &out, "csv", labels.Selection{}))
		_, got, _ := strings.Cut(out.String(), "\n")
		if strings.TrimSpace(got) == strings.Join(want, "\n") {
			return
		}
		if time.Now().After(deadline) {
			d.t.Fatalf("the store holds %q, want %q", got, want)
		}
	}
}

// key presses a key as a new press, and waits for the element to show the text.
func (d desk) key(key, selector, text string) {
	d.t.Helper()
	d.pause()
	d.press(key)
	d.see(selector, text)
}

func TestPageThroughMishaps(t *testing.T) {
	ctx := browser.New(t)
	for name, test := range map[string]func(tab){
		"undo beside a colleague": undoBesideAColleague, "lost replies": lostReplies, "double-click": doubleClicks,
		"typing during a save": typingDuringASave, "outdated row": outdatedRow, "files": files,
	} {
		t.Run(name, func(t *testing.T) { test(tab{t, ctx}) })
	}
}

func undoBesideAColleague(b tab) {
	d := newDesk(b, "dor", "mta", "lmap")
	d.key("2", "#query", "mta")
	must(d.store.Next(d.t.Context(), "Kim", 1))
	d.key("u", "#query", "dor")
	d.key("1", "#query", "mta")
	d.expect("dor,door,,")

	// A query that is decided takes no label, whether it is on the screen or comes back by an undo.
	d.kim("mta", "meta", "", true)
	d.key("1", "#settled", "Kim has decided")
	d.picture("decided-meanwhile")
	d.kim("dor", "odor", "", true)
	d.key("u", "#settled-query", "dor")
	d.press("1 ")
	d.key(kb.Enter, "#query", "lmap")
	d.expect("dor,odor,,", "mta,meta,,")
}

func lostReplies(b tab) {
	d := newDesk(b, "dor", "mta")
	// After a lost reply: the same key, another answer, or a skip. One undo then takes back all of it.
	for _, second := range []string{"1", "2", "s"} {
		d.loseReply("/api/label")
		d.key("1", "#alert", "does not answer")
		d.key(second, "#query", "mta")
		d.expect(map[string][]string{"1": {"dor,door,,"}, "2": {"dor,dot,,"}}[second]...)
		d.key("u", "#query", "dor")
		d.expect()
	}
	// An undo takes back the label that is in doubt, and not the one before it.
	d.key("1", "#query", "mta")
	d.loseReply("/api/label")
	d.key("1", "#alert", "does not answer")
	d.key("u", "#last", "Undone: mta")
	d.expect("dor,door,,")

	d.loseReply("/api/undo")
	d.key("u", "#interrupted", "Try again")
	d.press("1")
	d.key("u", "#query", "dor")
	d.expect()
}

func doubleClicks(b tab) {
	d := newDesk(b, "dor", "mta", "lmap")
	d.doubleClick(".choice", func() { d.see("#query", "mta") })
	d.doubleClick("#as-typed", func() { d.see("#query", "lmap") })
	d.key("s", "#last", "Skipped: lmap")
	d.expect("dor,door,,", "mta,mta,,")

	must(d.store.Import(d.t.Context(), []string{saved(d.t, "a.csv", "a,a\n")},
		labels.ImportOptions{Annotator: "Kim"}))
	d.key("i", "#imports", "a.csv")
	d.doubleClick("#imports button", func() { d.see("#imports button", "Really undo?") })
	d.pause()
	d.expect("dor,door,,", "mta,mta,,", "a,a,,")
	d.click("#imports button")
	d.see("#upload-status", "Undone: 1 label")
}

func typingDuringASave(b tab) {
	d := newDesk(b, "dor", "mta", "lmap")
	d.press("e" + kb.Escape + "e") // however quick, the second E is no bounce of the first
	if d.run(`document.activeElement.id`) != "own-text" {
		d.t.Fatal("the second E did not open the box")
	}
	d.press(kb.Escape)
	release := d.holdReply("/api/label")
	d.press("1efl" + kb.Enter) // Enter would judge a query that has not been shown
	release()
	d.see("#query", "mta")
	d.press("our 1s")
	release = d.holdReply("/api/label")
	d.press(kb.Enter + "e")
	release()
	d.see("#query", "lmap")
	d.key("s"+kb.Enter, "#finished", "Nothing")
	d.press("e useful")
	d.pause()
	d.see("#finished", "Nothing")
	d.expect("dor,door,,", "mta,flour 1s,,", "lmap,lmaps,,")
}

func outdatedRow(b tab) {
	d := newDesk(b, "french wood t-shirt")
	d.see(`.choice:first-child [data-note="space removed"]`, "frenchwood t-shirt")
	if struck := d.run(`document.querySelectorAll("del").length`); struck != "0" {
		d.t.Errorf("%s spaces or hyphens are struck out", struck)
	}
	d.picture("removed-space")
	d.do(chromedp.EmulateViewport(375, 740))
	defer d.do(chromedp.EmulateViewport(1100, 800))
	d.picture("phone-label")

	d.kim("dor", "dot", "non-word", false)
	d.key("f", "#search-status", "2 queries")
	d.do(chromedp.SendKeys(chromedp.CSS("#search-filter"), "L"))
	d.see("#search-status", "1 query")
	d.click(".entry summary")
	d.kim("dor", "door", "non-word", true)
	d.click(".editor .primary")
	d.see(".editor .alert", "Not saved")
	d.see(".entry summary", "door")
	d.expect("dor,door,non-word,")
	d.picture("phone-find")
	const overflows = `[document.documentElement, document.querySelector(".editor")]
		.some(e => e.scrollWidth > e.clientWidth)`
	if d.run(overflows) != "false" {
		d.t.Error("Find is wider than a phone")
	}
	d.click(".editor form button[type=button]")
	d.see(".entry summary .badge", "as typed")
	d.expect("dor,dor,,")
}

func files(b tab) {
	d := newDesk(b)
	d.key("i", "#imports", "None yet")
	choose := func(name, content string) {
		d.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{saved(d.t, name, content)}))
	}
	d.click("#settings-box summary")
	d.do(chromedp.SendKeys(chromedp.CSS("[name=query-column]"), "2"+kb.Tab+"1"+kb.Tab))
	choose("backwards.csv", "door,dor\n")
	d.see("#preview td", "1|dor|door")
	d.click("#settings-box summary")
	d.see("#settings-in-force", "Query column: 2 · Correction column: 1")
	d.picture("folded-settings")
	d.click("#confirm")
	d.see("#upload-status", "Imported")

	d.kim("dor", "odor", "", true)
	choose("next.csv", "mta,mat\ndor,door\n")
	d.see("#upload-status", "1 new label, 1 answer set aside earlier")
	d.click("#confirm")
	d.see("#upload-status", "Imported")
	d.expect("dor,odor,,", "mta,mat,,")

	d.do(chromedp.SendKeys(chromedp.CSS("[name=format]"), "C"))
	d.see("#export-note", "3/4 into a date")
	d.loseReply("/api/export")
	d.click("#download")
	d.see("#export-status", "The download failed")
	folder := d.t.TempDir()
	d.do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, cdpbrowser.SetDownloadBehavior,
			cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
		return err
	}))
	d.click("#download")
	d.see("#export-status", "Downloaded 2 pairs")
	d.picture("download")
	for {
		content, err := os.ReadFile(filepath.Join(folder, "labels-training.csv"))
		if strings.HasSuffix(string(content), "dor,odor,,\nmta,mat,,\n") {
			return
		}
		if d.ctx.Err() != nil {
			d.t.Fatalf("the saved file holds %q: %v", content, err)
		}
		d.pause()
	}
}
