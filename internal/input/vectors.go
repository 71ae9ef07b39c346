package input

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// MaxVectorLength bounds the work of reducing vectors, which grows with its square.
	MaxVectorLength = 1024
	// minVectorLength tells vectors from a count file and from a header.
	minVectorLength = 3
	// vectorSample is how many lines settle the separator and the length.
	vectorSample = 20
)

// Vectors reads word vectors in the text form of word2vec, fastText and GloVe: a word and its numbers on each line,
// under an optional line `count length`. Tabs, commas or semicolons may part them. visit must not keep the slice.
func Vectors(path string, o Options, visit func(word string, vector []float32)) error {
	const wanted = "a word and its numbers on each line, as word2vec, fastText and GloVe write them in text form"
	if strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".bin") {
		return fmt.Errorf("%s: a binary file; expected %s", path, wanted)
	}
	kind := tableKind{isHeader: func([]string) bool { return false }, separator: vectorSeparator}
	var vector []float32 // of one length in all files of a folder
	return readTables(path, o, asVectors, wanted, kind, func(t *table) error {
		switch length, _ := vectorLength(t.sample); {
		case length == 0:
			return t.errorf("no vectors in its first lines; expected %s", wanted)
		case length > MaxVectorLength:
			return t.errorf("vectors of %d numbers; the most is %d", length, MaxVectorLength)
		case vector == nil:
			vector = make([]float32, length)
		case length != len(vector):
			return t.errorf("vectors of %d numbers, but the files before it have %d", length, len(vector))
		}
		promised, rows := 0, 0
		err := t.each(nil, func(r row) error {
			if rows == 0 && len(r.cells) == 2 && r.cells[1] == strconv.Itoa(len(vector)) {
				promised, _ = strconv.Atoi(r.cells[0]) // anything else promises nothing
				return nil
			}
			rows++
			if word, problem := parseVector(r.cells, vector); problem != "" {
				t.skip(r.line, "%s", problem)
			} else {
				t.tally.used++
				visit(word, vector)
			}
			return nil
		})
		if err == nil && rows < promised {
			t.warnf("its first line promises %d vectors, but it holds %d; is it cut short?", promised, rows)
		}
		return err
	})
}

// parseVector fills vector from the last cells, and returns the word before them, which may hold spaces.
func parseVector(cells []string, vector []float32) (word, problem string) {
	words := len(cells) - len(vector)
	if words < 1 || words > 1 && countNumbers(cells[1:]) > len(vector) {
		return "", fmt.Sprintf("%d values after the word, expected %d", len(cells)-1, len(vector))
	}
	for i, cell := range cells[words:] {
		x, ok := parseComponent(cell)
		if !ok {
			return "", fmt.Sprintf("%q is not a number", shorten(cell))
		}
		vector[i] = x
	}
	word = strings.TrimSpace(strings.Join(cells[:words], " "))
	if len(word) > 2 && word[0] == '"' && word[len(word)-1] == '"' { // as R writes it, also between spaces
		word = word[1 : len(word)-1]
	}
	return word, ""
}

// vectorSeparator picks the one that gives the most rows of one length.
func vectorSeparator(_ *source, sample []line) (string, error) {
	best, most := " ", 0
	for _, separator := range []string{"\t", ";", " ", ",", "|"} {
		if _, rows := vectorLength(splitSample(sample[:min(len(sample), vectorSample)], separator)); rows > most {
			best, most = separator, rows
		}
	}
	return best, nil
}

// vectorLength returns the length that fits the most of the first rows, or 0, and how many it fits.
func vectorLength(sample []row) (length, most int) {
	rows := map[int]int{}
	for _, r := range sample[:min(len(sample), vectorSample)] {
		numbers := min(countNumbers(r.cells), len(r.cells)-1) // the word may be a number too
		if rows[numbers]++; numbers >= minVectorLength && rows[numbers] > most {
			length, most = numbers, rows[numbers]
		}
	}
	return length, most
}

// countNumbers returns how many cells at the end are numbers.
func countNumbers(cells []string) int {
	for i := range cells {
		if _, ok := parseComponent(cells[len(cells)-1-i]); !ok {
			return i
		}
	}
	return len(cells)
}

// parseComponent reads a finite number, also with a decimal comma or a typographic minus.
func parseComponent(cell string) (float32, bool) {
	x, err := strconv.ParseFloat(cell, 32)
	if err != nil {
		x, err = strconv.ParseFloat(strings.Replace(strings.Replace(cell, ",", ".", 1), "−", "-", 1), 32)
	}
	return float32(x), err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}
