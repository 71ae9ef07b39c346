package hunspell

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// entry is a line of a .dic file.
type entry struct {
	word  string
	flags flagSet
}

var errEncoding = errors.New("the word is not in UTF-8, which the .aff file names as the encoding")

func (d *Dictionary) parseEntries(path, text string) error {
	if err := checkNotUTF16(path, text); err != nil {
		return err
	}
	d.entries = make([]entry, 0, min(strings.Count(text, "\n")+1, maxEntries))
	for number, line := range numberedLines(text) {
		if number == 1 && strings.Trim(withoutData(line), " 0123456789") == "" { // the count of entries
			continue
		}
		e, err := d.affixes.parseEntry(line)
		// Published dictionaries have a few bad lines, which Hunspell also passes over.
		if err != nil && len(d.Warnings) < maxWarnings {
			d.Warnings = append(d.Warnings, fmt.Sprintf("%s:%d: %v", path, number, err))
		}
		if e.word == "" {
			continue
		}
		if len(d.entries) == maxEntries {
			return fmt.Errorf("%s:%d: there are more than %d entries", path, number, maxEntries)
		}
		d.entries = append(d.entries, e)
		if d.affixes.switches["CHECKCOMPOUNDREP"] {
			d.affixes.addMisspellings(e.word, line[len(withoutData(line)):])
		}
	}
	if len(d.entries) == 0 {
		return fmt.Errorf("%s: the file holds no words", path)
	}
	return nil
}

// addMisspellings reads the ph: fields of an entry, which CHECKCOMPOUNDREP treats like REP lines. ph:a replaces a by
// the word, ph:a->b replaces a by b, and ph:a* leaves out the last letter of both a and the word.
func (a *affixFile) addMisspellings(word, data string) {
	if alias, err := strconv.Atoi(strings.TrimSpace(data)); err == nil && alias >= 1 && alias <= len(a.morphologies) {
		data = a.morphologies[alias-1]
	}
	for _, field := range fields(data) {
		rule, ok := strings.CutPrefix(field, "ph:")
		if !ok {
			continue
		}
		from, to, _ := strings.Cut(a.decode(rule), "->")
		to = cmp.Or(to, word)
		if stem, ok := strings.CutSuffix(from, "*"); ok {
			from, to = withoutLastLetter(stem), withoutLastLetter(to)
		}
		a.replacements = append(a.replacements, replacement{from: from, to: to})
	}
}

func withoutLastLetter(text string) string {
	_, size := utf8.DecodeLastRuneInString(text)
	return text[:len(text)-size]
}

// withoutData cuts off the morphological fields, which follow a tab or look like " po:noun".
func withoutData(line string) string {
	for i := range len(line) {
		if line[i] == '\t' || line[i] == ' ' && i+3 < len(line) && line[i+3] == ':' {
			return line[:i]
		}
	}
	return line
}

// parseEntry returns as much of a line as it can read, even with an error.
func (s *syntax) parseEntry(line string) (entry, error) {
	word, flags := strings.Trim(withoutData(line), " "), ""
	if word == "" || word[0] == '#' || word[0] == '/' {
		return entry{}, nil
	}
	for i := 1; i < len(word); i++ {
		if word[i] == '/' && word[i-1] != '\\' {
			flags, _, _ = strings.Cut(word[i+1:], " ")
			word = strings.TrimRight(word[:i], " ")
		}
	}
	word = s.word(strings.ReplaceAll(word, `\/`, "/"))
	if len(word) > maxWordBytes {
		return entry{}, fmt.Errorf("the word is longer than %d bytes", maxWordBytes)
	}
	if !utf8.ValidString(word) {
		return entry{}, errEncoding
	}
	set, err := s.flagsOrAlias(flags)
	return entry{word, set}, err
}
