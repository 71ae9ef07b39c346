package lang

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/model/han"
)

const (
	// maxRespelling is the most letters on one side of a Respelling.
	maxRespelling = 3
	// maxHomophones bounds those of one word, each of which is a candidate wherever the word is typed.
	maxHomophones = 100
)

// Respelling is a common confusion: people write Typed where the word has Meant. Neither is empty.
type Respelling struct{ Meant, Typed []byte }

// wordLists is the part of a pack that comes from text files.
type wordLists struct {
	units       [][]byte
	isUnit      map[string]bool
	homophones  map[string][][]byte
	respellings []Respelling
	offensive   []string
}

// IsUnit reports whether word is a measure that follows a number.
func (p *Pack) IsUnit(word []byte) bool { return p.isUnit[string(word)] }

// Units returns every word for which IsUnit holds.
func (p *Pack) Units() [][]byte { return slices.Clip(p.units) }

// Homophones returns the other words that sound like word or are often taken for it.
func (p *Pack) Homophones(word []byte) [][]byte { return slices.Clip(p.homophones[string(word)]) }

// Respellings returns the general spelling confusions of the language.
func (p *Pack) Respellings() []Respelling { return slices.Clip(p.respellings) }

// Offensive returns the default block list: single lower-case words, as text.
func (p *Pack) Offensive() []string { return slices.Clip(p.offensive) }

func newWordLists() wordLists {
	return wordLists{isUnit: map[string]bool{}, homophones: map[string][][]byte{}}
}

func (p *Pack) readLists(source *Source) error {
	return errors.Join(
		p.readList(source, unitsFile, p.addUnits), p.readList(source, homophonesFile, p.addHomophones),
		p.readList(source, respellingsFile, p.addRespellings), p.readList(source, offensiveFile, p.addOffensive),
		p.readList(source, misspellingsFile, p.addMisspelling), p.readList(source, latinFile, p.addRomanisations))
}

// readList hands the words of each line to add. A # starts a comment.
func (p *Pack) readList(source *Source, name string, add func(words [][]byte) error) error {
	return source.eachLine(name, func(fields []string) error {
		var words [][]byte
		for _, field := range fields {
			if field[0] == '#' {
				break
			}
			if name == offensiveFile && p.Han != nil && han.In(field) {
				p.offensive = append(p.offensive, field)
				continue
			}
			word, err := p.encode(field)
			if err != nil {
				return err
			}
			if len(word) > 0 {
				words = append(words, word)
			}
		}
		if len(words) == 0 {
			return nil
		}
		return add(words)
	})
}

func (p *Pack) addUnits(words [][]byte) error {
	for _, word := range words {
		if !p.isUnit[string(word)] {
			p.isUnit[string(word)], p.units = true, append(p.units, word)
		}
	}
	return nil
}

func (p *Pack) addHomophones(set [][]byte) error {
	if len(set) < 2 {
		return errors.New("a set needs two words or more")
	}
	for _, word := range set {
		others := p.homophones[string(word)]
		for _, other := range set {
			isOther := func(w []byte) bool { return bytes.Equal(w, other) }
			if !isOther(word) && !slices.ContainsFunc(others, isOther) {
				others = append(others, other)
			}
			if len(others) > maxHomophones {
				return fmt.Errorf("%q has more than %d homophones", p.Alphabet.Decode(word), maxHomophones)
			}
		}
		if err := p.expand(len(set)); err != nil {
			return err
		}
		p.homophones[string(word)] = others
	}
	return nil
}

// addRespellings reads a line of what is meant, then each thing typed for it.
func (p *Pack) addRespellings(words [][]byte) error {
	if len(words) < 2 {
		return errors.New("want the letters meant, then the letters typed")
	}
	for _, word := range words {
		if len(word) > maxRespelling {
			return fmt.Errorf("%q is longer than %d letters", p.Alphabet.Decode(word), maxRespelling)
		}
	}
	for _, typed := range words[1:] {
		p.respellings = append(p.respellings, Respelling{Meant: words[0], Typed: typed})
	}
	return nil
}

func (p *Pack) addOffensive(words [][]byte) error {
	for _, word := range words {
		p.offensive = append(p.offensive, p.Alphabet.Decode(word))
	}
	return nil
}
