package candidates

import "github.com/spellrank/spellrank/internal/model/channel"

// Under gates most edits never reach the ranker, so a close cost will do for them. A model's gates were learnt with
// these numbers.
const (
	// An edit whose best case is farBehind the leading reading, in nats, is charged roughCharge of its rough cost.
	farBehind, roughCharge = 1, 0.85
	// exactSlack is how much dearer than the close cost a way may be, in nats, and still add to the exact one.
	exactSlack = 4
	// roughShare is about the least share of an edit's rough cost that is left once its context is counted.
	roughShare = 0.6
)

// price is a cost, with what it takes to make it exact.
type price struct {
	channel.Cost
	// approximate says that the cost is only close, and maxCost is the cap on it that the edit was proposed with.
	approximate bool
	maxCost     float32
}

var unaffordable = channel.Cost{Best: channel.Impossible, Sum: channel.Impossible}

// price returns what the error model charges for meant in place of the open span, or Impossible if that is surely
// above limit.
func (b *builder) price(meant []byte, p proposal, gain, limit float32) price {
	cost, ok := b.dict.Channel.OneSlip(b.span.typed, meant)
	var approximate bool
	switch {
	case ok: // an edit of one letter has its cost in a table
	case b.quick():
		cost, approximate = b.quickCost(meant, p, gain, limit)
	default:
		cost = b.exactCost(meant, p, limit)
	}
	return price{capped(cost, p.maxCost), approximate, p.maxCost}
}

// quick reports whether an edit's gate will be asked before the ranker.
func (b *builder) quick() bool { return b.gates != nil || b.trace != nil }

func (b *builder) exactCost(meant []byte, p proposal, limit float32) channel.Cost {
	typed, errors := b.span.typed, b.dict.Channel
	if p.near && limit < roughShare*b.scorer.Rough(errors, typed, meant) {
		return unaffordable
	}
	return b.scorer.Score(errors, typed, meant, limit)
}

// quickCost also reports whether the cost is only close.
func (b *builder) quickCost(meant []byte, p proposal, gain, limit float32) (cost channel.Cost, approximate bool) {
	typed, errors := b.span.typed, b.dict.Channel
	if !p.near && p.maxCost != 0 {
		return b.scorer.Direct(errors, typed, meant, limit), false
	}
	rough := b.scorer.Rough(errors, typed, meant)
	least := roughShare * rough
	switch {
	case p.near && limit < least:
		return unaffordable, false
	case gain-least < b.span.lead()-farBehind:
		return channel.Cost{Best: roughCharge * rough, Sum: roughCharge * rough}, true
	}
	return b.directCost(typed, meant, rough, limit), false
}

// capped returns a cost that is at most maxCost, unless that is 0.
func capped(cost channel.Cost, maxCost float32) channel.Cost {
	if maxCost > 0 {
		return channel.Cost{Best: min(cost.Best, maxCost), Sum: min(cost.Sum, maxCost)}
	}
	return cost
}

// makeExact gives an edit its exact cost.
func (b *builder) makeExact(e *Edit) {
	if e.approximate {
		e.Cost = capped(b.directCost(e.Typed, e.Meant, e.Cost.Best, channel.Impossible), e.maxCost)
		e.approximate = false
	}
}

// directCost looks near a guess first, which is quicker. A guess is mostly too high, but for several spaces too low.
func (b *builder) directCost(typed, meant []byte, guess, limit float32) channel.Cost {
	if near := guess + exactSlack; near < limit {
		if cost := b.scorer.Direct(b.dict.Channel, typed, meant, near); cost.Best < near-exactSlack/2 {
			return cost
		}
	}
	return b.scorer.Direct(b.dict.Channel, typed, meant, limit)
}
