package train

import (
	"math"
	"math/rand/v2"
	"testing"
)

// tracesOf returns searches and edits that pay off only where their second input is high.
func tracesOf(count int) *traces {
	random := rand.New(rand.NewPCG(1, 2))
	l := &traces{searches: map[string][]gateExample{}}
	for i := range count {
		sign := random.Float64()*8 - 4
		var gain float64
		if random.Float64() < 1/(1+math.Exp(-3*(sign-2))) {
			gain = 1
		}
		inputs := []float32{1, float32(sign)}
		l.edits = append(l.edits, gateExample{inputs, gain, gain, 1, 1, i % 2})
		l.searches["one_edit"] = append(l.searches["one_edit"], gateExample{inputs, gain, gain, 5, 1, i % 2})
	}
	return l
}

func TestAGateSparesMostWorkAndLosesWhatItMay(t *testing.T) {
	const loss = 20
	example := tracesOf(8000).edits
	gate, yields := fitGate(example)
	if slope := gate.Weights[1]; slope < 2.7 || slope > 3.3 {
		t.Errorf("the slope is %v, want about 3", slope)
	}
	cutoff := highestCutoff(yields, loss)
	var spared, lost float64
	for _, l := range example {
		if float64(gate.LogOdds(l.inputs)) < cutoff {
			spared, lost = spared+1, lost+l.gain
		}
	}
	if lost < loss/2 || lost > 2*loss || spared < 0.55*float64(len(example)) {
		t.Errorf("%v of %d are spared, and %v lost", spared, len(example), lost)
	}
}

func TestFewChoicesTeachNoGates(t *testing.T) {
	if tracesOf(800).fit() != nil {
		t.Error("800 traces gave gates")
	}
	got, err := tracesOf(4000).fit().shortcuts(0.01)
	if err != nil || got.gates == nil || got.reach[0] != math.MaxUint8 {
		t.Errorf("4000 traces: got %+v, %v", got, err)
	}
}

func TestAWrongEditIsWorthLittleTime(t *testing.T) {
	if right, wrong := gainOf(0.9, true), gainOf(0.9, false); wrong <= 0 || wrong > right/4 {
		t.Errorf("a right edit gains %g, and a wrong one %g", right, wrong)
	}
}
