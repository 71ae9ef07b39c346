package server

import (
	"net/http"
	"net/http/httptest"
	"sync"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func checkDropDown(p page, address, starter string) {
	p.t.Helper()
	// What a screen reader goes by: whether the list is open, the announcement, and the marked option's name.
	// A list that is busy still shows the completions of an earlier key.
	const spoken = `[completions.ariaBusy ? "busy" : query.ariaExpanded, text("#completion-count"),
		document.getElementById(query.getAttribute("aria-activedescendant"))?.ariaLabel].join("|")`
	keys := func(keys string) { p.do(chromedp.KeyEvent(keys)) }
	p.do(chromedp.Navigate("http://"+address+"/?box"), chromedp.SendKeys("#query", "gardn"))
	p.waitFor(`text("#completions span")`, "garden hose|garden lamp|garden <b>gnome</b>")
	p.waitFor(`text("#completions li:first-child b") + `+spoken, "en hosetrue|3 completions|")
	keys(kb.ArrowDown + kb.ArrowDown)
	p.waitFor(spoken, "true|3 completions|garden lamp, 9 items")
	p.waitFor(`text("[aria-selected=true] span")`, "garden lamp")
	keys(kb.ArrowUp + kb.ArrowUp)
	p.waitFor(spoken, "true|3 completions|")
	keys(kb.Escape)
	p.waitFor(spoken+` + query.value + text("#completions")`, "false||gardn")
	keys(kb.ArrowDown)
	p.waitFor(spoken, "true|3 completions|")
	keys(kb.ArrowDown + kb.Enter)
	p.waitFor(spoken+` + query.value + location.hash`, "false||garden hose#q=garden+hose")

	keys(kb.Backspace + kb.Backspace + kb.Backspace + kb.Backspace)
	p.waitFor(spoken, "true|3 completions|")
	p.do(chromedp.Click("#completion-1"))
	p.waitFor(spoken+` + text("#answer") + document.activeElement.id`, "false||garden lampquery")
	keys(kb.Backspace)
	p.waitFor(spoken, "true|1 completion|")
	keys(kb.Tab)
	p.waitFor(spoken, "false||")

	p.do(chromedp.EmulateViewport(1100, 700), chromedp.Navigate("http://"+starter+"/?box"),
		chromedp.SendKeys("#query", "wirelless keyb"))
	p.waitFor(`text("#completion-0 span") + "|" + (text("#answer") !== "")`, "wireless keyboard|true")
	p.photograph("completions")
}

func checkLateCompletions(p page) {
	p.t.Helper()
	var late sync.RWMutex
	s := newServer(p.t, Config{})
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		late.RLock()
		defer late.RUnlock()
		s.ServeHTTP(w, r)
	}))
	p.t.Cleanup(front.Close)
	whileLate := func(steps func()) {
		late.Lock()
		defer late.Unlock()
		steps()
	}
	const rows = `text("#completions span") + " picked: " + text("[aria-selected=true] span")`
	const all = "garden hose|garden lamp|garden <b>gnome</b> picked: "
	p.do(chromedp.Navigate(front.URL), chromedp.SendKeys("#query", "gar"))
	p.waitFor(`completions.ariaBusy + `+rows, "null"+all)
	whileLate(func() {
		// One script types and picks, so that the list cannot turn stale in between.
		p.run(`query.value += "d", query.dispatchEvent(new Event("input", {bubbles: true})),
			query.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowDown"}))`)
		p.waitFor(rows, "garden hose picked: garden hose")
	})
	p.waitFor(rows, all+"garden hose")
	whileLate(func() {
		p.do(chromedp.KeyEvent("n"))
		p.waitFor(`query.ariaExpanded + `+rows, "false picked: ")
	})
	p.waitFor(rows, all)
}

func checkHitsAndLayout(p page) {
	p.t.Helper()
	model := tiny.Save(p.t, tiny.English.Model(p.t), "shop.spellrank")
	address, _ := listen(p.t, New(newLive(p.t, live.Config{Load: live.Files(model)}), Config{}))
	for name, width := range map[string]int64{"phone": 380, "desktop": 1100} {
		p.do(chromedp.EmulateViewport(width, 700), chromedp.Navigate("http://"+address+"/?"+name),
			chromedp.SendKeys("#query", "garrage door"))
		p.waitFor(`text("#hits")`, "As typed, the query finds 0 items in the catalog, and the correction finds 24.")
		p.waitFor(`text(".candidate:first-child .name")`, "garage door 24 items")
		p.waitFor(`completions.ariaBusy + query.ariaExpanded`, "nulltrue")
		p.run(`window.box = answer.getBoundingClientRect()`)
		p.waitFor(`box.top > completions.getBoundingClientRect().bottom && box.bottom < innerHeight &&
			document.documentElement.scrollWidth <= innerWidth`, "true")
		p.photograph(name)
		p.do(chromedp.Click("#options summary"))
		p.waitFor(`[options.open, query.ariaExpanded, answer.getBoundingClientRect().left === box.left]`, "true,false,true")
	}
}

// checkAnotherOrigin calls a server from the page of another, as a shop's would.
func checkAnotherOrigin(p page, shop string) {
	p.t.Helper()
	allowing, _ := listen(p.t, newServer(p.t, Config{CORSOrigins: []string{"http://" + shop}}))
	refusing, _ := listen(p.t, newServer(p.t, Config{}))
	p.do(chromedp.Navigate("http://" + shop + "/models"))
	for address, want := range map[string]string{allowing: "garden hose", refusing: "TypeError"} {
		p.run(`fetch("http://` + address + `/complete", {method: "POST", body: '{"query": "gar"}',
			headers: {"Content-Type": "application/json"}}).then((r) => r.json())
			.then((r) => window.got = r.completions[0].text, (failure) => window.got = failure.name)`)
		p.waitFor(`window.got`, want)
	}
}
