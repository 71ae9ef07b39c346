// Package packs finds the language packs of a training run, and learns from the sources what they leave unsaid.
//
// A language needs no pack: its letters, vowels, endings and compounds come from its text, and its keyboards from its
// script. What is learnt is written as the files of a pack, so a model holds and reads both kinds alike.
package packs

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/lang"
)

// MaxLanguages is the most languages of one model. Each more makes every word's neighbourhood denser.
const MaxLanguages = 4

// ErrLanguage marks a fault of Request.Languages, as against one of a file.
var ErrLanguage = errors.New("--lang")

// Request says which packs to use.
type Request struct {
	// Languages holds codes such as de or pt-BR, parted by commas. The first is the main language.
	Languages string
	// Folders hold the user's own packs. Each of their files takes the place of the built-in one.
	Folders []string
	// NoBuiltIn treats every language as one that has no built-in pack.
	NoBuiltIn bool
}

// Draft is the packs before the sources are read.
type Draft struct{ languages []draft }

type draft struct {
	source lang.Source
	// script is unknown, and empty, only for a language of the user's own that does not say it.
	script script
	// builtIn packs are complete.
	builtIn bool
}

// Word is a word of the sources, in lower case, with its share of them.
type Word struct {
	Text  string
	Share float64
}

// Open finds the packs, and checks all that can be checked without the sources.
func Open(r Request) (*Draft, error) {
	d := &Draft{}
	for tag := range strings.SplitSeq(r.Languages, ",") {
		code, written, err := parseTag(tag, len(r.Folders) > 0)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrLanguage, err)
		}
		if slices.Contains(d.Codes(), code) {
			continue
		}
		next := draft{source: lang.OfScript(code, written.code), script: written}
		// How Chinese characters sound and look cannot be learnt from text.
		if source, err := lang.BuiltIn(code); err == nil && (!r.NoBuiltIn || written == chinese) && written.isUsualFor(code) {
			next.source, next.builtIn = source, true
		}
		d.languages = append(d.languages, next)
	}
	if len(d.languages) > MaxLanguages {
		return nil, fmt.Errorf("%w: a model has at most %d languages", ErrLanguage, MaxLanguages)
	}
	for _, folder := range r.Folders {
		if err := d.overlay(folder); err != nil {
			return nil, err
		}
	}
	if err := d.checkScripts(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrLanguage, err)
	}
	if slices.ContainsFunc(d.languages, func(l draft) bool { return !l.source.States("letters") }) {
		return d, nil
	}
	_, err := d.Complete(nil, "")
	return d, err
}

// Codes returns the codes of the languages, the main one first.
func (d *Draft) Codes() (codes []string) {
	for _, l := range d.languages {
		codes = append(codes, l.source.Code)
	}
	return codes
}

// BuiltIn returns the codes of the languages that have their built-in packs.
func (d *Draft) BuiltIn() (codes []string) {
	for _, l := range d.languages {
		if l.builtIn {
			codes = append(codes, l.source.Code)
		}
	}
	return codes
}

// checkScripts refuses two scripts besides Latin: a model relates only one other keyboard layout to the Latin one.
func (d *Draft) checkScripts() error {
	other := ""
	for _, l := range d.languages {
		if l.script.code == latin.code || l.script.code == "" {
			continue
		}
		if other != "" && other != l.script.code {
			return errors.New("the languages of one model may use one script besides Latin; train a model for each, " +
				"and serve them together")
		}
		other = l.script.code
	}
	return nil
}

// Seed returns a pack that is good for cutting the sources into words, though it may lack their letters.
func (d *Draft) Seed() (*lang.Pack, error) {
	var sources []lang.Source
	for _, l := range d.languages {
		source := l.source
		if !source.States("letters") {
			settings := source.Files[lang.SettingsFile] + "\nletters " + asciiLetters
			source.Files = map[string]string{lang.SettingsFile: settings}
		}
		sources = append(sources, source)
	}
	return build(sources)
}

// PatternNames returns the spelling patterns that the finished pack will have, or may have.
func (d *Draft) PatternNames() []string {
	if pack, err := d.Complete(nil, ""); err == nil && len(d.BuiltIn()) == len(d.languages) {
		return pack.PatternNames()
	}
	return []string{"pattern_accent", "pattern_doubled_letter", "pattern_vowel_for_vowel"}
}

// Complete returns the pack of the sources' words. moreLetters are those of a dictionary, which they may lack.
func (d *Draft) Complete(words []Word, moreLetters string) (*lang.Pack, error) {
	var sources []lang.Source
	for _, l := range d.languages {
		l.source.Files = maps.Clone(l.source.Files)
		if !l.builtIn {
			if err := l.infer(words, moreLetters); err != nil {
				return nil, err
			}
		}
		sources = append(sources, l.source)
	}
	return build(sources)
}

func build(sources []lang.Source) (*lang.Pack, error) {
	definition, err := lang.Define(sources)
	if err != nil {
		return nil, err
	}
	return lang.New(definition)
}
