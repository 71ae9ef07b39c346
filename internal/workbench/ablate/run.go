package ablate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/xgboost"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/baseline"
	"github.com/spellrank/spellrank/internal/workbench/compare"
	"github.com/spellrank/spellrank/models"
)

// Row is how one variant did. The Old of each difference is the base's.
type Row struct {
	Variant         string             `json:"variant"`
	F1              compare.Difference `json:"f1"`
	WordF1          compare.Difference `json:"word_f1"`
	FalseAlarms     compare.Difference `json:"false_alarms"`
	CandidateRecall float64            `json:"candidate_recall"`
	// Mean and P99 are the microseconds that a query takes on one thread.
	Mean float64 `json:"mean_us"`
	P99  float64 `json:"p99_us"`
}

// Change words one of the row's differences. A star says that its interval leaves out 0.
func (r Row) Change(d compare.Difference) string {
	switch {
	case r.Variant == BaseName:
		return ""
	case d.Low > 0 || d.High < 0:
		return fmt.Sprintf("%+.1f*", d.Change)
	}
	return fmt.Sprintf("%+.1f ", d.Change)
}

// Run trains the variants that Plan returned, and measures them on pairs, of which there must be at least one.
// Their options must have a Progress. With an error, Run returns the rows that it had finished.
func Run(ctx context.Context, variants []Variant, pairs []input.Pair) ([]Row, error) {
	if slices.ContainsFunc(variants, func(v Variant) bool { return v.options.Ranker == models.KindLambdaMART }) {
		if err := xgboost.Check(ctx); err != nil {
			return nil, err
		}
	}
	o := variants[0].options
	builder := builder{progress: &warningsOnly{to: o.Progress}}
	bootstrap := compare.Bootstrap{Resamples: 1000, Level: 95, Seed: o.Seed}
	rows := make([]Row, len(variants))
	finished := func() []Row { return slices.DeleteFunc(rows, func(r Row) bool { return r.Variant == "" }) }
	var base []assess.Case
	for i, v := range cheapestOrder(variants) {
		o.Progress.Stage(fmt.Sprintf("%d of %d: %s", i+1, len(variants), v.Name), 0)
		model, err := builder.build(ctx, v)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return finished(), fmt.Errorf("variant %q: %w", v.Name, err)
		}
		cases := assess.Run([]*models.Model{model}, nil, pairs)
		if i == 0 {
			base = cases
		}
		d := bootstrap.Differences(base, cases)
		mean, p99 := latency(model, pairs)
		place := slices.IndexFunc(variants, func(w Variant) bool { return w.Name == v.Name })
		rows[place] = Row{v.Name, d[compare.F1], d[compare.WordF1], d[compare.FalseAlarms],
			assess.Summarise(cases).CandidateRecall, mean, p99}
	}
	return rows, nil
}

// cheapestOrder puts together the variants that share a stage, so that only one result of each stage is ever held. The
// first stays first.
func cheapestOrder(variants []Variant) []Variant {
	first := func(v Variant, stage func(Variant) string) int {
		return slices.IndexFunc(variants, func(w Variant) bool { return stage(w) == stage(v) })
	}
	return slices.SortedStableFunc(slices.Values(variants), func(a, b Variant) int {
		return cmp.Or(first(a, Variant.preparation)-first(b, Variant.preparation),
			first(a, Variant.fitting)-first(b, Variant.fitting))
	})
}

// builder makes the models of variants, and repeats no stage that the last one shares.
type builder struct {
	progress *warningsOnly
	last     Variant
	prepared *train.Prepared
	fitted   *train.Result
}

func (b *builder) build(ctx context.Context, v Variant) (_ *models.Model, err error) {
	o := v.options
	o.Progress, o.Sources.Input.Warn = b.progress, b.progress.Warn
	if b.prepared == nil || v.preparation() != b.last.preparation() {
		b.prepared, b.fitted = nil, nil // frees their memory for the next
		if b.prepared, err = train.Prepare(ctx, o); err != nil {
			return nil, err
		}
	}
	if b.fitted == nil || v.fitting() != b.last.fitting() {
		if b.fitted, err = b.prepared.Fit(ctx, o); err != nil {
			return nil, err
		}
	}
	b.last = v
	return v.finished(b.fitted.Model)
}

func (f finish) finished(trained *models.Model) (*models.Model, error) {
	header := trained.Header
	header.Candidates.Generators &^= f.muted
	if f.plainConfidence {
		header.Policy.Confidence = models.PlainConfidence
	}
	model, err := models.New(header, trained.Dictionary, trained.Ranker)
	if err != nil || f.baseline == "" {
		return model, err
	}
	return baseline.Of(model, f.baseline)
}

// latency times the call that `trainer correct` makes. Each query counts with its best
// of several passes, since one pause of a busy machine would otherwise decide the p99.
func latency(model *models.Model, pairs []input.Pair) (mean, p99 float64) {
	const passes, mostTimed = 3, 2000
	var engine decode.Engine
	request := decode.Request{Models: []*models.Model{model}}
	times := slices.Repeat([]float64{math.Inf(1)}, min(len(pairs), mostTimed))
	runtime.GC()
	for range passes {
		for i := range times {
			started := time.Now()
			engine.Decode(&request, pairs[i*len(pairs)/len(times)].Query)
			times[i] = min(times[i], float64(time.Since(started))/float64(time.Microsecond))
		}
	}
	slices.Sort(times)
	return stat.Mean(times, nil), stat.Quantile(0.99, stat.Empirical, times, nil)
}

// warningsOnly hides the stages of each training run, and passes each warning on once.
type warningsOnly struct {
	to   train.Progress
	seen sync.Map
}

func (*warningsOnly) Stage(string, int) {}
func (w *warningsOnly) Step()           { w.to.Step() }

func (w *warningsOnly) Warn(message string) {
	if _, repeated := w.seen.LoadOrStore(message, true); !repeated {
		w.to.Warn(message)
	}
}
