package text

import (
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/lang"
)

const (
	// shortestWord is the fewest letters that count as a word beside digits: drill1 is one, rtx4090 is not.
	shortestWord = 4
	// shortestSerial is the fewest digits that make a part number of the word before them.
	shortestSerial = 3
	// fewestParts is the fewest tokens of a part number that has no digit: SHRT-BLU-XL.
	fewestParts = 3
	// longestUnit is the most letters between a number and the x of a dimension: 4inchx8.
	longestUnit = 4
)

// protectCodes protects numbers and part numbers. A part number is a group of tokens tied by - / or a dot.
func (q query) protectCodes() {
	if !strings.ContainsAny(q.text, "0123456789") && strings.Count(q.text, "-") < fewestParts-1 {
		return
	}
	capitalsStandOut := strings.ContainsFunc(q.text, unicode.IsLower) || q.isLoneSerial()
	for first, end := 0, 0; first < len(q.tokens); first = end {
		for end++; end < len(q.tokens) && ties(q.gap(end)); {
			end++
		}
		group := q.tokens[first:end]
		if q.isCode(group) || capitalsStandOut && q.isCapitalCode(group) {
			protect(group)
		}
		for i := range group {
			if q.isNumber(group[i].Codes) {
				group[i].Protected = true
			}
		}
	}
}

func ties(gap string) bool { return gap == "-" || gap == "/" || gap == "." }

// isLoneSerial reports whether the whole query is one chunk like ABCD-1234 or SHRT-BLU-XL.
func (q query) isLoneSerial() bool {
	if len(q.tokens) == 0 {
		return false
	}
	last := q.tokens[len(q.tokens)-1]
	digits := 0
	for _, code := range last.Codes {
		if alphabet.IsDigit(code) {
			digits++
		}
	}
	return last.Chunk == q.tokens[0].Chunk && (digits >= shortestSerial || hasManyParts(q.tokens))
}

func hasManyParts(group []Token) bool {
	return len(group) >= fewestParts && !slices.ContainsFunc(group[1:], func(t Token) bool { return t.Gap != GapHyphen })
}

// isCapitalCode reports whether a group is in capitals, with digits or in many parts. 18V is left to the corrector.
func (q query) isCapitalCode(group []Token) bool {
	capitals, digits := 0, 0
	for _, r := range q.text[group[0].Start:group[len(group)-1].End] {
		switch {
		case unicode.IsLower(r):
			return false
		case unicode.IsUpper(r):
			capitals++
		case unicode.IsDigit(r):
			digits++
		}
	}
	return (digits > 0 || hasManyParts(group)) && capitals >= shortestWord
}

// isCode reports whether a group has the shape of a part number, whatever its case.
func (q query) isCode(group []Token) bool {
	head := group[0]
	for i, token := range group {
		switch {
		case !token.HasDigit || token.Foreign:
		case token.HasLetter && !q.isMeasure(token.Codes) && !isWordWithDigits(token.Codes):
			return true // a1b2c3, wd40
		case !head.HasDigit && (len(head.Codes) < shortestWord || len(group) > 2):
			return true // tk-582, sku-abcd-12
		case i >= 2 && token.Gap == GapHyphen && group[i-1].Gap == GapHyphen && !group[i-1].HasDigit:
			return true // 12-abcd-34
		case i == 1 && token.Gap == GapHyphen && !head.HasDigit && !token.HasLetter && len(token.Codes) >= shortestSerial:
			return true // abcd-123
		}
	}
	return false
}

// isNumber reports whether codes is digits, or a dimension with no unit: 2031, 2x4.
func (q query) isNumber(codes []byte) bool {
	digits := false
	for _, code := range codes {
		if alphabet.IsDigit(code) {
			digits = true
		} else if !q.isTimes(code) {
			return false
		}
	}
	return digits
}

// isMeasure reports whether codes is a number and letters, or a dimension of such: 18v, 4ftx8ft, x12in.
func (q query) isMeasure(codes []byte) bool {
	if q.isTimes(codes[0]) {
		codes = codes[1:]
	}
	for {
		digits := leading(codes, true)
		unit := leading(codes[digits:], false)
		switch {
		case digits == 0:
			return false
		case digits+unit == len(codes):
			return true
		case unit > longestUnit+1 || !q.isTimes(codes[digits+unit-1]):
			return false
		}
		codes = codes[digits+unit:]
	}
}

// IsMeasure reports whether codes is a number and letters, or a dimension of such: 18v, 2x4, 4ftx8ft.
func IsMeasure(pack *lang.Pack, codes []byte) bool { return query{pack: pack}.isMeasure(codes) }

// isWordWithDigits reports whether codes is a word with digits after it, or one digit inside: drill1, w0od.
func isWordWithDigits(codes []byte) bool {
	head := leading(codes, false)
	digits := leading(codes[head:], true)
	tail := leading(codes[head+digits:], false)
	if tail == 0 {
		return head >= shortestWord
	}
	return digits == 1 && head+digits+tail == len(codes) && len(codes) >= shortestWord
}

// leading counts the digits, or the other characters, that codes begins with.
func leading(codes []byte, digits bool) int {
	for i, code := range codes {
		if alphabet.IsDigit(code) != digits {
			return i
		}
	}
	return len(codes)
}

func (q query) isTimes(code byte) bool { return code == 'x' || q.pack != nil && q.pack.IsTimes(code) }
