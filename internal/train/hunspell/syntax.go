package hunspell

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/spellrank/spellrank/internal/sys/charset"
)

const byteOrderMark = "\uFEFF"

// numberedLines yields each line without its end.
func numberedLines(text string) iter.Seq2[int, string] {
	end := "\n"
	if !strings.Contains(text, end) {
		end = "\r"
	}
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(strings.TrimPrefix(text, byteOrderMark), end) {
			number++
			if !yield(number, strings.TrimRight(line, "\r")) {
				return
			}
		}
	}
}

// fields splits a line that is not yet decoded, and in which no other byte can be taken for a space.
func fields(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
}

func checkNotUTF16(path, text string) error {
	if strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff") {
		return fmt.Errorf("%s:1: the file is in UTF-16; save it in the encoding that the SET line names", path)
	}
	return nil
}

// flag names an affix class or a property. It is one more than its value in the file, so that 0 is no flag.
type flag uint32

// flagSet is sorted.
type flagSet []flag

func (s flagSet) has(f flag) bool {
	_, found := slices.BinarySearch(s, f)
	return found
}

// syntax is how both files write text and flags. Flags are read from the bytes as they are, not from decoded text.
type syntax struct {
	decoder  *encoding.Decoder // nil for UTF-8
	flagType string
	aliases  []flagSet
	ignored  string
}

// ownNames turns Hunspell's names of encodings into the usual ones.
var ownNames = strings.NewReplacer("microsoft-", "", "tis620-2533", "tis-620", "tis620", "tis-620",
	"iso8859", "iso-8859")

// setEncoding takes a value of SET.
func (s *syntax) setEncoding(name string) error {
	found, err := charset.Lookup(ownNames.Replace(strings.ToLower(name)))
	switch _, singleByte := found.(*charmap.Charmap); {
	case singleByte:
		s.decoder = found.NewDecoder()
	case err == nil && found == unicode.UTF8:
		s.decoder = nil
	default:
		return fmt.Errorf("the encoding %.20q is not supported; convert both files to UTF-8", name)
	}
	return nil
}

func (s *syntax) decode(raw string) string {
	if s.decoder != nil {
		raw, _ = s.decoder.String(raw) // a single-byte encoding never fails
	}
	return raw
}

// word decodes an entry or an affix, and drops the characters of IGNORE.
func (s *syntax) word(raw string) string {
	text := s.decode(raw)
	if s.ignored == "" {
		return text
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(s.ignored, r) {
			return -1
		}
		return r
	}, text)
}

// flagList returns the flags in the order written. With an error, it returns those that could be read.
func (s *syntax) flagList(raw string) (flags []flag, err error) {
	switch s.flagType {
	case "long":
		for ; len(raw) >= 2; raw = raw[2:] {
			flags = append(flags, flag(raw[0])<<8+flag(raw[1])+1)
		}
		if raw != "" {
			err = errors.New("long flags take two characters each")
		}
	case "num":
		flags = make([]flag, 0, strings.Count(raw, ",")+1)
		for digits := range strings.SplitSeq(raw, ",") {
			if number, bad := strconv.ParseUint(digits, 10, 16); bad == nil {
				flags = append(flags, flag(number)+1)
			} else if digits != "" {
				err = fmt.Errorf("the flag %.20q is not a number up to 65535", digits)
			}
		}
	case "utf-8":
		for _, r := range raw {
			flags = append(flags, flag(r)+1)
		}
	default:
		for i := range len(raw) {
			flags = append(flags, flag(raw[i])+1)
		}
	}
	return flags, err
}

func (s *syntax) flag(raw string) (flag, error) {
	flags, err := s.flagList(raw)
	if len(flags) > 0 {
		return flags[0], nil
	}
	if err == nil {
		err = errors.New("a flag is missing")
	}
	return 0, err
}

func (s *syntax) flagSet(raw string) (flagSet, error) {
	flags, err := s.flagList(raw)
	slices.Sort(flags)
	return slices.Compact(flags), err
}

// flagsOrAlias reads what follows a slash: flags, or the number of an AF line if there are any.
func (s *syntax) flagsOrAlias(raw string) (flagSet, error) {
	if len(s.aliases) == 0 || raw == "" {
		return s.flagSet(raw)
	}
	number, err := strconv.Atoi(raw)
	if err != nil || number < 1 || number > len(s.aliases) {
		return nil, fmt.Errorf("%.20q is not the number of one of the %d AF lines", raw, len(s.aliases))
	}
	return s.aliases[number-1], nil
}

// condition is what an affix asks of the letters at its end of a word.
type condition []letterSet

type letterSet struct {
	letters string
	negated bool
}

func (s letterSet) has(r rune) bool { return strings.ContainsRune(s.letters, r) != s.negated }

func parseCondition(text string) (condition, error) {
	if text == "." {
		return nil, nil
	}
	var sets condition
	for rest := text; rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		set := letterSet{letters: rest[:size]}
		rest = rest[size:]
		switch r {
		case '.':
			set = letterSet{negated: true}
		case '[':
			inside, after, closed := strings.Cut(rest, "]")
			if !closed {
				return nil, fmt.Errorf("the condition %q lacks a ]", text)
			}
			set.letters, set.negated = strings.CutPrefix(inside, "^")
			rest = after
		}
		sets = append(sets, set)
	}
	return sets, nil
}

func (c condition) matchesStart(word string) bool {
	for _, set := range c {
		r, size := utf8.DecodeRuneInString(word)
		if size == 0 || !set.has(r) {
			return false
		}
		word = word[size:]
	}
	return true
}
