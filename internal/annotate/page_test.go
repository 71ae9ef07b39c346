package annotate

import (
	"errors"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/testenv/browser"
)

func TestPageInBrowser(t *testing.T) {
	const markup = `<img src=x onerror="document.title='run'"> '); DROP TABLE x; --`
	b, store := tab{t, browser.New(t)}, newStore(t)
	var items []labels.Item
	for i, query := range []string{"garge dor opener", "ryobi drill", "lawnmowr", markup} {
		items = append(items, labels.Item{Query: query, Priority: float64(-i), Frequency: 1280})
	}
	must(store.Enqueue(t.Context(), items))
	model := fakeModel{"garge dor opener": {"garage door opener", "large door opener", "garage or opener"},
		markup: {markup + "<b>"}}
	server := httptest.NewServer(NewHandler(Config{Store: store, Ranker: model}))
	defer server.Close()
	expectStore := func(want string) {
		t.Helper()
		var got strings.Builder
		if must(store.Export(t.Context(), &got, "tsv", labels.Selection{})); got.String() != "query\tcorrection\n"+want {
			t.Fatalf("the store holds\n%s\nwant\n%s", got.String(), want)
		}
	}

	// Labelling, by keyboard alone.
	b.signIn(server.URL)
	b.see("#query", "garge dor opener")
	b.see(".choice:first-child ins", "a|o")
	b.see(".choice del", "d")
	b.press("2")
	b.see("#query", "ryobi drill")
	b.press("u")
	b.see("#query", "garge dor opener")
	b.picture("label")
	expectStore("")
	b.press("1")
	b.see("#query", "ryobi drill")
	b.press(" ")
	b.see("#query", "lawnmowr")
	b.press("e" + strings.Repeat(kb.Backspace, 4) + " mower")
	b.picture("type-own")
	b.press(kb.Enter)
	b.see("#query", markup)
	b.see(".choice", markup+"<b>")
	b.press("s")
	b.see("#finished", "Nothing is waiting")
	b.see("#last", "Skipped: "+markup)
	labelled := "garge dor opener\tgarage door opener\nryobi drill\tryobi drill\nlawnmowr\tlawn mower\n"
	expectStore(labelled)

	// Upload, with a preview, under another name.
	b.do(chromedp.Click(chromedp.CSS("#who")), chromedp.SetValue(chromedp.CSS("#name"), "<i>Kim</i>"))
	b.press(kb.Enter)
	b.see("#query", markup)
	b.press("i")
	b.see("#imports", "None yet")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"),
		[]string{saved(t, "odd.csv", "Syote;Korjaus\nlawnmowr;lawnmower\nteh mat;the mat\n<b>;<b>\nlone;\n")}))
	b.see("#alert", "“Header")
	b.do(chromedp.SendKeys(chromedp.CSS("[name=header]"), "y"))
	b.see("#upload-status", "3 new labels, 1 row skipped, 1 new dispute")
	b.see(".warnings", "odd.csv:5:")
	b.picture("import")
	expectStore(labelled)
	b.do(chromedp.Click(chromedp.CSS("#confirm")))
	b.see("#imports td", "odd.csv|3|0|<i>Kim</i>")

	// The dispute is counted, found and decided.
	b.press("p")
	b.see("#agreement td", "<i>Kim</i> and Lee|1|0%")
	b.picture("progress")
	b.press("f")
	b.see("#search-status", "6 queries")
	b.do(chromedp.Click(chromedp.CSS(".entry:has(.disputed) summary")))
	b.see(".editor td", "odd.csv:2")
	b.picture("search")
	b.click(".decide button")
	b.see(".entry summary", "lawnmowrlawn mowercorrected")

	// An edit.
	b.do(chromedp.SendKeys(chromedp.CSS("#search-text"), "THE M"))
	b.see("#search-status", "1 query")
	b.press(kb.ArrowDown + kb.Enter)
	b.see(".editor td", "odd.csv:3")
	b.press(kb.Tab + "tea mat" + kb.Enter)
	b.see(".entry summary", "tea mat")
	expectStore(labelled + "teh mat\ttea mat\n<b>\t<b>\n")

	const clean = `document.title !== "run" && !document.querySelector("main img, b, i") &&
		document.getElementById("alert").hidden`
	if !must(chromedp.Run(b.ctx, chromedp.Evaluate[bool](clean))) {
		t.Error("a text was taken as HTML, or the page shows an error")
	}

	// A label that could not be saved is not passed over in silence.
	b.press("l")
	b.see("#queue-count", "5 labelled")
	server.Close()
	b.press(" ")
	b.see("#alert", "does not answer")
	b.see("#query", markup)
}

func TestPageLosesNoWork(t *testing.T) {
	b, store := tab{t, browser.New(t)}, newStore(t)
	must(store.Enqueue(t.Context(), []labels.Item{{Query: "dor"}}))
	add(t, store, labels.Judgement{Query: "website", Accepted: []string{"website", "web site"}, Annotator: "Kim"})
	server := httptest.NewServer(NewHandler(Config{Store: store, Ranker: fakeModel{"dor": {"dot"}}}))
	defer server.Close()
	b.signIn(server.URL)

	// A key that lands on the Save button picks no candidate.
	b.see("#query", "dor")
	b.press("e" + kb.Backspace + "or" + kb.Tab + kb.Tab + "1" + kb.Enter)
	b.see("#last", "dor → door")

	// Giving a kind keeps both answers.
	b.press("f")
	b.see("#search-status", "2 queries")
	b.press(kb.ArrowDown + kb.Enter)
	b.see(".decide", "Keep web site")
	b.do(chromedp.SendKeys(chromedp.CSS(".editor .kind"), "split"+kb.Enter))
	b.see(".entry:not([open]) summary", "web site")
	if entry := must(store.Search(t.Context(), labels.Search{Text: "website"})).Entries[0]; len(entry.Accepted) != 2 || entry.Kind != "split" {
		t.Errorf("after the edit: %+v", entry)
	}

	// A file that is mended after its preview is asked for again.
	b.press("i")
	b.see("#imports", "None yet")
	path := saved(t, "own.csv", "mta,mat\nwebsite,\n")
	choose := chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path})
	b.do(choose)
	b.see("#upload-status", "1 row skipped")
	mended := os.WriteFile(path, []byte("mta,mat\nwebsite,website,web site\n"), 0o644)
	if err := errors.Join(mended, os.Chtimes(path, time.Time{}, time.Now().Add(time.Hour))); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.Click(chromedp.CSS("#confirm")))
	b.see("#alert", "own.csv has changed")
	b.do(choose)
	b.see("#upload-status", "1 new label, 1 already in the store")
}

func TestChoicesReadInTheirOwnDirection(t *testing.T) {
	b, store := tab{t, browser.New(t)}, newStore(t)
	model := fakeModel{"כיסוי iphone שחר": {"כיסוי iphone שחור", "כיסויiphone שחר"},
		"حافظ iphone سودا": {"حافظة iphone سوداء"}}
	must(store.Enqueue(t.Context(), []labels.Item{{Query: "כיסוי iphone שחר", Priority: 1}, {Query: "حافظ iphone سودا"}}))
	server := httptest.NewServer(NewHandler(Config{Store: store, Ranker: model}))
	defer server.Close()
	b.signIn(server.URL)
	expectRightToLeft := func(selector string) {
		t.Helper()
		if b.run(`(node => {
			const left = (child, at) => { const r = new Range(); r.setStart(child, at); r.setEnd(child, at + 1);
				return r.getBoundingClientRect().left; };
			const texts = [...node.childNodes].filter((child) => child.nodeType === Node.TEXT_NODE && child.length);
			return left(texts[0], 0) > left(texts.at(-1), texts.at(-1).length - 1);
		})(document.querySelector("`+selector+`"))`) != "true" {
			t.Errorf("%s does not start on the right", selector)
		}
	}
	b.see("#query", "שחר")
	expectRightToLeft(".choice .text")
	b.picture("hebrew")
	b.press("1")
	b.see("#query", "سودا")
	expectRightToLeft(".choice .text")
	expectRightToLeft("#last .text")
	b.picture("arabic")
	b.press("f")
	b.see("#search-status", "2 queries")
	expectRightToLeft(".entry .text")
	expectRightToLeft(".entry .answers .text")
	b.picture("hebrew-found")
}

func TestAnUploadsEncodingIsChosenFromAList(t *testing.T) {
	b, store := tab{t, browser.New(t)}, newStore(t)
	server := httptest.NewServer(NewHandler(Config{Store: store, Ranker: fakeModel{}}))
	defer server.Close()
	b.signIn(server.URL)
	b.see("#finished", "Nothing is waiting")
	b.press("i")
	b.see("#imports", "None yet")
	path := saved(t, "pl.csv", "query,correction\nkot,kot\nmlotek,m\xb3otek\n")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	b.see("#alert", "pl.csv:3: the text is not UTF-8")
	b.picture("encoding")
	b.do(chromedp.SendKeys(chromedp.CSS("#encoding"), kb.ArrowDown+kb.ArrowDown))
	b.see("#preview", "młotek")
	b.click("#confirm")
	b.see("#upload-status", "Imported: 2 new labels")
	if got := must(store.Search(t.Context(), labels.Search{Text: "mlotek"})).Entries[0].Accepted[0]; got != "młotek" {
		t.Errorf("the store holds %q", got)
	}
}
