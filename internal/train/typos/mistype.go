// Package typos makes labelled pairs where there are none: query-shaped text, with typos put into some of it.
package typos

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/train/errormodel"
	"github.com/spellrank/spellrank/internal/train/hanzi"
)

// Typist mistypes queries. It is not safe to share.
type Typist struct {
	// IsWord, if set, tells where a word is likely to be broken in two.
	IsWord func(codes []byte) bool
	// Confuser, if set, finds the typos that are words.
	Confuser *Confuser
	// Han, if set, mistypes Chinese.
	Han *hanzi.Base

	pack   *lang.Pack
	random *rand.Rand
	// Were all typos drawn from the model that scores them, the ranker would trust that model too far.
	learnt, keyboard *errormodel.Mistyper
	faults           []fault
	real             map[string][][]byte
	// otherLayout maps a letter to what its key gives in the other layout.
	otherLayout map[rune]rune
}

// NewTypist returns a Typist that draws on an error model and on real misspellings.
func NewTypist(pack *lang.Pack, errors *errormodel.Estimates, known []errormodel.Typo, random *rand.Rand) *Typist {
	t := &Typist{
		pack: pack, random: random, real: map[string][][]byte{}, otherLayout: map[rune]rune{},
		learnt: errors.Mistyper(pack.Letters), keyboard: errormodel.Prior(pack).Mistyper(pack.Letters),
	}
	t.faults = allFaults
	if pack.HasAccents {
		t.faults = slices.Concat(allFaults, accentFaults)
	}
	for _, typo := range known {
		t.real[string(typo.Meant)] = append(t.real[string(typo.Meant)], typo.Typed)
	}
	for _, code := range pack.Letters {
		letter := pack.Alphabet.Rune(code)
		if key := pack.LatinKey(letter); key != alphabet.Foreign {
			t.otherLayout[letter] = rune(key)
		}
	}
	for _, letter := range pack.Definition.Alphabet.Letters {
		key := rune(pack.LatinKey(letter))
		if pack.Native(byte(key)) && !pack.TwoScripts() && t.otherLayout[key] == 0 {
			t.otherLayout[key] = letter
		}
	}
	return t
}

// fault is one way to spoil the word at an index. It returns nil where it does not apply.
type fault struct {
	weight float64
	spoil  func(t *Typist, words []string, at int) []string
}

var (
	everydayFaults = []fault{{43, (*Typist).misspell}, {35, (*Typist).spellByEar}, {9, (*Typist).runTogether},
		{2, (*Typist).breakApart}, {8, (*Typist).breakCompound}, {2.5, (*Typist).cutOff}, {1, (*Typist).homophone},
		{12, (*Typist).otherWord}}
	rareFaults = append([]fault{{1.5, (*Typist).wrongLayout}, {2, (*Typist).strayKey}, {1, (*Typist).stuckNumber},
		{1, (*Typist).misspeltUnit}, {0.5, (*Typist).squeezedDimension}, {1, (*Typist).phraseTogether}},
		slipFaults...)
	allFaults = slices.Concat(everydayFaults, rareFaults)
)

// Spoil returns the query with one typo or more, or as it is if none fits.
func (t *Typist) Spoil(query string) string {
	const another = 0.15
	if t.Han != nil && han.In(query) {
		return t.Han.Spoil(t.random, query)
	}
	query = t.spoilOnce(query, t.faults)
	for strings.Contains(query, " ") && t.random.Float64() < another {
		query = t.spoilOnce(query, everydayFaults)
	}
	return query
}

// Oversample visits up to so many typos of each kind that few queries have room for, with the query that each was put
// into.
// Left to chance, there would be too few of them to learn from.
func (t *Typist) Oversample(queries []string, each int, visit func(typed, meant string)) {
	for _, kind := range t.faults[len(everydayFaults):] {
		left := each
		for _, i := range t.random.Perm(len(queries)) {
			if typed := t.spoilOnce(queries[i], []fault{kind}); typed != queries[i] {
				visit(typed, queries[i])
				if left--; left == 0 {
					break
				}
			}
		}
	}
}

func (t *Typist) spoilOnce(query string, faults []fault) string {
	const tries = 8
	words := strings.Fields(query)
	for try := 0; try < tries && len(words) > 0; try++ {
		chosen := faults[pick(t.random, len(faults), func(i int) float64 { return faults[i].weight })]
		// Longer words are mistyped more, and more than in proportion.
		at := pick(t.random, len(words), func(i int) float64 {
			return float64(min(max(len([]rune(words[i]))-2, 0), 8)) + 0.1
		})
		if spoilt := chosen.spoil(t, words, at); spoilt != nil {
			return strings.Join(spoilt, " ")
		}
	}
	return query
}

func pick(random *rand.Rand, count int, weight func(int) float64) (chosen int) {
	var total float64
	for i := range count {
		total += weight(i)
		if random.Float64()*total < weight(i) {
			chosen = i
		}
	}
	return chosen
}

// plain returns the codes of a word of at least so many of the language's letters and nothing else.
func (t *Typist) plain(word string, shortest int) ([]byte, bool) {
	codes := t.pack.Alphabet.Encode(word)
	return codes, len(codes) >= shortest && !slices.ContainsFunc(codes, func(code byte) bool {
		return !t.pack.Native(code)
	})
}

func replaced(words []string, at, count int, with ...string) []string {
	return slices.Concat(words[:at], with, words[at+count:])
}

func (t *Typist) misspell(words []string, at int) []string {
	const fromReal, fromKeyboard, anotherSlip, shortestForTwo = 0.2, 0.3, 0.18, 5
	codes, ok := t.plain(words[at], 3)
	if !ok {
		return nil
	}
	if known := t.real[string(codes)]; len(known) > 0 && t.random.Float64() < fromReal {
		return replaced(words, at, 1, t.pack.Alphabet.Decode(known[t.random.IntN(len(known))]))
	}
	for slips := 0; slips == 0 || slips < 3 && len(codes) >= shortestForTwo && t.random.Float64() < anotherSlip; slips++ {
		mistyper := t.learnt
		if t.random.Float64() < fromKeyboard {
			mistyper = t.keyboard
		}
		codes = mistyper.Mistype(t.random, codes)
	}
	if len(codes) < 2 {
		return nil
	}
	return replaced(words, at, 1, t.pack.Alphabet.Decode(codes))
}

// spellByEar respells a word in one place or more, as long as it sounds the same.
func (t *Typist) spellByEar(words []string, at int) []string {
	const tries = 12
	codes, ok := t.plain(words[at], 4)
	if !ok {
		return nil
	}
	sound, wanted := t.pack.PhoneticKey(nil, codes), [...]int{1, 1, 1, 1, 2, 2, 3}[t.random.IntN(7)]
	for try := 0; try < tries && wanted > 0; try++ {
		if next := [...]*errormodel.Mistyper{t.keyboard, t.learnt}[try%2].Mistype(t.random,
			codes); bytes.Equal(t.pack.PhoneticKey(nil, next), sound) {
			codes, wanted = next, wanted-1
		}
	}
	return replaced(words, at, 1, t.pack.Alphabet.Decode(codes))
}

func (t *Typist) homophone(words []string, at int) []string {
	if others := t.pack.Homophones(t.pack.Alphabet.Encode(words[at])); len(others) > 0 {
		return replaced(words, at, 1, t.pack.Alphabet.Decode(others[t.random.IntN(len(others))]))
	}
	return nil
}

func (t *Typist) runTogether(words []string, at int) []string {
	const withTypo = 0.1
	at = min(at, len(words)-2)
	if at < 0 {
		return nil
	}
	if _, ok := t.plain(words[at]+words[at+1], 5); !ok {
		return nil
	}
	words = replaced(words, at, 2, words[at]+words[at+1])
	if t.random.Float64() < withTypo {
		return t.misspell(words, at)
	}
	return words
}

// phraseTogether runs three or four words together: a whole short query, or the words around a little one.
func (t *Typist) phraseTogether(words []string, _ int) []string {
	const longestLittle = 3
	first, count := 0, len(words)
	for _, at := range t.random.Perm(len(words)) {
		if _, ok := t.plain(words[at], 2); ok && at > 0 && at+1 < len(words) && len([]rune(words[at])) <= longestLittle {
			first, count = at-1, 3
		}
	}
	together := strings.Join(words[first:first+count], "")
	if _, ok := t.plain(together, 8); !ok || count < 3 || count > 4 {
		return nil
	}
	return replaced(words, first, count, together)
}

func (t *Typist) breakApart(words []string, at int) []string {
	codes, ok := t.plain(words[at], 5)
	if !ok {
		return nil
	}
	cut := 1 + t.random.IntN(len(codes)-1)
	return replaced(words, at, 1, t.pack.Alphabet.Decode(codes[:cut]), t.pack.Alphabet.Decode(codes[cut:]))
}

// breakCompound puts a space where some word of the query seems to be made of two.
func (t *Typist) breakCompound(words []string, _ int) []string {
	const shortestPart = 3
	for _, at := range t.random.Perm(len(words)) {
		codes, ok := t.plain(words[at], 2*shortestPart)
		for cut := shortestPart; ok && t.IsWord != nil && cut <= len(codes)-shortestPart; cut++ {
			if t.IsWord(codes[:cut]) && t.IsWord(codes[cut:]) && len(codes)-t.pack.Stem(codes) < len(codes)-cut {
				return replaced(words, at, 1, t.pack.Alphabet.Decode(codes[:cut]), t.pack.Alphabet.Decode(codes[cut:]))
			}
		}
	}
	return nil
}

func (t *Typist) cutOff(words []string, _ int) []string {
	last := len(words) - 1
	codes, ok := t.plain(words[last], 7)
	if !ok {
		return nil
	}
	return replaced(words, last, 1, t.pack.Alphabet.Decode(codes[:len(codes)-2-t.random.IntN(2)]))
}

func (t *Typist) wrongLayout(words []string, at int) []string {
	words = slices.Clone(words)
	whole := t.random.IntN(3) > 0
	for i, word := range words {
		if _, ok := t.plain(word, 1); ok && (whole || i == at) {
			words[i] = strings.Map(func(r rune) rune { return cmp.Or(t.otherLayout[r], r) }, word)
		}
	}
	return words
}

func (t *Typist) strayKey(words []string, at int) []string {
	codes, ok := t.plain(words[at], 4)
	if !ok {
		return nil
	}
	for _, i := range append([]int{0}[:t.random.IntN(2)], t.random.Perm(len(codes))...) {
		for _, key := range t.pack.Desktop.Neighbours(codes[i]) {
			if strings.IndexByte(";[,", key) >= 0 || alphabet.IsDigit(key) && t.random.IntN(4) == 0 {
				if alphabet.IsDigit(key) && t.random.IntN(2) == 0 {
					codes = slices.Insert(codes, i, 0)
				}
				if !alphabet.IsDigit(key) && i+1 < len(codes) && codes[i+1] == codes[i] {
					codes[i+1] = key
				}
				codes[i] = key
				return replaced(words, at, 1, t.pack.Alphabet.Decode(codes))
			}
		}
	}
	return nil
}

// stuckNumber misspells the word after a number, and drops the space between them.
func (t *Typist) stuckNumber(words []string, _ int) []string {
	for at := 1; at < len(words); at++ {
		if strings.Trim(words[at-1], "0123456789") == "" {
			if spoilt := t.misspell(words, at); spoilt != nil && len([]rune(spoilt[at])) >= 4 {
				return replaced(spoilt, at-1, 2, spoilt[at-1]+spoilt[at])
			}
		}
	}
	return nil
}

func (t *Typist) misspeltUnit(words []string, _ int) []string {
	for at := 1; at < len(words); at++ {
		if codes := t.pack.Alphabet.Encode(words[at]); strings.Trim(words[at-1], "0123456789") == "" && len(codes) >= 4 &&
			t.pack.IsUnit(codes) {
			return t.misspell(words, at)
		}
	}
	return nil
}

func (t *Typist) squeezedDimension(words []string, _ int) []string {
	if at := slices.Index(words, "x"); at > 0 && at+1 < len(words) && strings.HasSuffix(words[at-1], ".") {
		return replaced(words, at-1, 2, words[at-1]+"x")
	}
	return nil
}
