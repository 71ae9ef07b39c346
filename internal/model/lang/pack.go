// Package lang turns the files of language packs into a Pack: keyboards, phonetic keys, endings, spelling patterns
// and word lists. It names no language. The built-in files are in the folder languages.
//
// Words are codes of the Pack's alphabet. A Pack is read-only and safe for concurrent use.
// Its methods take any bytes and allocate only to grow dst. Slices that they return from
// the pack's own tables are shared: do not change them.
package lang

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/han"
)

// Pack is what a model knows of its language.
type Pack struct {
	// Code is the main language's ISO 639 code, and Codes holds it and those of the model's other languages.
	Code       string
	Codes      []string
	Definition Definition
	Alphabet   *alphabet.Alphabet
	// Letters holds the language's own letters.
	Letters []byte
	// Desktop and Phone are the keyboards on which the language is typed.
	Desktop, Phone *Keyboard
	// HyphensMatter is set where a missing or extra hyphen is a spelling error.
	HyphensMatter bool
	// Inflected is set where words take many endings, which the words around them decide.
	Inflected bool
	// Clitics may follow any word, as 's does. Possessive is the one that may follow an unknown name, or empty.
	Clitics    [][]byte
	Possessive []byte
	// OpenLists and General name the open data that training adds to the sources. They may be empty.
	OpenLists, General string
	// Han is nil unless a language of the model is written in Chinese characters.
	Han *han.Characters

	native, vowel [256]bool
	// nonLatin says that a language of the model is written in another script than Latin.
	nonLatin bool
	// expansion counts the letters of endings and the pairs of homophones that lines have spelt out so far.
	expansion int
	habits
	scripts
	phonetics
	endings  endingTable
	plurals  plurals
	patterns patternTable
	wordLists
}

// New builds the pack of a definition. An error names the file and the line at fault.
func New(d Definition) (*Pack, error) {
	if len(d.Sources) == 0 || d.Sources[0].Guest {
		return nil, errors.New("no language is defined")
	}
	letters, err := alphabet.New(d.Alphabet)
	if err != nil {
		return nil, fmt.Errorf("the alphabet of %s: %w", d.Sources[0].Code, err)
	}
	p := &Pack{Code: d.Sources[0].Code, Definition: d, Alphabet: letters, phonetics: newPhonetics(letters),
		Desktop: newKeyboard(letters), Phone: newKeyboard(letters), scripts: newScripts(), wordLists: newWordLists()}
	for i := range d.Sources {
		if err := p.add(&d.Sources[i]); err != nil {
			return nil, err
		}
	}
	p.nonLatin = slices.ContainsFunc(p.Letters, letters.IsNonLatin)
	for code := range p.vowel {
		p.vowel[code] = p.vowel[code] || strings.IndexByte("aeiou", letters.Plain(byte(code))) >= 0
	}
	return p, nil
}

func (p *Pack) add(source *Source) error {
	s, err := source.settings()
	if err != nil {
		return err
	}
	own := p.Alphabet.Encode(s.letters)
	if len(own) == 0 || slices.ContainsFunc(own, func(code byte) bool { return !alphabet.IsLetter(code) }) {
		return fmt.Errorf("%s: letters must list the language's letters, and nothing else",
			source.path(SettingsFile))
	}
	for _, code := range p.Alphabet.Encode(s.vowels) {
		p.vowel[code] = code != alphabet.Foreign
	}
	for _, clitic := range s.clitics {
		p.Clitics = append(p.Clitics, p.Alphabet.Encode(clitic))
	}
	if len(p.Possessive) == 0 {
		p.Possessive = p.Alphabet.Encode(s.possessive)
	}
	p.addLookalikes(s)
	if !source.Guest {
		for _, code := range own {
			if !p.native[code] {
				p.Letters, p.native[code] = append(p.Letters, code), true
			}
		}
		p.HyphensMatter, p.Inflected = p.HyphensMatter || s.hyphensMatter, p.Inflected || s.inflected
		p.OpenLists, p.General = cmp.Or(p.OpenLists, s.openLists), cmp.Or(p.General, s.general)
		p.Codes = append(p.Codes, source.Code)
		if err := errors.Join(p.addHabits(s), p.addPlurals(s.plurals)); err != nil {
			return fmt.Errorf("%s: %w", source.path(SettingsFile), err)
		}
	}
	if p.Han == nil && source.Files[CharactersFile] != "" {
		p.Han = new(han.Characters)
	}
	return errors.Join(source.eachLine(CharactersFile, p.Han.Add), p.readKeyboards(source),
		p.readSounds(source, p.Alphabet.IsLatin(own[0])),
		p.readEndings(source, s), source.eachLine(PatternsFile, p.addPattern), p.readLists(source))
}

// Native reports whether code is a letter of this language.
func (p *Pack) Native(code byte) bool { return p.native[code] }

// IsVowel reports whether code is a vowel, of this language or of a foreign word in it.
func (p *Pack) IsVowel(code byte) bool { return p.vowel[code] }

// TwoScripts reports whether the language is not written in Latin letters. Its queries
// then hold Latin names too, and its users switch between two keyboard layouts.
func (p *Pack) TwoScripts() bool { return p.nonLatin }

// maxExpansion keeps a few short lines from spelling out more than fits in memory.
const maxExpansion = 1_000_000

func (p *Pack) expand(items int) error {
	if p.expansion += items; p.expansion > maxExpansion {
		return fmt.Errorf("the pack spells out more than %d letters of endings and pairs of homophones", maxExpansion)
	}
	return nil
}

// encode returns the codes of a word of a pack's file.
func (p *Pack) encode(word string) ([]byte, error) {
	codes := slices.Clip(p.Alphabet.Encode(word))
	if slices.Contains(codes, alphabet.Foreign) {
		return nil, fmt.Errorf("%q has a character that is not among the letters of %s", word, SettingsFile)
	}
	return codes, nil
}
