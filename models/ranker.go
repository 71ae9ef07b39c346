package models

import (
	"errors"

	"github.com/spellrank/spellrank/models/trees"
)

// Ranker scores edits by their features. It is safe for concurrent use.
type Ranker interface {
	// Score sets a score for each row, against leaving the words as typed, which scores 0.
	Score(rows, scores []float32)
	// Explain adds to contributions what each feature adds to the row's score.
	Explain(row []float32, contributions []float64)
}

// The kinds of ranker that a model file can hold.
const (
	KindLinear     = "linear"
	KindLambdaMART = "lambdamart"
	// KindGeneral is the trees that ship in the trainer, for a site without labels.
	KindGeneral = "general"
)

// Linear is a pairwise logistic regression. Each kind of edit has its own weights,
// since the evidence for a split says little about a replaced word.
type Linear struct {
	// Kinds are the columns that tell the kinds apart: the first that is not 0 picks the weights.
	Kinds []int `json:"kinds"`
	// Terms holds the terms of each kind.
	Terms [][]Term `json:"terms"`
}

// Term adds Weight × a feature to the score, and Bend × as much of the feature as lies above Knot.
// This hinge lets a linear model follow evidence that levels off.
type Term struct {
	Column int     `json:"c"`
	Weight float32 `json:"w"`
	Knot   float32 `json:"k,omitempty"`
	Bend   float32 `json:"b,omitempty"`
}

func (t *Term) value(row []float32) float32 {
	x := row[t.Column]
	above := x - t.Knot
	if above < 0 {
		above = 0
	}
	return t.Weight*x + t.Bend*above
}

// Kind returns the index of the row's kind.
func (l *Linear) Kind(row []float32) int {
	for kind, column := range l.Kinds {
		if row[column] != 0 {
			return kind
		}
	}
	return 0
}

// Score implements Ranker.
func (l *Linear) Score(rows, scores []float32) {
	clear(scores)
	l.add(rows, scores)
}

func (l *Linear) add(rows, scores []float32) {
	for i := range scores {
		width := len(rows) / len(scores)
		row := rows[i*width : (i+1)*width]
		terms := l.Terms[l.Kind(row)]
		var score float32
		for t := range terms {
			score += terms[t].value(row)
		}
		scores[i] += score
	}
}

// Scale multiplies every score by factor.
func (l *Linear) Scale(factor float32) {
	for _, terms := range l.Terms {
		for t := range terms {
			terms[t].Weight, terms[t].Bend = terms[t].Weight*factor, terms[t].Bend*factor
		}
	}
}

// Explain implements Ranker.
func (l *Linear) Explain(row []float32, contributions []float64) {
	for _, term := range l.Terms[l.Kind(row)] {
		contributions[term.Column] += float64(term.value(row))
	}
}

func (l *Linear) validate(width int) error {
	valid := len(l.Kinds) > 0 && len(l.Kinds) == len(l.Terms)
	for kind := 0; valid && kind < len(l.Kinds); kind++ {
		valid = l.Kinds[kind] >= 0 && l.Kinds[kind] < width
		for _, term := range l.Terms[kind] {
			valid = valid && term.Column >= 0 && term.Column < width
		}
	}
	if !valid {
		return errors.New("the linear ranker does not match the model's features")
	}
	return nil
}

// Trees ranks with gradient-boosted trees.
type Trees struct {
	*trees.Ensemble
	// Linear, if set, adds its score. The two make different errors: trees cannot extrapolate, and a regression misses
	// exceptions.
	Linear *Linear
	// asTyped is the score of the zero row.
	asTyped float32
}

// NewTrees returns the ranker of an ensemble over so many features.
func NewTrees(ensemble *trees.Ensemble, width int) *Trees {
	var score [1]float32
	ensemble.Score(make([]float32, width), score[:])
	return &Trees{Ensemble: ensemble, asTyped: score[0]}
}

// Score implements Ranker.
func (t *Trees) Score(rows, scores []float32) {
	if len(scores) == 0 {
		return
	}
	t.Ensemble.Score(rows, scores)
	for i := range scores {
		scores[i] -= t.asTyped
	}
	if t.Linear != nil {
		t.Linear.add(rows, scores)
	}
}

// Explain implements Ranker.
func (t *Trees) Explain(row []float32, contributions []float64) {
	t.Ensemble.Explain(row, contributions)
	if t.Linear != nil {
		t.Linear.Explain(row, contributions)
	}
}
