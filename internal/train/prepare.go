package train

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/errormodel"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/knowledge"
	"github.com/spellrank/spellrank/internal/train/mine"
)

// folds is the number of parts into which pairs are dealt.
const folds = 5

// Prepared is a dictionary with leak-free examples for its ranker.
type Prepared struct {
	settings candidates.Settings
	final    *dictionary.Dictionary
	// unseen holds the dictionary that has not seen each fold of the labelled pairs, and last, the one for the synthetic
	// pairs.
	unseen   [folds + 1]*dictionary.Dictionary
	examples []*example
	record   Record
	// typos counts the labelled pairs that have one.
	typos int
	// protected holds the texts whose correction searchers undid.
	protected []string
	// finalView is what base built the final dictionary from.
	base      *knowledge.Base
	finalView knowledge.View
}

// FoldOf deals a pair into one of so many folds. Pairs of one answer go together,
// so that no misspelling of a word is judged by a model that learnt another of the same.
func FoldOf(pair input.Pair, seed uint64, count int) int {
	return int(table.Pair(seed, table.Hash([]byte(text.Plain(pair.Accepted[0])))) >> 16 % uint64(count))
}

// labelled is the user's pairs, and after them the mined ones, with what is derived from each.
type labelled struct {
	pairs []input.Pair
	folds []int
	typos [][]errormodel.Typo
	// checked counts the pairs that were not mined, and faulty those of them with a typo.
	checked, faulty int
}

func newLabelled(pack *lang.Pack, pairs []input.Pair, seed uint64) labelled {
	l := labelled{pairs: pairs, folds: make([]int, len(pairs)), typos: make([][]errormodel.Typo, len(pairs))}
	parallel.Each(len(pairs), func(i int) {
		l.folds[i], l.typos[i] = FoldOf(pairs[i], seed, folds), knowledge.TyposOf(pack, pairs[i])
	})
	for i, typos := range l.typos {
		if pairs[i].Origin != input.Mined {
			l.checked++
			l.faulty += min(len(typos), 1)
		}
	}
	return l
}

// onlyTypos reports whether the pairs are a list of misspellings. Their answers then stand in
// for correct queries, of which the ranker would otherwise see none.
func (l labelled) onlyTypos() bool {
	correct := 0
	for _, pair := range l.pairs[:l.checked] {
		if text.Plain(pair.Query) == text.Plain(pair.Accepted[0]) {
			correct++
		}
	}
	return 10*correct < l.checked
}

// without returns the view of all pairs but those of one fold. Any other number leaves none out.
func (l labelled) without(fold int) (v knowledge.View) {
	for i, pair := range l.pairs {
		if l.folds[i] != fold {
			v.Pairs, v.Typos = append(v.Pairs, pair), append(v.Typos, l.typos[i]...)
		}
	}
	return v
}

// mostExamples bounds the labelled pairs that the ranker learns from, and so its memory. The dictionary learns from
// all.
const mostExamples = 100_000

// examples returns the ranker's examples of each fold. Mined pairs are none: visitors mend only the typos that they
// notice, so those teach the dictionary alone.
func (l labelled) examples() (byFold [folds + 1][]*example) {
	for i := 0; i < l.checked; i += l.checked/mostExamples + 1 {
		byFold[l.folds[i]] = append(byFold[l.folds[i]], newExample(l.pairs[i], l.folds[i]))
	}
	if l.onlyTypos() {
		for fold, examples := range byFold {
			for _, x := range examples {
				answer := input.Pair{Query: x.Accepted[0], Accepted: x.Accepted[:1], Weight: float64(x.Weight)}
				byFold[fold] = append(byFold[fold], newExample(answer, fold))
			}
		}
	}
	return byFold
}

// Prepare reads the sources, and builds the dictionary and the examples.
func Prepare(ctx context.Context, o Options) (*Prepared, error) {
	o.Progress = cmp.Or[Progress](o.Progress, silence{})
	p := &Prepared{settings: candidates.DefaultSettings()}
	p.settings.Generators, p.settings.PerWord = cmp.Or(o.Generators, p.settings.Generators),
		cmp.Or(o.Beam, p.settings.PerWord)
	p.settings.Cascade = o.Cascade
	if err := p.settings.Validate(); err != nil {
		return nil, err
	}
	o.Sources.Mined = notOverruled(o.Sources.Mined, o.Sources.Pairs)
	c, forms, err := readSources(&o)
	if err != nil {
		return nil, err
	}
	given, joined := o.Sources.Pairs, 0
	if !o.LabelsAsGiven {
		given, joined = supplyJoins(c, given)
		if joined > 0 {
			o.Progress.Warn(fmt.Sprintf(
				"the labels never join two words, though %d answers part a word that the sources mostly write as one; "+
					"training and its measure take these as joined, unless you give --labels-as-given", joined))
		}
	}
	mined := withoutLoneCorrections(c, c.Mined)
	p.protected = undoneTexts(mined)
	pairs := newLabelled(c.Pack, slices.Concat(given, mined), o.Seed)
	p.typos = pairs.faulty
	byFold, plan := pairs.examples(), planSynthetic(c, syntheticPairs, syntheticWeight)
	if o.exporting && p.typos < leastToFit {
		plan = planSynthetic(c, exportedPairs, 1)
	}
	var attested dictionary.Attested
	if o.Attested {
		if attested, err = general.Attested(c.Pack.Alphabet, o.Lender == nil); err != nil {
			return nil, err
		}
	}

	vectors, err := pretrainedVectors(c, o)
	if err != nil {
		return nil, err
	}
	o.Progress.Stage("learning vectors and cleaning the log", 0)
	base := knowledge.NewBase(c,
		knowledge.Options{Seed: o.Seed, HeldOut: plan.heldOut, Attested: attested,
			Offensive: o.Offensive, Hunspell: forms, Lender: o.Lender,
			Extras: p.settings.Extras(), RawLog: o.RawLog, Pretrained: vectors, HanWords: o.HanWords, Pairs: pairs.pairs})
	synthetic, syntheticView := plan.make(base, pairs, o.Seed)
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	byFold[folds] = synthetic
	p.buildDictionaries(base, pairs, syntheticView, byFold, o.Progress)
	for _, x := range variants(base, pairs, o.Seed) {
		byFold[x.fold] = append(byFold[x.fold], x)
	}
	p.examples = slices.Concat(byFold[:]...)

	o.Progress.Stage("finding candidates", len(p.examples))
	p.settings = p.chooseEffort(byFold, o.Beam, o.Effort)
	for fold, examples := range byFold {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		extract(examples, p.unseen[fold], p.settings, o.Progress.Step)
	}
	p.record = Record{
		Sources: append(c.Files, o.PairFiles...), Seed: o.Seed,
		LabelledPairs: pairs.checked, Mined: mine.Count(mined), SyntheticPairs: len(synthetic),
		NoiseWords: len(base.Noise), JoinedPairs: joined,
	}
	return p, nil
}

// buildDictionaries weighs the sources on the most realistic text there is, and builds each dictionary that has a use.
func (p *Prepared) buildDictionaries(base *knowledge.Base, pairs labelled, syntheticView knowledge.View,
	byFold [folds + 1][]*example, progress Progress) {
	const enoughToWeigh = 250
	progress.Stage("building dictionaries", folds+2)
	views := [folds + 2]knowledge.View{folds: syntheticView, folds + 1: pairs.without(folds)}
	for fold := range folds {
		views[fold] = pairs.without(fold)
	}
	judge := 0
	if len(byFold[judge]) < enoughToWeigh {
		judge = folds
	}
	var queries []string
	for _, x := range byFold[judge] {
		queries = append(queries, x.Accepted[0])
	}
	mixtures := base.FitMixtures(views[judge], queries)
	var built [folds + 2]*dictionary.Dictionary
	parallel.Each(len(views), func(i int) {
		views[i].Mixtures = mixtures
		if i > folds || len(byFold[i]) > 0 {
			built[i] = base.Dictionary(views[i])
		}
		progress.Step()
	})
	p.unseen, p.final = [folds + 1]*dictionary.Dictionary(built[:]), built[folds+1]
	p.base, p.finalView = base, views[folds+1]
}
