package train

import (
	"context"
	"testing"
)

func TestAPairsWeightReachesItsExamples(t *testing.T) {
	o := distinctPairs()
	o.Sources.Pairs[0].Weight, o.Sources.Pairs[1].Weight = 0.25, 3
	p, err := Prepare(context.Background(), o)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []example{{Weight: 0.25, Trust: 0.25}, {Weight: 3, Trust: 1}, {Weight: 1, Trust: 1}} {
		pair, found := o.Sources.Pairs[i], 0
		for _, x := range p.examples {
			if x.synthetic || x.variant || x.Accepted[0] != pair.Accepted[0] {
				continue
			}
			found++
			if x.Weight != want.Weight || x.Trust != want.Trust {
				t.Errorf("%q has weight %v and trust %v, want %v and %v", x.Query, x.Weight, x.Trust, want.Weight, want.Trust)
			}
		}
		if found != 2 {
			t.Errorf("%q gave %d examples, want itself and its answer", pair.Query, found)
		}
	}
}
