// Package audit finds the labels that are most likely mistaken. It trains a model on each half of them, and asks it
// about the other half.
package audit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train"
)

const (
	folds = 2
	// passRate is how often a label leaves a typo as it is, and missRate how often it makes a given wrong change.
	passRate, missRate = 0.12, 0.002
	// leastDoubt leaves out the labels that are not worth a second look.
	leastDoubt = 0.2
	// A word with fewer occurrences than leastCount may be a typo of the sources, and so may one whose replacement is
	// more than mostRatio times as common.
	leastCount, mostRatio = 3, 10
)

// Run returns the doubts about the labels in o.Sources.Pairs, the greatest first.
func Run(ctx context.Context, o train.Options) (doubts []labels.Doubt, err error) {
	pairs := o.Sources.Pairs
	o.NoGates = true // they trade exact scores for speed
	for fold := range folds {
		var judged []input.Pair
		o.Sources.Pairs = nil
		for _, pair := range pairs {
			if train.FoldOf(pair, o.Seed, folds) == fold {
				judged = append(judged, pair)
			} else {
				o.Sources.Pairs = append(o.Sources.Pairs, pair)
			}
		}
		corrector, err := trained(ctx, o)
		if err != nil {
			return nil, err
		}
		found, failures := make([]labels.Doubt, len(judged)), make([]error, len(judged)+1)
		parallel.Each(len(judged), func(i int) { found[i], failures[i] = judge(corrector, judged[i]) })
		failures[len(judged)] = corrector.Close()
		if err := cmp.Or(failures...); err != nil {
			return nil, err
		}
		doubts = append(doubts, slices.DeleteFunc(found, func(d labels.Doubt) bool { return d.Chance < leastDoubt })...)
	}
	slices.SortStableFunc(doubts, func(a, b labels.Doubt) int { return cmp.Compare(b.Chance, a.Chance) })
	return doubts, ctx.Err()
}

func trained(ctx context.Context, o train.Options) (*spellrank.Corrector, error) {
	result, err := train.Train(ctx, o)
	if err != nil {
		return nil, err
	}
	folder, err := os.MkdirTemp("", "spellrank-audit-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "audit.spellrank")
	if err := result.Model.Save(path, false); err != nil {
		return nil, err
	}
	return spellrank.Read(path)
}

// judge applies Bayes' rule to the model's probability of the label and the rates of mistakes.
func judge(c *spellrank.Corrector, pair input.Pair) (doubt labels.Doubt, err error) {
	own, err := c.Rank(pair.Query, spellrank.Options{})
	if err != nil {
		return doubt, err
	}
	accepts := func(reading string) bool {
		return slices.ContainsFunc(pair.Accepted, func(answer string) bool { return same(answer, reading) })
	}
	readings := append([]string{pair.Query}, pair.Accepted...)
	for _, candidate := range own.Candidates {
		readings = append(readings, candidate.Text)
	}
	slices.Sort(readings)
	ranked, err := c.Rank(pair.Query, spellrank.Options{Candidates: slices.Compact(readings)})
	if errors.Is(err, spellrank.ErrQueryTooLong) || errors.Is(err, spellrank.ErrTooManyCandidates) {
		return doubt, nil // one odd label must not end the audit
	}
	if err != nil || len(ranked.Candidates) == 0 || accepts(ranked.Candidates[0].Text) {
		return doubt, err
	}
	rate := passRate
	if !accepts(pair.Query) {
		rate = missRate
		// People mend many typos that the model cannot, so its word counts against a change only where it had
		// thought of that change itself, or knows the word that is changed.
		if !slices.ContainsFunc(own.Candidates, func(c spellrank.Candidate) bool { return accepts(c.Text) }) {
			if spoils, err := changesKnownWord(c, pair); !spoils {
				return doubt, err
			}
		}
	}
	var right, wrong float64
	for _, candidate := range ranked.Candidates {
		if accepts(candidate.Text) {
			right += candidate.Probability
		} else {
			wrong += candidate.Probability * rate
		}
	}
	return labels.Doubt{Query: pair.Query, Accepted: pair.Accepted, Expected: ranked.Candidates[0].Text,
		Chance: wrong / (wrong + right)}, nil
}

func same(a, b string) bool { return text.Plain(a) == text.Plain(b) }

// changesKnownWord reports whether the label changes words that the model would keep, and that the sources hold
// often enough. Numbers do not count, since labellers space them in many ways.
func changesKnownWord(c *spellrank.Corrector, pair input.Pair) (bool, error) {
	typed, err := c.Words(pair.Query, spellrank.Options{})
	if err != nil {
		return false, err
	}
	meant, err := c.Words(pair.Accepted[0], spellrank.Options{})
	removed, added := rarestOnlyIn(typed, meant), rarestOnlyIn(meant, typed)
	return removed >= leastCount && !math.IsInf(removed, 1) && (added <= mostRatio*removed || math.IsInf(added, 1)), err
}

// rarestOnlyIn returns the least count among the words that others lacks, or +Inf. A misspelt word counts as 0.
func rarestOnlyIn(words, others []spellrank.Word) float64 {
	least := math.Inf(1)
	for _, w := range words {
		shared := slices.ContainsFunc(others, func(o spellrank.Word) bool { return same(o.Text, w.Text) })
		switch {
		case shared, strings.ContainsFunc(w.Text, unicode.IsDigit):
		case w.Misspelled:
			least = 0
		default:
			least = min(least, float64(w.Frequency))
		}
	}
	return least
}
