package train

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/fit"
	"github.com/spellrank/spellrank/internal/train/xgboost"
	"github.com/spellrank/spellrank/models"
)

// rankers holds the ranker of all examples, and those fitted without each fold. Of these, later ones may be nil.
type rankers struct {
	final  models.Ranker
	unseen [folds]models.Ranker
}

// enoughToTune is how many held-out typos settle the thresholds. With more, the remaining folds are not held out in
// turn.
const enoughToTune = 3000

// fitter fits a ranker without one fold, or to all examples for fold −1.
type fitter func(fold int) (models.Ranker, error)

// fitRankers also gives the examples of each held-out fold their scores, and reviews their labels.
func fitRankers(ctx context.Context, examples []*example, header models.Header, o Options) (r rankers, err error) {
	if header.RankerKind != models.KindLinear && header.RankerKind != models.KindLambdaMART {
		return r, fmt.Errorf("no ranker is called %q", header.RankerKind)
	}
	groups, owners := groupsOf(examples)
	reviewed := !o.LabelsAsGiven && worthReview(groups)
	heldOut := folds
	if !reviewed {
		heldOut = foldsToTune(groups, owners)
	}
	fitAll := func(stage string, fitWithout fitter) (rankers, error) {
		o.Progress.Stage(stage, heldOut+1)
		r, err := crossFit(ctx, fitWithout, heldOut, o.Progress)
		if err == nil {
			r.score(examples)
		}
		return r, err
	}
	kinds := features.KindColumns(header.Features)
	line := &regression{Pairwise: fit.NewPairwise(groups, len(header.Features), kinds), owners: owners}
	if r, err = fitAll("fitting the ranker", line.fit); err != nil {
		return r, err
	}
	if reviewed {
		if r, err = fitAll("allowing for mistaken labels", line.refit); err != nil {
			return r, err
		}
		parallel.Each(len(examples), func(i int) { examples[i].review() })
	}
	if header.RankerKind == models.KindLinear {
		return r, nil
	}
	lines := r
	groups, owners = groupsOf(examples) // again, for the weights that the review gave
	r, err = fitAll("growing trees", treeFitter(ctx, groups, owners, header.Features, o))
	if err == nil && !o.TreesAlone {
		blend(r, lines, examples, kinds)
		r.score(examples)
	}
	return r, err
}

// foldsToTune returns how many folds hold enough typos to settle the thresholds.
func foldsToTune(groups []fit.Group, owners []*example) (count int) {
	var typos [folds]float64
	for i, group := range groups {
		if slices.Contains(group.Right, true) {
			typos[owners[i].fold] += owners[i].Trust
		}
	}
	for seen := 0.0; count < folds && seen < enoughToTune; count++ {
		seen += typos[count]
	}
	return count
}

// crossFit fits a ranker without each of the first folds, and then one to all examples.
func crossFit(ctx context.Context, fitWithout fitter, heldOut int, progress Progress) (r rankers, err error) {
	for fold := range heldOut {
		if r.unseen[fold], err = fitWithout(fold); err != nil || ctx.Err() != nil {
			return r, cmp.Or(err, ctx.Err())
		}
		progress.Step()
	}
	r.final, err = fitWithout(-1)
	return r, err
}

// blend adds each regression to the trees of its fold, scaled so that the two weigh the same in the log odds.
func blend(trees, lines rankers, examples []*example, kinds []int) {
	const leastScale = 0.1 // a handful of pairs can calibrate to any scale, or none
	scaleOf := func(r rankers) float64 {
		r.score(examples)
		return max(calibrate(trusted(examples), kinds)[0], leastScale)
	}
	factor := float32(scaleOf(lines) / scaleOf(trees))
	add := func(to, line models.Ranker) {
		if linear, ok := line.(*models.Linear); ok {
			linear.Scale(factor)
			to.(*models.Trees).Linear = linear
		}
	}
	add(trees.final, lines.final)
	for fold := range trees.unseen {
		add(trees.unseen[fold], lines.unseen[fold])
	}
}

// score gives each example the scores of the ranker that has not seen it, if there is one.
func (r rankers) score(examples []*example) {
	parallel.Each(len(examples), func(i int) {
		if x := examples[i]; r.unseen[x.fold] != nil {
			x.score(r.unseen[x.fold])
		}
	})
}

func (x *example) score(ranker models.Ranker) {
	x.scores = make([]float32, len(x.Edits))
	ranker.Score(x.Rows, x.scores)
}

// regression fits the linear ranker, first to the labels as given and then allowing for their noise.
type regression struct {
	*fit.Pairwise
	owners []*example
	// solutions holds the solution of all examples and then that without each fold, and latest the last one found.
	solutions [1 + folds]fit.Solution
	latest    fit.Solution
}

func (r *regression) outside(fold int) func(group int) bool {
	return func(group int) bool { return r.owners[group].fold != fold }
}

// fit starts from the solution before, which saves time and leaves no trace, since the loss has one minimum.
func (r *regression) fit(fold int) (models.Ranker, error) {
	iterations := 100
	if r.latest == nil {
		iterations *= 2
	}
	r.latest = r.Fit(r.latest, r.outside(fold), iterations)
	r.solutions[1+fold] = r.latest
	return r.Ranker(r.latest), nil
}

func (r *regression) refit(fold int) (models.Ranker, error) {
	const iterations = 60
	return r.Ranker(r.Refit(r.solutions[1+fold], fittingNoise, r.outside(fold), iterations)), nil
}

// treeFitter stops each fold's fit early, and grows the final trees for as long as those took on average.
func treeFitter(ctx context.Context, groups []fit.Group, owners []*example, names []string, o Options) fitter {
	rounds, fits := 0, 0
	return func(fold int) (models.Ranker, error) {
		most := xgboost.MostRounds
		if fold < 0 {
			most = max(rounds*11/10/fits, 1)
		}
		isHeld := func(group int) bool { return fold >= 0 && owners[group].fold == fold }
		ensemble, err := xgboost.Fit(ctx, names, groups, isHeld, most, o.Seed)
		if err != nil {
			return nil, err
		}
		rounds, fits = rounds+ensemble.Trees(), fits+1
		return models.NewTrees(ensemble, len(names)), nil
	}
}

func label(right bool) float32 {
	if right {
		return 1
	}
	return 0
}
