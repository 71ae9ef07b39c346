package server

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/spellrank/spellrank/internal/testenv/browser"
)

type page struct {
	t   *testing.T
	ctx context.Context
}

func (p page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

// waitFor waits until a JavaScript expression gives want. In it, text(selector) joins the text of what is visible.
func (p page) waitFor(expression, want string) {
	p.t.Helper()
	const text = `const text = (s) => [...document.querySelectorAll(s)]
		.filter((e) => e.checkVisibility()).map((e) => e.textContent).join("|");`
	var got string
	var err error
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		got, err = chromedp.Run(p.ctx, chromedp.Evaluate[string]("{"+text+"String("+expression+")}"))
		if got == want {
			return
		}
	}
	p.t.Fatalf("%s = %q (%v), want %q", expression, got, err, want)
}

// photograph saves the page in the folder that SPELLRANK_SCREENSHOTS names, if any.
func (p page) photograph(name string) {
	p.t.Helper()
	if folder := os.Getenv("SPELLRANK_SCREENSHOTS"); folder != "" {
		image, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
		if err != nil {
			p.t.Fatal(err)
		}
		writeFile(p.t, filepath.Join(folder, "playground-"+name+".png"), string(image))
	}
}

func TestPlayground(t *testing.T) {
	address, stop := listen(t, newServer(t, Config{}))
	starter, _ := listen(t, starterWithRules(t))
	p := page{t, browser.New(t)}
	p.do(chromedp.Navigate("http://"+address), chromedp.SendKeys("#query", "Gardn hoze"+kb.Escape))
	p.waitFor(`text("#action, #answer, #answer ins")`, "corrected|Garden hose|Garden|hose")
	p.waitFor(`text("#edits del, #iterations li")`, "Gardn|hoze|Garden hose")
	p.waitFor(`text(".candidate .name")`, "Garden hose|Garda hose|Gardn hoze as typed")
	p.waitFor(`text(".feature .name, .feature > :last-child")`, "language_model|+6.00|edit_distance|−2.00")
	const width = `((s) => document.querySelector(s).getBoundingClientRect().width)`
	p.waitFor(`Math.round(`+width+`(".for .fill") / `+width+`(".against .fill"))`, "3")

	p.do(chromedp.Click(".candidate:nth-child(2)"))
	p.waitFor(`text("#explained q")`, "Garda hose")
	p.do(chromedp.Click("#options summary"), chromedp.SendKeys("#correct_threshold", "0.95"))
	p.waitFor(`text("#action, #answer, #answer ins, #edits del")`, "did you mean|Garden hose|Garden|hose|Gardn|hoze")
	p.photograph("options")
	p.waitFor(`performance.getEntriesByType("resource").every((r) => r.name.startsWith(location.origin))`, "true")

	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate("http://"+address+"/#q=%F0%9F%98%80+%3Cimg+src%3Dx%3E+hoze"))
	p.waitFor(`text("#answer, #answer ins") + document.images.length`, "😀 <img src=x> hose|hose0")
	p.waitFor(`(location.hash = "q=`+strings.Repeat("a", 1001)+`", text("#error, #answer").includes("limit is 1000"))`,
		"true")

	p.do(chromedp.Navigate("http://" + starter + "/#q=Wirelless+keyborad+and+mouse"))
	p.waitFor(`text("#answer")`, "Wireless keyboard and mouse")
	p.waitFor(`document.querySelectorAll(".feature").length > 3`, "true")
	p.waitFor(`text(".about").split("|").every((about) => about !== "")`, "true")
	p.waitFor(`text("#explained").includes("a sum over its 2 edits")`, "true")
	p.photograph("wide")
	p.do(chromedp.EmulateViewport(380, 700))
	p.waitFor(`document.documentElement.scrollWidth <= innerWidth`, "true")
	p.photograph("narrow")
	p.do(chromedp.Click("#features summary"))
	const shares = `text(".feature > :last-child").replaceAll("−", "-").split("|")
		.reduce((sum, share) => sum + Number(share), 0)`
	p.waitFor(`Math.abs(`+shares+` - text(".candidate:first-child > :last-child")) < 0.2`, "true")

	checkConfidenceAndRules(p, starter)
	checkOptionsAndHistory(p, address)
	checkAHangingServer(p)
	checkDropDown(p, address, starter)
	checkLateCompletions(p)
	checkHitsAndLayout(p)
	checkAnotherOrigin(p, address)

	p.do(chromedp.Navigate("http://" + address))
	p.waitFor(`document.querySelectorAll("#model option").length`, "3")
	if err := stop(); err != nil {
		t.Fatal(err)
	}
	p.do(chromedp.SendKeys("#query", "a"))
	p.waitFor(`text("#error")`, "The server did not answer.")
}

func (p page) run(script string) {
	p.t.Helper()
	p.waitFor("("+script+", true)", "true")
}

func checkConfidenceAndRules(p page, starter string) {
	p.t.Helper()
	p.do(chromedp.Navigate("http://" + starter + "/#q=mantel&correct_threshold=1&suggest_threshold=0"))
	p.run(`fetch("rank?q=mantel&correct_threshold=1&suggest_threshold=0").then((r) => r.json()).then((r) => window.reply = r)`)
	p.waitFor(`text("#facts").startsWith("confidence " + (100 * reply.suggestion_confidence).toFixed(1) + "%")`, "true")
	p.waitFor(`text("#action, #answer ins, #rule") === "did you mean|" + reply.suggestion + "|"`, "true")
	p.photograph("suggestion")
	p.run(`location.hash = "q=big+tv"`)
	p.waitFor(`text("#rule")`, "A rule decided: rewrite tv => television")
	p.photograph("rule")
	p.run(`location.hash = "q=keyborad"`)
	p.waitFor(`text("#answer") + text("#explained").includes("a sum")`, "keyboardfalse")
	p.run(`location.hash = "q=wirless"`)
	p.waitFor(`text("#action, #rule")`, "unchanged|A rule decided: protect wirless")
}

func checkOptionsAndHistory(p page, address string) {
	p.t.Helper()
	const state, first = `text("#in-force, #action, #answer")`, ": model shop · correct from 0.95|did you mean|hose"
	p.do(chromedp.Navigate("http://"+address+"/#model=shop"), chromedp.SendKeys("#correct_threshold", "0.95"),
		chromedp.Click("#options summary"), chromedp.SendKeys("#query", "hoze\r"))
	p.waitFor(state, first)
	p.do(chromedp.SendKeys("#query", " gardn"))
	p.waitFor(`text("#answer ins").split("|").length`, "2")
	p.do(chromedp.Click("#options summary"), chromedp.Click("#clear"))
	p.waitFor(`text("#in-force, #action")`, "|corrected")
	p.run(`history.back()`)
	p.waitFor(state, first)

	p.do(chromedp.Navigate("http://" + address + "/models"))
	p.run(`setTimeout(() => history.back())`)
	p.waitFor(state, first)
	p.do(chromedp.Navigate("http://"+address+"/?again#q=hoze&model=shop"), chromedp.SendKeys("#suggest_threshold", "e"))
	p.waitFor(`text("#error")`, "“Suggest from” must be a number from 0 to 1.")
}

func checkAHangingServer(p page) {
	p.t.Helper()
	var hanging atomic.Bool
	s := newServer(p.t, Config{})
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !hanging.Load() {
			s.ServeHTTP(w, r)
			return
		}
		_, _ = io.Copy(io.Discard, r.Body) // only then is a closed connection noticed
		<-r.Context().Done()
	}))
	defer front.Close()
	p.do(chromedp.Navigate(front.URL + "/#q=hoze"))
	p.waitFor(`text("#answer")`, "hose")
	hanging.Store(true)
	p.do(chromedp.SendKeys("#query", " gardn"))
	p.waitFor(`text("#waiting, #answer")`, "Waiting for the server…")
	// Enter asks again. The page's clock is run faster, to reach its time limit.
	p.run(`window.wait = setTimeout, window.setTimeout = (then, ms) => wait.call(window, then, ms / 100)`)
	p.do(chromedp.SendKeys("#query", "\r"))
	p.waitFor(`text("#waiting, #error, #answer")`, "The server did not answer.")
	hanging.Store(false)
	p.run(`window.setTimeout = wait`)
	p.do(chromedp.SendKeys("#query", "\r"))
	p.waitFor(`text("#answer ins").split("|").length`, "2")
}
