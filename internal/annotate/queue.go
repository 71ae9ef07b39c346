// Package annotate chooses the queries worth labelling, and serves the page on which they are labelled.
package annotate

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/interrupt"
	"github.com/spellrank/spellrank/internal/sys/parallel"
)

// Ranker is the part of spellrank.Corrector that annotation needs. It must be safe for concurrent use.
type Ranker interface {
	Rank(query string, o spellrank.Options) (spellrank.Result, error)
}

// QueueOptions adjust Fill.
type QueueOptions struct {
	Input input.Options
	// Limit is the most queries to queue by usefulness, and Consider the most to ask the model about.
	Limit, Consider int
	// Sample is the size to which the evaluation sample grows.
	Sample int
	Seed   uint64
}

// QueueReport counts distinct queries.
type QueueReport struct {
	Read int
	// Known were already labelled or in the evaluation sample.
	Known int
	// Sampled joined the evaluation sample, and Queued are new to the rest of the queue.
	Sampled, Queued int
	// Refused are too long to be labelled.
	Refused int
}

// Fill queues the most useful queries of the logs, after drawing the evaluation sample from them.
func Fill(ctx context.Context, store *labels.Store, ranker Ranker, logs []string, o QueueOptions) (QueueReport, error) {
	log, err := interrupt.Run(ctx, func() (*queryLog, error) { return readLogs(ctx, logs, o.Input) })
	if err != nil {
		return QueueReport{}, err
	}
	items, report, err := log.notTaken(ctx, store)
	if err != nil {
		return report, err
	}
	progress, err := store.Progress(ctx)
	if err != nil {
		return report, err
	}
	random := rand.New(rand.NewPCG(o.Seed, 0))
	drawByTraffic(items, random)
	report.Sampled = min(max(o.Sample-int(progress.SampleLabelled+progress.SampleWaiting), 0), len(items))
	sample, rest := items[:report.Sampled], items[report.Sampled:]
	for i := range sample {
		sample[i].Sample, sample[i].Priority = true, random.Float64()
	}

	// The sort is stable, so among equally rare queries the model sees a random part.
	slices.SortStableFunc(rest, func(a, b labels.Item) int { return cmp.Compare(b.Frequency, a.Frequency) })
	if o.Limit == 0 {
		rest = nil
	}
	rest = rest[:min(len(rest), o.Consider)]
	if rest, err = prioritise(ctx, ranker, rest); err != nil {
		return report, err
	}
	report.Queued, err = store.Enqueue(ctx, slices.Concat(sample, rest[:min(len(rest), o.Limit)]))
	return report, err
}

// queryLog sums queries that differ only in case or spacing, so that no such variant of a sampled query is trained on.
type queryLog struct {
	items []labels.Item // under the first spelling met
	index map[string]int
	// refused counts the queries that the store could not keep.
	refused int
}

func newQueryLog() *queryLog { return &queryLog{index: map[string]int{}} }

// add returns the query's item, which holds until the next call, or nil if the query is refused.
func (l *queryLog) add(query string, count int64) *labels.Item {
	if labels.CheckQuery(query) != nil {
		l.refused++
		return nil
	}
	key := labels.Normalize(query)
	i, seen := l.index[key]
	if !seen {
		if key == query {
			key = query // share the bytes
		}
		i = len(l.items)
		l.index[key], l.items = i, append(l.items, labels.Item{Query: query})
	}
	l.items[i].Frequency += min(count, math.MaxInt64-l.items[i].Frequency)
	return &l.items[i]
}

func readLogs(ctx context.Context, paths []string, o input.Options) (*queryLog, error) {
	log := newQueryLog()
	for _, path := range paths {
		err := input.Log(path, o, func(query string, count int64) error {
			log.add(query, count)
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
	}
	return log, nil
}

// notTaken gives an item the spelling under which it already waits, so that it is not queued twice.
func (l *queryLog) notTaken(ctx context.Context, store *labels.Store) ([]labels.Item, QueueReport, error) {
	taken := make([]bool, len(l.items))
	err := store.EachQuery(ctx, func(query string, isTaken bool) {
		if i, ok := l.index[labels.Normalize(query)]; ok {
			taken[i], l.items[i].Query = taken[i] || isTaken, query
		}
	})
	var items []labels.Item
	for i, item := range l.items {
		if !taken[i] {
			items = append(items, item)
		}
	}
	return items, QueueReport{Read: len(l.items), Known: len(l.items) - len(items), Refused: l.refused}, err
}

// drawByTraffic orders the items as random searches would first meet them: each gets an exponential
// waiting time, at its own frequency.
func drawByTraffic(items []labels.Item, random *rand.Rand) {
	for i := range items {
		items[i].Priority = random.ExpFloat64() / float64(items[i].Frequency)
	}
	slices.SortFunc(items, func(a, b labels.Item) int { return cmp.Compare(a.Priority, b.Priority) })
}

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
