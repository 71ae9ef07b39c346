package annotate

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
)

// must returns a value, and fails the test through a panic, which shows the calling line.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fakeModel doubts the queries that it has readings for, and is nearly sure of all others.
type fakeModel map[string][]string

func (m fakeModel) Rank(query string, _ spellrank.Options) (spellrank.Result, error) {
	if query == "breaks the model" {
		return spellrank.Result{}, errors.New("broken")
	}
	result := spellrank.Result{Query: query, Correction: query, Confidence: 0.99,
		Candidates: []spellrank.Candidate{{Text: query, Probability: 0.99}}}
	if readings := m[query]; readings != nil {
		result.Confidence, result.Candidates = 0.6, nil
		for i, text := range append(slices.Clone(readings), query) {
			result.Candidates = append(result.Candidates,
				spellrank.Candidate{Text: text, Probability: 0.6 / float64(1+3*i*i)})
		}
	}
	return result, nil
}

func newStore(t *testing.T) *labels.Store {
	store := must(labels.Open(t.Context(), filepath.Join(t.TempDir(), "labels.db")))
	t.Cleanup(func() { store.Close() })
	return store
}

func add(t *testing.T, store *labels.Store, j labels.Judgement) {
	t.Helper()
	if _, _, err := store.Add(t.Context(), j); err != nil {
		t.Fatal(err)
	}
}

func saved(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// drain labels the whole queue as typed, and returns its entries in order.
func drain(t *testing.T, store *labels.Store) (entries []*labels.Entry, queries []string) {
	for e := must(store.Next(t.Context(), "kim", 0)); e != nil; e = must(store.Next(t.Context(), "kim", 0)) {
		entries, queries = append(entries, e), append(queries, e.Query)
		add(t, store, labels.Judgement{Query: e.Query, Accepted: []string{e.Query}, Annotator: "kim"})
	}
	return entries, queries
}

func TestFillPutsFrequentDoubtsFirst(t *testing.T) {
	store := newStore(t)
	add(t, store, labels.Judgement{Query: "KNOWN", Accepted: []string{"known"}, Annotator: "kim"})
	log := saved(t, "log.txt", "sure\t5000\nrare dor\t1\ncommon dor\t30\nCommon  dor\t20\nknown\t9\nrare sure\t1\n"+
		strings.Repeat("x", 1001)+"\t1\n")
	model := fakeModel{"rare dor": {"rare door"}, "common dor": {"common door"}}
	report := must(Fill(t.Context(), store, model, []string{log}, QueueOptions{Limit: 3, Consider: 100}))
	entries, queries := drain(t, store)
	if report != (QueueReport{Read: 5, Known: 1, Queued: 3, Refused: 1}) ||
		!slices.Equal(queries, []string{"common dor", "sure", "rare dor"}) || entries[0].Frequency != 50 {
		t.Errorf("report %+v, order %q", report, queries)
	}
	_, err := Fill(t.Context(), store, model, []string{saved(t, "log.txt", "fine\nbreaks the model\n")},
		QueueOptions{Limit: 9, Consider: 9})
	if _, queries := drain(t, store); err == nil || queries != nil {
		t.Errorf("a failing model gave %v and queued %q", err, queries)
	}
}

func TestFillKeepsTheLogsShareOfChanges(t *testing.T) {
	store := newStore(t)
	log := saved(t, "log.txt", "a\t6\nb\t5\nc\t4\nd\t3\ne\t2\nf\t1\nrare dor\t1\ncommon dor\t2\n")
	model := fakeModel{"rare dor": {"rare door"}, "common dor": {"common door"}}
	must(Fill(t.Context(), store, model, []string{log}, QueueOptions{Limit: 9, Consider: 9}))
	if _, queries := drain(t, store); strings.Join(queries, ",") != "common dor,a,b,c,rare dor,d,e,f" {
		t.Errorf("order %q", queries)
	}
}

func TestSampleFollowsTrafficAndStaysApart(t *testing.T) {
	var rows strings.Builder
	model := fakeModel{}
	for i := range 200 {
		fmt.Fprintf(&rows, "head %d\t9\ntail %d\t1\n", i, i)
		model[fmt.Sprint("tail ", i)] = []string{"tale"}
	}
	store, log := newStore(t), []string{saved(t, "log.txt", rows.String())}
	o := QueueOptions{Limit: 5, Consider: 1000, Sample: 50, Seed: 1}
	if first, second := must(Fill(t.Context(), store, model, log, o)),
		must(Fill(t.Context(), store, model, log, o)); first.Sampled != 50 || second.Sampled != 0 {
		t.Errorf("sampled %d and then %d", first.Sampled, second.Sampled)
	}
	entries, queries := drain(t, store)
	if head := strings.Count(strings.Join(queries[:50], " "), "head"); head < 38 || head == 50 || !entries[49].Sample ||
		entries[50].Sample {
		t.Errorf("%d of the sample are head queries, want about 45: %q", head, queries)
	}
	var training strings.Builder
	if n := must(store.Export(t.Context(), &training, "tsv", labels.Selection{})); n.Written != len(queries)-50 ||
		slices.ContainsFunc(queries[:50], func(query string) bool {
			return strings.Contains(training.String(), query+"\t")
		}) {
		t.Errorf("training pairs:\n%s", training.String())
	}
}

func TestWaitingQueryIsNotQueuedAgainInAnotherCase(t *testing.T) {
	store, o := newStore(t), QueueOptions{Limit: 9, Consider: 9}
	must(Fill(t.Context(), store, fakeModel{}, []string{saved(t, "log.txt", "dor mat\n")}, o))
	feedback := saved(t, "feedback.jsonl",
		`{"version":1,"query":"DOR mat","correction":"door mat","event":"suggestion_taken"}`)
	must(FillFromFeedback(t.Context(), store, []string{feedback}, input.Options{}))
	o.Sample = 1
	must(Fill(t.Context(), store, fakeModel{}, []string{saved(t, "log.txt", "Dor  Mat\n")}, o))
	if entries, queries := drain(t, store); len(entries) != 1 || !entries[0].Sample ||
		entries[0].FeedbackText != "door mat" {
		t.Errorf("queued %q, first %+v", queries, entries[0])
	}
}

func TestFeedbackIsQueuedAndNeverALabel(t *testing.T) {
	store := newStore(t)
	must(Fill(t.Context(), store, fakeModel{"dor": {"door"}}, []string{saved(t, "log.txt", "dor\t3\nikea\t7\n")},
		QueueOptions{Limit: 9, Consider: 9}))
	var warnings []string
	o := input.Options{Warn: func(message string) {
		warnings = append(warnings, message[strings.Index(message, ".jsonl"):])
	}}
	report := must(FillFromFeedback(t.Context(), store, []string{"testdata/feedback-version1.jsonl"}, o))
	if again := must(FillFromFeedback(t.Context(), store, []string{"testdata/feedback-version1.jsonl"},
		input.Options{})); report.Queued != 1 || again.Queued != 0 {
		t.Errorf("queued %d and then %d", report.Queued, again.Queued)
	}
	want := []string{".jsonl:5: a line of version 2", ".jsonl:7: not valid JSON"}
	slices.Sort(warnings)
	if !slices.EqualFunc(warnings, want, strings.HasPrefix) || must(store.Progress(t.Context())).Labelled != 0 {
		t.Errorf("warnings %q", warnings)
	}
	entries, queries := drain(t, store)
	if e := entries[0]; !slices.Equal(queries, []string{"ikea", "lmap", "dor"}) || e.Feedback != "correction_undone" ||
		e.FeedbackText != "idea" || e.Frequency != 7 {
		t.Errorf("order %q, first %+v", queries, e)
	}
}

func TestMinedPairsAreQueuedWithHintsAndNeverImported(t *testing.T) {
	store, path := newStore(t), saved(t, "mined.csv", "query,correction,weight,visitors,retyped,taken,clicked,undone\n"+
		"kreg,kreg,0.8,4,0,0,0,4\ndor,door,0.5,1,1,0,0,0\nlamp,lamp,0.9,50,0,0,20,0\n")
	must(FillFromMined(t.Context(), store, []string{path}, input.Options{}))
	entries, queries := drain(t, store)
	if !slices.Equal(queries, []string{"kreg", "dor"}) || entries[0].Feedback != "correction_undone" ||
		entries[1].Feedback != "retyped" || entries[1].FeedbackText != "door" {
		t.Errorf("queued %+v", entries)
	}
	_, err := store.Import(t.Context(), []string{path}, labels.ImportOptions{Annotator: "ann"})
	if err == nil || !strings.Contains(err.Error(), "queue --mined") {
		t.Errorf("import: %v", err)
	}
}
