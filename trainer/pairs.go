package main

import (
	"fmt"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
)

// readPairs reads the pairs to measure on. A source that has none is an error, so no model passes for want of them.
func readPairs(s *session, options input.Options, paths ...string) (pairs []input.Pair, err error) {
	defer s.progress.Done()
	for _, path := range paths {
		more, err := readPairFile(s, s.reading(options), path)
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, more...)
	}
	return withoutRepeats(pairs, s.warn), nil
}

// readPairFile reads a file of pairs, or a label store.
func readPairFile(s *session, options input.Options, path string) (pairs []input.Pair, err error) {
	if labels.IsStore(path) {
		return labels.ReadPairs(s, path, labels.Training)
	}
	err = input.Pairs(path, options, func(pair input.Pair) error {
		pairs = append(pairs, pair)
		return nil
	})
	return pairs, err
}

// harmlessRepeats is the share of repeats that is left in. Public test sets have up to 1%, and their figures are
// comparable only if every row counts.
const harmlessRepeats = 0.02

// withoutRepeats keeps a few pairs, many times over, from passing for a large sample.
func withoutRepeats(pairs []input.Pair, warn func(message string)) []input.Pair {
	distinct := input.Distinct(pairs)
	repeats := len(pairs) - len(distinct)
	if float64(repeats) <= harmlessRepeats*float64(len(pairs)) {
		return pairs
	}
	warn(fmt.Sprintf("%d of the %d pairs repeat an earlier one; each of the %d distinct pairs counts once",
		repeats, len(pairs), len(distinct)))
	return distinct
}
