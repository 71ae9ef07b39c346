package annotate

import (
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/testenv/browser"
)

func TestSecondLookInBrowser(t *testing.T) {
	b, store := tab{t, browser.New(t)}, newStore(t)
	file := saved(t, "old.tsv", "query\tcorrection\nweed trimer\tweed trimer\nlap top\tlaptop\tlap-top\n"+
		"garden hose\tgarden horse\ndor\tdot\ndor\todor\n")
	must(store.Import(t.Context(), []string{file}, labels.ImportOptions{Annotator: "Kim"}))
	must(store.QueueDoubts(t.Context(), []labels.Doubt{
		{Query: "weed trimer", Accepted: []string{"weed trimer"}, Expected: "weed trimmer", Chance: 0.9},
		{Query: "lap top", Accepted: []string{"laptop", "lap-top"}, Expected: "lamp top", Chance: 0.8},
		{Query: "garden hose", Accepted: []string{"garden horse"}, Expected: "garden hose", Chance: 0.7},
		{Query: "dor", Accepted: []string{"dot", "odor"}, Expected: "door", Chance: 0.6}}, 4))
	server := httptest.NewServer(NewHandler(Config{Store: store, Ranker: fakeModel{"weed trimer": {"weed timer"}}}))
	defer server.Close()

	b.signIn(server.URL)
	b.see("#facts", "second look")
	b.see("#hint", "correct as typed")
	b.see("#queue-count", "4 for a second look")
	b.press("3")
	b.see("#query", "lap top")
	b.picture("second-look")
	b.press("u")
	b.see("#query", "weed trimer")
	b.press("1")
	b.see("#query", "lap top")
	b.press("2")

	// Key 1 is the model's answer also where that is the query as typed.
	b.see(".choice", "1correct as typedmodel|2garden horseold label")
	b.picture("second-look-as-typed")
	b.press("1")
	// Of a dispute, a key saves only its own answer.
	b.see("#hint", "disagree")
	b.picture("second-look-dispute")
	b.press("2")
	b.see("#finished", "Nothing is waiting")

	var got strings.Builder
	report := must(store.Export(t.Context(), &got, "tsv", labels.Selection{}))
	if got.String() != "query\tcorrection\nweed trimer\tweed trimmer\nlap top\tlaptop\tlap-top\n"+
		"garden hose\tgarden hose\ndor\tdot\n" || report.Disputed > 0 {
		t.Errorf("the store holds\n%s\nwith %d disputes", &got, report.Disputed)
	}
}
