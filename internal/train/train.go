// Package train builds a model from sources and, if there are any, labelled pairs.
//
// Prepare makes the dictionary and the ranker's examples, and Fit makes a model of them.
// Nothing that is measured or tuned ever saw its own answer: pairs are dealt into folds,
// and each fold's features and scores come from a dictionary and a ranker built without it.
package train

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/complete"
	"github.com/spellrank/spellrank/internal/train/xgboost"
	"github.com/spellrank/spellrank/models"
)

// Train prepares and fits a model.
func Train(ctx context.Context, o Options) (*Result, error) {
	if o.Ranker == models.KindLambdaMART {
		if err := xgboost.Check(ctx); err != nil {
			return nil, err
		}
	}
	prepared, err := Prepare(ctx, o)
	if err != nil {
		return nil, err
	}
	return prepared.Fit(ctx, o)
}

// Fit fits a ranker to the examples, calibrates it, picks the decoder and measures the result.
// Of o it reads the ranker, its settings and the progress, so one Prepared can be fitted in many ways.
func (p *Prepared) Fit(ctx context.Context, o Options) (*Result, error) {
	o.Progress = cmp.Or[Progress](o.Progress, silence{})
	if p.final.Pack.Han != nil {
		// The rates of mistaken labels were measured on alphabets, and a walk would take too long.
		o.LabelsAsGiven, o.Decoder = true, cmp.Or(o.Decoder, models.FixedPoint)
	}
	list := features.Of(p.final.Pack)
	columns, err := keptColumns(list, o.Without)
	if err != nil {
		return nil, err
	}
	header := models.Header{Language: p.final.Pack.Code,
		RankerKind: cmp.Or(o.Ranker, models.KindLinear), Candidates: p.settings, Protected: p.protected}
	for _, column := range columns {
		header.Features = append(header.Features, list[column].Name)
	}
	examples := narrowed(p.examples, columns, len(list))
	rankers, spared, err := p.fitPolicy(ctx, examples, &header, o)
	if err != nil {
		return nil, err
	}
	record := p.record
	record.Precision, record.Without, record.DoubtedPairs = o.Precision, o.Without, countDoubted(examples)
	header.Gates = spared.gates
	decoder, err := p.chooseDecoder(header, rankers, o, &record)
	if err != nil {
		return nil, err
	}
	header = withDecoder(header, decoder)
	if header.Training, err = json.Marshal(record); err != nil {
		return nil, err
	}
	dict := *p.withoutPassedTypos(examples)
	dict.Titles, header.Completion = p.base.Titles(&dict), complete.BuiltInWeights()
	if header.Gates != nil {
		dict.Lexicon = dict.Lexicon.Thinned(spared.reach.Of(&dict))
	}
	model, err := models.New(header, &dict, rankers.final)
	return &Result{Model: model, Record: record}, cmp.Or(err, ctx.Err())
}

// fitPolicy returns the rankers that suit the number of labels and their shortcuts, and sets the header's policy.
func (p *Prepared) fitPolicy(ctx context.Context, examples []*example, header *models.Header, o Options) (
	r rankers, spared shortcuts, err error) {
	g, aloneFrom, err := p.generalRanker()
	if err != nil {
		return r, spared, err
	}
	if p.typos < leastToFit {
		if header.RankerKind == models.KindLambdaMART {
			o.Progress.Warn(fmt.Sprintf("--ranker lambdamart needs %d labelled typos; the general ranker decides",
				leastToFit))
		}
		header.RankerKind = models.KindGeneral
		if r, header.Policy, err = generalRankers(g, header.Features); err == nil {
			r.score(examples)
		}
	} else if r, err = fitRankers(ctx, examples, *header, o); err == nil && p.typos < aloneFrom {
		r, err = addGeneral(r, g, examples, header.Features)
	}
	if err != nil {
		return r, spared, err
	}
	if p.typos >= leastToFit || o.Precision > 0 {
		o.Progress.Stage("calibrating", 0)
		target := siteGoal(o.Precision)
		if o.Precision == 0 { // a precision is promised against the labels as given
			examples = believed(examples)
			if p.final.Pack.Han != nil {
				examples, target.mostAlarms = asTraffic(examples), hanAlarms
			}
		}
		if header.Policy, _, err = tunePolicy(examples, header.Features, target); err != nil {
			o.Progress.Warn(err.Error())
		}
	}
	switch {
	case o.NoGates || p.settings.Cascade:
		return r, shortcuts{}, nil
	case p.typos < enoughAlone && o.GateLoss == 0, p.final.Pack.Han != nil:
		return r, shortcuts{g.Gates, g.Reach}, nil
	}
	spared, err = p.chooseShortcuts(*header, r, o)
	return r, spared, err
}

// Features returns the features of the options' languages, as far as they are known before the sources are read.
func (o *Options) Features() ([]features.Feature, error) {
	draft, err := o.OpenPacks()
	if err != nil {
		return nil, err
	}
	list := features.WithPatterns(draft.PatternNames())
	if seed, err := draft.Seed(); err == nil && seed.Han != nil {
		list = append(list, features.Chinese()...)
	}
	return list, nil
}

// CheckFeatures reports a name of o.Without that is neither a feature nor a group of them.
func (o *Options) CheckFeatures() error {
	list, err := o.Features()
	if err != nil {
		return err
	}
	_, err = keptColumns(list, o.Without)
	return err
}

func keptColumns(list []features.Feature, without []string) ([]int, error) {
	for _, name := range without {
		if !slices.ContainsFunc(list, func(f features.Feature) bool { return f.Name == name || f.Group == name }) {
			return nil, fmt.Errorf("no feature or group of features is called %q", name)
		}
	}
	var columns []int
	for column, f := range list {
		if f.Group == features.KindGroup || !slices.Contains(without, f.Name) && !slices.Contains(without, f.Group) {
			columns = append(columns, column)
		}
	}
	return columns, nil
}

// narrowed returns copies of the examples, without scores and with only some columns.
func narrowed(examples []*example, columns []int, width int) []*example {
	copies := make([]*example, len(examples))
	for i, x := range examples {
		c := *x
		copies[i] = &c
		if len(columns) == width {
			continue
		}
		c.Rows = make([]float32, 0, len(x.Edits)*len(columns))
		for k := range x.Edits {
			for _, column := range columns {
				c.Rows = append(c.Rows, x.row(k)[column])
			}
		}
	}
	return copies
}
