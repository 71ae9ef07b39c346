package candidates

import (
	"cmp"
	"slices"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// mostPinyin bounds the letters that are read as pinyin at once, and pinyinWidth the readings kept of each start.
	mostPinyin, pinyinWidth = 32, 6
	// pinyinCost is that of leaving pinyin unconverted, and otherReadingCost that of each character in a rarer reading.
	pinyinCost, otherReadingCost = 4, 4
)

// pinyinReader finds the characters that some letters spell.
type pinyinReader struct {
	letters []byte
	// ending holds the best readings of so many letters.
	ending [mostPinyin + 1][]spoken
}

// spoken is a reading of some pinyin.
type spoken struct {
	symbols [mostPinyin / 2]han.Symbol
	length  int
	// logP is about its log probability, less cost.
	logP, cost float32
	// tied says that the site has its last character beside the symbol before.
	tied bool
}

// isPinyin reports whether a word is a run of whole syllables.
func isPinyin(chars *han.Characters, word []byte) bool {
	ends := uint64(1)
	for at := 0; at < min(len(word), mostPinyin); at++ {
		for end := at + 1; ends>>at&1 != 0 && end <= min(at+han.LongestSyllable, len(word)); end++ {
			if isSyllable(chars, word[at:end]) {
				ends |= 1 << end
			}
		}
	}
	return len(word) <= mostPinyin && ends>>len(word)&1 != 0
}

// isSyllable leaves out the few interjections without a vowel, with which nearly any letters would be pinyin.
func isSyllable(chars *han.Characters, letters []byte) bool {
	return chars.Syllable(letters) != nil && slices.ContainsFunc(letters, func(c byte) bool {
		return c == 'a' || c == 'e' || c == 'i' || c == 'o' || c == 'u' || c == 'v'
	})
}

// mayBePinyin is false for a word that the catalog itself writes in Latin letters.
func (b *builder) mayBePinyin(i int) bool {
	slot := &b.lattice.Slots[i]
	return !slot.Frozen && !slot.Han && len(slot.Codes) > 1 && !b.dict.LM.Words[slot.Term.ID].In(lm.Catalog) &&
		isPinyin(b.dict.Pack.Han, slot.Codes)
}

// proposeForPinyin offers the characters of a word of pinyin, and of the run of such words that it starts.
func (h *hanFinder) proposeForPinyin(b *builder, first int) {
	if !b.mayBePinyin(first) {
		return
	}
	// Pinyin is no misspelt English.
	b.lattice.Edits = slices.DeleteFunc(b.lattice.Edits, func(e Edit) bool {
		return e.First == first && slices.ContainsFunc(e.Words, func(w Word) bool {
			return !b.dict.LM.Words[w.Term.ID].In(lm.Catalog) && !w.isAdded()
		})
	})
	slots, last := b.lattice.Slots, first+1
	h.offerPinyin(b, first, last)
	if first > 0 && slots[first].Gap == text.GapSpace && b.mayBePinyin(first-1) {
		return
	}
	for last < len(slots) && slots[last].Gap == text.GapSpace && b.mayBePinyin(last) {
		last++
	}
	if last > first+1 {
		h.offerPinyin(b, first, last)
	}
}

// offerPinyin offers the readings in which the site has each character beside one of its neighbours.
func (h *hanFinder) offerPinyin(b *builder, first, last int) {
	p, chars := &h.pinyin, b.dict.Pack.Han
	p.letters = p.letters[:0]
	var asTyped float32
	for i := first; i < last; i++ {
		p.letters, asTyped = append(p.letters, b.lattice.Slots[i].Codes...), asTyped+lm.Ln(b.lattice.Slots[i].Term.Prior)
	}
	if len(p.letters) > mostPinyin {
		return
	}
	h.open(first, last)
	from, to := h.bounds()
	for end := range p.ending {
		p.ending[end] = p.ending[end][:0]
	}
	p.ending[0] = append(p.ending[0], spoken{tied: true})
	for at := range p.letters {
		for end := at + 1; end <= min(at+han.LongestSyllable, len(p.letters)); end++ {
			if len(p.ending[at]) > 0 && isSyllable(chars, p.letters[at:end]) {
				h.extendPinyin(chars, at, end, h.text.Symbols[from-1])
			}
		}
	}
	// The Chinese model knows only that some Latin word was typed. That it was this one is as rare as the word.
	cost := pinyinCost + asTyped
	for _, s := range p.ending[len(p.letters)] {
		if s.tied || h.siteHas(s.symbols[s.length-1], h.text.Symbols[to]) {
			h.offer(s.symbols[:s.length], Pinyin, cost+s.cost, b.hanFloor())
		}
	}
}

// siteHas reports whether the site's public text has two characters in a row.
func (h *hanFinder) siteHas(first, second han.Symbol) bool {
	if !first.IsCharacter() || !second.IsCharacter() || h.text.Bond(first, second) == han.Unbound {
		return false
	}
	g := h.text.Gram(han.Key(first, second))
	return g&han.Private == 0 && g.SiteCount() > 0
}

// extendPinyin adds each character of a syllable to the readings that end where it starts.
func (h *hanFinder) extendPinyin(chars *han.Characters, at, end int, before han.Symbol) {
	p := &h.pinyin
	syllable := chars.Syllable(p.letters[at:end])
	for _, symbol := range h.text.Model.Spoken.Get(syllable.Key) {
		var cost float32
		if readings := chars.Readings(symbol); len(readings) == 0 || readings[0].Syllable != syllable {
			cost = otherReadingCost
		}
		for _, s := range p.ending[at] {
			previous := before
			if s.length > 0 {
				previous = s.symbols[s.length-1]
			}
			if tied := h.siteHas(previous, symbol); (tied || s.tied) && s.length < len(s.symbols) {
				s.symbols[s.length], s.length, s.tied = symbol, s.length+1, tied
				s.logP, s.cost = s.logP+h.text.Prior(symbol)+h.text.Bond(previous, symbol)-cost, s.cost+cost
				p.ending[end] = append(p.ending[end], s)
			}
		}
	}
	// A reading that ends loose has yet to show its worth, so more of those are kept.
	const mostLoose = 60
	slices.SortStableFunc(p.ending[end], func(a, b spoken) int { return cmp.Compare(b.logP, a.logP) })
	tied, loose := 0, 0
	p.ending[end] = slices.DeleteFunc(p.ending[end], func(s spoken) bool {
		if s.tied {
			tied++
			return tied > pinyinWidth
		}
		loose++
		return loose > mostLoose
	})
}
