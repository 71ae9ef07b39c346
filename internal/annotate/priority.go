package annotate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/sys/parallel"
)

// prioritise returns the items in the order in which to label them, with falling priorities.
//
// This is uncertainty sampling, stratified: the queries that the model would change and those that it would keep
// are each sorted by usefulness, and interleaved in the proportion that the log has. The most uncertain queries are
// mostly typos, and a trainer that tunes its threshold on few correct queries takes each false alarm for many.
func prioritise(ctx context.Context, ranker Ranker, items []labels.Item) ([]labels.Item, error) {
	judged, err := judge(ctx, ranker, items)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(judged, func(a, b judgedItem) int { return cmp.Compare(b.Priority, a.Priority) })
	priorities := make([]float64, len(judged))
	length, ahead := map[bool]float64{}, map[bool]float64{}
	for i, item := range judged {
		priorities[i] = item.Priority
		length[item.changed]++
	}
	for i, item := range judged {
		judged[i].place = ahead[item.changed] / length[item.changed]
		ahead[item.changed]++
	}
	slices.SortStableFunc(judged, func(a, b judgedItem) int { return cmp.Compare(a.place, b.place) })
	// The priorities stay on the scale of usefulness, where they meet those of feedback and of other logs.
	ordered := make([]labels.Item, len(judged))
	for i, item := range judged {
		item.Priority = priorities[i]
		ordered[i] = item.Item
	}
	return ordered, nil
}

type judgedItem struct {
	labels.Item
	// changed is true when the model's best reading is not the query as typed.
	changed bool
	// place is the share of its stratum that stands ahead of it.
	place float64
}

func judge(ctx context.Context, ranker Ranker, items []labels.Item) ([]judgedItem, error) {
	judged := make([]judgedItem, len(items))
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	parallel.Each(len(items), func(i int) {
		if ctx.Err() != nil {
			return
		}
		result, err := ranker.Rank(items[i].Query, spellrank.Options{})
		if err != nil {
			stop(err)
		}
		judged[i] = judgedItem{Item: items[i]}
		judged[i].changed = len(result.Candidates) > 0 && result.Candidates[0].Text != items[i].Query
		judged[i].Priority = usefulness(items[i].Frequency, doubt(result))
	})
	return judged, context.Cause(ctx)
}

// doubt is the model's own probability that its best reading is wrong.
func doubt(result spellrank.Result) float64 {
	if math.IsNaN(result.Confidence) {
		return 1
	}
	return min(max(1-result.Confidence, 0), 1)
}

// usefulness damps frequency: a label teaches the model once, however often its query is searched,
// and the head of a log would otherwise crowd out every doubtful query.
func usefulness(frequency int64, doubt float64) float64 {
	return doubt * math.Log2(1+float64(frequency))
}
