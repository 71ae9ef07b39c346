package candidates

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// strayDigit proposes the word without its one digit, or with a letter in the digit's place. That takes evidence,
// since most digits against a word are meant: `omega3`, `iphone6`.
type strayDigit struct{}

func (strayDigit) propose(b *builder) {
	// A digit before a whole word counts it: 3pack.
	counted := bytes.TrimLeft(b.span.typed, "0123456789")
	for _, match := range b.searcher.Near(b.dict.Lexicon, b.span.typed, 1) {
		if !bytes.Equal(b.dict.Lexicon.Word(match.ID), counted) && !dropsNumber(b, b.word(match.ID)) {
			b.offerWord(match.ID, proposal{by: Stray, minCost: b.leastCost(1)})
		}
	}
}

// dropsNumber reports whether a word one edit from the typed one lacks a digit that may well have been meant.
func dropsNumber(b *builder, meant Word) bool {
	typed := b.span.typed
	at := slices.IndexFunc(typed, alphabet.IsDigit)
	if at < 0 || slices.ContainsFunc(meant.Codes, alphabet.IsDigit) {
		return false
	}
	if meant.Term.Prior < rarePrior {
		return true
	}
	head, digit, tail := typed[:at], typed[at], typed[at+1:]
	replaced := len(meant.Codes) == len(typed)
	switch {
	case len(tail) == 0 && !replaced:
		return !endsInSlip(b, meant, digit)
	case len(head) == 0 || len(tail) == 0: // tabl3, but not flirt4 or 4each
		return !replaced || !passesFor(b, digit, meant.Codes[at]) || isCommonWord(b, head) || isCommonWord(b, tail)
	case replaced: // names with a digit inside are in Latin letters; in another script it stands for a letter: ве4ер
		return !passesFor(b, digit, meant.Codes[at]) && !b.letters.IsNonLatin(meant.Codes[at])
	}
	return isCommonWord(b, head) && (len(tail) == 1 || isCommonWord(b, tail)) // iphone6s, back2school
}

// endsInSlip reports whether a digit after a word is surely a slip. A neighbouring key is too weak a sign here:
// `kindle3`, `galaxy7`.
func endsInSlip(b *builder, word Word, digit byte) bool {
	return looksLike(digit, word.Codes[len(word.Codes)-1]) && seldomNumbered(b, word.Term.ID)
}

// passesFor reports whether a digit lies beside a letter's key, or looks like the letter.
func passesFor(b *builder, digit, letter byte) bool {
	return looksLike(digit, letter) || slices.Contains(b.dict.Pack.Desktop.Neighbours(letter), digit)
}

func looksLike(digit, letter byte) bool {
	return digit == '1' && (letter == 'l' || letter == 'i') || digit == '0' && letter == 'o'
}

// isCommonWord reports whether codes is a common word that is long enough not to be one by chance.
func isCommonWord(b *builder, codes []byte) bool {
	word, ok := b.known(codes)
	return ok && len(codes) >= shortestPart && word.Term.Prior >= rarePrior
}

// seldomNumbered reports whether the site knows a word well, and seldom puts a number after it.
// Count files hold no numbers, so they cannot tell.
func seldomNumbered(b *builder, id uint32) bool {
	const leastUses, mostNumbered = 5, 0.08
	word, pair := &b.dict.LM.Words[id], b.dict.LM.Pair(id, lexicon.Number)
	var uses, numbered float64
	for source := range lm.Sources {
		if source != lm.Counts {
			uses += word.Count(source)
			numbered += word.Count(source) * float64(pair.Share(source))
		}
	}
	return uses >= leastUses && numbered <= mostNumbered*uses
}

// numberAndWord parts a number from the word stuck to it, and corrects that word.
type numberAndWord struct {
	near  shortlist
	meant []byte
}

func (g *numberAndWord) propose(b *builder) {
	typed := b.span.typed
	leading := alphabet.IsDigit(typed[0])
	cut := slices.IndexFunc(typed, func(code byte) bool { return alphabet.IsDigit(code) != leading })
	if cut < 0 {
		return
	}
	digits, rest := typed[cut:], typed[:cut]
	if leading {
		digits, rest = rest, digits
	}
	if slices.ContainsFunc(digits, alphabet.IsLetter) || slices.ContainsFunc(rest, alphabet.IsDigit) {
		return
	}
	number := Word{b.dict.Term(lexicon.Number, nil), digits}
	offer := func(word Word, by Generator) {
		switch {
		case !leading:
			b.offerPair(word, number, proposal{by: by})
		case b.dict.Pack.IsUnit(word.Codes):
			b.offerPair(number, word, proposal{by: by | Unit})
		default:
			b.offerPair(number, word, proposal{by: by})
		}
	}
	if word, ok := b.known(rest); ok {
		if !leading && len(digits) == 1 && b.enabled(Stray) && endsInSlip(b, word, digits[0]) {
			return // the two readings would share the probability, and neither pass
		}
		offer(word, Split)
		if word.Term.Prior >= rarePrior {
			return
		}
	}
	// The letter between a name and a number belongs to the model: galaxys7.
	if name := typed[:cut-1]; !leading && isCommonWord(b, name) {
		g.meant = append(append(append(g.meant[:0], name...), ' '), typed[cut-1:]...)
		word, _ := b.known(name)
		b.offer(g.meant, []Word{word, {number.Term, typed[cut-1:]}}, proposal{by: Split})
		return
	}
	for _, near := range g.near.likeliestNear(b, rest) {
		offer(b.word(near.id), Split|EditDistance)
	}
}
