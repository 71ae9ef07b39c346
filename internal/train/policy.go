package train

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/train/fit"
	"github.com/spellrank/spellrank/models"
)

// goal is what a policy is tuned for.
type goal struct {
	// alarmCost is the points of F1 that are given up to spare one correct query in a hundred.
	alarmCost float64
	// mostAlarms, in percent, is a ceiling on false alarms, unless it is 0.
	mostAlarms float64
	// precision, in percent, is held in place of the best F1, unless it is 0.
	precision float64
	// clearGain is the points of merit by which a setting must beat those tried before. Merit is nearly level there.
	clearGain float64
}

// siteGoal is that of a policy which is tuned on one site's pairs.
func siteGoal(precision float64) goal {
	return goal{alarmCost: 0.7, precision: precision, clearGain: 0.2}
}

// knownKinds are the kinds of edit whose typed words are common ones.
var knownKinds = []string{"kind_real_word", "kind_ending", "kind_join"}

// suggestFrom is the confidence at which a "did you mean" is worth its room on the page.
const suggestFrom = 0.2

// tunePolicy calibrates the scores of the held-out examples, and finds the thresholds that serve them best.
// If a precision is asked for and cannot be held, it returns the most precise policy with an error.
func tunePolicy(examples []*example, names []string, g goal) (best models.Policy, scores eval.Scores, err error) {
	examples = trusted(examples)
	kinds := features.KindColumns(names)
	weights := calibrate(examples, kinds)
	judged := make([]map[string]eval.Tally, len(examples))
	bestMerit := math.Inf(-1)
	try := func(charge, ofKnown float64) bool {
		policy := models.Policy{Scale: float32(weights[0]), Bias: map[string]float32{}, Suggest: suggestFrom}
		for i, column := range kinds {
			if policy.Bias[names[column]] = float32(weights[1+i] - charge); slices.Contains(knownKinds, names[column]) {
				policy.Bias[names[column]] -= float32(ofKnown)
			}
		}
		verdicts := decide(examples, judged, &policy, kinds, names)
		policy.Confidence = fitConfidence(verdicts)
		if policy.Whole = g.precision > 0; policy.Whole {
			decideWhole(verdicts, &policy)
		}
		least, tuned, merit := tuneThreshold(verdicts, g)
		if policy.Correct = least; !policy.Whole {
			policy.Correct = policy.BelieveEdit(least)
		}
		if merit <= bestMerit+g.clearGain {
			return false
		}
		best, scores, bestMerit = policy, tuned, merit
		return true
	}
	// A charge on every edit makes the query as typed win more often, whatever the threshold. Edits of common words may
	// pay more: one that is wrong spoils a correct query, where that of an unknown word mostly swaps one typo for
	// another.
	var bestCharge float64
	for _, charge := range []float64{0.4, 0, -0.4, 0.8, 1.3, 2} {
		if try(charge, 0) {
			bestCharge = charge
		}
	}
	for _, ofKnown := range []float64{0.4, 0.8, 1.3} {
		try(bestCharge, ofKnown)
		try(bestCharge-0.4, ofKnown)
	}
	// Under a ceiling the best charge is the least that keeps to it, so it is sought in finer steps.
	for step := -3; g.mostAlarms > 0 && step <= 3; step++ {
		try(bestCharge+0.1*float64(step), 0)
	}
	if scores.Precision < g.precision {
		err = fmt.Errorf("the precision asked for is out of reach: the best on held-out pairs is %.1f%%", scores.Precision)
	}
	return best, scores, err
}

// trusted returns the held-out examples that count in calibration.
func trusted(examples []*example) []*example {
	return slices.DeleteFunc(slices.Clone(examples), func(x *example) bool { return x.scores == nil || x.Trust < 1e-3 })
}

// tuneThreshold returns the best probability from which to make an edit, the scores there, and the merit around there.
func tuneThreshold(verdicts []verdict, g goal) (float64, eval.Scores, float64) {
	const steps, first = 50, 15
	var scores [steps]eval.Scores
	for step := range steps {
		scores[step] = scoreVerdicts(verdicts, float64(step)/steps)
	}
	// A threshold is judged with its neighbours: its own score rests on a handful of pairs.
	reach := 4
	if g.precision > 0 {
		reach = 0
	}
	best, bestMerit := first, math.Inf(-1)
	for step := first; step < steps; step++ {
		var mean float64
		around := scores[step-reach : min(step+reach+1, steps)]
		for _, s := range around {
			mean += g.merit(s) / float64(len(around))
		}
		if mean > bestMerit {
			best, bestMerit = step, mean
		}
	}
	return float64(best) / steps, scores[best], bestMerit
}

// merit is what tuning maximises: F1, by query and by word, less the cost of spoiling correct queries.
func (g goal) merit(s eval.Scores) float64 {
	const pastCeiling = 10 // points of F1 for each point of false alarms, which is more than they ever gain
	switch {
	case g.precision == 0:
		if g.mostAlarms > 0 {
			s.F1 -= pastCeiling * max(s.FalseAlarms-g.mostAlarms, 0)
		}
		// Where few pairs are correct, their share of alarms is too noisy to steer by.
		return (2*s.F1+s.WordF1)/3 - g.alarmCost*s.FalseAlarms*min(s.DoNothing/50, 1)
	case s.Precision >= g.precision:
		return s.Recall
	}
	const belowAnyRecall = 200 // a policy that holds the precision beats every one that does not
	return s.Precision - belowAnyRecall
}

// choicesOf returns a choice for each group of edits. An edit's inputs are those that scores gives, then its kind.
func choicesOf(examples []*example, kinds []int, scores func(example, edit int) []float64) (choices []fit.Choice) {
	for i, x := range examples {
		x.eachGroup(func(edits []int) {
			choice := fit.Choice{Weight: x.Trust}
			for _, k := range edits {
				choice.Options, choice.Right = append(choice.Options, scores(i, k)...), append(choice.Right, x.Edits[k].Right)
				for _, column := range kinds {
					choice.Options = append(choice.Options, float64(x.row(k)[column]))
				}
			}
			choices = append(choices, choice)
		})
	}
	return choices
}

// calibrate returns the scale of the scores, and then the bias of each kind of edit.
func calibrate(examples []*example, kinds []int) []float64 {
	const priorWeight = 3 // a few pairs' worth, which only a kind with hardly any edits feels
	choices := choicesOf(examples, kinds, func(i, k int) []float64 { return []float64{float64(examples[i].scores[k])} })
	return fit.Softmax(choices, append([]float64{1}, make([]float64, len(kinds))...), priorWeight)
}

// verdict is the best candidate of an example.
type verdict struct {
	evidence models.Evidence
	// probabilities holds those of its edits, the surest first, and tallies how the example fares with so many of them.
	probabilities []float64
	tallies       []eval.Tally
	weight        float64
}

type decideScratch struct {
	beam decode.Beam
	arcs []decode.Arc
}

// decide finds each example's best candidate. judged remembers the tallies of its texts.
func decide(examples []*example, judged []map[string]eval.Tally, policy *models.Policy, kinds []int,
	names []string) []verdict {
	verdicts := make([]verdict, len(examples))
	parallel.For(len(examples), func(s *decideScratch, i int) {
		x := examples[i]
		s.arcs = s.arcs[:0]
		for k, e := range x.Edits {
			e.Score = x.scores[k] * policy.Scale
			for _, column := range kinds {
				e.Score += policy.Bias[names[column]] * x.row(k)[column]
			}
			s.arcs = append(s.arcs, e.Arc)
		}
		path := s.beam.Search(x.Slots, s.arcs, 1)[0]
		v := verdict{weight: x.Trust, evidence: models.Evidence{Probability: s.beam.Probability(path), Edits: path.Arcs,
			Words: x.Slots, Unknown: x.Unknown}}
		if judged[i] == nil {
			judged[i] = map[string]eval.Tally{}
		}
		var changes []text.Edit
		judge := func() {
			slices.SortFunc(changes, func(a, b text.Edit) int { return a.Start - b.Start })
			output := text.Apply(x.Query, changes)
			if _, ok := judged[i][output]; !ok {
				judged[i][output] = eval.Judge(eval.Row{Query: x.Query, Accepted: x.Accepted, Output: output})
			}
			v.tallies = append(v.tallies, judged[i][output])
		}
		judge()
		chosen := s.beam.Arcs(nil, path)
		slices.SortStableFunc(chosen, func(a, b int) int { return cmp.Compare(s.beam.Marginal(b), s.beam.Marginal(a)) })
		for _, k := range chosen {
			changes, v.evidence.Unknown = append(changes, x.Edits[k].Change), v.evidence.Unknown-x.Edits[k].Unknown
			v.probabilities = append(v.probabilities, s.beam.Marginal(k))
			judge()
		}
		verdicts[i] = v
	})
	return verdicts
}

// decideWhole makes one edit of each verdict's edits, whose probability is the confidence in all of them.
func decideWhole(verdicts []verdict, policy *models.Policy) {
	for i := range verdicts {
		if v := &verdicts[i]; v.evidence.Edits > 0 {
			v.probabilities = []float64{policy.Believe(v.evidence)}
			v.tallies = []eval.Tally{v.tallies[0], v.tallies[v.evidence.Edits]}
		}
	}
}

func fitConfidence(verdicts []verdict) [models.EvidenceSize]float64 {
	choices := make([]fit.Choice, len(verdicts))
	for i, v := range verdicts {
		inputs := v.evidence.Inputs()
		choices[i] = fit.Choice{Options: inputs[:], Right: []bool{v.tallies[v.evidence.Edits].Right()}, Weight: v.weight}
	}
	const priorWeight = 5 // with few pairs, a probability is taken at its word
	return [models.EvidenceSize]float64(fit.Softmax(choices, models.PlainConfidence[:], priorWeight))
}

// scoreVerdicts returns the scores of making every edit that has at least this probability.
func scoreVerdicts(verdicts []verdict, least float64) eval.Scores {
	const resolution = 1000 // tallies are whole numbers, and weights are not
	byWeight := map[int]eval.Tally{}
	for i := range verdicts {
		v, made := &verdicts[i], 0
		for made < len(v.probabilities) && v.probabilities[made] >= least {
			made++
		}
		tally := byWeight[int(v.weight*resolution)]
		tally.Add(v.tallies[made])
		byWeight[int(v.weight*resolution)] = tally
	}
	var total eval.Tally
	for weight, part := range byWeight {
		for range weight {
			total.Add(part)
		}
	}
	return total.Scores()
}
