package candidates

import (
	"bytes"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/wordforms"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// Word lists hold typos, so a known word under rarePrior gets the generators of an unknown one. So does one that no
	// trusted source holds, under rareLogCount, which is ln(1 + its count in the query log).
	rarePrior, rareLogCount = 1e-6, 2
	// foreignPrior stands for any word that cannot be spelt in the model's alphabet.
	foreignPrior = 1e-8
	// lookalikeShare is how probable a word is with a letter of another script in it, against the word itself.
	lookalikeShare = 1e-5
)

// slotReader looks up the tokens of a query.
type slotReader struct{ plain []byte }

// read fills the slots of the lattice, and returns how many of them are doubtful and may be edited.
func (r *slotReader) read(b *builder, tokens []text.Token) (doubtful int) {
	l := &b.lattice
	for i := range tokens {
		l.Slots = append(l.Slots, Slot{Token: tokens[i]})
		slot := &l.Slots[i]
		if i > 0 && l.Slots[i-1].End != tokens[i-1].End {
			slot.Gap = text.GapOther
		}
		r.identify(b, slot)
		if i+1 < len(tokens) && tokens[i+1].Gap == text.GapApostrophe && b.dict.Pack.Elides(slot.Codes) {
			slot.Frozen = true
		}
		slot.AsLeft, slot.AsRight = slot.Typed(), slot.Typed()
		if b.quick() && !slot.Frozen {
			b.gatherEvidence(slot)
		}
		if slot.Unfinished && i > 0 && slot.Term.ID != lexicon.Number {
			slot.AsLeft = b.readUnfinished(l.Slots[i-1].Term.ID, slot.Codes)
			slot.AsRight = slot.AsLeft
		}
		if !slot.Frozen && slot.doubtful() {
			doubtful++
		}
	}
	return doubtful
}

// identify finds out what word a slot holds, and whether it may be edited.
func (r *slotReader) identify(b *builder, slot *Slot) {
	slot.Frozen = slot.Protected
	if slot.Foreign || len(slot.Codes) > text.MaxTokenLength {
		slot.Term = lm.Term{ID: lexicon.Unknown, Prior: foreignPrior}
		slot.Protected, slot.Frozen, slot.Native = true, true, slot.Han // Chinese has its own generators
		return
	}
	if b.overlay.adds(slot.Codes) {
		slot.Term, slot.Frozen, slot.Native = b.addedTerm(slot.Codes), true, true
		return
	}
	id := b.dict.TypedID(slot.Codes)
	if bytes.IndexByte(slot.Codes, '\'') >= 0 {
		id = r.readApostrophe(b, slot, id)
	}
	if plain := r.readAccents(b, slot); plain != lexicon.Unknown && !b.offerable(id) {
		id = plain
	}
	word := &b.dict.LM.Words[id]
	slot.Term = b.dict.Term(id, slot.Codes)
	slot.Native = !slot.HasLetter || slices.ContainsFunc(slot.Codes, b.dict.Pack.Native)
	slot.Frozen = slot.Frozen || id == lexicon.Number || word.Flags&lm.Offensive != 0
	if slot.Gap == text.GapApostrophe && b.dict.Pack.SuffixApostrophe || slot.Reading&alphabet.Unaccented != 0 &&
		b.offerable(id) {
		slot.Frozen = true // an ending, or a known word whose accents were typed on purpose
	}
	switch {
	case slot.Reading&alphabet.Lookalike != 0 && b.offerable(id):
		slot.Term, slot.Band = lm.Term{ID: lexicon.Unknown, Prior: max(slot.Term.Prior*lookalikeShare, 1e-30)}, Unknown
	case id == lexicon.Unknown && b.dict.Form(slot.Codes).Kind == wordforms.Simple:
		slot.Band = Rare
	case id == lexicon.Unknown || word.Flags&lm.Noise != 0:
		slot.Band = Unknown
	case slot.Term.Prior < rarePrior || !word.Trusted() && word.LogCount(lm.Log) < rareLogCount:
		slot.Band = Rare
	}
	slot.Disguised = slot.Reading&alphabet.Lookalike != 0 && slot.Band == Unknown
}

// readApostrophe freezes a known word with a clitic, and narrows an unknown possessive to the word before its clitic.
func (r *slotReader) readApostrophe(b *builder, slot *Slot, id uint32) uint32 {
	for _, clitic := range b.dict.Pack.Clitics {
		base, found := bytes.CutSuffix(slot.Codes, clitic)
		if !found {
			continue
		}
		baseID := b.dict.TypedID(base)
		if b.offerable(baseID) || b.overlay.adds(base) {
			slot.Frozen = true
			if id == lexicon.Unknown {
				return baseID
			}
			return id
		}
		if bytes.Equal(clitic, b.dict.Pack.Possessive) && id == lexicon.Unknown {
			typed := b.lattice.Query[slot.Start:slot.End]
			slot.Codes, slot.End = base, slot.Start+strings.LastIndexAny(typed, "'’ʼ＇")
			return baseID
		}
	}
	// Word lists often hold a name without its apostrophe: l'oreal. Whoever typed one meant it.
	r.plain = slices.DeleteFunc(append(r.plain[:0], slot.Codes...), func(code byte) bool { return code == '\'' })
	if bare := b.dict.ID(r.plain); len(slot.Codes) > 1 && slot.Codes[1] == '\'' && b.offerable(bare) {
		slot.Frozen = true
		return bare
	}
	return id
}

// readAccents knows a word by its plain spelling where the alphabet has accents that the language has not.
// Whoever typed them meant them.
func (r *slotReader) readAccents(b *builder, slot *Slot) uint32 {
	borrowed := b.dict.Pack.Borrowed
	if !slices.ContainsFunc(slot.Codes, borrowed) {
		return lexicon.Unknown
	}
	slot.Frozen, r.plain = true, r.plain[:0]
	for _, code := range slot.Codes {
		if borrowed(code) {
			code = b.letters.Plain(code)
		}
		r.plain = append(r.plain, code)
	}
	return b.dict.ID(r.plain)
}
