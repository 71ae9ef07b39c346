package candidates

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

// longestClitic is the longest end of a contraction, such as the `ll` of `we ll`.
const longestClitic = 2

// mayHideTypo reports whether two words are odd enough together to be one word with a typo,
// or to have their space in the wrong place.
func mayHideTypo(b *builder, left, right *Slot) bool {
	if b.beam.longText {
		return false
	}
	if max(left.Band, right.Band) != Common {
		return true
	}
	short := min(len(left.Codes), len(right.Codes)) <= shortestPart
	return short && b.dict.LM.Pair(left.Term.ID, right.Term.ID) == 0
}

// joinedPair proposes two words as one, also with a typo, or with their space moved.
type joinedPair struct {
	joined, contraction []byte
	near                shortlist
}

func (g *joinedPair) propose(b *builder) {
	// A compound parts between its words far more readily than a word does anywhere.
	const compoundCost = 3
	left, right := &b.lattice.Slots[b.span.first], &b.lattice.Slots[b.span.first+1]
	if left.HasDigit || right.HasDigit || g.lostApostrophe(b, left, right) {
		return
	}
	// Where hyphens are a matter of taste, one between two good words is no typo.
	if right.Gap == text.GapHyphen && !b.dict.Pack.HyphensMatter && b.span.band != Unknown {
		return
	}
	bothCommon := b.span.band == Common
	if bothCommon && len(right.Codes) == 1 && len(left.Codes) >= shortestPart { // `size s` is no `sizes`
		return
	}
	g.joined = append(append(g.joined[:0], left.Codes...), right.Codes...)
	if word, ok := b.known(g.joined); ok {
		p := proposal{by: Join, minCost: b.leastCost(1)}
		if bothCommon && min(len(left.Codes), len(right.Codes)) >= shortestPart {
			if rareCompound(b, word.Term.ID) {
				return
			}
			p.maxCost = compoundCost
		}
		b.offer(g.joined, []Word{word}, p)
	}
	if !mayHideTypo(b, left, right) || len(g.joined) < shortestMistyped || len(g.joined) > lexicon.MaxWordLength {
		return
	}
	for _, near := range g.near.likeliestNear(b, g.joined) {
		// Dropping a short word altogether is no join.
		if word := b.dict.Lexicon.Word(near.id); !bytes.Equal(word, left.Codes) && !bytes.Equal(word, right.Codes) {
			b.offerWord(near.id, proposal{by: Join | EditDistance, minCost: b.leastCost(2)})
		}
	}
	if !bothCommon && right.Gap == text.GapSpace {
		cutInTwo(b, g.joined, Join|Split)
	}
}

// rareCompound reports whether too little speaks for writing a compound as one word, in a language that leaves that to
// taste: `step ladder` is no typo of `stepladder`.
func rareCompound(b *builder, id uint32) bool {
	const leastPerBillion, oneSearch = 300, 1.5 // counts are stored roughly
	pack, word := b.dict.Pack, &b.dict.LM.Words[id]
	onSite := word.In(lm.Catalog) || word.In(lm.Reference) || word.In(lm.Labelled) || word.Count(lm.Log) > oneSearch
	return !pack.HyphensMatter && pack.Links == nil && !onSite && word.In(lm.Counts) &&
		word.Count(lm.Counts) < leastPerBillion
}

// lostApostrophe reports whether two words are a contraction that a search box cut at its apostrophe:
// `can t` is not `cant`.
func (g *joinedPair) lostApostrophe(b *builder, left, right *Slot) bool {
	possessive := bytes.TrimPrefix(b.dict.Pack.Possessive, []byte("'")) // that may as well be a plural
	if len(right.Codes) > longestClitic || bytes.Equal(right.Codes, possessive) {
		return false
	}
	g.contraction = append(append(append(g.contraction[:0], left.Codes...), '\''), right.Codes...)
	_, known := b.known(g.contraction)
	return known
}

// hyphens proposes a hyphen for a space, or a space for a hyphen, where the language's text prefers it.
type hyphens struct{ meant []byte }

func (g *hyphens) propose(b *builder) {
	// The log odds are under 0 to let the ranker decide. The cost is small, since people take little care over hyphens.
	const leastOdds, cost = -1, 1
	if !b.dict.Pack.HyphensMatter || b.span.band == Unknown {
		return
	}
	left, right := &b.lattice.Slots[b.span.first], &b.lattice.Slots[b.span.first+1]
	odds, seen := b.dict.HyphenOdds(left.Term.ID, right.Term.ID)
	joint := byte('-')
	if right.Gap == text.GapHyphen {
		joint, odds, seen = ' ', -odds, b.dict.LM.Pair(left.Term.ID, right.Term.ID) != 0
	}
	if seen && odds > leastOdds {
		g.meant = append(append(append(g.meant[:0], left.Codes...), joint), right.Codes...)
		b.offer(g.meant, []Word{left.Typed(), right.Typed()}, proposal{by: Hyphen, maxCost: cost})
	}
}
