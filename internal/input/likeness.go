package input

import (
	"strings"
	"unicode"
)

// Degrees of likeness, each with a pair of texts that has about that much.
const (
	// unrelatedLikeness is what two words share by chance: "Eingabe", "Korrektur".
	unrelatedLikeness = 0.3
	// plausibleLikeness is the least of a correction: "shuz", "shoes".
	plausibleLikeness = 0.4
	// looseLikeness is reached by nearly every misspelt word: "nife", "knives".
	looseLikeness = 0.5
	// respellingLikeness is surely a correction: "fone", "phone".
	respellingLikeness = 0.6
)

// resemblance returns the shares of the rows that have an answer, and that have a plausible one.
func resemblance(rows []row, queryColumn, answerColumn int) (filled, alike float64) {
	return share(rows, func(r row) bool { return r.cell(answerColumn) != "" }),
		share(rows, func(r row) bool { return isPlausible(r.cell(queryColumn), r.cell(answerColumn)) })
}

func isPlausible(query, answer string) bool {
	otherLayout := hasLetter(query) && hasLetter(answer) && isCyrillic(query) != isCyrillic(answer)
	return answer != "" && (otherLayout || likeness(query, answer) >= plausibleLikeness)
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

func isCyrillic(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Cyrillic, r) })
}

// likeness is the share of the longer text's letters that both have in the same order, from 0 to 1.
func likeness(a, b string) float64 {
	if a == b {
		return 1
	}
	const most = 40 // letters, which tell enough; the cost is their square
	x, y := []rune(fold(a)), []rune(fold(b))
	x, y = x[:min(len(x), most)], y[:min(len(y), most)]
	var common [most + 1]int
	for _, letter := range x {
		diagonal := 0
		for j, other := range y {
			above := common[j+1]
			if letter == other {
				common[j+1] = diagonal + 1
			} else {
				common[j+1] = max(above, common[j])
			}
			diagonal = above
		}
	}
	return float64(common[len(y)]) / float64(max(len(x), len(y), 1))
}
