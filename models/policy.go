package models

import (
	"errors"
	"math"
)

// Policy turns a ranker's scores into probabilities, and those into an action.
type Policy struct {
	// An edit's log odds against leaving its words are Scale × its score, plus the Bias for each unit of the named
	// features: its kind, and any that training corrects for.
	Scale float32            `json:"scale"`
	Bias  map[string]float32 `json:"bias"`
	// Confidence holds the weights of the action classifier, a logistic regression over Evidence.
	Confidence [EvidenceSize]float64 `json:"confidence"`
	// Correct is the least confidence in an edit that is made, and Suggest the least in a candidate that is suggested.
	Correct float64 `json:"correct"`
	Suggest float64 `json:"suggest"`
	// Whole makes Correct the least confidence in the best candidate, which is then made whole or not at all. A precision
	// is held so, since a query that is corrected in part counts as wrong.
	Whole bool `json:"whole,omitempty"`
}

// EvidenceSize is the number of inputs of the action classifier.
const EvidenceSize = 7

// Evidence is what the action classifier knows of a candidate.
type Evidence struct {
	// Probability is the candidate's share among all candidates.
	Probability float64
	Edits       int
	Words       int
	// Unknown counts the unknown words that the candidate leaves standing.
	Unknown int
}

// Inputs returns the evidence as numbers.
func (e Evidence) Inputs() [EvidenceSize]float64 {
	const margin = 1e-4
	p := min(max(e.Probability, margin), 1-margin)
	odds, unknown, words := math.Log(p/(1-p)), float64(min(e.Unknown, 2)), math.Log(float64(max(e.Words, 1)))
	if e.Edits == 0 {
		return [EvidenceSize]float64{0: 1, 1: odds, 5: unknown, 6: words}
	}
	return [EvidenceSize]float64{2: 1, 3: odds, 4: float64(min(e.Edits-1, 3)), 5: unknown, 6: words}
}

// PlainConfidence is the action classifier that returns a candidate's probability unchanged.
var PlainConfidence = [EvidenceSize]float64{1: 1, 3: 1}

// Believe returns the probability that the candidate is what was meant.
func (p *Policy) Believe(e Evidence) float64 {
	var odds float64
	for i, input := range e.Inputs() {
		odds += p.Confidence[i] * input
	}
	return 1 / (1 + math.Exp(-odds))
}

// BelieveEdit returns the confidence in one edit of this probability, as if it were a query's only word.
func (p *Policy) BelieveEdit(probability float64) float64 {
	return p.Believe(Evidence{Probability: probability, Edits: 1, Words: 1})
}

// The decoders.
const (
	FixedPoint = "fixed-point"
	RandomWalk = "random-walk"
)

// Decoder says how a model gets from a query to its correction.
type Decoder struct {
	Kind string `json:"kind"`
	// A random walk takes Steps steps, raising probabilities to the power Gamma, and
	// answers with the likeliest end if it holds at least Alpha of the probability.
	Steps int     `json:"steps,omitempty"`
	Gamma float64 `json:"gamma,omitempty"`
	Alpha float64 `json:"alpha,omitempty"`
}

// Validate checks a decoder that came from a file or a flag.
func (d Decoder) Validate() error {
	const mostSteps = 10
	if d.Kind == FixedPoint || d.Kind == RandomWalk && d.Steps >= 1 && d.Steps <= mostSteps && d.Gamma > 0 &&
		d.Gamma <= 1 {
		return nil
	}
	return errors.New(
		"the decoder must be fixed-point, or random-walk with 1 to 10 steps and a gamma above 0 and up to 1")
}
