package candidates

import (
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/hits"
)

// catalogView is what the catalog's items say of the query, as its neighbours read each word.
type catalogView struct {
	counter hits.Counter
	lists   []postings.List
	// found says that some item holds all the words. Such a query seldom hides another typo.
	found bool
}

// lookUpItems gives each slot its items. It comes after the doubtful words have been read.
func (b *builder) lookUpItems() {
	c, slots := &b.catalog, b.lattice.Slots
	if b.dict.Postings.Items() == 0 {
		return
	}
	c.lists = c.lists[:0]
	for i := range slots {
		slot := &slots[i]
		if !slot.Unfinished || slot.AsLeft.IsWord() {
			slot.Items = c.counter.List(b.dict, slot.AsLeft.Codes)
		}
		if len(slot.Items) > 0 {
			c.lists = append(c.lists, slot.Items)
		}
		if !slot.doubtful() {
			slot.evidence.inItems = len(slot.Items) > 0
		}
	}
	c.found = len(c.lists) == len(slots) && (len(slots) == 1 || c.counter.Count(&b.dict.Postings, c.lists, 1) > 0)
}
