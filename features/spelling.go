package features

import (
	"bytes"
	"math/bits"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/query/candidates"
)

// spelling is what the string measures need of the typed side.
type spelling struct {
	key, consonants []byte
	soundex         [4]byte
	signature       uint32
	stem            int
	relatives       lexicon.Relatives
}

func (x *Extractor) readSpelling(s *spelling, typed []byte) {
	pack := x.dict.Pack
	s.key, s.consonants = pack.PhoneticKey(s.key[:0], typed), x.consonants(s.consonants[:0], typed)
	s.soundex, s.signature, s.stem = pack.Soundex(typed), distance.Signature(typed), pack.Stem(typed)
	s.relatives = x.dict.Lexicon.Trie.Relatives(typed, s.stem)
}

func (x *Extractor) consonants(dst, word []byte) []byte {
	for i, code := range word {
		if alphabet.IsLetter(code) && !x.dict.Pack.IsVowel(code) && (i == 0 || word[i-1] != code) {
			dst = append(dst, code)
		}
	}
	return dst
}

func (x *Extractor) describeSpelling(row []float32, e *candidates.Edit) {
	const longestAffix = 6 // a longer common start or end says no more
	typed, meant, s, pack := e.Typed, e.Meant, &x.span.spelling, x.dict.Pack
	if e.Generators&candidates.DoubledKey != 0 { // a wrong key that was hit twice is one slip, and is measured as one
		x.slip = append(x.slip[:0], typed...)
		for i := range min(len(typed), len(meant)) {
			if typed[i] != meant[i] {
				x.slip[i] = meant[i]
				break
			}
		}
		typed = x.slip
	}
	shorter, longer := min(len(typed), len(meant)), float32(max(len(typed), len(meant), 1))
	row[typedLength], row[lengthChange] = float32(len(typed)), float32(len(meant)-len(typed))

	row[levenshtein] = float32(distance.Levenshtein(typed, meant))
	row[damerau] = float32(distance.Damerau(typed, meant))
	row[damerauShare], row[oneOperation] = row[damerau]/longer, flag(row[damerau] == 1)
	row[swaps], row[onlyDoubling] = row[levenshtein]-row[damerau], flag(sameButDoubling(typed, meant))
	if bytes.HasSuffix(typed, meant) {
		row[startCut] = float32(len(typed) - len(meant))
	}
	if x.lattice.Band(e) == candidates.Unknown {
		row[levenshteinOOV] = row[levenshtein]
	} else {
		row[levenshteinKnown] = row[levenshtein]
	}
	row[keyDistance], row[keyNoDeletions], row[keyNoInsertions] = distance.Keyboard(typed, meant, pack.Phone)
	row[jaccard] = distance.Jaccard(typed, meant)

	prefix, suffix := 0, 0
	for prefix < shorter && typed[prefix] == meant[prefix] {
		prefix++
	}
	for suffix < shorter-prefix && typed[len(typed)-1-suffix] == meant[len(meant)-1-suffix] {
		suffix++
	}
	row[commonPrefix], row[commonSuffix] = float32(min(prefix, longestAffix)), float32(min(suffix, longestAffix))
	row[firstChanged] = flag(prefix == 0)
	signature := distance.Signature(meant)
	row[lettersLost] = float32(bits.OnesCount32(s.signature &^ signature))
	row[lettersGained] = float32(bits.OnesCount32(signature &^ s.signature))

	x.key = pack.PhoneticKey(x.key[:0], meant)
	row[phoneticDistance] = float32(distance.Levenshtein(s.key, x.key))
	row[phoneticShare] = row[phoneticDistance] / float32(max(len(s.key), len(x.key), 1))
	x.key = x.consonants(x.key[:0], meant)
	row[skeleton] = float32(distance.Levenshtein(s.consonants, x.key))
	for i, symbol := range pack.Soundex(meant) {
		row[soundexDistance] += flag(symbol != s.soundex[i])
	}

	stem := pack.Stem(meant)
	oneIsTheStem := prefix == shorter && (stem == prefix || s.stem == prefix)
	row[sameStem] = flag(prefix >= max(stem, s.stem) || oneIsTheStem)
	row[sameEnding] = flag(string(typed[s.stem:]) == string(meant[stem:]))
	x.describeRelatives(row, prefix)
	pack.CountPatterns(row[len(common):], typed, meant)
}

func sameButDoubling(one, other []byte) bool {
	for len(one) > 0 && len(other) > 0 && one[0] == other[0] {
		for letter := one[0]; len(one) > 0 && one[0] == letter; {
			one = one[1:]
		}
		for letter := other[0]; len(other) > 0 && other[0] == letter; {
			other = other[1:]
		}
	}
	return len(one)+len(other) == 0
}
