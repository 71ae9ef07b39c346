package candidates

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

// Gate is a logistic regression that tells, from what is known already, whether some work can change the answer.
// The zero Gate lets everything through.
type Gate struct {
	// Weights follow the inputs in gate_inputs.go.
	Weights []float32 `json:"weights"`
	// Least is the log odds under which the work is left undone.
	Least float32 `json:"least"`
}

// LogOdds returns the gate's estimate for some inputs.
func (g *Gate) LogOdds(inputs []float32) (sum float32) {
	weights := g.Weights[:min(len(g.Weights), len(inputs))]
	// Four at a time, so that an addition need not wait for the one before.
	for ; len(weights) >= 4 && len(inputs) >= 4; weights, inputs = weights[4:], inputs[4:] {
		sum += (weights[0]*inputs[0] + weights[1]*inputs[1]) + (weights[2]*inputs[2] + weights[3]*inputs[3])
	}
	for i, weight := range weights {
		sum += weight * inputs[i]
	}
	return sum
}

// Gates are what a model has learnt of where its time is wasted.
type Gates struct {
	// searches holds the gate of each row of the registry.
	searches []Gate
	edits    Gate
}

// NewGates returns gates for the searches of these names, and the gate that lets an edit through to the ranker.
func NewGates(searches map[string]Gate, edits Gate) (*Gates, error) {
	const largestWeight = 1000 // keeps an estimate finite
	const unknown = "it has a gate for %s that this version cannot read; upgrade Spellrank"
	if len(edits.Weights) > editInputs {
		return nil, fmt.Errorf(unknown, "edits")
	}
	for _, gate := range append(slices.Collect(maps.Values(searches)), edits) {
		if slices.ContainsFunc(gate.Weights, func(w float32) bool { return !(-largestWeight <= w && w <= largestWeight) }) {
			return nil, fmt.Errorf("a gate's weight is past %d", largestWeight)
		}
	}
	g := &Gates{searches: make([]Gate, len(registry)), edits: edits}
	for name, gate := range searches {
		row := slices.IndexFunc(registry, func(r registration) bool { return r.gate.name == name })
		if len(gate.Weights) > searchInputs {
			return nil, fmt.Errorf(unknown, fmt.Sprintf("the search %q", name))
		}
		if row >= 0 && name != "" { // the gate of a search that is no more has nothing to skip
			g.searches[row] = gate
		}
	}
	return g, nil
}

type storedGates struct {
	Searches map[string]Gate `json:"searches"`
	Edits    Gate            `json:"edits"`
}

// MarshalJSON writes the searches by name, so that a model file does not depend on the order of the registry.
func (g *Gates) MarshalJSON() ([]byte, error) {
	stored := storedGates{map[string]Gate{}, g.edits}
	for row, gate := range g.searches {
		if len(gate.Weights) > 0 {
			stored.Searches[registry[row].gate.name] = gate
		}
	}
	return json.Marshal(stored)
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (g *Gates) UnmarshalJSON(data []byte) error {
	var stored storedGates
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	read, err := NewGates(stored.Searches, stored.Edits)
	if err == nil {
		*g = *read
	}
	return err
}

// passes asks the gate of the proposer whose turn it is whether a search with these inputs is worth its time.
func (b *builder) passes(inputs []float32) bool {
	if b.trace != nil {
		search := registry[b.row].gate
		search.cost += search.costPerWidth * float64(b.beam.searchWidth)
		b.trace.startSearch(search, inputs)
		return true
	}
	gate := &b.gates.searches[b.row]
	return gate.LogOdds(inputs) >= gate.Least-b.leniency
}

// gated reports whether the proposer whose turn it is has a gate to ask.
func (b *builder) gated() bool {
	return b.trace != nil || b.gates != nil && len(b.gates.searches[b.row].Weights) > 0
}

// markLongShots estimates the chance of each edit, and marks those that are not worth the ranker's time.
// The others get their exact costs.
func (b *builder) markLongShots() {
	if !b.quick() {
		return
	}
	for i := range b.lattice.Edits {
		e := &b.lattice.Edits[i]
		if inputs := b.describeEdit(e); b.trace != nil {
			b.trace.Edits[e.Serial] = slices.Clone(inputs)
		} else {
			e.Estimate = b.gates.edits.LogOdds(inputs)
			// No training saw the words that rules add, and the gate does not see which Latin names the items hold.
			e.LongShot = e.Estimate < min(b.gates.edits.Least-b.leniency, 0) && e.Generators&LatinName == 0 &&
				!slices.ContainsFunc(e.Words, Word.isAdded)
		}
		if !e.LongShot {
			b.makeExact(e)
		}
	}
}
