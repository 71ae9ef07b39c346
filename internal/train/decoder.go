package train

import (
	"fmt"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/models"
)

const (
	// mostMeasured bounds the held-out pairs on which the finished model is measured, and mostWalked those on which
	// decoders are compared.
	mostMeasured, mostWalked = 8000, 2000
	mostWalkedWords          = 6000
	// walkMustGain is the points by which a random walk must win on mostWalked pairs, to be worth several times the time.
	// On fewer, chance asks for more.
	walkMustGain = 1.0
)

// chooseDecoder runs whole held-out queries through each decoder, and records the quality of the best.
func (p *Prepared) chooseDecoder(header models.Header, r rankers, o Options, record *Record) (models.Decoder, error) {
	const enoughLabelled = 50
	best, g := models.Decoder{Kind: models.FixedPoint}, siteGoal(o.Precision)
	if o.Decoder != "" && o.Decoder != models.FixedPoint && o.Decoder != models.RandomWalk {
		return best, fmt.Errorf("no decoder is called %q", o.Decoder)
	}
	useSynthetic := record.LabelledPairs < enoughLabelled
	heldOut := p.measurable(r, useSynthetic)
	var walks []models.Decoder
	// On fewer pairs a walk wins by luck. It is for far errors that stop at a popular misspelling, which only real
	// labels have.
	if o.Decoder == models.RandomWalk || o.Decoder == "" && p.typos >= leastToFit && len(heldOut) >= mostWalked/2 {
		alpha := header.Policy.Correct
		walks = []models.Decoder{
			{Kind: models.RandomWalk, Steps: 2, Gamma: 1, Alpha: alpha},
			{Kind: models.RandomWalk, Steps: 2, Gamma: 0.7, Alpha: alpha + 0.1},
			{Kind: models.RandomWalk, Steps: 4, Gamma: 0.85, Alpha: alpha + 0.1},
		}
	}
	// A walk ranks a text many times over, so long texts are compared on fewer pairs.
	compared := min(mostWalked, max(len(heldOut), 1), mostWalkedWords*len(heldOut)/countWords(heldOut)+1)
	o.Progress.Stage("choosing the decoder", len(walks)+3)
	var failure error
	measure := func(decoder models.Decoder, most int) eval.Scores {
		scores, err := p.measure(withDecoder(header, decoder), r, thinned(heldOut, most))
		if o.Progress.Step(); err != nil {
			failure = err
		}
		return scores
	}
	toBeat := g.merit(measure(best, compared)) + walkMustGain*math.Sqrt(mostWalked/float64(compared))
	for i, walk := range walks {
		if m := g.merit(measure(walk, compared)); m > toBeat || i == 0 && o.Decoder == models.RandomWalk {
			best, toBeat = walk, m
		}
	}
	record.Quality, record.MeasuredPairs, record.MeasuredOn = measure(best, mostMeasured),
		min(len(heldOut), mostMeasured), "labelled"
	// The best of several walks on a sample may have won by luck, so it must win again on all the pairs.
	if plain := (models.Decoder{Kind: models.FixedPoint}); best != plain && o.Decoder == "" {
		if scores := measure(plain, mostMeasured); g.merit(record.Quality) < g.merit(scores)+
			walkMustGain {
			best, record.Quality = plain, scores
		}
	}
	if useSynthetic {
		record.MeasuredOn = Synthetic
	}
	return best, failure
}

// measurable returns the labelled examples, or else the synthetic ones, that a ranker has not seen.
func (p *Prepared) measurable(r rankers, synthetic bool) []*example {
	return slices.DeleteFunc(slices.Clone(p.examples), func(x *example) bool {
		return r.unseen[x.fold] == nil || x.variant || x.oversampled || x.synthetic != synthetic
	})
}

// withDecoder leaves a walk without gates: it goes through unlikely readings, which they would hide.
func withDecoder(header models.Header, decoder models.Decoder) models.Header {
	header.Decoder = decoder
	if decoder.Kind == models.RandomWalk {
		header.Gates = nil
	}
	return header
}

// countWords is never 0.
func countWords(examples []*example) int {
	words := 1
	for _, x := range examples {
		words += x.Slots
	}
	return words
}

// thinned returns at most so many examples, evenly spaced.
func thinned[T any](examples []T, most int) []T {
	kept := make([]T, min(len(examples), most))
	for i := range kept {
		kept[i] = examples[i*len(examples)/len(kept)]
	}
	return kept
}

// unseenModels returns, for each example, a model of the dictionary and the ranker that have not seen it.
func (p *Prepared) unseenModels(header models.Header, r rankers, examples []*example) ([]*models.Model, error) {
	type key struct{ dictionary, ranker int }
	built := map[key]*models.Model{}
	chosen := make([]*models.Model, len(examples))
	for i, x := range examples {
		k := key{x.fold, x.fold}
		if x.synthetic {
			k.dictionary = folds
		}
		if built[k] == nil {
			model, err := models.New(header, p.unseen[k.dictionary], r.unseen[k.ranker])
			if err != nil {
				return nil, err
			}
			built[k] = model
		}
		chosen[i] = built[k]
	}
	return chosen, nil
}

// measure decodes each example with a model that has not seen it.
func (p *Prepared) measure(header models.Header, r rankers, examples []*example) (eval.Scores, error) {
	chosen, err := p.unseenModels(header, r, examples)
	if err != nil {
		return eval.Scores{}, err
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
