package traffic

import (
	"bytes"
	"strings"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
)

// AddPhrases stands in for a log where there is none: a model's phrases or, if it has none, its words, each searched
// for as often as its sources hold it.
func (t *Traffic) AddPhrases(d *dictionary.Dictionary) {
	for id := range uint32(d.Phrases.Len()) {
		var words []string
		for word := range bytes.SplitSeq(d.Phrases.Text(id), []byte{' '}) {
			words = append(words, d.Spell(word))
		}
		t.Add(Searched(strings.Join(words, " "), max(1, int64(d.Phrases.Counts(id).Total()))))
	}
	for id := lexicon.FirstWord; d.Phrases.Len() == 0 && int(id) < d.Lexicon.Public(); id++ {
		t.Add(Searched(d.Spell(d.Lexicon.Word(id)), max(1, d.LM.Frequency(id))))
	}
}
