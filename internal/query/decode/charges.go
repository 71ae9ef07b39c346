package decode

import (
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/models"
)

// Charge is a part of a candidate's score that comes from the decoder, and not from the ranker.
type Charge struct {
	Name   string
	Amount float64
}

// The names of the charges. Explanations list them after the features.
const (
	chargeOutOfRange = "decoder_out_of_range"
	chargeUnranked   = "decoder_unranked"
	chargeRule       = "decoder_rule"
	chargeWalk       = "decoder_walk"
	chargeOtherModel = "decoder_other_model"
	chargeRomanised  = "decoder_romanised"
	chargeLongShot   = "decoder_long_shot"
	chargeSureEdits  = "decoder_sure_edits"
)

// ChargeGlossary describes each charge as a feature is described.
var ChargeGlossary = []features.Feature{
	{Name: chargeOutOfRange, Group: "decoder", About: "a given edit that no generator would keep, or that is barred"},
	{Name: chargeUnranked, Group: "decoder", About: "given edits past the most that one request may rank"},
	{Name: chargeRule, Group: "decoder", About: "what puts the candidate that a rule forces ahead of all others"},
	{Name: chargeSureEdits, Group: "decoder", About: "what puts the sure edits ahead of the same with a doubtful one"},
	{Name: chargeWalk, Group: "decoder", About: "what puts the random walk's choice first"},
	{Name: chargeOtherModel, Group: "decoder", About: "the score of steps that another language's model took"},
	{Name: chargeLongShot, Group: "decoder",
		About: "what a gate's estimate of an unlikely edit differs from the ranker by"},
	{Name: chargeRomanised, Group: "decoder",
		About: "log odds that Latin letters stand for words in the language's script"},
}

// charge adds an amount to the score, and to the explanation if the request wants one.
func (c *Candidate) charge(r *Request, name string, amount float64) {
	c.Score += amount
	if r.Explain && amount != 0 {
		c.Charges = addCharges(c.Charges, []Charge{{name, amount}})
	}
}

// addCharges returns the sums of both lists by name, and changes neither.
func addCharges(first, second []Charge) []Charge {
	if len(second) == 0 {
		return first
	}
	sums := slices.Clone(first)
	for _, charge := range second {
		if at := slices.IndexFunc(sums, func(c Charge) bool { return c.Name == charge.Name }); at >= 0 {
			sums[at].Amount += charge.Amount
		} else {
			sums = append(sums, charge)
		}
	}
	return sums
}

// explainAs makes the step's explanations fit the features of model m, which answers the query.
// What another model made of a later text is one charge.
func (s *Step) explainAs(r *Request, m *models.Model) {
	if !r.Explain || s.Model == m {
		return
	}
	for i := range s.Candidates {
		c := &s.Candidates[i]
		score := c.Score
		c.Values, c.Contributions = make([]float64, len(m.Features)), make([]float64, len(m.Features))
		c.Score, c.Charges = 0, nil
		c.charge(r, chargeOtherModel, score)
	}
}
