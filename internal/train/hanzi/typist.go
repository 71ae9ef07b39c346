package hanzi

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/han"
)

// words cuts a line at the longest words of the lists. What is not Chinese stays in runs.
func (b *Base) words(line string) (words [][]rune) {
	for runes := []rune(line); len(runes) > 0; runes = runes[len(words[len(words)-1]):] {
		length := 1
		for !han.Is(runes[0]) && length < len(runes) && !han.Is(runes[length]) {
			length++
		}
		for n, id := 0, int32(0); n < len(runes) && han.Is(runes[n]) && (n == 0 || id != 0); n++ {
			if id = b.find(id, 0, b.chars.Symbol(runes[n])); id != 0 && b.runs[id].word > 0 {
				length = n + 1
			}
		}
		words = append(words, runes[:length:length])
	}
	return words
}

// Fragment returns a few neighbouring words of a line, as a query might have them.
func (b *Base) Fragment(random *rand.Rand, line string) string {
	const mostWords = 5
	words := b.words(line)
	length := min(1+random.IntN(mostWords), len(words))
	start := random.IntN(len(words) - length + 1)
	return strings.TrimSpace(string(slices.Concat(words[start : start+length]...)))
}

// Spoil returns a query with a Chinese word mistyped, or as it is if it has none.
func (b *Base) Spoil(random *rand.Rand, query string) string {
	const bothShare = 0.06
	words := b.words(query)
	for _, i := range random.Perm(len(words)) {
		word := words[i]
		if !han.Is(word[0]) || len(word) == 1 && len(words) > 1 && random.IntN(3) > 0 {
			continue
		}
		at := random.IntN(len(word))
		if word[at] = b.mistype(random, word[at]); at > 0 && random.Float64() < bothShare {
			word[at-1] = b.mistype(random, word[at-1])
		}
		break
	}
	return string(slices.Concat(words...))
}

// LeavePinyin returns a few words of a query, and the same with one of them or all left in pinyin.
func (b *Base) LeavePinyin(random *rand.Rand, query string) (typed, meant string) {
	const mostWhole, wholeShare = 3, 0.3
	if random.IntN(2) == 0 {
		query = b.Fragment(random, query)
	}
	words := b.words(query)
	whole := len(words) <= mostWhole && random.Float64() < wholeShare
	for _, i := range random.Perm(len(words)) {
		symbols := b.chars.Symbols(string(words[i]))
		if b.chars.SoundKey(symbols) == 0 || len(symbols) == 1 && !whole {
			continue
		}
		words[i] = nil
		for _, s := range symbols {
			words[i] = append(words[i], []rune(b.chars.Readings(s)[0].Letters)...)
		}
		if !whole {
			break
		}
	}
	return string(slices.Concat(words...)), query
}

// mistype takes slips to be as likely one way as the other, and prefers common characters.
func (b *Base) mistype(random *rand.Rand, meant rune) rune {
	typed, total := meant, 0.0
	for _, s := range b.slips[b.chars.Symbol(meant)] {
		weight := float64(s.chance) * math.Sqrt(float64(b.weight(b.singles[s.meant])))
		if total += weight; random.Float64()*total < weight {
			typed = rune(s.meant)
		}
	}
	return typed
}
