package train

import (
	"cmp"
	"slices"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// effortTypos is how many mistyped queries each effort is tried on.
	effortTypos = 1500
	// effortTolerance is the share of right edits that a lesser effort may miss. Those that only
	// a greater one finds are far down the noisy channel, and the ranker seldom picks them.
	effortTolerance = 0.006
)

// chooseEffort returns the least effort that finds about as many right edits as the greatest does, unless one is
// asked for. A shop's slips are found in a fraction of the time that a child's spellings need.
func (p *Prepared) chooseEffort(byFold [folds + 1][]*example, beam, asked int) candidates.Settings {
	ladder := p.settings.Efforts()
	for level := range ladder {
		ladder[level].PerWord = cmp.Or(beam, ladder[level].PerWord)
	}
	if asked > 0 {
		return ladder[min(asked, len(ladder))-1]
	}
	if p.typos < enoughAlone || p.final.Pack.Han != nil { // the general ranker and its gates were fitted at the default
		return ladder[candidates.DefaultEffort-1]
	}
	var trials [folds + 1][]*example
	count := 0
	for fold, examples := range byFold {
		for _, x := range examples {
			if count < effortTypos && !x.variant && !x.synthetic && text.Plain(x.Query) != text.Plain(x.Accepted[0]) {
				trial := *x
				trials[fold], count = append(trials[fold], &trial), count+1
			}
		}
	}
	found := make([]int, len(ladder))
	for level := range ladder {
		for fold, examples := range trials {
			extract(examples, p.unseen[fold], ladder[level], func() {})
			for _, x := range examples {
				x.eachGroup(func(edits []int) {
					if slices.ContainsFunc(edits, func(k int) bool { return x.Edits[k].Right }) {
						found[level]++
					}
				})
			}
		}
	}
	enough := float64(slices.Max(found)) * (1 - effortTolerance)
	return ladder[slices.IndexFunc(found, func(count int) bool { return float64(count) >= enough })]
}
