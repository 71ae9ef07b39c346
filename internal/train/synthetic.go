package train

import (
	"math/rand/v2"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/errormodel"
	"github.com/spellrank/spellrank/internal/train/knowledge"
	"github.com/spellrank/spellrank/internal/train/typos"
)

// Synthetic pairs are lines of the sources, some with a typo put in. They weigh the sources and measure a model where
// there are no labels, and show a site's own ranker the kinds of typo that its labels lack.
const (
	// syntheticPairs are made, with syntheticWeight beside a labelled pair's 1. An export without labels has nothing else
	// to offer, and gets exportedPairs at full weight.
	syntheticPairs, syntheticWeight, exportedPairs = 3000, 0.04, 30000
	// mistypedShare of them get a typo: about what a shop sees.
	mistypedShare = 0.22
	// rewordedShare of those from the catalog have a word in another form.
	rewordedShare = 0.35
	// oversampled is how many typos of each rare kind are made besides.
	oversampled = 100
	// heldOutShare is the most of a source's lines that are kept from their dictionary.
	heldOutShare = 0.2
)

// syntheticPlan says how many pairs to make of each source, and how many of its lines to hold out for that.
type syntheticPlan struct {
	weight  float64
	queries [lm.Counts + 1]int
	heldOut [lm.Reference + 1]int
}

func planSynthetic(c *corpus.Corpus, total, weight float64) syntheticPlan {
	const queriesPerLine = 20
	plan := syntheticPlan{weight: weight}
	// The log is the most like the queries to come, and words drawn from counts the least.
	wishes := [...]float64{lm.Catalog: 4, lm.Log: 6, lm.Reference: 2, lm.Counts: 1}
	var room [lm.Counts + 1]float64
	var wished float64
	for s := range room {
		room[s] = c.Tallies[s].Total()
		if s < len(c.Lines) {
			room[s] = float64(int(float64(len(c.Lines[s]))*heldOutShare)) * queriesPerLine
		}
		if room[s] > 0 {
			wished += wishes[s]
		}
	}
	for s := range room {
		if room[s] > 0 {
			plan.queries[s] = int(min(total*wishes[s]/wished, room[s]))
		}
		if s < len(c.Lines) {
			plan.heldOut[s] = min(plan.queries[s], int(float64(len(c.Lines[s]))*heldOutShare))
		}
	}
	return plan
}

// make returns the synthetic examples, and the view of a dictionary that has not seen their text.
func (plan syntheticPlan) make(base *knowledge.Base, pairs labelled, seed uint64) ([]*example, knowledge.View) {
	random := rand.New(rand.NewPCG(seed, 1))
	view := pairs.without(folds)
	view.WithoutHeldOut = true
	typist := newTypist(base, view.Typos, random)

	var examples []*example
	add := func(typed, meant string) *example {
		pair := input.Pair{Query: typed, Accepted: []string{meant}, Origin: input.Synthetic, Weight: plan.weight}
		x := newExample(pair, FoldOf(pair, seed, folds))
		examples = append(examples, x)
		return x
	}
	var correct []string
	for _, pair := range plan.cleanPairs(base, pairs, typist, random) {
		if pair.Query == pair.Accepted[0] {
			correct = append(correct, pair.Query)
			if random.Float64() < mistypedShare {
				pair.Query = typist.Spoil(pair.Query)
			}
		}
		x := add(pair.Query, pair.Accepted[0])
		if x.Trust = 0; pairs.faulty < leastToFit {
			x.Trust = 1
		}
	}
	typist.Oversample(correct, oversampled, func(typed, meant string) {
		x := add(typed, meant)
		x.oversampled, x.Trust = true, 0
	})
	return examples, view
}

// cleanPairs returns queries before any typo is put in. Those from the log keep their own typos, labelled by the log's
// cleaning.
func (plan syntheticPlan) cleanPairs(base *knowledge.Base, given labelled, typist *typos.Typist,
	random *rand.Rand) []input.Pair {
	c := base.Corpus
	var pairs []input.Pair
	add := func(query, meant string) {
		if query != "" && len(query) <= input.MaxPairLength {
			pairs = append(pairs, input.Pair{Query: query, Accepted: []string{meant}})
		}
	}
	for s, lines := range base.HeldOut {
		source := lm.Source(s)
		for _, line := range draw(lines, plan.queries[s], source == lm.Log) {
			if source != lm.Log {
				line = typos.Fragment(random, c.Pack.Alphabet.Lower(line), source == lm.Catalog)
			}
			if source != lm.Log && base.Han != nil {
				line = base.Han.Fragment(random, line)
			}
			if source == lm.Catalog && random.Float64() < rewordedShare {
				line = typist.Reword(line)
			}
			if meant, sure := base.Meant(source, line); sure {
				add(line, meant)
			}
		}
	}
	count, tally := plan.queries[lm.Counts], c.Tallies[lm.Counts]
	if len(pairs)+count < syntheticPairs/20 { // too few lines to spare any: draw from whatever words there are
		count = syntheticPairs
		for s := 0; tally.Words == nil && s < len(c.Tallies); s++ {
			tally = c.Tallies[s]
		}
		if tally.Words == nil {
			tally = c.CountAnswers(given.pairs)
		}
	}
	if tally.Words != nil {
		sampler := typos.NewQuerySampler(c.Pack.Alphabet, c.Lexicon, base.WithoutTypos(tally))
		for range count {
			line := sampler.Query(random)
			add(line, line)
		}
	}
	return pairs
}

// draw returns about so many of the lines, with repeats. Most typos are made in popular queries and most false alarms
// in rare ones, so with byTraffic, a part of the draws follows the lines' counts, and the rest is even.
func draw(lines []corpus.Line, count int, byTraffic bool) (drawn []string) {
	const trafficShare = 0.25
	var traffic, due float64
	for _, line := range lines {
		traffic += line.Count
	}
	for _, line := range lines {
		share := 1 / float64(len(lines))
		if byTraffic {
			share += trafficShare * (line.Count/traffic - share)
		}
		for due += share * float64(count); due >= 0.5; due-- {
			drawn = append(drawn, line.Text)
		}
	}
	return drawn
}

func newTypist(base *knowledge.Base, seen []errormodel.Typo, random *rand.Rand) *typos.Typist {
	c := base.Corpus
	typist := typos.NewTypist(c.Pack, base.Errors.Learn(seen, knowledge.LabelledErrorsPrior),
		append(knowledge.OpenTypos(c.Pack), base.ListTypos()...), random)
	typist.IsWord = func(codes []byte) bool { return base.Common(c.Lexicon.ID(codes)) }
	typist.Confuser = &typos.Confuser{Words: c.Lexicon, Errors: base.Errors.Compile(), Share: base.Share}
	typist.Han = base.Han
	return typist
}

// variants returns the answers of the labelled pairs with new typos in them. They show a site's own ranker more
// typos than were labelled, and do not count in calibration.
func variants(base *knowledge.Base, pairs labelled, seed uint64) []*example {
	const wanted, weight = 6000, 0.15
	if pairs.faulty < leastToFit {
		return nil
	}
	random := rand.New(rand.NewPCG(seed, 2))
	typist := newTypist(base, pairs.without(folds).Typos, random)
	examples := pinyinExamples(base, pairs.pairs[:min(pairs.checked, mostExamples)], seed)
	for range min(wanted-2*pairs.faulty, 3*pairs.checked) {
		i := random.IntN(pairs.checked)
		answer := strings.Join(strings.Fields(text.Fold(pairs.pairs[i].Accepted[0])), " ")
		x := newExample(input.Pair{
			Query: typist.Spoil(answer), Accepted: []string{answer},
			Origin: input.Augmented, Weight: weight * pairs.pairs[i].EffectiveWeight(),
		}, pairs.folds[i])
		x.Trust = 0
		examples = append(examples, x)
	}
	return examples
}
