package candidates

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// This file holds the ways in which a proposer offers an edit of the open span.

// proposal says who proposes an edit, and what is known of its cost without asking the error model.
type proposal struct {
	by Generator
	// minCost lets a hopeless edit be dropped early.
	minCost float32
	// maxCost, if not 0, caps the cost of an edit that is no slip of the finger.
	maxCost float32
	// near edits are a letter or two from what was typed, where the rough cost is a fair guide.
	near bool
}

// offerWord proposes one word of the lexicon, if it may be offered. A typo of the log leads on to its correction.
func (b *builder) offerWord(id uint32, p proposal) {
	if b.dict.LM.Words[id].Flags&lm.Noise != 0 && b.enabled(LogTypo) {
		id, p.by = b.dict.CorrectionOf(id), LogTypo
	}
	if !b.offerable(id) || b.otherRegion(id) {
		return
	}
	word := [1]Word{b.word(id)}
	typed, meant := b.span.typed, word[0].Codes
	if (!bytes.Equal(meant, typed) || p.by == Layout) && sameNumbers(typed, meant) {
		b.offer(meant, word[:], p)
	}
}

// onlyLosesAccents reports whether a word that only the log holds is the typed one with fewer accents. Logs are full of
// such spellings, but whoever typed the accents meant them.
func (b *builder) onlyLosesAccents(word Word) bool {
	pack := b.dict.Pack
	if !pack.HasAccents || !b.enabled(Accents) || !word.IsWord() || b.dict.LM.Words[word.Term.ID].Trusted() {
		return false
	}
	rest := word.Codes
	for _, code := range b.span.typed {
		switch speltOut := pack.SpeltOut(code); {
		case speltOut != nil && bytes.HasPrefix(rest, speltOut):
			rest = rest[len(speltOut):]
		case len(rest) > 0 && (rest[0] == code || rest[0] == b.letters.Plain(code)):
			rest = rest[1:]
		default:
			return false
		}
	}
	return len(rest) == 0 && !bytes.Equal(word.Codes, b.span.typed)
}

// otherRegion reports whether a word is the typed one, as another region spells it.
// Only a labeller's rewrite may make that change.
func (b *builder) otherRegion(id uint32) bool {
	typed := b.lattice.Slots[b.span.first].Term.ID
	if typed < lexicon.FirstWord || b.span.last != b.span.first+1 {
		return false
	}
	_, regional := b.dict.Regional.Get(dictionary.RegionalKey(typed, id))
	return regional
}

// sameNumbers keeps a correction from changing a number: meant has typed's digits, or none where typed has one.
func sameNumbers(typed, meant []byte) bool {
	const base = 11 // a digit counts from 1 to 10, so that leading zeros show
	digitsOf := func(codes []byte) (digits uint64, count int) {
		for _, code := range codes {
			if alphabet.IsDigit(code) {
				digits, count = digits*base+uint64(code-'0')+1, count+1
			}
		}
		return digits, count
	}
	was, before := digitsOf(typed)
	is, after := digitsOf(meant)
	return was == is || before == 1 && after == 0
}

// offerPair proposes two words, joined as they usually are.
func (b *builder) offerPair(first, second Word, p proposal) {
	joint := byte(' ')
	if odds, _ := b.dict.HyphenOdds(first.Term.ID, second.Term.ID); odds > 0 {
		joint = '-'
	}
	if b.dict.Pack.PartsAtApostrophes() && b.dict.Elides(first.Term.ID, second.Term.ID) {
		joint = '\''
	}
	b.pair = append(append(append(b.pair[:0], first.Codes...), joint), second.Codes...)
	if !bytes.Equal(b.pair, b.span.typed) {
		b.offer(b.pair, []Word{first, second}, p)
	}
}

// offerText proposes any text, unless it holds a word that may not be offered.
func (b *builder) offerText(meant []byte, p proposal) {
	if words := b.wordsOf(meant); len(words) > 0 && !b.anyBarred(words) {
		b.offer(meant, words, p)
	}
}

// offer scores an edit, and adds it to the lattice if it is good enough. It copies meant and the list of words,
// but each word's codes must last as long as the lattice.
func (b *builder) offer(meant []byte, words []Word, p proposal) {
	s, l := &b.span, &b.lattice
	for i := s.firstEdit; i < len(l.Edits); i++ {
		if e := &l.Edits[i]; bytes.Equal(e.Meant, meant) {
			b.confirm(e, p.by)
			return
		}
	}
	if b.spoilsAcronym(meant, words, p.by) {
		return
	}
	if len(words) == 1 && b.onlyLosesAccents(words[0]) {
		return
	}
	gain := b.gain(words)
	affordable := gain - s.floor
	if p.by == Rewrite {
		affordable = max(affordable, p.maxCost) // what labellers chose always reaches the ranker
	}
	if affordable < p.minCost {
		return
	}
	cost := b.price(meant, p, gain, affordable)
	if cost.Best > affordable || cost.Best == channel.Impossible {
		return
	}
	b.add(meant, words, p.by, cost, gain)
	s.best = max(s.best, gain-cost.Best)
	s.floor = max(s.floor, s.best-b.beam.margin)
	if len(l.Edits)-s.firstEdit <= b.beam.perWord {
		return
	}
	// The beam is full, and only what beats its last need be scored.
	b.prune()
	if len(l.Edits) > s.firstEdit {
		s.floor = max(s.floor, l.Edits[len(l.Edits)-1].Score())
	}
}

func (b *builder) add(meant []byte, words []Word, by Generator, cost price, gain float32) {
	s, from := &b.span, len(b.words)
	b.words = append(b.words, words...)
	b.lattice.Edits = append(b.lattice.Edits, Edit{
		First: s.first, Last: s.last, Start: s.start, End: s.end, Typed: s.typed, Meant: b.keep(meant),
		Words: b.words[from:len(b.words):len(b.words)], Generators: by, Cost: cost.Cost, Gain: gain, Serial: b.serial,
		approximate: cost.approximate, maxCost: cost.maxCost,
	})
	b.serial++
	added := &b.lattice.Edits[len(b.lattice.Edits)-1]
	b.noteBest(added)
	b.trace.found(added)
}

// confirm credits more generators with an edit that has been found already.
func (b *builder) confirm(e *Edit, by Generator) {
	if b.settings.CreditAll || registry[b.row].gate.name == "" || by == Catalog {
		e.Generators |= by
	}
}

// known returns the word of a spelling, if it may be offered.
func (b *builder) known(codes []byte) (Word, bool) {
	if id := b.dict.Lexicon.ID(codes); id != lexicon.Unknown && b.offerable(id) {
		return b.word(id), true
	}
	if b.overlay.adds(codes) {
		return Word{b.addedTerm(codes), b.keep(codes)}, true
	}
	return Word{}, false
}

// wordsOf looks up the words of a text, and keeps them for the life of the lattice.
func (b *builder) wordsOf(meant []byte) []Word {
	meant = b.keep(meant)
	from := len(b.words)
	for len(meant) > 0 {
		word := meant[:b.dict.WordLength(meant)]
		if len(word) > 0 {
			term := b.dict.Term(b.dict.ID(word), word)
			if b.overlay.adds(word) {
				term = b.addedTerm(word)
			}
			b.words = append(b.words, Word{term, word})
		}
		meant = meant[max(len(word), 1):]
	}
	return b.words[from:len(b.words):len(b.words)]
}
