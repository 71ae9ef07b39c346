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
