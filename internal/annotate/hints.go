package annotate

import (
	"context"
	"fmt"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/sys/interrupt"
)

// retyped marks a query that searchers mended themselves.
const retyped = "retyped"

// hintDoubt stands for the model's doubt. An undone correction is a likely mistake, and a suggestion
// that was taken a likely miss, so both go ahead of an equally frequent query that the model merely doubts.
var hintDoubt = map[string]float64{searchlog.CorrectionUndone: 2, searchlog.SuggestionTaken: 1, retyped: 1}

// hint is what searchers did with a text after a query. That is weak evidence, so it is shown to the annotator and
// never becomes a label by itself.
type hint struct{ query, action, text string }

// FillFromFeedback queues the queries in serve's feedback files. A click raises no doubt about the spelling.
func FillFromFeedback(ctx context.Context, store *labels.Store, paths []string, o input.Options) (QueueReport, error) {
	actions := map[input.EventKind]string{
		input.CorrectionUndone: searchlog.CorrectionUndone, input.SuggestionTaken: searchlog.SuggestionTaken}
	return fillFromHints(ctx, store, func(add func(hint, int64)) error {
		return input.Events(paths, o, func(e input.Event) error {
			if action := actions[e.Kind]; action != "" {
				add(hint{e.Query, action, e.Correction}, e.Count)
			}
			return nil
		})
	})
}

// FillFromMined queues the corrections and the undone texts that `trainer mine` wrote.
func FillFromMined(ctx context.Context, store *labels.Store, paths []string, o input.Options) (QueueReport, error) {
	return fillFromHints(ctx, store, func(add func(hint, int64)) (err error) {
		for i := 0; i < len(paths) && err == nil; i++ {
			err = input.Pairs(paths[i], o, func(p input.Pair) error {
				e, h := p.Evidence, hint{p.Query, retyped, p.Accepted[0]}
				switch {
				case e == nil:
					return fmt.Errorf("%s: it lacks the columns of evidence that `trainer mine` writes", p.File)
				case e.Undone > 0:
					h.action, h.text = searchlog.CorrectionUndone, ""
				case h.query == h.text:
					return nil
				case e.Taken > e.Retyped:
					h.action = searchlog.SuggestionTaken
				}
				add(h, int64(max(e.Visitors, e.Undone, 1)))
				return nil
			})
		}
		return err
	})
}

// fillFromHints queues each query that read adds, with its most frequent hint.
func fillFromHints(ctx context.Context, store *labels.Store,
	read func(add func(hint, int64)) error) (QueueReport, error) {
	log, votes := newQueryLog(), map[hint]int64{}
	_, err := interrupt.Run(ctx, func() (any, error) {
		return nil, read(func(h hint, count int64) {
			item := log.add(h.query, count)
			if item == nil {
				return
			}
			if h.query = item.Query; labels.CheckQuery(h.text) != nil {
				h.text = ""
			}
			if votes[h] += count; votes[h] > votes[hint{h.query, item.Feedback, item.FeedbackText}] {
				item.Feedback, item.FeedbackText = h.action, h.text
			}
		})
	})
	if err != nil {
		return QueueReport{}, err
	}
	items, report, err := log.notTaken(ctx, store)
	if err != nil {
		return report, err
	}
	for i := range items {
		// A count of events is no count of searches, so the query keeps the frequency that a log gave it.
		items[i].Priority, items[i].Frequency = usefulness(items[i].Frequency, hintDoubt[items[i].Feedback]), 0
	}
	report.Queued, err = store.Enqueue(ctx, items)
	return report, err
}
