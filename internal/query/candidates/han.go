package candidates

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

// This file is the builder's part for Chinese: it scores the edits that gen_han.go and gen_pinyin.go offer, and adds
// the best to the lattice.

// HanEdit is what an Edit that brings Chinese characters has besides.
type HanEdit struct {
	Text *han.Text
	// From and To bound the typed symbols in Text.
	From, To int
	Meant    []han.Symbol
	// AsTyped and AsMeant are the readings of both.
	AsTyped, AsMeant han.Reading
	// InLog is that of its han.Slip, if it has one.
	InLog uint8
}

const (
	// wordShare weighs the word model against the character model in an edit's gain.
	wordShare = 0.35
	// hanPerSlot bounds the edits that start at one character, and hanMargin is how far one may fall behind another that
	// it overlaps.
	hanPerSlot, hanMargin = 4, 5
	// unlikeCost is that of a character which has nothing to do with the typed one, and lengthCost that of one which
	// is added or dropped.
	unlikeCost, lengthCost = 11, 6
)

// hanFinder holds the scratch memory of Chinese edits.
type hanFinder struct {
	text        han.Text
	traditional bool
	// places holds the place of each slot's symbol in the text, and then its end.
	places []int
	// first and last bound the slots of the open span. asTyped is its reading, once read is set.
	first, last int
	asTyped     han.Reading
	read        bool
	// bar is the span's roughBar, or 0 until that is asked for.
	bar float32

	found   []hanFound
	edits   []HanEdit
	symbols []han.Symbol
	best    []float32
	words   []Word
	pinyin  pinyinReader
}

// hanFound is an edit before it is known to be kept.
type hanFound struct {
	first, last, edit int
	by                Generator
	gain, cost        float32
}

func (f hanFound) score() float32 { return f.gain - f.cost }

// find adds the Chinese edits of a query. Its characters were frozen for the other generators.
func (h *hanFinder) find(b *builder, tokens []text.Token) {
	l, chars := &b.lattice, b.dict.Pack.Han
	h.text.Model, h.text.Rules, h.text.MinCount = &b.dict.Han, b.hanRules, 0
	if b.raisedCount > float32(b.dict.MinCount()) {
		h.text.MinCount = b.raisedCount
	}
	h.text.Symbols, h.places = text.AppendSymbols(h.text.Symbols[:0], h.places[:0], chars, l.Query, tokens)
	h.text.Load()
	h.places = append(h.places, len(h.text.Symbols)-1)
	h.found, h.edits, h.symbols = h.found[:0], h.edits[:0], h.symbols[:0]
	script := chars.Script(l.Query)
	if h.traditional = b.dict.Han.IsTraditional(script); script.Japanese {
		return
	}
	for i := range l.Slots {
		if l.Slots[i].Han {
			l.Slots[i].Frozen = tokens[i].Protected || h.text.IsAdded(h.places[i])
		}
	}
	for i := range l.Slots {
		if l.Slots[i].Han {
			h.proposeForCharacters(b, i)
		} else if b.enabled(Pinyin) {
			h.proposeForPinyin(b, i)
		}
	}
	h.keepBest(b)
}

// hanFloor is the least score worth keeping. It is low, since the ranker knows much that the noisy channel does not.
func (b *builder) hanFloor() float32 { return -2 * b.settings.KeepMargin }

func (h *hanFinder) open(first, last int) { h.first, h.last, h.read, h.bar = first, last, false, 0 }

// bounds returns those of the open span's symbols.
func (h *hanFinder) bounds() (from, to int) {
	if h.first == h.last {
		return h.places[h.first], h.places[h.first]
	}
	return h.places[h.first], h.places[h.last-1] + 1
}

// offer scores meant in place of the open span, and keeps it if that reaches the floor.
func (h *hanFinder) offer(meant []han.Symbol, by Generator, cost, floor float32) *HanEdit {
	for i := len(h.found) - 1; i >= 0 && h.found[i].first == h.first; i-- {
		if f := &h.found[i]; f.last == h.last && slices.Equal(h.edits[f.edit].Meant, meant) {
			f.by, f.cost = f.by|by, min(f.cost, cost)
			return &h.edits[f.edit]
		}
	}
	from, to := h.bounds()
	if !h.read {
		h.text.Read(&h.asTyped, from, to)
		h.read = true
	}
	var r han.Reading
	h.text.ReadChanged(&r, from, to, meant)
	gain := (1-wordShare)*(r.Chars-h.asTyped.Chars) + wordShare*(r.Words-h.asTyped.Words)
	if r.Barred {
		cost = channel.Impossible
	}
	if gain-cost < floor {
		return nil
	}
	h.symbols = append(h.symbols, meant...)
	h.found = append(h.found, hanFound{h.first, h.last, len(h.edits), by, gain, cost})
	h.edits = append(h.edits, HanEdit{
		Text: &h.text, From: from, To: to, Meant: h.symbols[len(h.symbols)-len(meant):], AsTyped: h.asTyped, AsMeant: r,
	})
	return &h.edits[len(h.edits)-1]
}

// keepBest moves the edits to the lattice that no better ones have left behind.
func (h *hanFinder) keepBest(b *builder) {
	slices.SortStableFunc(h.found, func(a, b hanFound) int {
		return cmp.Or(a.first-b.first, cmp.Compare(b.score(), a.score()))
	})
	h.best = append(h.best[:0], make([]float32, len(h.places))...)
	for _, f := range h.found {
		for slot := f.first; slot < f.last; slot++ {
			h.best[slot] = max(h.best[slot], f.score())
		}
	}
	for i, f := range h.found {
		crowded := i >= hanPerSlot && h.found[i-hanPerSlot].first == f.first
		if !crowded && f.score() >= slices.Max(h.best[f.first:f.last])-hanMargin {
			start, end := b.lattice.Slots[f.first].Start, b.lattice.Slots[f.last-1].End
			typed := b.lattice.Query[start:end]
			if meant := h.spell(b, &h.edits[f.edit], typed); string(meant) != typed {
				h.add(b, f, start, end, meant)
			}
		}
	}
}

func (h *hanFinder) add(b *builder, f hanFound, start, end int, meant []byte) {
	e := &h.edits[f.edit]
	for len(h.words) < len(e.Meant) {
		h.words = append(h.words, Word{Term: lm.Term{Prior: foreignPrior}})
	}
	b.lattice.Edits = append(b.lattice.Edits, Edit{
		First: f.first, Last: f.last, Start: start, End: end, Meant: meant, Words: h.words[:len(e.Meant)], Han: e,
		Generators: f.by, Cost: channel.Cost{Best: f.cost, Sum: f.cost}, Gain: f.gain, Serial: b.serial,
	})
	b.serial++
}

// spell returns an edit's text in the query's script. A character that only moves stays as it was typed.
func (h *hanFinder) spell(b *builder, e *HanEdit, typed string) []byte {
	chars, from := b.dict.Pack.Han, len(b.codes)
	var room [han.Longest]han.Symbol
	around := append(append(append(room[:0], h.text.Symbols[e.From-1]), e.Meant...), h.text.Symbols[e.To])
	for i, symbol := range e.Meant {
		form := rune(symbol)
		if h.traditional {
			form = b.dict.Han.Traditional(chars, around, i+1)
		}
		for _, r := range typed {
			if chars.Simplify(r) == rune(symbol) {
				form = r
			}
		}
		b.codes = utf8.AppendRune(b.codes, form)
	}
	return b.codes[from:len(b.codes):len(b.codes)]
}

// give is Finder.Give for a change of the slots from first up to last that has Chinese on either side.
func (h *hanFinder) give(b *builder, first, last int, change text.Edit) int {
	tokenizer := text.Tokenizer{Pack: b.dict.Pack}
	meant, _ := text.AppendSymbols(nil, nil, b.dict.Pack.Han, change.To, tokenizer.Split(change.To))
	meant = meant[1 : len(meant)-1]
	at := slices.IndexFunc(b.lattice.Edits, func(e Edit) bool {
		return e.Han != nil && e.First == first && e.Last == last &&
			(string(e.Meant) == change.To || !e.Given && slices.Equal(e.Han.Meant, meant))
	})
	if at >= 0 {
		return at
	}
	h.found = h.found[:0]
	h.open(first, last)
	from, to := h.bounds()
	const noFloor = -math.MaxFloat32 // a given edit is ranked however unlikely it is
	h.offer(meant, 0, min(h.cost(h.text.Symbols[from:to], meant), channel.Impossible), noFloor)
	h.add(b, h.found[0], change.Start, change.End, []byte(change.To))
	b.lattice.Edits[len(b.lattice.Edits)-1].Given = true
	return len(b.lattice.Edits) - 1
}

// cost returns −ln P(typed | meant), character by character.
func (h *hanFinder) cost(typed, meant []han.Symbol) float32 {
	if len(typed) != len(meant) {
		return lengthCost * float32(max(len(typed)-len(meant), len(meant)-len(typed)))
	}
	var cost float32
	for i := range typed {
		slips := h.text.Model.Slips.Get(han.Key(typed[i]))
		if at := slices.IndexFunc(slips, func(s han.Slip) bool { return s.Meant == meant[i] }); at >= 0 {
			cost += float32(slips[at].Cost) / lm.StepsPerNat
		} else if typed[i] != meant[i] {
			cost += unlikeCost
		}
	}
	return cost
}

// HanRules returns the added and the blocked Chinese words, as amendments to a model.
func (o *Overlay) HanRules(chars *han.Characters) map[uint64]han.Gram {
	if o == nil || chars == nil {
		return nil
	}
	rules, ok := o.encoded.Load(chars)
	if !ok {
		rules = han.Rules(chars, o.added, o.blocked)
		o.encoded.Store(chars, rules)
	}
	return rules.(map[uint64]han.Gram)
}
