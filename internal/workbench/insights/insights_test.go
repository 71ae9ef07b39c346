package insights

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/testenv/browser"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

const markup = `<script>alert("x")</script>`

// fortnight returns the traffic of a shop where a new name comes up in the second week.
func fortnight() *traffic.Traffic {
	t := traffic.New(traffic.MaxQueries, true)
	visitor := uint64(0)
	for day := range 14 {
		visits := func(n int, events ...input.Event) {
			for range n {
				visitor++
				for _, e := range events {
					e.Visitor, e.Count, e.Time = visitor, 1, time.Date(2026, 3, 1+day, 9, 0, 0, 0, time.UTC)
					t.Add(e)
				}
			}
		}
		visits(20, input.Event{Query: "floor lamp", Hits: 9})
		visits(4, input.Event{Query: "Gardn hose", Correction: "Garden hose", Corrected: true, Hits: 5})
		visits(3, input.Event{Query: "couch"}, input.Event{Query: "sofa", Hits: 4})
		visits(2, input.Event{Query: "pink floor lamp"})
		visits(1, input.Event{Query: markup})
		visits(5, input.Event{Query: "snow shovel", Hits: int64(day / 10)})
		if day >= 7 {
			name := input.Event{Query: "zorbax saw", Correction: "zorba saw", Corrected: true, Hits: 1}
			undo := input.Event{Kind: input.CorrectionUndone, Query: name.Query, Correction: name.Correction}
			visits(2, name, undo, undo)
		}
	}
	return t
}

func TestEachRowHasItsRule(t *testing.T) {
	in := Find(fortnight(), 10)
	var got []string
	for _, list := range [][]Row{in.Corrections, in.Undone, in.Empty} {
		for _, row := range list {
			got = append(got, fmt.Sprint(row.Text, " ", row.Visitors, " ", row.Undone, " ", row.Rules))
		}
	}
	for _, word := range in.Rising {
		got = append(got, fmt.Sprint(word.Recent, " ", word.Before, " ", word.Rules))
	}
	want := []string{"Gardn hose 56 0 [protect gardn]", "zorbax saw 14 14 [protect zorbax]",
		"zorbax saw 14 14 [protect zorbax]",
		"couch 42 0 [rewrite couch => sofa]", "pink floor lamp 28 0 [rewrite pink floor lamp => floor lamp]",
		markup + " 14 0 []", "14 0 [word saw]", "14 0 [word zorbax]"}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	var page strings.Builder
	if err := in.WriteHTML(&page, []string{markup}); err != nil || strings.Contains(page.String(), markup) ||
		!strings.Contains(page.String(), "rewrite couch =&gt; sofa") || !strings.Contains(page.String(), "2026-03-14") {
		t.Errorf("%v:\n%s", err, &page)
	}
}

func TestTyposThatRanAsTypedAreListed(t *testing.T) {
	log := tiny.File(t, "searches.jsonl", `{"version":1,"time":"2026-03-01T09:00:00Z","event":"search","query":"the hobit",`+
		`"action":"keep","model_action":"correct","correction":"the hobbit","hits":4507,"index":"books","route":"gateway"}`)
	searches := fortnight()
	if err := searches.Read(t.Context(), []string{log}, input.Options{}); err != nil {
		t.Fatal(err)
	}
	in := Find(searches, 10)
	var page strings.Builder
	if err := in.WriteHTML(&page, nil); err != nil || len(in.Uncorrected) != 1 ||
		in.Uncorrected[0].Latest.Correction != "the hobbit" || !strings.Contains(page.String(), "hobit") {
		t.Errorf("%v: %+v", err, in.Uncorrected)
	}
}

func TestThePageInABrowser(t *testing.T) {
	ctx := browser.New(t)
	var page strings.Builder
	if err := Find(fortnight(), 10).WriteHTML(&page, []string{markup}); err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, &page) }))
	defer server.Close()
	err := chromedp.Do(ctx, chromedp.EmulateViewport(375, 740), chromedp.Navigate(server.URL),
		chromedp.Click(chromedp.CSS(".rule button")))
	const state = `[document.querySelector(".rule button").textContent, getSelection(), document.scripts.length,
		document.documentElement.scrollWidth <= innerWidth].join("|")`
	var got string
	for ; err == nil && (got == "" || strings.HasPrefix(got, "Copy|")); time.Sleep(20 * time.Millisecond) {
		got, err = chromedp.Run(ctx, chromedp.Evaluate[string](state))
	}
	if got != "Copied|protect zorbax|1|true" {
		t.Errorf("%q, %v", got, err)
	}
}

func TestAPageOfNothing(t *testing.T) {
	var page strings.Builder
	if err := Find(traffic.New(1, true), 10).WriteHTML(&page, nil); err != nil ||
		!strings.Contains(page.String(), "The log has no times") {
		t.Errorf("%v:\n%s", err, &page)
	}
}

func FuzzRulesAreValidWhateverTheQueryHolds(f *testing.F) {
	for _, query := range []string{"hoze # 10", `"hoze"`, "a => hoze", "hoze\nblock door", "hoze\rblock door", "(hoze",
		"\u202ehoze", "ho\xffze", "#", "e\u0301", "ХОЗЕ", strings.Repeat("hoze", 100), "hose", "hose hose"} {
		f.Add(query, "hose")
		f.Add(query, "")
		f.Add("hoze", query)
	}
	f.Fuzz(func(t *testing.T, query, other string) {
		for kind, list := range map[string][]string{"protect": protecting(query, other),
			"rewrite": rewriting(query, other), "word": adding(query)} {
			set, err := rules.Parse(kind, []byte(strings.Join(list, "\n")))
			if err != nil || set.Len() != len(list) || len(set.Blocked()) > 0 {
				t.Errorf("%q: %v", list, err)
			}
		}
		if set, err := rules.Parse("draft", []byte(draft(query)[0])); err != nil || set.Len() > 0 {
			t.Errorf("%q: %v", draft(query), err)
		}
	})
}

func TestARuleProtectsWhatAPhraseCannot(t *testing.T) {
	for _, query := range []string{"hoze # 10", "Hoze (10)", "«hoze»"} {
		set, err := rules.Parse("", []byte(strings.Join(protecting(query, query), "\n")))
		tokens := tokensOf(query)
		if set.Protect(query, tokens); err != nil || set.Len() == 0 || !tokens[0].Protected {
			t.Errorf("%s: %q, %v", query, protecting(query, query), err)
		}
	}
}

func TestUndoneNamesAddUpAndSpareTheTyposBesideThem(t *testing.T) {
	sum, visitor := traffic.New(traffic.MaxQueries, true), uint64(0)
	visits := func(query, correction string, corrected, undone int) {
		for i := range corrected {
			visitor++
			e := input.Event{Query: query, Correction: correction, Corrected: true, Visitor: visitor, Count: 1, Hits: 1}
			if sum.Add(e); i < undone {
				e.Kind = input.CorrectionUndone
				sum.Add(e)
			}
		}
	}
	for _, thing := range []string{"saw", "bit", "drill", "jig"} {
		visits("zorbax "+thing, "zorba "+thing, 3, 2)
	}
	visits("zorbax hamer", "zorba hammer", 2, 2)
	visits("daltile cliks flor tile", "daltile clicks floor tile", 5, 5)
	visits("kreg skrew", "keg screw", 4, 4)
	visits("flor lamp", "floor lamp", 40, 0)
	visits("flor wax", "floor wax", 9, 3)
	visits("flor", "floor", 9, 1)
	var got []string
	for _, row := range Find(sum, 10).Undone {
		got = append(got, fmt.Sprint(row.Undone, row.Rules))
	}
	want := []string{"10 [protect zorbax]", "5 [protect cliks]", "4 [protect kreg skrew]", "3 [protect flor wax]", "1 []"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
