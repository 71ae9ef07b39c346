// Package trees reads gradient-boosted trees that XGBoost or LightGBM saved, and scores rows with them.
//
// [Parse] reads a library's file. [Ensemble.MarshalBinary] and [Unmarshal] carry the result in a
// Spellrank model. Both readers validate the trees, lay them out for a branch-free evaluator, and
// check that evaluator against the leaves library, which also scores any tree too deep to lay out.
package trees

import (
	"errors"
	"fmt"
	"slices"
)

// Every error from [Parse] and [Unmarshal] wraps one of these.
var (
	// ErrDamaged marks a file that is cut short, inconsistent or not a model at all.
	ErrDamaged = errors.New("damaged tree model")
	// ErrUnsupported marks a sound model of a kind that cannot serve as a ranker.
	ErrUnsupported = errors.New("unsupported tree model")
	// ErrFeatures marks a model that was fitted on other features.
	ErrFeatures = errors.New("tree model has the wrong features")
)

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

func unsupported(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrUnsupported, fmt.Sprintf(format, args...))
}

func multiClass(classes int) error {
	return unsupported("multi-class (%d classes); a ranker gives one score a row", classes)
}

func categorical(tree, feature int) error {
	return unsupported("tree %d has a categorical split on feature %d; fit with every feature numeric", tree, feature)
}

// Ensemble is a sum of regression trees. It is read-only and safe for concurrent use.
type Ensemble struct {
	forest *forest
	padded *padded
	deep   *reference // the trees that padded leaves out; nil if there are none
}

// newEnsemble prepares a validated forest for scoring. Up to checked sets of padded trees are
// compared with leaves.
func newEnsemble(f *forest, checked int) (*Ensemble, error) {
	shallow, deep := partition(f.trees)
	e := &Ensemble{forest: f, padded: pad(shallow, f.features)}
	if len(deep) > 0 {
		var err error
		if e.deep, err = newReference(deep, f.features); err != nil {
			return nil, err
		}
	}
	if err := e.padded.check(checked); err != nil {
		return nil, err
	}
	return e, nil
}

// Score writes each row's raw margin to scores. The rows lie one after another, len(scores) of them;
// any other length is a bug in the caller, and panics. NaN is a missing value. A row's score does not
// depend on the rows beside it. Score does not allocate.
func (e *Ensemble) Score(rows []float32, scores []float32) {
	if len(rows) != len(scores)*e.forest.features {
		panic(fmt.Sprintf("trees: %d values are not %d rows of %d features", len(rows), len(scores), e.forest.features))
	}
	e.padded.score(e.padded.blocks, e.forest.base, rows, scores)
	if e.deep != nil {
		e.deep.add(rows, scores)
	}
}

// ScoreOfZeros returns the raw margin of the row in which every feature is 0.
func (e *Ensemble) ScoreOfZeros() float32 {
	var score [1]float32
	e.Score(make([]float32, e.forest.features), score[:])
	return score[0]
}

// Gains returns each feature's total split gain, or its number of splits if the file had no gains.
func (e *Ensemble) Gains() []float64 { return slices.Clone(e.forest.gains) }

// Trees returns the number of trees.
func (e *Ensemble) Trees() int { return len(e.forest.trees) }

// Part is an ensemble with the names of its columns, and what its scores are multiplied by.
type Part struct {
	Ensemble *Ensemble
	Features []string
	Factor   float64
}

// Sum returns the ensemble that adds up the parts, for rows of these features. A feature that the rows lack is 0.
func Sum(features []string, parts ...Part) (*Ensemble, error) {
	if err := checkFeatureCount(len(features)); err != nil {
		return nil, err
	}
	sum := &forest{features: len(features), gains: make([]float64, len(features))}
	for _, part := range parts {
		f, columns := part.Ensemble.forest, make([]int, len(part.Features))
		for i, name := range part.Features {
			if columns[i] = slices.Index(features, name); columns[i] >= 0 {
				sum.gains[columns[i]] += f.gains[i]
			}
		}
		sum.base += part.Factor * f.base
		for _, from := range f.trees {
			err := sum.addTree(func(i int) (sourceNode, error) {
				for !from.nodes[i].isLeaf() && columns[from.nodes[i].feature] < 0 {
					i = from.child(i, 0)
				}
				n := from.nodes[i]
				return sourceNode{leaf: n.isLeaf(), value: float64(n.value * float32(part.Factor)), threshold: n.value,
					left: i + 1, right: int(n.right), feature: columns[n.feature], missing: n.missing}, nil
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return newEnsemble(sum, 1)
}
