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
	length := 0 // the same in all files of a folder
	return eachSource(path, o, 0, wanted, func(s *source) error {
		if s.isWorkbook() {
			return s.errorf("a workbook or zip archive: unpack it, or save it as text")
		}
		if s.extension == ".bin" {
			return s.errorf("a binary file; expected %s", wanted)
		}
		lines := s.lines()
		separator, found := vectorLayout(lines.peek(vectorSample))
		switch {
		case found > MaxVectorLength:
			return s.errorf("vectors of %d numbers; the most is %d", found, MaxVectorLength)
		case found > 0 && length > 0 && found != length:
			return s.errorf("vectors of %d numbers, but the files before it have %d", found, length)
		case found == 0 && len(lines.peek(1)) > 0 && lines.err == nil:
			return s.errorf("no vectors in its first lines; expected %s", wanted)
		}
		length = max(length, found)
		return readVectors(lines, separator, length, visit)
	})
}

func readVectors(lines *lineReader, separator string, length int, visit func(string, []float32)) error {
	s, vector := lines.source, make([]float32, length)
	promised, rows := 0, 0
	err := lines.each(func(l line) error {
		cells := vectorCells(l.text, separator)
		if rows == 0 && len(cells) == 2 && cells[1] == strconv.Itoa(length) {
			promised, _ = strconv.Atoi(cells[0]) // anything else promises nothing
		} else if len(cells) > 0 {
			rows++
			word, problem := parseVector(cells, vector)
			if problem != "" {
				s.skip(l.number, "%s", problem)
				return nil
			}
			s.tally.used++
			visit(word, vector)
		}
		return nil
	})
	if err == nil && rows < promised {
		s.warnf("its first line promises %d vectors, but it holds %d; is it cut short?", promised, rows)
	}
	return err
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
	return strings.Join(cells[:words], " "), ""
}

// vectorLayout returns the separator and the length that fit the most lines, or a length of 0.
func vectorLayout(sample []line) (separator string, length int) {
	most := 0
	for _, candidate := range []string{"\t", ";", " ", ",", "|"} {
		lines := map[int]int{}
		for _, l := range sample {
			if cells := vectorCells(l.text, candidate); len(cells) > minVectorLength {
				numbers := countNumbers(cells[1:])
				lines[numbers]++
				if numbers >= minVectorLength && lines[numbers] > most {
					separator, length, most = candidate, numbers, lines[numbers]
				}
			}
		}
	}
	return separator, length
}

// vectorCells parts a line, and leaves out padding, quotation marks and empty cells.
func vectorCells(text, separator string) []string {
	var cells []string
	if separator == " " { // a word may hold other white space
		cells = strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == '\t' })
	} else {
		cells = strings.Split(text, separator)
	}
	kept := cells[:0]
	for _, cell := range cells {
		cell = strings.TrimSpace(cell)
		if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = cell[1 : len(cell)-1]
		}
		if cell != "" {
			kept = append(kept, cell)
		}
	}
	return kept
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
