package knowledge

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/model/wordforms"
)

const (
	// unseenFormShare is how probable a form that no source holds is against one with the same affix that they do.
	unseenFormShare = 0.1
	// unseenLemmaShare is the probability of a lemma that no source holds, against that of the rarest listed words.
	unseenLemmaShare = 0.1
	// rarestListed is the quantile of the words' probabilities that an unseen form does not pass: else it would be
	// listed.
	rarestListed = 0.2
)

// weighForms says how probable each form of a dictionary is that no source holds: the sources' other forms of its
// lemma tell, and how many lemmas they have with its affix.
func (b *Base) weighForms(forms *wordforms.Forms) dictionary.Hunspell {
	words := b.Corpus.Lexicon
	lemmas, affixes := make([]float64, forms.LemmaCount()), map[uint32]float64{}
	var shares []float64
	seenLemmas := 1.0
	for id := lexicon.FirstWord; int(id) < words.Len(); id++ {
		word := words.Word(id)
		if b.share(id) == 0 || forms.Lookup(word).Kind != wordforms.Simple {
			continue
		}
		if lemma, ok := forms.Lemma(word); ok {
			if lemmas[lemma.ID] == 0 {
				seenLemmas++
			}
			lemmas[lemma.ID] += b.share(id)
			affixes[lemma.Affix]++
			shares = append(shares, b.share(id))
		}
	}
	// With few words in the sources, an unseen form is still no commoner than the rarest of a general list.
	ceiling := 1e-6
	if slices.Sort(shares); len(shares) > 0 {
		ceiling = min(ceiling, shares[int(rarestListed*float64(len(shares)))])
	}
	h := dictionary.Hunspell{Forms: *forms, Lemmas: make([]uint8, len(lemmas))}
	for id, share := range lemmas {
		h.Lemmas[id] = lm.PackProbability(share + unseenLemmaShare*ceiling/unseenFormShare)
	}
	packed := func(lemmas float64) uint64 {
		return uint64(lm.PackProbability(unseenFormShare * math.Sqrt(min(lemmas/seenLemmas, 1))))
	}
	entries := map[uint64]uint64{
		dictionary.CeilingKey: uint64(lm.PackProbability(ceiling)), dictionary.UnseenAffixKey: packed(unseenLemmaShare),
	}
	for affix, count := range affixes {
		entries[dictionary.AffixKey(affix)] = packed(count)
	}
	h.Affixes = table.New(entries)
	return h
}

// vouched reports whether a Hunspell dictionary has the word.
func (b *Base) vouched(id uint32) bool {
	return b.shared.Form(b.Corpus.Lexicon.Word(id)).Kind != wordforms.Unknown
}
