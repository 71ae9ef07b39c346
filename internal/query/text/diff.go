package text

import (
	"slices"
	"strings"
	"unicode"
)

// Diff returns the smallest edits of whole tokens that turn query into candidate, ignoring case,
// ё and punctuation other than a hyphen between words. A replaced word, a split, a join and a
// regrouping are one edit each. An inserted or deleted word takes one space with it. Chinese changes by character.
// Each To is the candidate's own text, and Kind is left empty.
func Diff(query, candidate string) []Edit {
	if query == candidate {
		return nil
	}
	d := differ{from: newSide(query), to: newSide(candidate)}
	pieces := d.fuse(d.pieces())
	edits := make([]Edit, len(pieces))
	for i, p := range pieces {
		if p.isPair() {
			edits[i] = d.replacement(p)
		}
	}
	var changes []Edit
	for i, p := range pieces {
		switch {
		case p.same:
		case p.isPair():
			changes = append(changes, edits[i])
		case p.to.size() == 0:
			changes = append(changes, d.deletion(p))
		default:
			changes = append(changes, d.insertion(p, edits[:i], edits[i+1:]))
		}
	}
	return narrowToCharacters(query, changes)
}

// side is one of the two texts.
type side struct {
	query
	words [][]rune // each token, folded
}

func newSide(s string) side {
	var tokenizer Tokenizer
	tokens := tokenizer.Split(s)
	words, folded := make([][]rune, len(tokens)), make([]rune, 0, len(s))
	for i, token := range tokens {
		start := len(folded)
		folded = appendFolded(folded, s[token.Start:token.End])
		words[i] = folded[start:]
	}
	return side{query{text: s, tokens: tokens}, words}
}

// span is a range of tokens.
type span struct{ first, end int }

func (s span) size() int { return s.end - s.first }

func (s side) bounds(tokens span) (start, end int) {
	return s.tokens[tokens.first].Start, s.tokens[tokens.end-1].End
}

// simpleGap reports whether one space or one hyphen stands before token i.
func (s side) simpleGap(i int) bool {
	return i < len(s.tokens) && (s.tokens[i].Gap == GapSpace || s.tokens[i].Gap == GapHyphen)
}

// piece is a range of the query's tokens and what it becomes.
type piece struct {
	from, to span
	same     bool
}

func (p piece) isPair() bool { return p.from.size() > 0 && p.to.size() > 0 }

// through returns the piece that reaches from p to last.
func (p piece) through(last piece) piece {
	return piece{from: span{p.from.first, last.from.end}, to: span{p.to.first, last.to.end}}
}

type differ struct{ from, to side }

// fuse makes one piece of neighbours that cannot be edited apart.
func (d differ) fuse(pieces []piece) []piece {
	fused := pieces[:0]
	for _, p := range pieces {
		for len(fused) > 0 && d.inseparable(fused[len(fused)-1], p) {
			p, fused = fused[len(fused)-1].through(p), fused[:len(fused)-1]
		}
		fused = append(fused, p)
	}
	return fused
}

func (d differ) inseparable(left, right piece) bool {
	if !left.isPair() && !right.isPair() {
		return true
	}
	i, j := right.from.first, right.to.first
	if i == 0 || i == len(d.from.tokens) {
		return false
	}
	typed, wanted := d.from.gap(i), d.to.gap(j)
	if left.isPair() && right.isPair() {
		if typed == wanted {
			return false
		}
		if d.from.simpleGap(i) && d.to.simpleGap(j) {
			return true
		}
	}
	// These gaps part tokens only as long as the characters beside them stay.
	return (typed == "" || typed == "'" || typed == "’") && (!left.same || !right.same)
}

// letterSigns are the signs that lie next to letter keys, or are letters on the other layout.
const letterSigns = ";:,.'\"[]{}<>`~/\\"

// replacement returns the edit for a pair, widened over any sign at its edge that stands for a letter.
func (d differ) replacement(p piece) Edit {
	start, end := d.from.bounds(p.from)
	toStart, toEnd := d.to.bounds(p.to)
	typed, candidate := d.from.text, d.to.text
	edit := Edit{Start: start, End: end, To: candidate[toStart:toEnd]}
	if p.same || !d.isSmall(p) {
		return edit
	}
	// A sign stands for a letter when taking it in costs nothing, and the candidate does not keep it.
	wanted := appendFolded(nil, edit.To)
	cost := func(start, end int) int { return distance(appendFolded(nil, typed[start:end]), wanted) }
	takes := func(sign byte, kept rune, start, end int) bool {
		return strings.IndexByte(letterSigns, sign) >= 0 && rune(sign) != kept &&
			cost(start, end) <= cost(edit.Start, edit.End)
	}
	if gap := d.from.gap(p.from.first); p.from.first == 0 || strings.ContainsFunc(gap, unicode.IsSpace) {
		for edit.Start > 0 && takes(typed[edit.Start-1], lastRune(candidate[:toStart]), edit.Start-1, edit.End) {
			edit.Start--
		}
	}
	if gap := d.from.gap(p.from.end); p.from.end == len(d.from.tokens) || strings.ContainsFunc(gap, unicode.IsSpace) {
		for edit.End < len(typed) && takes(typed[edit.End], firstRune(candidate[toEnd:]), edit.Start, edit.End+1) {
			edit.End++
		}
	}
	return edit
}

// deletion removes words with the hyphen or space that tied them to a neighbour.
func (d differ) deletion(p piece) Edit {
	start, end := d.from.bounds(p.from)
	switch {
	case d.from.tokens[p.from.first].Gap == GapHyphen:
		start--
	case d.from.simpleGap(p.from.end):
		end++
	case d.from.simpleGap(p.from.first):
		start--
	}
	return Edit{Start: start, End: end}
}

// insertion adds words beside the neighbour that they lean on in the candidate.
// before and after hold the places of the other pieces.
func (d differ) insertion(p piece, before, after []Edit) Edit {
	start, end := d.to.bounds(p.to)
	words := d.to.text[start:end]
	tie := func(j int) string {
		if d.to.simpleGap(j) {
			return d.to.gap(j)
		}
		return " "
	}
	leansRight := tie(p.to.end) == "-" || d.to.simpleGap(p.to.end) && !d.to.simpleGap(p.to.first)
	switch {
	case len(after) > 0 && (leansRight || len(before) == 0):
		return Edit{Start: after[0].Start, End: after[0].Start, To: words + tie(p.to.end)}
	case len(before) > 0:
		at := before[len(before)-1].End
		return Edit{Start: at, End: at, To: tie(p.to.first) + words}
	}
	return Edit{Start: len(d.from.text), End: len(d.from.text), To: words}
}

// joined returns the folded words of a span, with a space between them.
func (s side) joined(tokens span) []rune {
	var text []rune
	for i, word := range s.words[tokens.first:tokens.end] {
		if i > 0 {
			text = append(text, ' ')
		}
		text = append(text, word...)
	}
	return text
}

// squeezed returns the folded words of a span, with nothing between them.
func (s side) squeezed(tokens span) []rune { return slices.Concat(s.words[tokens.first:tokens.end]...) }
