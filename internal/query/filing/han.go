package filing

import (
	"slices"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/query/text"
)

// AppendSpoken appends a key with pinyin in place of its Chinese characters.
func AppendSpoken(spoken []byte, chars *han.Characters, key []byte) []byte {
	for len(key) > 0 {
		r, size := utf8.DecodeRune(key)
		if readings := chars.Readings(han.Symbol(r)); han.Is(r) && len(readings) > 0 {
			spoken, key = append(spoken, readings[0].Letters...), key[size:]
		} else {
			spoken, key = append(spoken, key[0]), key[1:]
		}
	}
	return spoken
}

// Add files a title. One that has Chinese is also filed under its pinyin, so that lanyae finds 蓝牙耳机.
func (f *Filer) Add(t titles.Title, weight float64) {
	f.Builder.Add(t, weight)
	if f.dict.Pack.Han == nil || max(len(t.Text), len(t.Key)) > titles.MaxLength || !han.In(string(t.Text)) {
		return
	}
	spoken := titles.Title{Text: t.Text, Words: slices.Clone(t.Words), Searches: t.Searches}
	for i := range t.Words {
		spoken.Key = AppendSpoken(spoken.Key, f.dict.Pack.Han, t.Key[t.KeyStart(i):t.Words[i].KeyEnd])
		spoken.Words[i].KeyEnd = uint8(len(spoken.Key))
	}
	f.Builder.Add(spoken, weight)
}

// tieCharacters keeps a completion from ending inside a Chinese word.
func (f *Filer) tieCharacters(t *titles.Title, s string, tokens []text.Token) {
	if f.dict.Pack.Han == nil {
		return
	}
	var places []int
	f.chinese.Model = &f.dict.Han
	f.chinese.Symbols, places = text.AppendSymbols(f.chinese.Symbols[:0], nil, f.dict.Pack.Han, s, tokens)
	f.chinese.Load()
	for i := range tokens {
		if tokens[i].Han && !f.chinese.EndsWord(places[i]) {
			t.Words[i].Marks |= titles.Tied
		}
	}
}
