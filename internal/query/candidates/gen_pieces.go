package candidates

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// keySigns lie beside the letter keys. Up to mostKeySigns in a row may stand for letters: `dri;;`.
	keySigns, mostKeySigns = ";[],.", 2
	// straySigns have no business between two letters. Those of search syntax are left out.
	straySigns = `%$!#^~(){}<>\"`
	// linkingSigns may also stand between two words: salt&pepper, indoor/outdoor.
	linkingSigns = "&+/|"
	// The language model does not see signs, so the text as typed pays for a key's sign, for one that may well be
	// punctuation, and for any other break.
	keyPenalty, punctuationPenalty, breakPenalty = 10, 4, 6
	// wrongKey is credited with a sign that was hit in place of a letter.
	wrongKey = Keyboard | Stray
)

// pieces proposes the word that some slots spell once the spaces or signs around them are read as slips:
// `re frig er a tor`, `refrig- erator`, `gar%den`, `ho$e`, `la,p` and `;ocks`.
type pieces struct {
	typed, joined []byte
	near          shortlist
}

func (g *pieces) propose(b *builder) {
	const mostPieces, mostBrokenPieces = 8, 4
	first, slots := b.slot, b.lattice.Slots
	if slots[first].Frozen || slots[first].HasDigit {
		return
	}
	if slots[first].Native && b.enabled(wrongKey) {
		g.offerOuterSigns(b)
	}
	g.joined = append(g.joined[:0], slots[first].Codes...)
	var kind Generator
	for last := first + 1; last < min(len(slots), first+mostPieces); last++ {
		// One cause made all the gaps of a word.
		by := slipBefore(b, last)
		if !b.enabled(by) || last > first+1 && by != kind {
			return
		}
		kind, g.joined = by, append(g.joined, slots[last].Codes...)
		switch {
		case by == wrongKey:
			g.offerKeys(b, last+1, slots[first].Start, slots[last].End, slots[first].End, slots[last].Start, keyPenalty)
			return
		case !slots[first].Native:
			return
		case by == BrokenWord && last < first+mostBrokenPieces:
			g.offerUnbroken(b, last+1)
		case by == BrokenWord || !g.offerUnspaced(b, last+1):
			return
		}
	}
}

// slipBefore returns the generator that may take what stands before slot i for a slip inside a word, or 0.
func slipBefore(b *builder, i int) Generator {
	query, left, right := b.lattice.Query, &b.lattice.Slots[i-1], &b.lattice.Slots[i]
	gap, broken := query[left.End:right.Start], false
	switch {
	case gap == "" || right.Frozen || right.HasDigit:
	case right.Gap == text.GapSpace:
		return Join
	case countKeySigns(gap) == len(gap):
		// Between two good words, punctuation only lacks its space.
		punctuates := gap[0] == '.' || gap[0] == ',' && min(len(left.Codes), len(right.Codes)) >= shortestPart
		if !punctuates || left.doubtful() || right.doubtful() {
			return wrongKey
		}
	case len(gap) > 1:
		hyphen := strings.TrimRightFunc(gap, unicode.IsSpace)
		broken = hyphen != gap && (hyphen == "-" || hyphen == "\u2010" || hyphen == "\u00ad")
	case strings.Contains(linkingSigns, gap):
		broken = left.doubtful() || right.doubtful() || b.dict.LM.Pair(left.Term.ID, right.Term.ID) == 0
	case gap == "(": // a bracket that is closed is meant: light(s)
		broken = !strings.Contains(query[right.End:], ")")
	case gap == ")":
		broken = !strings.Contains(query[:left.Start], "(")
	default:
		broken = strings.Contains(straySigns, gap)
	}
	if broken && right.Native {
		return BrokenWord
	}
	return 0
}

// countKeySigns returns the length of the run of one sign that s starts with, if it may stand for letters.
func countKeySigns(s string) int {
	if s == "" || strings.IndexByte(keySigns, s[0]) < 0 {
		return 0
	}
	if count := len(s) - len(strings.TrimLeft(s, s[:1])); count == 1 || count <= mostKeySigns && s[0] != '.' {
		return count
	}
	return 0
}

// offerOuterSigns reads a lone sign that opens nothing, before the word of b.slot, or one after it, as a letter.
func (g *pieces) offerOuterSigns(b *builder) {
	slot := &b.lattice.Slots[b.slot]
	before, after := b.lattice.Query[:slot.Start], b.lattice.Query[slot.End:]
	if at := len(before) - 1; at >= 0 && (at == 0 || unicode.IsSpace(rune(before[at-1]))) &&
		(before[at] == ';' || before[at] == ',' || before[at] == '[' && !strings.Contains(after, "]")) {
		g.offerKeys(b, b.slot+1, at, slot.End, at, slot.Start, keyPenalty)
	}
	signs := countKeySigns(after)
	if signs == 0 || len(after) > signs && after[signs] != ' ' ||
		after[0] == '.' || after[0] == ']' || after[0] == ',' && !slot.doubtful() {
		return
	}
	penalty := keyPenalty * float32(signs)
	if signs == 1 && after[0] != '[' {
		penalty = punctuationPenalty
	}
	g.offerKeys(b, b.slot+1, slot.Start, slot.End+signs, slot.End, slot.End+signs, penalty)
}

// open starts the span of the slots from b.slot up to last, and of the bytes from start up to end.
func (g *pieces) open(b *builder, last, start, end int, penalty float32) {
	g.typed = b.letters.Append(g.typed[:0], b.lattice.Query[start:end])
	b.open(b.slot, last, start, end, b.keep(g.typed))
	b.span.asTyped -= penalty
}

// offerKeys proposes the words with a neighbouring key in place of the signs in the bytes from up to to, and the word
// without them if they are inside it.
func (g *pieces) offerKeys(b *builder, last, start, end, from, to int, penalty float32) {
	const cost = 6 // lists of typos hold too few signs for the error model to learn it
	l := &b.lattice
	g.open(b, last, start, end, penalty)
	for _, key := range b.dict.Pack.Desktop.Neighbours(l.Query[from]) {
		g.typed = b.letters.Append(g.typed[:0], l.Query[start:from])
		for range to - from {
			g.typed = append(g.typed, key)
		}
		g.typed = b.letters.Append(g.typed, l.Query[to:end])
		b.offerWord(b.dict.Lexicon.ID(g.typed), proposal{by: wrongKey, maxCost: cost})
	}
	if last > b.slot+1 {
		b.offerWord(b.dict.Lexicon.ID(g.joined), proposal{by: Stray})
	}
	b.prune()
	// These replace the edits to the same words that leave the sign in place.
	ofSigns := l.Edits[b.span.firstEdit:]
	l.Edits = append(slices.DeleteFunc(l.Edits[:b.span.firstEdit], func(e Edit) bool {
		return e.First == b.slot && e.Last == b.slot+1 && e.Generators&wrongKey != wrongKey &&
			slices.ContainsFunc(ofSigns, func(other Edit) bool { return bytes.Equal(other.Meant, e.Meant) })
	}), ofSigns...)
}

// offerUnbroken proposes words for the slots from b.slot up to last, which a line break or stray signs have cut.
func (g *pieces) offerUnbroken(b *builder, last int) {
	const shortest, cost, mistypedCost = 4, 2, 8 // `at&t` and `w/o` are meant as they are
	slots := b.lattice.Slots[b.slot:last]
	start, end := slots[0].Start, slots[len(slots)-1].End
	if g.open(b, last, start, end, breakPenalty); len(g.typed) <= shortest || len(g.typed) > lexicon.MaxWordLength {
		return
	}
	if word, ok := b.known(g.joined); ok && len(g.joined) >= shortest {
		b.offer(g.joined, []Word{word}, proposal{by: BrokenWord, maxCost: cost})
	}
	odd := b.span.band != Common || strings.ContainsAny(b.lattice.Query[start:end], straySigns)
	if odd && len(g.joined) >= shortestPart && !b.beam.longText {
		for _, near := range g.near.likeliestNear(b, g.joined) {
			// A word that is no longer than a piece drops the other one.
			if len(b.dict.Lexicon.Word(near.id)) > max(len(slots[0].Codes), len(slots[1].Codes))+1 {
				b.offerWord(near.id, proposal{by: BrokenWord | EditDistance, maxCost: mistypedCost})
			}
		}
	}
	b.prune()
}

// offerUnspaced proposes the word of three slots or more, from b.slot up to last, and reports whether a longer one may
// follow. Text that is pasted with its soft hyphens falls into syllables like this. joinedPair has two slots.
func (g *pieces) offerUnspaced(b *builder, last int) bool {
	const firstSpaceCost, furtherSpaceCost = 6, 2
	slots, trie := b.lattice.Slots[b.slot:], b.dict.Lexicon.Trie
	further := last - b.slot - 2
	if further == 0 && (len(slots) == 2 || !mayHideTypo(b, &slots[0], &slots[1])) {
		return false
	}
	node := trie.Follow(0, g.joined)
	if node == 0 {
		return false
	}
	if further > 0 && trie[node].WordRarity != 0 {
		// Where labellers have corrected the text, it has been offered so.
		if g.open(b, last, slots[0].Start, slots[further+1].End, 0); !b.rewritten(g.typed) {
			cost := firstSpaceCost + furtherSpaceCost*float32(further)
			b.offerWord(b.dict.Lexicon.ID(g.joined), proposal{by: Join, maxCost: cost})
		}
	}
	return true
}
