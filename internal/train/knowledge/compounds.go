package knowledge

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
)

const (
	// unseenCompoundShare is about the share of a German or Dutch text that is compounds which a word list lacks.
	unseenCompoundShare = 0.01
	// A word that was never seen in a compound still counts as having been in this many, if it is common and has
	// shortestUnseenPart letters. With a link it counts for linkShare of that.
	unseenPartCount, shortestUnseenPart, linkShare = 0.1, 4, 0.2
	// commonPartShare is the share of the sources from which a word is common in that sense.
	commonPartShare = 3e-6
)

// learnCompounds counts how often each word leads or ends another. A word is taken as a compound of the two parts whose
// probabilities have the highest geometric mean, if that is above its own: Koehn and Knight's rule.
func (b *Base) learnCompounds() dictionary.Compounds {
	words, links := b.Corpus.Lexicon, b.Corpus.Pack.Links
	if len(links) == 0 {
		return dictionary.Compounds{}
	}
	shareOf := func(word []byte) float64 {
		if id := words.ID(word); len(word) >= dictionary.ShortestPart && b.soundWord(id) {
			return b.share(id)
		}
		return 0
	}
	leads, ends, compounds := map[string]float64{}, map[string]float64{}, 0.0
	for id := lexicon.FirstWord; int(id) < words.Len(); id++ {
		word := words.Word(id)
		if shareOf(word) == 0 {
			continue
		}
		seam, best := 0, b.share(id)*b.share(id)
		for cut := dictionary.ShortestPart; cut < len(word); cut++ {
			last := shareOf(word[cut:])
			for i := 0; last > 0 && i < len(links); i++ {
				if first, ok := bytes.CutSuffix(word[:cut], links[i]); ok &&
					min(shareOf(first), commonestPart)*min(last, commonestPart) > best {
					seam, best = cut, min(shareOf(first), commonestPart)*min(last, commonestPart)
				}
			}
		}
		if seam > 0 {
			leads[string(word[:seam])]++
			ends[string(word[seam:])]++
			compounds++
		}
	}
	b.addUnseenParts(leads, ends)
	entries := map[uint64]uint64{dictionary.CompoundShareKey: uint64(lm.PackProbability(unseenCompoundShare))}
	for shift, counts := range map[int]map[string]float64{0: leads, 8: ends} {
		for part, count := range counts {
			entries[table.Hash([]byte(part))] |= uint64(lm.PackProbability(count/max(compounds, leastCompounds))) << shift
		}
	}
	return dictionary.Compounds{Parts: table.New(entries)}
}

const (
	// commonestPart caps a part's probability, or every word that ends in `der` or `den` would be a compound of it.
	commonestPart = 2e-5
	// leastCompounds keeps the few compounds of a small catalog from making their parts seem certain.
	leastCompounds = 5000
)

func (b *Base) addUnseenParts(leads, ends map[string]float64) {
	words := b.Corpus.Lexicon
	for id := lexicon.FirstWord; int(id) < words.Len(); id++ {
		word := words.Word(id)
		if len(word) < shortestUnseenPart || !b.soundWord(id) {
			continue
		}
		count := unseenPartCount * min(b.share(id)/commonPartShare, 1)
		ends[string(word)] += count
		leads[string(word)] += count
		for _, link := range b.Corpus.Pack.Links {
			if len(link) == 1 && b.Common(id) { // longer links are endings, which the lexicon has as words
				leads[string(word)+string(link)] += count * linkShare
			}
		}
	}
}
