package features

import (
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/hits"
)

const (
	// mostHits is where counting stops. More says only that the words are common, and takes long in a large catalog.
	mostHits = 32
	// hitsWindow is how many words on each side an item is asked to hold too.
	hitsWindow = 3
)

// catalogContext is the words around a span, as the catalog's items hold them.
type catalogContext struct {
	counter hits.Counter
	// around holds the lists of the words around the span, and hits counts the items that are in all of them.
	around []postings.List
	hits   int
	// used counts those words, and skipped the others.
	used, skipped int
	// shared is room for the one list that may stand for several of those.
	shared postings.List
	typed  found
}

// found is what some words find: alone, and together with the words around them.
type found struct {
	alone    bool
	together int
	// fewest is the number of items of the rarest word.
	fewest int
}

// openHits takes the words around the span, the nearest first. It skips any that would leave no item:
// one word that the site does not use must not hide what the others say.
func (x *Extractor) openHits() {
	c, s, slots := &x.catalog, &x.span, x.lattice.Slots
	if x.dict.Postings.Items() == 0 {
		return
	}
	c.around, c.hits, c.used = c.around[:0], 0, 0
	for distance := range hitsWindow {
		for _, at := range [...]int{s.first - 1 - distance, s.last + distance} {
			if at < 0 || at >= len(slots) || len(slots[at].Items) == 0 {
				continue
			}
			more := append(c.around, slots[at].Items)
			count := c.counter.Count(&x.dict.Postings, more, mostHits)
			if count == 0 {
				continue
			}
			c.around, c.hits, c.used = more, count, c.used+1
			if shared, ok := c.counter.Shared(); ok {
				c.shared = append(c.shared[:0], shared...)
				c.around = append(c.around[:0], c.shared)
			}
		}
	}
	c.skipped = min(s.first, hitsWindow) + min(len(slots)-s.last, hitsWindow) - c.used
	c.typed = x.find(s.words)
}

func (x *Extractor) find(words []candidates.Word) (f found) {
	c, index := &x.catalog, &x.dict.Postings
	lists := c.around
	for _, word := range words {
		list := c.counter.List(x.dict, word.Codes)
		if len(list) == 0 {
			return found{}
		}
		if items := index.Len(list); f.fewest == 0 || items < f.fewest {
			f.fewest = items
		}
		lists = append(lists, list)
	}
	c.around = lists[:len(c.around)] // keeps the room
	f.alone = len(words) == 1 || c.counter.Count(index, lists[len(c.around):], 1) > 0
	if f.alone && len(c.around) > 0 {
		f.together = c.counter.Count(index, lists, mostHits)
	}
	return f
}

func (x *Extractor) describeHits(row []float32, e *candidates.Edit) {
	if x.dict.Postings.Items() == 0 {
		return
	}
	typed, meant := x.catalog.typed, x.find(e.Words)
	row[inCatalogGain] = flag(meant.alone) - flag(typed.alone)
	row[typedHits], row[meantHits] = lm.Ln(1+float32(typed.together)), lm.Ln(1+float32(meant.together))
	row[hitsGained] = flag(meant.together > 0) - flag(typed.together > 0)
	row[typedInItems], row[meantInItems] = flag(typed.alone), flag(meant.alone)
	row[aroundFound], row[aroundMissing] = float32(x.catalog.used), float32(x.catalog.skipped)
	row[queryFound] = row[hitsGained] * flag(x.catalog.skipped == 0)
	if meant.together > 0 {
		byChance := float32(x.catalog.hits) * float32(meant.fewest) / float32(x.dict.Postings.Items())
		row[hitsLift] = lm.Ln(float32(meant.together) / byChance)
	}
	row[aroundHits] = lm.Ln(1 + float32(x.catalog.hits))
}
