package candidates

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/model/table"
)

// These generators look for a word with which a query that finds nothing would find something.
const (
	// mostItemWords is the longest such query.
	mostItemWords = 8
	// itemLead is how far under the usual bar such an edit may score. The language model does not see the items.
	itemLead = 10
	// scriptCost is that of a Latin name in the language's own letters. Each further edit costs 1.
	scriptCost = 3
)

// otherItems holds the items of the words of a query but that of b.slot.
type otherItems struct{ lists []postings.List }

// mayLack reports whether the word of b.slot may be why the query finds nothing.
func (b *builder) mayLack() bool {
	slot := &b.lattice.Slots[b.slot]
	return b.dict.Postings.Items() > 0 && len(b.lattice.Slots) <= mostItemWords && !slot.Frozen && !slot.HasDigit &&
		slot.Native && (!b.catalog.found || slot.Corrected || !b.dict.LM.Words[slot.Term.ID].In(lm.Catalog))
}

// gather reports whether the other words find something, and not with the word of b.slot as it is spelt.
func (o *otherItems) gather(b *builder) bool {
	slots := b.lattice.Slots
	o.lists = o.lists[:0]
	for i := range slots {
		if i != b.slot && len(slots[i].Items) > 0 {
			o.lists = append(o.lists, slots[i].Items)
		}
	}
	if len(o.lists) > 1 && b.catalog.counter.Count(&b.dict.Postings, o.lists, 1) == 0 {
		return false
	}
	return !b.dict.LM.Words[slots[b.slot].Term.ID].In(lm.Catalog) || !o.finds(b, slots[b.slot].Codes)
}

// finds reports whether some item holds a word with the others.
func (o *otherItems) finds(b *builder, word []byte) bool {
	list := b.catalog.counter.List(b.dict, word)
	return len(list) > 0 && b.catalog.counter.Count(&b.dict.Postings, append(o.lists, list), 1) > 0
}

// nearItems proposes the near words and the words of the same sound that make the query find something. It finds typos
// that are words, which the checker may have passed: `fault in our starts`.
type nearItems struct {
	otherItems
	ids []uint32
}

func (g *nearItems) propose(b *builder) {
	slot := &b.lattice.Slots[b.slot]
	if slot.Band == Unknown || len(slot.Codes) < shortestForOneEdit || len(b.lattice.Slots) == 1 || !b.mayLack() {
		return
	}
	b.openSlot(b.slot)
	if b.gated() && !b.passes(b.describeSearch()) || !g.gather(b) || len(g.lists) == 0 {
		return
	}
	sounds := b.searcher.SameSound(b.dict.Lexicon, b.dict.Pack, slot.Codes)
	g.ids = append(g.ids[:0], sounds[:min(len(sounds), sameSoundScanned)]...)
	homophones := len(g.ids)
	for _, match := range b.searcher.Near(b.dict.Lexicon, slot.Codes, 1) {
		g.ids = append(g.ids, match.ID)
	}
	b.span.floor -= itemLead
	for i, id := range g.ids {
		const mostEdits = 2
		meant := b.dict.Lexicon.Word(id)
		if !b.dict.LM.Words[id].In(lm.Catalog) || distance.Damerau(slot.Codes, meant) > mostEdits {
			continue
		}
		// A word that the catalog lacks altogether needs only its sound or a neighbour to speak against it.
		beside := !b.dict.LM.Words[slot.Term.ID].In(lm.Catalog) &&
			(i < homophones || inCatalog(b, b.span.left.Term.ID, id) || inCatalog(b, id, b.span.right.Term.ID))
		if (beside || g.finds(b, meant)) && !b.confirmed(b.slot, b.slot+1, meant, Catalog) {
			b.offerWord(id, proposal{by: Catalog})
		}
	}
}

// FindItems adds to the last lattice what nearItems finds when no gate stops it, and reports whether there is any such
// edit. They are worth more time when a query that finds nothing has no other suggestion.
func (f *Finder) FindItems() (found bool) {
	b, l := &f.builder, &f.builder.lattice
	if gates := b.gates; gates != nil && b.enabled(Catalog) {
		search := f.proposers[afterAll][slices.IndexFunc(f.proposers[afterAll],
			func(p registered) bool { return p.names == Catalog })]
		b.row, b.gates = search.row, nil
		for b.slot = range l.Slots {
			search.propose(b)
		}
		b.gates = gates
		l.sortEdits()
	}
	for i := range l.Edits {
		if e := &l.Edits[i]; e.Generators&Catalog != 0 {
			b.makeExact(e)
			e.LongShot, found = false, true
		}
	}
	return found
}

func inCatalog(b *builder, first, second uint32) bool {
	return min(first, second) >= lexicon.FirstWord && b.dict.LM.Pair(first, second).Share(lm.Catalog) > 0
}

// latinNames proposes the catalog's Latin words that sound like one in the language's own script: `макита`.
type latinNames struct {
	otherItems
	latin, key []byte
}

func (g *latinNames) propose(b *builder) {
	slot, pack := &b.lattice.Slots[b.slot], b.dict.Pack
	if len(b.dict.LatinNames.Items) == 0 || len(slot.Codes) < shortestPart ||
		b.dict.LM.Words[slot.Term.ID].In(lm.Catalog) || !b.mayLack() || !g.gather(b) {
		return
	}
	g.latin = g.latin[:0]
	for _, letter := range slot.Codes {
		ways := pack.Romanisations(letter)
		if len(ways) == 0 {
			return
		}
		g.latin = append(g.latin, ways[0].Typed...)
	}
	g.key = pack.PhoneticKey(g.key[:0], g.latin)
	ids := b.dict.LatinNames.Get(table.Hash(g.key))
	if len(ids) == 0 {
		return
	}
	b.open(b.slot, b.slot+1, slot.Start, slot.End, b.keep(g.latin))
	b.span.floor -= itemLead
	for _, id := range ids {
		if int(id) >= len(b.dict.LM.Words) || id < lexicon.FirstWord || !b.offerable(id) {
			continue
		}
		word := b.word(id)
		if edits := distance.Damerau(g.latin, word.Codes); 3*edits <= 2*len(g.latin) && g.finds(b, word.Codes) {
			b.offer(word.Codes, []Word{word}, proposal{by: LatinName, maxCost: scriptCost + float32(edits)})
		}
	}
}

// confirmed credits a generator with an edit that an earlier span has found already, and reports whether there is one.
func (b *builder) confirmed(first, last int, meant []byte, by Generator) bool {
	at := slices.IndexFunc(b.lattice.Edits, func(e Edit) bool {
		return e.First == first && e.Last == last && string(e.Meant) == string(meant)
	})
	if at >= 0 {
		b.confirm(&b.lattice.Edits[at], by)
	}
	return at >= 0
}
