package phrases

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/model/table"
)

// Phrases are compared without their spaces, and filed under their first letters and under their last. A typo seldom
// touches both ends. A delete index would miss nothing, but takes a hundred entries for a phrase where this takes two.
const (
	// AnchorLength is the number of those letters, and so the least that a phrase needs to be found.
	AnchorLength = 4
	// mostAnchored phrases of one length are filed under an anchor, the most frequent. It bounds a lookup's time.
	mostAnchored = 24
	// An entry has lengthBits below its id: rareBits that bound its count, above the length.
	lengthBits, rareBits = 8, 2
)

// countsUnder holds what the count of an entry is under, by its rareBits. Most phrases are too rare for most
// look-ups, which then need not read their counts.
var countsUnder = [1 << rareBits]float32{math.MaxFloat32, 27, 9, 3}

// anchored is what rules a phrase out without reading it.
type anchored struct {
	idAndLength, signature uint32
}

func (a anchored) id() uint32  { return a.idAndLength >> lengthBits }
func (a anchored) length() int { return int(uint8(a.idAndLength) << rareBits >> rareBits) }
func (a anchored) countUnder() float32 {
	return countsUnder[uint8(a.idAndLength)>>(lengthBits-rareBits)]
}

func anchorsOf(letters []byte) [2]uint64 {
	return [2]uint64{table.Hash(letters[:AnchorLength]), table.Mix(table.Hash(letters[len(letters)-AnchorLength:]))}
}

// Squeeze appends a phrase without its spaces.
func Squeeze(dst, phrase []byte) []byte {
	for _, code := range phrase {
		if code != ' ' {
			dst = append(dst, code)
		}
	}
	return dst
}

func (x *Index) deriveAnchors() table.Lists[anchored] {
	lists := map[uint64][]anchored{}
	var letters []byte
	for id := range uint32(x.Len()) {
		letters = Squeeze(letters[:0], x.Text(id))
		if len(letters) < AnchorLength || len(letters) >= MaxLength {
			continue
		}
		rare := uint32(len(countsUnder) - 1)
		for x.counts[id].Total() >= countsUnder[rare] {
			rare--
		}
		entry := anchored{id<<lengthBits | rare<<(lengthBits-rareBits) | uint32(len(letters)), distance.Signature(letters)}
		for _, key := range anchorsOf(letters) {
			lists[key] = append(lists[key], entry)
		}
	}
	for key, list := range lists {
		slices.SortFunc(list, func(a, b anchored) int {
			if a.length() != b.length() {
				return a.length() - b.length()
			}
			return cmp.Or(cmp.Compare(x.counts[b.id()].Total(), x.counts[a.id()].Total()), cmp.Compare(a.id(), b.id()))
		})
		kept := list[:0]
		for _, entry := range list {
			if len(kept) < mostAnchored || kept[len(kept)-mostAnchored].length() != entry.length() {
				kept = append(kept, entry)
			}
		}
		lists[key] = kept
	}
	return table.NewLists(lists)
}

// Match is a phrase and its Damerau distance from the typed letters, spaces aside.
type Match struct {
	ID       uint32
	Distance int
}

// Searcher holds the scratch memory of lookups. It is not safe to share.
type Searcher struct {
	letters []byte
	matches []Match
}

// Near returns the phrases near letters, which hold no space, that share its start or its end. least holds how often
// a phrase must have been seen at each distance from 0 up to the limit, and must not fall.
// The result is valid until the Searcher's next use.
func (s *Searcher) Near(x *Index, letters []byte, least []float32) []Match {
	limit := len(least) - 1
	s.matches = s.matches[:0]
	if len(letters) < AnchorLength || len(letters) > MaxLength {
		return nil
	}
	signature := distance.Signature(letters)
	keys := anchorsOf(letters)
	x.anchors.Index.Prefetch(keys[1])
	for _, list := range [...][]anchored{x.anchors.Get(keys[0]), x.anchors.Get(keys[1])} {
		from := sort.Search(len(list), func(i int) bool { return list[i].length() >= len(letters)-limit })
		for _, entry := range list[from:] {
			longer := entry.length() - len(letters)
			if longer > limit {
				break
			}
			id, fewest := entry.id(), max(longer, -longer,
				bits.OnesCount32(entry.signature&^signature), bits.OnesCount32(signature&^entry.signature))
			if fewest > limit || entry.countUnder() <= least[fewest] || int(id) >= x.Len() ||
				x.counts[id].Total() < least[fewest] {
				continue
			}
			s.letters = Squeeze(s.letters[:0], x.Text(id))
			match := Match{id, distance.Damerau(letters, s.letters)}
			if match.Distance <= limit && x.counts[id].Total() >= least[match.Distance] &&
				!slices.Contains(s.matches, match) {
				s.matches = append(s.matches, match)
			}
		}
	}
	return s.matches
}

// Difference returns how many words two runs share at their starts and, besides those, at their ends.
func Difference(typed, meant [][]byte) (head, tail int) {
	shorter := min(len(typed), len(meant))
	for head < shorter && string(typed[head]) == string(meant[head]) {
		head++
	}
	for tail < shorter-head && string(typed[len(typed)-1-tail]) == string(meant[len(meant)-1-tail]) {
		tail++
	}
	return head, tail
}
