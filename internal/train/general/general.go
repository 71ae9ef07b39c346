// Package general holds what the trainer knows before it reads a site: how common the words and word pairs of each
// language are, which rare words and names exist, and the general ranker. So a catalog alone is enough to train on.
package general

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
)

// Model is the counts of a language.
type Model struct {
	// Name stands among a trained model's sources.
	Name  string
	Words []Word
	// RareCount is that under which a word is only known, and not offered, unless the site has it too.
	RareCount float64
}

// Word is a word with its count, per billion words, and the words seen after it.
type Word struct {
	Text  string
	Count float64
	Next  []Pair
	// Vector is its pretrained vector in stored form, if it has one. Only Of gives any.
	Vector []byte
}

// Pair is the index of a following word, with its share of the first word's occurrences.
type Pair struct {
	Word  int
	Share float64
}

// Of returns the counts that a dictionary has from count files.
func Of(name string, d *dictionary.Dictionary) *Model {
	m, index := &Model{Name: name}, make([]int, d.Lexicon.Len())
	var ids []uint32
	for id := lexicon.FirstWord; int(id) < d.Lexicon.Len(); id++ {
		if count := d.LM.Words[id].Count(lm.Counts); count > 0 {
			word := Word{Text: d.Spell(d.Lexicon.Word(id)), Count: count, Vector: d.Pretrained.Row(id)}
			m.Words, ids = append(m.Words, word), append(ids, id)
			index[id] = len(m.Words)
		}
	}
	for i, id := range ids {
		for _, pair := range d.LM.After(id) {
			if share := pair.Share(lm.Counts); share > 0 && index[pair.Next()] > 0 {
				m.Words[i].Next = append(m.Words[i].Next, Pair{index[pair.Next()] - 1, float64(share)})
			}
		}
	}
	return m
}

// A stored model is gzipped text: this line, then a line for each word, in the order of their texts. A line holds how
// many bytes the word shares with the one before, the rest of it, and its count; then, for each following word, how far
// it is from the one before and its share. Counts and shares are whole numbers on a logarithmic scale.
const header = "spellrank general model 1"

// stepsPerNat is coarse, since two corpora differ by more than a step.
const stepsPerNat = 3

func pack(x float64) int   { return int(math.Round(math.Log(x) * stepsPerNat)) }
func unpack(n int) float64 { return math.Exp(float64(n) / stepsPerNat) }

// Write stores the model. The words after each must be in the order of their indexes.
func (m *Model) Write(w io.Writer) error {
	out := new(bytes.Buffer)
	fmt.Fprintln(out, header)
	previous := ""
	for _, word := range m.Words {
		shared := 0
		for shared < min(len(previous), len(word.Text)-1) && previous[shared] == word.Text[shared] {
			shared++
		}
		fmt.Fprint(out, shared, " ", word.Text[shared:], " ", pack(word.Count))
		last := 0
		for _, pair := range word.Next {
			fmt.Fprint(out, " ", pair.Word-last, " ", -pack(pair.Share))
			last = pair.Word
		}
		fmt.Fprintln(out)
		previous = word.Text
	}
	return zip(w, out.Bytes())
}

// Read returns the model that Write stored.
func Read(name string, stored []byte) (*Model, error) {
	body, err := unzip(name, stored, header+"\n")
	if err != nil {
		return nil, err
	}
	m, previous, words := &Model{Name: name}, "", strings.Count(body, "\n")
	for line := range strings.Lines(body) {
		word, ok := parseWord(strings.Split(strings.TrimSuffix(line, "\n"), " "), previous)
		if !ok || slices.ContainsFunc(word.Next, func(p Pair) bool { return p.Word < 0 || p.Word >= words }) {
			return nil, fmt.Errorf("%s:%d: damaged", name, len(m.Words)+2)
		}
		m.Words, previous = append(m.Words, word), word.Text
	}
	return m, nil
}

func parseWord(fields []string, previous string) (word Word, ok bool) {
	if len(fields) < 3 || len(fields)%2 == 0 {
		return word, false
	}
	ok = true
	number := func(field string) int {
		n, err := strconv.Atoi(field)
		ok = ok && err == nil
		return n
	}
	shared := min(max(number(fields[0]), 0), len(previous))
	word.Text, word.Count = previous[:shared]+fields[1], unpack(number(fields[2]))
	last := 0
	for pair := range slices.Chunk(fields[3:], 2) {
		last += number(pair[0])
		word.Next = append(word.Next, Pair{last, unpack(-number(pair[1]))})
	}
	return word, ok
}
