package input

import (
	"math"
	"strconv"
	"strings"
)

// Origin says how a pair came to be, and so how far it can be believed.
type Origin uint8

// The origins of pairs.
const (
	// Labelled pairs were given by the user, in a file or a label store.
	Labelled Origin = iota
	// Mined pairs were inferred from what searchers did.
	Mined
	// Synthetic pairs are text of the sources, with or without a synthetic typo.
	Synthetic
	// Augmented pairs are a labelled answer with a synthetic typo.
	Augmented
)

func (o Origin) String() string { return [...]string{"labelled", "mined", "made-up", "augmented"}[o] }

// MaxWeight is the most that one pair counts for, so that a column of search counts cannot drown all other pairs.
const MaxWeight = 100

// EffectiveWeight is the number of checked labels that the pair counts for: 1 unless it has a weight.
func (p Pair) EffectiveWeight() float64 {
	if p.Weight == 0 {
		return 1
	}
	return min(p.Weight, MaxWeight)
}

// parseNumber reads a number as a spreadsheet may show it: 0.5, 0,5 or 50%.
func parseNumber(cell string) (float64, bool) {
	digits, isPercent := strings.CutSuffix(cell, "%")
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(digits), ",", ".", 1), 64)
	if isPercent {
		value /= 100
	}
	return value, err == nil
}

// parseWeight returns 0, which stands for no weight, for an empty cell.
func parseWeight(cell string) (weight float64, ok bool) {
	if cell == "" {
		return 0, true
	}
	weight, ok = parseNumber(cell)
	return weight, ok && weight > 0 && !math.IsInf(weight, 1)
}

// holdsWeights tells a column of weights from one of that name that holds "2 kg" or "high".
func holdsWeights(t *table, column int) bool {
	filled := share(t.sample, func(r row) bool { return r.cell(column) != "" })
	numbers := share(t.sample, func(r row) bool {
		_, isNumber := parseNumber(r.cell(column))
		return isNumber
	})
	return numbers >= filled/2
}
