package candidates

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/lexicon"
)

// rewrites proposes the corrections on record for the typed text: those of labellers, and, for a typo of the query
// log, the word that training matched it to.
type rewrites struct{}

func (rewrites) propose(b *builder) {
	const cost = 6 // a labeller's change is plausible however many letters differ
	span := &b.span
	b.dict.Rewrites.Each(span.typed, func(meant []byte, _ int) {
		if sameNumbers(span.typed, meant) && !bytes.Equal(meant, span.typed) {
			b.offerText(meant, proposal{by: Rewrite, maxCost: cost})
		}
	})
	// A word of the lexicon that counts as unknown is a typo of the log.
	id := b.lattice.Slots[span.first].Term.ID
	if span.last == span.first+1 && span.band == Unknown && id >= lexicon.FirstWord && b.enabled(LogTypo) {
		b.offerWord(id, proposal{by: LogTypo})
	}
}
