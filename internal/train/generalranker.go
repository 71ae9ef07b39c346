package train

import (
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/train/fit"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/trees"
)

// The general ranker decides alone until a site has leastToFit labelled typos. From there the site's own ranker is
// added to it, and from enoughAlone on that one decides alone.
const leastToFit, enoughAlone = 200, 500

// generalRankers returns the general ranker for every fold, since it has seen none of them, and its policy.
func generalRankers(g *general.Ranker, names []string) (r rankers, policy models.Policy, err error) {
	ensemble, err := trees.Sum(names, g.Part(1))
	if err != nil {
		return r, policy, err
	}
	r.final = models.NewTrees(ensemble, len(names))
	for fold := range r.unseen {
		r.unseen[fold] = r.final
	}
	// Its scores are log odds as they stand, so each kind of edit gets back what a ranker takes off for the zero row.
	zero := ensemble.ScoreOfZeros()
	policy = g.Policy
	policy.Bias = map[string]float32{}
	for _, column := range features.KindColumns(names) {
		policy.Bias[names[column]] = g.Policy.Bias[names[column]] + policy.Scale*zero
	}
	return r, policy, nil
}

// addGeneral adds the general ranker to each of a site's own, in the proportion that explains the held-out labels best.
func addGeneral(own rankers, g *general.Ranker, examples []*example, names []string) (rankers, error) {
	// The prior is that both count alike. leastShare keeps either from being scaled away.
	const priorWeight, leastShare = 20, 0.05
	heldOut, kinds := trusted(believed(examples)), features.KindColumns(names)
	alone, _, err := generalRankers(g, names)
	if err != nil {
		return own, err
	}
	others := narrowed(heldOut, nil, 0)
	alone.score(others)
	choices := choicesOf(heldOut, kinds, func(i, k int) []float64 {
		return []float64{float64(heldOut[i].scores[k]), float64(others[i].scores[k])}
	})
	weights := fit.Softmax(choices, slices.Concat([]float64{0.5, 0.5}, make([]float64, len(kinds))), priorWeight)
	added := g.Part(max(weights[1], leastShare) / max(weights[0], leastShare))
	for _, ranker := range append([]*models.Ranker{&own.final}, pointersTo(own.unseen[:])...) {
		var line *models.Linear
		parts := []trees.Part{added}
		switch site := (*ranker).(type) {
		case nil:
			continue
		case *models.Linear:
			line = site
		case *models.Trees:
			line, parts = site.Linear, append(parts, trees.Part{Ensemble: site.Ensemble, Features: names, Factor: 1})
		}
		ensemble, err := trees.Sum(names, parts...)
		if err != nil {
			return own, err
		}
		sum := models.NewTrees(ensemble, len(names))
		sum.Linear, *ranker = line, sum
	}
	own.score(examples)
	return own, nil
}

func pointersTo[T any](list []T) (pointers []*T) {
	for i := range list {
		pointers = append(pointers, &list[i])
	}
	return pointers
}
