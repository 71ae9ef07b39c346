package modelnumber

import (
	"bytes"
	"slices"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Kind is that of the edits.
const Kind = "model-number"

// tellingDigits is how many digits it takes for words to spell a model number by more than chance: `a 4 person tent`.
const tellingDigits = 3

// Finder holds scratch memory, so each goroutine needs its own. The zero Finder is ready for use.
type Finder struct {
	counter                 hits.Counter
	typed, bare, key, meant []byte
}

// Respell returns the edits that give the catalog's spelling to the stretches of a query that find nothing, and have
// the letters and digits of one of its model numbers. It does not mind which tokens are protected, but it protects a
// model number that is spelt right, so that no later step takes it apart again.
func (f *Finder) Respell(d *dictionary.Dictionary, query string, tokens []text.Token) (edits []text.Edit) {
	if len(d.ModelNumbers.Items) == 0 || !slices.ContainsFunc(tokens, hasDigit) {
		return nil
	}
	done := 0
	for first, last := range stretches(query, tokens) {
		if first < done {
			continue
		}
		stretch, start, end := tokens[first:last+1], tokens[first].Start, tokens[last].End
		spelling := f.lookUp(d, query[start:end], stretch)
		switch {
		case spelling == nil:
		case first < last && countNumbers(spelling) > countNumbers(f.typed):
			// Whoever typed signs has grouped the digits: t-111 is not t1-11.
		case bytes.Equal(spelling, f.typed):
			for i := range stretch {
				stretch[i].Protected = true
			}
			done = last + 1
		case f.counter.Text(d, query[start:end], false, 1) == 0:
			to := text.Respell(d.Pack, query[start:end], d.Pack.Alphabet.Decode(spelling))
			edit := text.Edit{Start: start, End: end, To: to, Kind: Kind}
			// Where either side is several words, it may take a whole query that finds something to be sure.
			sure := !bytes.ContainsRune(spelling, ' ') && !mayBeChance(d, tokens, first, last)
			if sure || f.counter.Text(d, text.Apply(query, []text.Edit{edit}), false, 1) > 0 {
				edits, done = append(edits, edit), last+1
			}
		}
	}
	return edits
}

// lookUp returns the catalog's spelling of a stretch, or nil.
func (f *Finder) lookUp(d *dictionary.Dictionary, typed string, stretch []text.Token) []byte {
	f.typed = d.Pack.Alphabet.Append(f.typed[:0], typed)
	f.bare = appendBare(f.bare[:0], f.typed)
	f.key = appendKey(f.key[:0], f.bare)
	spelling := d.ModelNumbers.Get(table.Hash(f.key))
	if f.meant = appendBare(f.meant[:0], spelling); len(f.meant) != len(f.bare) {
		return nil
	}
	// An O stands for a 0 only in a token with digits. The words of `no 1` are not n01.
	zeros := 0
	for i, code := range f.bare {
		if code == 'o' && f.meant[i] == '0' {
			zeros++
		} else if code != f.meant[i] {
			return nil
		}
	}
	for _, token := range stretch {
		if token.HasDigit {
			zeros -= bytes.Count(token.Codes, []byte{'o'})
		}
	}
	if zeros > 0 {
		return nil
	}
	return spelling
}

// mayBeChance reports whether several words may mean something else: they have few digits, or are part of a size.
func mayBeChance(d *dictionary.Dictionary, tokens []text.Token, first, last int) bool {
	measures := func(i int) bool {
		if i < 0 || i >= len(tokens) {
			return false
		}
		codes := tokens[i].Codes
		return d.Pack.IsUnit(codes) || len(codes) == 1 && d.Pack.IsTimes(codes[0])
	}
	digits := 0
	for _, token := range tokens[first : last+1] {
		digits += countDigits(token.Codes)
	}
	return tokens[first].Chunk != tokens[last].Chunk &&
		(digits < tellingDigits || measures(first) || measures(last) || measures(last+1))
}
