package lang

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// settings is what a pack.txt says. docs/languages.md describes each.
type settings struct {
	name, letters, borrowed, vowels string
	guest, openLists, general       string
	possessive, extends             string
	casing                          string
	clitics, elisions, links        []string
	plurals                         []string
	declensions                     [][]string
	folds, plain, speltOut          map[string]string
	suffixApostrophe                bool
	fromLatin, toLatin              counterparts
	inflected, hyphensMatter        bool
}

// counterparts pairs each character of one string with the character at the same place in the other.
type counterparts struct{ from, to []rune }

// setter reads the values of one setting.
type setter func(values []string) error

func (s *Source) settings() (*settings, error) {
	v := &settings{folds: map[string]string{}, plain: map[string]string{}, speltOut: map[string]string{}}
	setters := map[string]setter{
		"name": joined(&v.name, " "), "letters": joined(&v.letters, ""), "borrowed": joined(&v.borrowed, ""),
		"vowels": joined(&v.vowels, ""), "fold": equations(v.folds),
		"guest": joined(&v.guest, " "), "open-lists": joined(&v.openLists, " "), "general": joined(&v.general, " "),
		"clitics": list(&v.clitics), "possessive": joined(&v.possessive, " "), "plurals": list(&v.plurals),
		"from-latin": v.fromLatin.read, "to-latin": v.toLatin.read,
		"plain": equations(v.plain), "spelt-out": equations(v.speltOut), "casing": joined(&v.casing, " "),
		"elisions": list(&v.elisions), "suffix-apostrophe": yesOrNo(&v.suffixApostrophe), "compounds": list(&v.links),
		"inflected": yesOrNo(&v.inflected), "hyphens-matter": yesOrNo(&v.hyphensMatter),
		"declensions": lines(&v.declensions), "extends": joined(&v.extends, " "),
	}
	return v, s.eachSetting(SettingsFile, setters)
}

// eachSetting reads a file whose lines are a setting's name and its values.
func (s *Source) eachSetting(file string, setters map[string]setter) error {
	return s.eachLine(file, func(fields []string) error { return set(setters, fields) })
}

func set(setters map[string]setter, fields []string) error {
	read, ok := setters[strings.ToLower(fields[0])]
	if !ok {
		names := slices.Sorted(maps.Keys(setters))
		return fmt.Errorf("unknown setting %q: use one of %s", fields[0], strings.Join(names, ", "))
	}
	if len(fields) == 1 {
		return fmt.Errorf("%s needs a value", fields[0])
	}
	return read(fields[1:])
}

func joined(to *string, separator string) setter {
	return func(values []string) error {
		*to += strings.Join(values, separator)
		return nil
	}
}

func list(to *[]string) setter {
	return func(values []string) error {
		*to = append(*to, values...)
		return nil
	}
}

func lines(to *[][]string) setter {
	return func(values []string) error {
		*to = append(*to, values)
		return nil
	}
}

func yesOrNo(to *bool) setter {
	return func(values []string) error {
		answer := strings.ToLower(strings.Join(values, " "))
		if answer != "yes" && answer != "no" {
			return fmt.Errorf("want yes or no, not %q", answer)
		}
		*to = answer == "yes"
		return nil
	}
}

func equations(to map[string]string) setter {
	return func(values []string) error {
		for _, value := range values {
			left, right, ok := strings.Cut(value, "=")
			if !ok || utf8.RuneCountInString(left) != 1 {
				return fmt.Errorf("want a letter, = and what it stands for, not %q", value)
			}
			to[left] = right
		}
		return nil
	}
}

func (c *counterparts) read(values []string) error {
	if len(values) != 2 || utf8.RuneCountInString(values[0]) != utf8.RuneCountInString(values[1]) {
		return fmt.Errorf("want two runs of as many characters, not %q", strings.Join(values, " "))
	}
	c.from, c.to = append(c.from, []rune(values[0])...), append(c.to, []rune(values[1])...)
	return nil
}
