package train

import (
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/decode"
	"github.com/spellrank/spellrank/internal/eval"
	"github.com/spellrank/spellrank/internal/parallel"
	"github.com/spellrank/spellrank/models"
)

const (
	// mostMeasured bounds the held-out pairs on which the finished model is measured, and mostWalked those on which decoders are compared.
	mostMeasured, mostWalked = 8000, 2000
	// walkMustGain is the points by which a random walk must win, to be worth several times the time.
	walkMustGain = 1.0
)

// chooseDecoder runs whole held-out queries through each decoder, and records the quality of the best.
func (p *Prepared) chooseDecoder(header models.Header, r rankers, o Options, record *Record) (models.Decoder, error) {
	const enoughLabelled = 50
	best := models.Decoder{Kind: models.FixedPoint}
	if o.Decoder != "" && o.Decoder != models.FixedPoint && o.Decoder != models.RandomWalk {
		return best, fmt.Errorf("no decoder is called %q", o.Decoder)
	}
	useMadeUp := record.LabelledPairs < enoughLabelled
	heldOut := slices.DeleteFunc(slices.Clone(p.examples), func(x *example) bool { return r.unseen[x.fold] == nil || x.madeUp != useMadeUp })
	var walks []models.Decoder
	for _, steps := range []int{2, 4} {
		for _, gamma := range []float64{1, 0.6} {
			if o.Decoder != models.FixedPoint {
				walks = append(walks, models.Decoder{Kind: models.RandomWalk, Steps: steps, Gamma: gamma, Alpha: header.Policy.Correct})
			}
		}
	}
	o.Progress.Stage("choosing the decoder", len(walks)+2)
	var failure error
	measure := func(decoder models.Decoder, most int) eval.Scores {
		header.Decoder = decoder
		scores, err := p.measure(header, r, thinned(heldOut, most))
		if o.Progress.Step(); err != nil {
			failure = err
		}
		return scores
	}
	toBeat := merit(measure(best, mostWalked), o.Precision) + walkMustGain
	for i, walk := range walks {
		if m := merit(measure(walk, mostWalked), o.Precision); m > toBeat || i == 0 && o.Decoder == models.RandomWalk {
			best, toBeat = walk, m
		}
	}
	record.Quality, record.MeasuredPairs, record.MeasuredOn = measure(best, mostMeasured), min(len(heldOut), mostMeasured), "labelled"
	if useMadeUp {
		record.MeasuredOn = "made-up"
	}
	return best, failure
}

// thinned returns at most so many examples, evenly spaced.
func thinned(examples []*example, most int) []*example {
	kept := make([]*example, min(len(examples), most))
	for i := range kept {
		kept[i] = examples[i*len(examples)/len(kept)]
	}
	return kept
}

// measure decodes each example with the dictionary and the ranker that have not seen it.
func (p *Prepared) measure(header models.Header, r rankers, examples []*example) (eval.Scores, error) {
	type key struct{ dictionary, ranker int }
	built := map[key]*models.Model{}
	chosen := make([]*models.Model, len(examples))
	for i, x := range examples {
		k := key{x.fold, x.fold}
		if x.madeUp {
			k.dictionary = folds
		}
		if built[k] == nil {
			model, err := models.New(header, p.unseen[k.dictionary], r.unseen[k.ranker])
			if err != nil {
				return eval.Scores{}, err
			}
			built[k] = model
		}
		chosen[i] = built[k]
	}
	rows := make([]eval.Row, len(examples))
	parallel.For(len(examples), func(engine *decode.Engine, i int) {
		x := examples[i]
		rows[i] = eval.Row{Query: x.Query, Accepted: x.Accepted, Output: x.Query}
		if out := engine.Decode(&decode.Request{Models: chosen[i : i+1]}, x.Query); out.Action == decode.Correct {
			rows[i].Output = out.Change.Text
		}
	})
	return eval.Score(rows), nil
}
