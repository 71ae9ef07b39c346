package candidates

// shortlist keeps the words of the lowest rough cost, so that only they are scored in earnest.
type shortlist struct {
	entries []listed
	size    int
}

type listed struct {
	id   uint32
	cost float32
}

func (s *shortlist) reset(size int) { s.entries, s.size = s.entries[:0], size }

func (s *shortlist) add(id uint32, cost float32) {
	if len(s.entries) < s.size {
		s.entries = append(s.entries, listed{})
	} else if cost >= s.entries[len(s.entries)-1].cost {
		return
	}
	at := len(s.entries) - 1
	for ; at > 0 && s.entries[at-1].cost > cost; at-- {
		s.entries[at] = s.entries[at-1]
	}
	s.entries[at] = listed{id, cost}
}

func (s *shortlist) offer(b *builder, p proposal) {
	for _, entry := range s.entries {
		b.prefetchOffer(entry.id)
	}
	for _, entry := range s.entries {
		b.offerWord(entry.id, p)
	}
}

// likeliestNear lists the few most probable words one edit from codes, and returns them.
func (s *shortlist) likeliestNear(b *builder, codes []byte) []listed {
	const few = 4 // each is tried at every cut of a split
	s.reset(few)
	for _, match := range b.searcher.Near(b.dict.Lexicon, codes, 1) {
		if b.offerable(match.ID) && sameNumbers(codes, b.dict.Lexicon.Word(match.ID)) {
			s.add(match.ID, b.rarity(match.ID))
		}
	}
	return s.entries
}
