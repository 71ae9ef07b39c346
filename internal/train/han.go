package train

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/knowledge"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/trees"
)

// Nearly any Chinese text is one slip from another that makes sense, so thresholds that suit a set of labels with many
// typos would spoil many correct queries. A Chinese model expects at most hanTypoShare of its queries to have one, and
// changes at most hanAlarms percent of the correct ones.
const hanTypoShare, hanAlarms = 0.2, 3.7

// asTraffic returns copies of the examples in which typos count for at most hanTypoShare in calibration.
func asTraffic(examples []*example) []*example {
	hasTypo := func(x *example) bool {
		return !slices.ContainsFunc(x.Accepted, func(s string) bool { return text.Plain(s) == text.Plain(x.Query) })
	}
	var typos, right float64
	for _, x := range examples {
		if hasTypo(x) {
			typos += x.Trust
		} else {
			right += x.Trust
		}
	}
	copies := narrowed(examples, nil, 0)
	for _, x := range copies {
		if hasTypo(x) && right > 0 {
			x.Trust *= min(hanTypoShare/(1-hanTypoShare)*right/typos, 1)
		}
	}
	return copies
}

// pinyinExamples returns some answers with pinyin left in them. Labels have too little of that to learn from, and
// labellers often pass it.
func pinyinExamples(base *knowledge.Base, pairs []input.Pair, seed uint64) (examples []*example) {
	const oneIn = 12
	random := rand.New(rand.NewPCG(seed, 3))
	for i := 0; base.Han != nil && i < len(pairs); i += oneIn {
		if typed, meant := base.Han.LeavePinyin(random, pairs[i].Accepted[0]); typed != meant && han.In(meant) {
			pair := input.Pair{Query: typed, Accepted: []string{meant}, Origin: input.Synthetic}
			examples = append(examples, newExample(pair, FoldOf(pairs[i], seed, folds)))
		}
	}
	return examples
}

// enoughAloneForHan stands for enoughAlone: with thousands of characters to confuse, a site's own ranker learns slowly.
const enoughAloneForHan = 5000

// generalRanker returns the one of the language, and the labelled typos from which a site's own decides alone.
func (p *Prepared) generalRanker() (*general.Ranker, int, error) {
	g, err := general.BuiltInRanker()
	if err != nil || p.final.Pack.Han == nil {
		return g, enoughAlone, err
	}
	h, err := general.ReadRanker(general.HanRankerFile)
	if err != nil {
		return nil, 0, err
	}
	// An edit has the features of one of the two. The other sees only zeros, and a bias takes its score of those off.
	both, factor := *g, g.Policy.Scale/h.Policy.Scale
	both.Features, both.Policy = slices.Concat(g.Features, h.Features), h.Policy
	both.Policy.Bias = map[string]float32{}
	for own, other := range map[*general.Ranker]*general.Ranker{g: h, h: g} {
		zero := other.Trees.ScoreOfZeros()
		for _, column := range features.KindColumns(own.Features) {
			both.Policy.Bias[own.Features[column]] = own.Policy.Bias[own.Features[column]] - other.Policy.Scale*zero
		}
	}
	both.Trees, err = trees.Sum(both.Features, g.Part(float64(factor)), h.Part(1))
	return &both, enoughAloneForHan, err
}

// HanSite is the sources of a Chinese site, and labelled queries that they have not seen.
type HanSite struct {
	Options Options
	Pairs   []input.Pair
	// Tunes says that the site is real enough to set the thresholds by.
	Tunes bool
}

// FitGeneralHan returns the general ranker of Chinese edits, and its scores on pairs that it has not seen.
func FitGeneralHan(ctx context.Context, sites []HanSite, o Options) (*general.Ranker, eval.Scores, error) {
	// A stranger's site has more right words that nobody foresaw, and edits of Latin words add their own false alarms.
	const mostAlarms = 1.5
	names := features.Names(features.Chinese())
	var examples, tuning []*example
	for _, site := range sites {
		own, err := site.examples(ctx)
		if err != nil {
			return nil, eval.Scores{}, err
		}
		if examples = append(examples, own...); site.Tunes {
			tuning = append(tuning, slices.DeleteFunc(own, func(x *example) bool { return x.fold != 0 })...)
		}
	}
	groups, owners := groupsOf(examples)
	ranker, err := treeFitter(ctx, groups, owners, names, o)(0)
	if err != nil {
		return nil, eval.Scores{}, err
	}
	fitted := &general.Ranker{Features: names, Trees: ranker.(*models.Trees).Ensemble}
	for _, x := range tuning {
		x.score(ranker)
	}
	var scores eval.Scores
	fitted.Policy, scores, err = tunePolicy(asTraffic(tuning), names, goal{alarmCost: generalAlarmCost, mostAlarms: mostAlarms})
	// A general ranker's scores stand as they are, and not against those of the zero row.
	zero := fitted.Trees.ScoreOfZeros()
	for kind := range fitted.Policy.Bias {
		fitted.Policy.Bias[kind] -= fitted.Policy.Scale * zero
	}
	return fitted, scores, err
}

// examples have only their Chinese edits and features.
func (s HanSite) examples(ctx context.Context) ([]*example, error) {
	p, err := Prepare(ctx, s.Options)
	if err != nil {
		return nil, err
	}
	examples := pinyinExamples(p.base, s.Pairs, s.Options.Seed)
	for _, pair := range s.Pairs {
		examples = append(examples, newExample(pair, FoldOf(pair, s.Options.Seed, folds)))
	}
	extract(examples, p.final, p.settings, func() {})
	width := len(features.Chinese())
	for _, x := range examples {
		var rows []float32
		var edits []edit
		for k, e := range x.Edits {
			if han.In(e.Change.To) {
				rows, edits = append(rows, x.row(k)[len(x.row(k))-width:]...), append(edits, e)
			}
		}
		x.Rows, x.Edits = rows, edits
	}
	return examples, nil
}
