package assess

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// vocabulary answers what eval.Kind asks about words.
type vocabulary struct{ dict *dictionary.Dictionary }

// WordOf returns what a dictionary knows of a word.
func WordOf(d *dictionary.Dictionary, word string) *lm.Word {
	return &d.LM.Words[d.ID(d.Pack.Alphabet.Encode(word))]
}

func (v vocabulary) Known(word string) bool { return WordOf(v.dict, word).Prior() > 0 }

func (v vocabulary) General(word string) bool {
	return WordOf(v.dict, word).In(lm.Reference) || WordOf(v.dict, word).In(lm.Counts)
}

func (v vocabulary) InCatalog(word string) bool { return WordOf(v.dict, word).In(lm.Catalog) }

func (v vocabulary) IsUnit(word string) bool {
	return v.dict.Pack.IsUnit(v.dict.Pack.Alphabet.Encode(word))
}

func (v vocabulary) SoundsAlike(a, b string) bool {
	return bytes.Equal(v.dict.Pack.PhoneticKey(nil, v.dict.Pack.Alphabet.Encode(a)),
		v.dict.Pack.PhoneticKey(nil, v.dict.Pack.Alphabet.Encode(b)))
}
