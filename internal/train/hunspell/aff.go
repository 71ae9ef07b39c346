package hunspell

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/encoding/charmap"
)

// affixFile is what an .aff file says.
type affixFile struct {
	syntax
	classes      []*affixClass
	properties   map[flag]property
	switches     map[string]bool   // the options that take no value
	replacements []replacement     // REP, and the ph: fields of entries
	conversions  []replacement     // ICONV
	morphologies []string          // AM, not yet decoded
	output       *strings.Replacer // OCONV
	minPart      int
	maxParts     int // 0 for any number
	rules        []compoundRule
	seams        []seamPattern
}

// affixClass is the PFX or SFX rules that share a flag.
type affixClass struct {
	flag   flag
	prefix bool
	rules  []affixRule
}

type affixRule struct {
	strip, add string
	condition  condition
	next       flagSet // continuation classes and properties
	cross      bool    // it may go with an affix at the other end
}

// replacement turns some letters of a word into others. Either side may hold spaces.
type replacement struct {
	from, to       string
	atStart, atEnd bool // it applies only there in a word
}

// seamPattern is a CHECKCOMPOUNDPATTERN line.
type seamPattern struct {
	end, begin  string
	left, right flag
}

// property is a set of the meanings that options give to flags.
type property uint16

const (
	needAffix property = 1 << iota
	circumfix
	forbidden
	noSuggest
	onlyInCompound
	compoundBegin
	compoundMiddle
	compoundEnd
	compoundPermit
	compoundForbid
	forceUpper
	compoundRoot
	rare
)

var propertyOptions = map[string]property{
	"NEEDAFFIX": needAffix, "PSEUDOROOT": needAffix, "CIRCUMFIX": circumfix, "FORBIDDENWORD": forbidden,
	"NOSUGGEST": noSuggest, "SUBSTANDARD": noSuggest, "ONLYINCOMPOUND": onlyInCompound,
	"COMPOUNDFLAG": compoundBegin | compoundMiddle | compoundEnd, "COMPOUNDBEGIN": compoundBegin,
	"COMPOUNDMIDDLE": compoundMiddle, "COMPOUNDEND": compoundEnd, "COMPOUNDLAST": compoundEnd,
	"COMPOUNDPERMITFLAG": compoundPermit, "COMPOUNDFORBIDFLAG": compoundForbid, "FORCEUCASE": forceUpper, "WARN": rare,
	"COMPOUNDROOT": compoundRoot,
}

const defaultMinPart = 3

// written returns text as people write it. Dutch dictionaries, for one, keep ij as a single letter.
func (a *affixFile) written(text string) string {
	if a.output == nil {
		return text
	}
	return a.output.Replace(text)
}

// affixParser reads an .aff file line by line.
type affixParser struct {
	*affixFile
	counted   map[string]bool // the tables whose first line, a count, has been read
	byFlag    map[classKey]*affixClass
	open      *affixClass // the class whose rules are being read
	due       int         // how many of them are still to come
	cross     bool
	ruleCount int
	outputs   []string
}

type classKey struct {
	flag   flag
	prefix bool
}

func parseAffixFile(path, text string) (*affixFile, error) {
	if err := checkNotUTF16(path, text); err != nil {
		return nil, err
	}
	p := affixParser{
		affixFile: &affixFile{properties: map[flag]property{}, switches: map[string]bool{}, minPart: defaultMinPart},
		counted:   map[string]bool{}, byFlag: map[classKey]*affixClass{},
	}
	if !strings.HasPrefix(text, byteOrderMark) {
		p.decoder = charmap.ISO8859_1.NewDecoder()
	}
	// SET and FLAG also govern the lines above them.
	for _, read := range []func(option string, values []string) error{p.readSyntax, p.readOption} {
		for number, line := range numberedLines(text) {
			words := fields(line)
			if len(words) == 0 || words[0][0] == '#' {
				continue
			}
			if err := read(words[0], words[1:]); err != nil {
				return nil, fmt.Errorf("%s:%d: %s: %w", path, number, words[0], err)
			}
		}
	}
	if len(p.outputs) > 0 {
		p.output = strings.NewReplacer(p.outputs...)
	}
	return p.affixFile, nil
}

var errNoValue = errors.New("a value is missing")

func (p *affixParser) readSyntax(option string, values []string) error {
	if option != "SET" && option != "FLAG" {
		return nil
	}
	if len(values) == 0 {
		return errNoValue
	}
	if option == "FLAG" {
		p.flagType = strings.ToLower(values[0])
		if p.flagType != "long" && p.flagType != "num" && p.flagType != "utf-8" {
			return fmt.Errorf("%.20q is not long, num or UTF-8", values[0])
		}
		return nil
	}
	return p.setEncoding(values[0])
}

func (p *affixParser) readOption(option string, values []string) (err error) {
	first := ""
	if len(values) > 0 {
		first = values[0]
	}
	switch option {
	case "PFX", "SFX":
		return p.readAffix(option == "PFX", values)
	case "AF", "AM", "REP", "ICONV", "OCONV", "COMPOUNDRULE", "CHECKCOMPOUNDPATTERN":
		if p.counted[option] {
			return p.readRow(option, values)
		}
		p.counted[option] = true
		_, err = count(first)
	case "IGNORE":
		p.ignored = p.decode(first)
	case "COMPOUNDMIN":
		p.minPart, err = count(first)
	case "COMPOUNDWORDMAX":
		p.maxParts, err = count(first)
	case "COMPLEXPREFIXES", "FULLSTRIP", "FORBIDWARN", "COMPOUNDMORESUFFIXES", "CHECKCOMPOUNDDUP", "CHECKCOMPOUNDREP",
		"CHECKCOMPOUNDCASE", "CHECKCOMPOUNDTRIPLE", "SIMPLIFIEDTRIPLE":
		p.switches[option] = true
	default:
		if meaning, known := propertyOptions[option]; known {
			var f flag
			f, err = p.flag(first)
			p.properties[f] |= meaning
		}
	}
	return err
}

func count(text string) (int, error) {
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0, fmt.Errorf("found %.20q where a count should be", text)
	}
	return int(n), nil
}

// readRow reads a line of a table, other than its first.
func (p *affixParser) readRow(option string, values []string) error {
	if len(values) == 0 || len(values) == 1 && option != "AF" && option != "AM" && option != "COMPOUNDRULE" {
		return errNoValue
	}
	switch option {
	case "AF":
		flags, err := p.flagSet(values[0])
		p.aliases = append(p.aliases, flags)
		return err
	case "AM":
		p.morphologies = append(p.morphologies, strings.Join(values, " "))
	case "ICONV":
		from, atStart := strings.CutPrefix(p.decode(values[0]), "_")
		from, atEnd := strings.CutSuffix(from, "_")
		p.conversions = append(p.conversions, replacement{from, p.decode(values[1]), atStart, atEnd})
	case "REP":
		text := func(raw string) string { return strings.ReplaceAll(p.decode(raw), "_", " ") }
		from, atStart := strings.CutPrefix(text(values[0]), "^")
		from, atEnd := strings.CutSuffix(from, "$")
		p.replacements = append(p.replacements, replacement{from, text(values[1]), atStart, atEnd})
	case "OCONV":
		// A change of punctuation, such as to a curly apostrophe, is typography that no query follows.
		if from := p.decode(values[0]); strings.ContainsFunc(from, unicode.IsLetter) {
			p.outputs = append(p.outputs, from, p.decode(values[1]))
		}
	case "COMPOUNDRULE":
		rule, err := p.parseCompoundRule(values[0])
		p.rules = append(p.rules, rule)
		return err
	case "CHECKCOMPOUNDPATTERN":
		end, left, leftErr := p.seamSide(values[0])
		begin, right, rightErr := p.seamSide(values[1])
		p.seams = append(p.seams, seamPattern{end, begin, left, right})
		return errors.Join(leftErr, rightErr)
	}
	return nil
}

func (p *affixParser) seamSide(raw string) (text string, f flag, err error) {
	letters, name, flagged := strings.Cut(raw, "/")
	if flagged {
		f, err = p.flag(name)
	}
	return p.decode(letters), f, err
}

// readAffix reads the first line of a class, or one of its rules.
func (p *affixParser) readAffix(prefix bool, values []string) error {
	if len(values) < 3 {
		return errNoValue
	}
	f, err := p.flag(values[0])
	if err != nil {
		return err
	}
	key := classKey{f, prefix}
	inClass := p.open != nil && p.open == p.byFlag[key]
	due, notCount := count(values[2])
	isHeader := notCount == nil && (values[1] == "Y" || values[1] == "N")
	// Counts are often wrong in files edited by hand, so they only settle what a line could be either way.
	if inClass && (p.due > 0 || !isHeader) {
		p.due--
		return p.readRule(values[1:])
	}
	if !isHeader {
		return errors.New("a class must start with its flag, Y or N, and the number of its rules")
	}
	if p.byFlag[key] == nil {
		p.byFlag[key] = &affixClass{flag: f, prefix: prefix}
		p.classes = append(p.classes, p.byFlag[key])
	}
	p.open, p.due, p.cross = p.byFlag[key], due, values[1] == "Y"
	return nil
}

func (p *affixParser) readRule(values []string) (err error) {
	p.ruleCount++
	if p.ruleCount > maxAffixRules {
		return fmt.Errorf("there are more than %d affix rules", maxAffixRules)
	}
	letters := func(raw string) string {
		if raw == "0" {
			return ""
		}
		return p.word(raw)
	}
	add, next, _ := strings.Cut(values[1], "/")
	rule := affixRule{strip: letters(values[0]), add: letters(add), cross: p.cross}
	rule.next, err = p.flagsOrAlias(next)
	if err != nil && len(rule.next) == 0 {
		return err
	}
	if len(values) > 2 {
		rule.condition, err = parseCondition(p.decode(values[2]))
		if err != nil {
			return err
		}
	}
	if max(len(rule.strip), len(rule.add), len(rule.condition)) > maxWordBytes {
		return fmt.Errorf("the affix or its condition is longer than %d bytes", maxWordBytes)
	}
	p.open.rules = append(p.open.rules, rule)
	return nil
}
