package text

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/han"
)

// hanCodes are those of every Chinese character.
var hanCodes = []byte{alphabet.Foreign}

// scanHan reads one Chinese character. One that has a mark, such as the selector of a variant, must stay.
func scanHan(s string, token *Token) {
	const size = 3
	token.End = len(s) - len(strings.TrimLeftFunc(s[token.Start+size:], func(r rune) bool {
		return !han.Is(r) && classify(r) == classMark
	}))
	token.Codes, token.Han, token.Foreign, token.HasLetter = hanCodes, true, true, true
	token.Protected = token.End > token.Start+size
}

// AppendSymbols appends a text as the Chinese model reads it, and the place of each token's symbol.
func AppendSymbols(symbols []han.Symbol, places []int, c *han.Characters, s string,
	tokens []Token) ([]han.Symbol, []int) {
	symbols = append(symbols, han.Edge)
	for i := range tokens {
		token, symbol := &tokens[i], han.Word
		if i > 0 && token.Start > tokens[i-1].End {
			symbols = append(symbols, han.Edge)
		}
		if token.Han {
			symbol = c.Symbol(firstRune(s[token.Start:]))
		} else if token.HasDigit {
			symbol = han.Number
		}
		symbols, places = append(symbols, symbol), append(places, len(symbols))
	}
	return append(symbols, han.Edge), places
}

// narrowToCharacters cuts the edits of Chinese text, whose runs Diff takes for words, down to the characters that
// change.
func narrowToCharacters(query string, edits []Edit) (narrow []Edit) {
	for _, edit := range edits {
		if typed := query[edit.Start:edit.End]; han.In(typed) && edit.To != "" {
			narrow = append(narrow, diffUnits(edit.Start, units(typed), units(edit.To))...)
		} else {
			narrow = append(narrow, edit)
		}
	}
	return narrow
}

// units cuts a text into Chinese characters, other words, and signs.
func units(s string) (parts []string) {
	inWord := func(r rune) bool { return !han.Is(r) && (classify(r) > classSign || isApostrophe(r)) }
	for s != "" {
		_, size := utf8.DecodeRuneInString(s)
		size = max(size, len(s)-len(strings.TrimLeftFunc(s, inWord)))
		parts, s = append(parts, s[:size]), s[size:]
	}
	return parts
}

// diffUnits returns the edits between two runs of units, of which from lies at a byte offset. A unit that is added or
// dropped takes the one before it along, or else the one after, so that each edit replaces something with something.
func diffUnits(offset int, from, to []string) (edits []Edit) {
	ids := map[string]rune{}
	number := func(units []string) (numbers []rune) {
		for _, unit := range units {
			if unit = strings.Map(foldRune, unit); ids[unit] == 0 {
				ids[unit] = utf8.RuneSelf + rune(len(ids))
			}
			numbers = append(numbers, ids[unit])
		}
		return numbers
	}
	a, b := number(from), number(to)
	var pairs [][2]int
	for j, i := range align(a, b) {
		if i != unaligned {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	pairs = append(pairs[min(1, len(pairs)):], [2]int{len(a), len(b)})
	i, j := 0, 0
	for k, next := range pairs {
		swapped := k+1 < len(pairs) && next == [2]int{i + 1, j + 1} && a[i] != b[j] && a[i] == b[j+1] && a[i+1] == b[j]
		if swapped {
			continue
		}
		if k+1 < len(pairs) && a[i] == b[j] && a[next[0]] != b[next[1]] {
			next = [2]int{i + 1, j + 1} // what is added or dropped goes with the next unit, which changes anyway
		}
		end := offset + len(strings.Join(from[i:next[0]], ""))
		if !slices.Equal(a[i:next[0]], b[j:next[1]]) {
			edits = append(edits, Edit{Start: offset, End: end, To: strings.Join(to[j:next[1]], "")})
		}
		i, j, offset = next[0], next[1], end
	}
	return edits
}
