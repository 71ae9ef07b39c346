package train

import (
	"context"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/trees"
)

const (
	// generalAlarmCost is higher than a site's own, since a stranger's site has more right words that nobody foresaw.
	generalAlarmCost = 1.2
	// generalGateLoss is the share of the real corrections that the general gates may lose.
	generalGateLoss = 0.005
	// A site with more than fullWeightUpTo pairs counts for less than their number.
	fullWeightUpTo = 1000
)

// Site is labelled queries, with a model of their site that has not seen them.
type Site struct {
	// Fold deals it among the fits. Sites that share text or queries must share a fold.
	Fold  int
	Model *models.Model
	Pairs []input.Pair
	// Passed is the share of typos that the labels pass as correct.
	Passed float64
	// Tunes says that the pairs are real and clean enough to set the thresholds by.
	Tunes bool
}

// TreeGroup is the edits of one word, for a TreeFitter.
type TreeGroup struct {
	Rows           [][]float32
	Right          []bool
	Fold           int
	Weight, Passed float64
}

// TreeFitter returns trees whose score is an edit's log odds: some fitted without each fold, and last some fitted to
// all.
type TreeFitter func(ctx context.Context, names []string, groups []TreeGroup, folds int) ([]*trees.Ensemble, error)

// FitGeneral returns a general ranker that has not seen each fold, and last, the one of all sites. They share a policy,
// which is fitted to the scores of sites that the trees had not seen.
func FitGeneral(ctx context.Context, sites []Site, fitTrees TreeFitter) ([]*general.Ranker, error) {
	names := features.Names(features.WithPatterns(nil))
	bySite, folds := make([][]*example, len(sites)), 0
	var groups []TreeGroup
	for i, site := range sites {
		bySite[i], folds = site.examples(names), max(folds, site.Fold+1)
		ranking, _ := groupsOf(bySite[i])
		for _, g := range ranking {
			groups = append(groups, TreeGroup{g.Rows, g.Right, site.Fold, float64(g.Weight), site.Passed})
		}
	}
	ensembles, err := fitTrees(ctx, names, groups, folds)
	if err != nil {
		return nil, err
	}
	var tuning []*example
	for i, site := range sites {
		for _, x := range bySite[i] {
			if site.Tunes && !x.variant && !x.synthetic {
				x.score(ensembles[site.Fold])
				tuning = append(tuning, x)
			}
		}
	}
	policy, _, err := tunePolicy(tuning, names, goal{alarmCost: generalAlarmCost})
	if err != nil {
		return nil, err
	}
	rankers := make([]*general.Ranker, len(ensembles))
	for i, ensemble := range ensembles {
		rankers[i] = &general.Ranker{Features: names, Trees: ensemble, Policy: policy}
	}
	return rankers, nil
}

// examples have only the features that all languages share.
func (s Site) examples(names []string) (examples []*example) {
	boost := typoBoost(s.Pairs)
	for _, pair := range s.Pairs {
		x := newExample(pair, s.Fold)
		x.Trust = min(fullWeightUpTo/float64(len(s.Pairs)), 1)
		if hasTypo(pair) {
			x.Weight *= boost
		}
		examples = append(examples, x)
	}
	extract(examples, s.Model.Dictionary, candidates.DefaultSettings(), func() {})
	columns := make([]int, len(names))
	for i := range columns {
		columns[i] = i
	}
	return narrowed(examples, columns, len(s.Model.KnownFeatures()))
}

func hasTypo(pair input.Pair) bool {
	return pair.Origin != input.Augmented && text.Plain(pair.Query) != text.Plain(pair.Accepted[0])
}

// typoBoost is the weight that brings a site's typos up to a shop's share. Else the trees would learn that the kind of
// model whose few sites have few typos has few everywhere.
func typoBoost(pairs []input.Pair) float32 {
	var typos, right float32
	for _, pair := range pairs {
		if hasTypo(pair) {
			typos++
		} else if pair.Origin != input.Augmented && pair.Origin != input.Synthetic {
			right++
		}
	}
	const mostBoost = 3
	return min(max(mistypedShare/(1-mistypedShare)*right/max(typos, 1), 1), mostBoost)
}

// FitGeneralGates gives the rankers of FitGeneral their gates. The queries with clean labels price each shortcut.
func FitGeneralGates(sites []Site, rankers []*general.Ranker) error {
	const mostOfSite = 3500
	var traced []*example
	var unseen []*models.Model
	var counts []float64
	for _, site := range sites {
		if site.Passed > 0 {
			continue
		}
		model, err := WithGeneral(site.Model, rankers[site.Fold])
		if err != nil {
			return err
		}
		most := mostOfSite
		if !site.Tunes {
			most = fullWeightUpTo
		}
		for _, pair := range thinned(site.Pairs, most) {
			traced, unseen = append(traced, newExample(pair, site.Fold)), append(unseen, model)
			counts = append(counts, gateWeight(pair, model.Dictionary.Pack.Alphabet))
		}
	}
	gates := traceExamples(traced, counts, unseen).fit()
	if gates == nil {
		return nil
	}
	spared, err := gates.shortcuts(generalGateLoss)
	for _, r := range rankers {
		r.Gates, r.Reach = spared.gates, spared.reach
	}
	return err
}

// gateWeight is small for a generated typo: most are of the rare kinds, which would seem worth any search. One that is
// far from its word keeps more, since no engine's own typo tolerance would mend it.
func gateWeight(pair input.Pair, letters *alphabet.Alphabet) float64 {
	const nearWeight, farWeight, mostNearEdits = 0.12, 0.6, 2
	switch {
	case pair.Origin != input.Augmented:
		return 1
	case distance.Damerau(letters.Encode(pair.Query), letters.Encode(pair.Accepted[0])) > mostNearEdits:
		return farWeight
	}
	return nearWeight
}

// WithGeneral returns a model that was trained without labels as it would be with another general ranker.
func WithGeneral(m *models.Model, g *general.Ranker) (*models.Model, error) {
	header, dict := m.Header, *m.Dictionary
	header.Features, header.Candidates = features.Names(m.KnownFeatures()), candidates.DefaultSettings()
	r, policy, err := generalRankers(g, header.Features)
	if err != nil {
		return nil, err
	}
	header.RankerKind, header.Policy, header.Gates = models.KindGeneral, policy, g.Gates
	if g.Gates != nil {
		dict.Lexicon = dict.Lexicon.Thinned(g.Reach.Of(&dict))
	}
	return models.New(header, &dict, r.final)
}
