package candidates

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// vocabulary is a model's dictionary as the live rules amend it.
type vocabulary struct {
	dict *dictionary.Dictionary
	// letters is the alphabet of dict.
	letters *alphabet.Alphabet
	overlay *encodedOverlay
	// hanRules is the Chinese part of the overlay.
	hanRules map[uint64]han.Gram
	// minCount is how many searches make a word public that no label holds, and raisedCount any word.
	minCount, raisedCount float32
}

func (v *vocabulary) word(id uint32) Word {
	return Word{lm.Term{ID: id, Prior: v.dict.LM.Words[id].Prior()}, v.dict.Lexicon.Word(id)}
}

// rarity is −ln of a word's prior, to the precision that the lexicon keeps.
func (v *vocabulary) rarity(id uint32) float32 {
	return float32(v.dict.Lexicon.Rarity(id)) / lm.StepsPerNat
}

// offerable reports whether a word may stand in a correction.
func (v *vocabulary) offerable(id uint32) bool {
	return id >= lexicon.FirstWord && int(id) < v.dict.Lexicon.Public() && v.dict.LM.Words[id].Rarity() != 0 &&
		!v.private(&v.dict.LM.Words[id]) && !v.overlay.blocks(v.dict.Lexicon.Word(id))
}

func (v *vocabulary) private(word *lm.Word) bool {
	return word.Private(v.minCount) && !word.In(lm.Labelled) || word.Private(v.raisedCount)
}

// anyBarred reports whether any of the words is noise, offensive, private or blocked.
func (v *vocabulary) anyBarred(words []Word) bool {
	return slices.ContainsFunc(words, func(word Word) bool {
		stats := &v.dict.LM.Words[word.Term.ID]
		return stats.Flags != 0 || word.IsWord() && v.private(stats) || v.overlay.blocks(word.Codes)
	})
}

// rewritten reports whether a labeller has changed this text.
func (v *vocabulary) rewritten(typed []byte) bool {
	_, changes := v.dict.Rewrites.Count(typed, nil)
	return changes > 0
}

// addedTerm gives an added word the statistics of a common one, unless it has better of its own.
func (v *vocabulary) addedTerm(word []byte) lm.Term {
	standIn := v.dict.Term(lexicon.Added, nil)
	if id := v.dict.ID(word); v.dict.LM.Words[id].Prior() > standIn.Prior {
		return v.dict.Term(id, word)
	}
	return standIn
}
