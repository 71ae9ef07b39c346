// Package modelnumber gives a model number the signs that the catalog writes it with: tn2480 becomes tn-2480.
//
// A Collector gathers the catalog's model numbers in training, and a Finder looks a query's stretches up among them.
package modelnumber

import (
	"iter"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// mostTokens is the most pieces of a model number.
	mostTokens = 5
	// ties are the signs between them, besides the space.
	ties = "-/."
)

// stretches yields each run of tokens that has a digit and may be a model number, as its first and its last index,
// the longer first. A run never parts tokens that a sign ties together.
func stretches(s string, tokens []text.Token) iter.Seq2[int, int] {
	tied := func(i int) bool {
		return 0 < i && i < len(tokens) && tokens[i].Start == tokens[i-1].End+1 &&
			(strings.IndexByte(ties, s[tokens[i-1].End]) >= 0 || s[tokens[i-1].End] == ',' &&
				betweenDigits(s, tokens[i-1].End))
	}
	return func(yield func(int, int) bool) {
		for first := range tokens {
			end := first + 1
			for end < min(len(tokens), first+mostTokens) &&
				(tied(end) || tokens[end].Gap == text.GapSpace && !betweenDigits(s, tokens[end-1].End)) {
				end++
			}
			for ; end > first && !tied(first) && slices.ContainsFunc(tokens[first:end], hasDigit); end-- {
				if !tied(end) && !yield(first, end-1) {
					return
				}
			}
		}
	}
}

func hasDigit(token text.Token) bool { return token.HasDigit }

func betweenDigits[T string | []byte](s T, at int) bool {
	return 0 < at && at+1 < len(s) && alphabet.IsDigit(s[at-1]) && alphabet.IsDigit(s[at+1])
}

// appendBare appends the letters and digits of codes. It keeps the signs that make a number another: 1.5, 1/2.
func appendBare(dst, codes []byte) []byte {
	for at, code := range codes {
		if code != ' ' && code != '-' && (code != '.' && code != '/' || betweenDigits(codes, at)) {
			dst = append(dst, code)
		}
	}
	return dst
}

// appendKey appends what all ways to type a model number share: its letters and digits, with 0 for O.
func appendKey(dst, bare []byte) []byte {
	for _, code := range bare {
		if code == 'o' {
			code = '0'
		}
		dst = append(dst, code)
	}
	return dst
}

func countDigits(codes []byte) (count int) {
	for _, code := range codes {
		if alphabet.IsDigit(code) {
			count++
		}
	}
	return count
}

// countNumbers counts the runs of digits.
func countNumbers(codes []byte) (count int) {
	for at, code := range codes {
		if alphabet.IsDigit(code) && (at == 0 || !alphabet.IsDigit(codes[at-1])) {
			count++
		}
	}
	return count
}
