package hanzi

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/query/text"
)

// change is what a pair makes of a few characters.
type change struct {
	keys  [3]uint64
	meant han.Run
}

func (b *Base) findChanges(pairs []input.Pair) {
	b.changes = map[[2]string][]change{}
	tokenizer := b.corpus.Tokenizer()
	for _, pair := range pairs {
		if slices.Contains(pair.Accepted, pair.Query) {
			continue
		}
		tokens := tokenizer.Split(pair.Query)
		symbols, places := text.AppendSymbols(nil, nil, b.chars, pair.Query, tokens)
		var changes []change
		for _, edit := range withNeighbours(text.Diff(pair.Query, pair.Accepted[0])) {
			typed, meant := b.chars.Symbols(pair.Query[edit.Start:edit.End]), b.chars.Symbols(edit.To)
			if min(len(typed), len(meant)) > 0 && max(len(typed), len(meant)) <= han.MaxRun && !slices.Equal(typed, meant) {
				from := places[slices.IndexFunc(tokens, func(t text.Token) bool { return t.End > edit.Start })]
				c := change{keys: han.RewriteKeys(symbols, from, from+len(typed))}
				copy(c.meant[:], meant)
				changes = append(changes, c)
			}
		}
		b.changes[[2]string{pair.Query, pair.Accepted[0]}] = changes
	}
}

// withNeighbours adds, for each two edits that touch, the one that makes both.
func withNeighbours(edits []text.Edit) []text.Edit {
	for i := range max(len(edits)-1, 0) {
		if first, second := edits[i], edits[i+1]; first.End == second.Start {
			edits = append(edits, text.Edit{Start: first.Start, End: second.End, To: first.To + second.To})
		}
	}
	return edits
}

// countRewrites keeps only the bare character of a change whose answer is private.
func (b *Base) countRewrites(pairs []input.Pair) map[uint64][]han.Rewrite {
	rewrites := map[uint64][]han.Rewrite{}
	for _, pair := range pairs {
		public := b.isPublic(pair)
		for _, c := range b.changes[[2]string{pair.Query, pair.Accepted[0]}] {
			for i, key := range c.keys {
				if !public && (i > 0 || c.meant[1] != 0) {
					break
				}
				at := slices.IndexFunc(rewrites[key], func(r han.Rewrite) bool { return r.Meant == c.meant })
				if at < 0 {
					at, rewrites[key] = len(rewrites[key]), append(rewrites[key], han.Rewrite{Meant: c.meant})
				}
				rewrites[key][at].Count = min(rewrites[key][at].Count, math.MaxUint16-1) + 1
			}
		}
	}
	return rewrites
}

// learnRewrites gives a model the changes of its pairs, and the slips as those amend them.
func (b *Base) learnRewrites(m *han.Model, pairs []input.Pair, all []counts) {
	// priorUses is how many labelled uses of a character the general chances are worth. leastShare of those is left to a
	// slip that the labels never show.
	const priorUses, leastShare = 200, 0.3
	rewrites := b.countRewrites(pairs)
	slips := map[uint64][]han.Slip{}
	promise := func(s han.Slip) int { return 2*int(s.Cost) + int(m.Rarities[s.Meant]) }
	for typed, list := range b.slips {
		key, seen := han.Key(han.Symbol(typed)), map[han.Symbol]float32{}
		for _, r := range rewrites[key] {
			if r.Meant[1] != 0 {
				continue
			}
			seen[r.Meant[0]] = float32(r.Count)
			if !slices.ContainsFunc(list, func(s slip) bool { return s.meant == r.Meant[0] }) {
				list = append(slices.Clip(list), slip{meant: r.Meant[0]})
			}
		}
		var packed []han.Slip
		for _, s := range list {
			if seen[s.meant] > 0 {
				s.why |= han.ByExample
			}
			uses := all[b.singles[s.meant]][han.Labelled]
			chance := max((seen[s.meant]+priorUses*s.chance)/(uses+priorUses), leastShare*s.chance)
			if m.Rarities[s.meant] != 0 {
				packed = append(packed, han.Slip{Meant: s.meant, Cost: lm.PackProbability(float64(chance)), Why: s.why})
			}
		}
		if len(packed) > 0 {
			slices.SortStableFunc(packed, func(x, y han.Slip) int { return promise(x) - promise(y) })
			slips[key] = packed
		}
	}
	m.Slips, m.Rewrites = table.NewLists(slips), table.NewLists(rewrites)
}
