package lang

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/model/alphabet"
)

// commonFolds hold in every language.
var commonFolds = map[string]string{"œ": "oe", "ʼ": "'"}

// Define returns the definition of some languages, with their guests and an alphabet of all their letters.
// It has no other accented letters, so that café and cafe are one word in English.
func Define(sources []Source) (Definition, error) {
	d := Definition{Sources: slices.Clone(sources)}
	all := settings{folds: maps.Clone(commonFolds), plain: map[string]string{}}
	kept := "" // the letters that some language needs, whatever another folds
	for i := 0; i < len(d.Sources); i++ {
		s, err := d.Sources[i].settings()
		if err != nil {
			return d, err
		}
		if err := d.Sources[i].extend(s.extends); err != nil {
			return d, err
		}
		all.letters, all.borrowed = all.letters+s.letters, all.borrowed+s.borrowed+d.Sources[i].ruleLetters()
		all.casing = cmp.Or(all.casing, s.casing)
		maps.Copy(all.folds, s.folds)
		for _, r := range s.letters {
			if _, folded := s.folds[string(r)]; !folded && commonFolds[string(r)] == "" {
				kept += string(r)
			}
		}
		maps.Copy(all.plain, s.plain)
		if s.guest == "" || d.Sources[i].Guest ||
			slices.ContainsFunc(d.Sources, func(other Source) bool { return other.Code == s.guest }) {
			continue
		}
		guest, err := BuiltIn(s.guest)
		if err != nil {
			return d, fmt.Errorf("%s: guest: %w", d.Sources[i].path(SettingsFile), err)
		}
		guest.Guest = true
		maps.DeleteFunc(guest.Files, func(name, _ string) bool { return !slices.Contains(guestFiles, name) })
		d.Sources = append(d.Sources, guest)
	}
	maps.DeleteFunc(all.folds, func(from, _ string) bool { return strings.Contains(kept, from) })
	d.Alphabet = all.alphabet()
	return d, nil
}

// extend adds the files of a built-in language, if one is named, to the pack's own. The settings stay.
func (s *Source) extend(code string) error {
	if code == "" {
		return nil
	}
	base, err := BuiltIn(code)
	if err != nil {
		return fmt.Errorf("%s: extends: %w", s.path(SettingsFile), err)
	}
	delete(base.Files, SettingsFile)
	s.Files = maps.Clone(s.Files)
	for name, text := range base.Files {
		s.Files[name] += "\n" + text
	}
	return nil
}

// ruleLetters returns the Latin-1 letters that the pack's rules name, which must keep their accents to mean anything.
func (s *Source) ruleLetters() (letters string) {
	for _, name := range []string{SoundsFile, PatternsFile, respellingsFile} {
		_ = s.eachLine(name, func(fields []string) error {
			for _, r := range strings.Join(fields, "") {
				if r >= utf8.RuneSelf && alphabet.IsFixed(r) {
					letters += string(r)
				}
			}
			return nil
		})
	}
	return letters
}

// alphabet leaves out the folds and plain letters that name a letter which it lacks: the pack of a script lists them
// for all its languages.
func (s *settings) alphabet() alphabet.Spec {
	spec := alphabet.Spec{Casing: s.casing, Folds: map[string]string{}, Plain: map[string]string{}}
	var letters []rune
	lacks := func(r rune) bool {
		return !alphabet.IsFixed(r) && !slices.Contains(letters, r) || strings.ContainsRune(spec.Without, r)
	}
	listed := strings.ToLower(s.letters + s.borrowed)
	for _, r := range listed {
		if _, folded := s.folds[string(r)]; lacks(r) && !folded {
			letters = append(letters, r)
		}
	}
	spec.Letters = string(letters)
	for r := 'ß'; r <= 'ÿ'; r++ {
		if alphabet.PlainLetter(r) != r && !strings.ContainsRune(listed, r) {
			spec.Without += string(r)
		}
	}
	for from, to := range s.folds {
		if !strings.ContainsFunc(to, lacks) {
			spec.Folds[from] = to
		}
	}
	for _, r := range letters {
		if plain := alphabet.PlainLetter(r); plain != r && !lacks(plain) {
			spec.Plain[string(r)] = string(plain)
		}
	}
	for from, to := range s.plain {
		if !strings.ContainsFunc(from+to, lacks) {
			spec.Plain[from] = to
		}
	}
	return spec
}
