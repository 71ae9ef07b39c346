package hunspell

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// suffixClass finds the rules of a class that fit a word.
type suffixClass struct {
	root     ending
	prefixes flagSet // the prefix classes that its rules, or second suffixes after them, license
}

type suffixRule struct {
	*affixRule
	properties property
	stripped   []rune
	seconds    []*suffixClass // whose rules have no seconds of their own
}

// ending is a node of a trie of the last letters of words, grown as words come. At a leaf, no earlier letter
// matters: all words that end so take the same rules, and share one automaton of endings.
type ending struct {
	text    string
	letters int
	rules   []*suffixRule // those that fit so far
	leaf    bool
	before  map[rune]*ending
	built   map[endingKey]state
}

type endingKey struct {
	derivation
	whole bool // the ending is all of the word
}

// wordStart stands for the letter before the first.
const wordStart = -1

// match returns the leaf for a word.
func (c *suffixClass) match(word string) *ending {
	e := c.walk(word)
	if e.leaf {
		return e
	}
	return e.child(wordStart, word)
}

// walk reads text from its end, until it is at a leaf or out of letters.
func (c *suffixClass) walk(text string) *ending {
	e := &c.root
	for !e.leaf && len(e.text) < len(text) {
		r, size := utf8.DecodeLastRuneInString(text[:len(text)-len(e.text)])
		e = e.child(r, text[len(text)-len(e.text)-size:])
	}
	return e
}

// child returns the ending that is longer by the letter r, and so reads text.
func (e *ending) child(r rune, text string) *ending {
	if next := e.before[r]; next != nil {
		return next
	}
	next := &ending{text: strings.Clone(text), letters: e.letters + 1}
	for _, rule := range e.rules {
		inStrip, inCondition := len(rule.stripped)-next.letters, len(rule.condition)-next.letters
		if (inStrip < 0 || rule.stripped[inStrip] == r) &&
			(inCondition < 0 || r != wordStart && rule.condition[inCondition].has(r)) {
			next.rules = append(next.rules, rule)
		}
	}
	next.leaf = r == wordStart || next.decided()
	if e.before == nil {
		e.before = map[rune]*ending{}
	}
	e.before[r] = next
	return next
}

// decided reports whether the ending is long enough for its rules, and for the second suffixes after them.
func (e *ending) decided() bool {
	for _, rule := range e.rules {
		if max(len(rule.condition), len(rule.stripped)) > e.letters {
			return false
		}
	}
	for _, rule := range e.rules {
		for _, class := range rule.seconds {
			if !class.walk(strings.TrimSuffix(e.text, rule.strip) + rule.add).leaf {
				return false
			}
		}
	}
	return true
}

// indexSuffixes prepares each suffix class twice: to follow another suffix, and to follow an entry.
func (c *compiler) indexSuffixes() {
	isPrefix := map[flag]bool{}
	for _, class := range c.affixes.classes {
		isPrefix[class.flag] = isPrefix[class.flag] || class.prefix
	}
	for range 2 {
		level := map[flag]*suffixClass{}
		for _, class := range c.affixes.classes {
			if !class.prefix {
				level[class.flag] = c.indexSuffix(class, isPrefix)
			}
		}
		c.suffixes = level
	}
}

func (c *compiler) indexSuffix(class *affixClass, isPrefix map[flag]bool) *suffixClass {
	indexed := &suffixClass{}
	for i := range class.rules {
		rule := &class.rules[i]
		seconds := c.suffixClasses(nil, rule.next)
		for _, f := range rule.next {
			if isPrefix[f] {
				indexed.prefixes = addFlags(indexed.prefixes, f)
			}
		}
		for _, second := range seconds {
			indexed.prefixes = addFlags(indexed.prefixes, second.prefixes...)
		}
		indexed.root.rules = append(indexed.root.rules,
			&suffixRule{rule, c.traits(rule.next).properties, []rune(rule.strip), seconds})
	}
	indexed.root.leaf = indexed.root.decided()
	return indexed
}

// addFlags adds to a sorted set.
func addFlags(set []flag, flags ...flag) []flag {
	for _, f := range flags {
		if at, found := slices.BinarySearch(set, f); !found {
			set = slices.Insert(set, at, f)
		}
	}
	return set
}

// suffixClasses adds to dst the suffix classes among some flags.
func (c *compiler) suffixClasses(dst []*suffixClass, flags flagSet) []*suffixClass {
	for _, f := range flags {
		if class := c.suffixes[f]; class != nil {
			dst = append(dst, class)
		}
	}
	return dst
}

// prefixGroup is the rules of a prefix class that differ only in what they add, and so go before the same words.
type prefixGroup struct {
	*affixRule
	adds  []string
	reach int // how many of a word's first letters it reads
}

// noPrefix fits every word and changes none.
var noPrefix = &prefixGroup{affixRule: &affixRule{cross: true}, adds: []string{""}}

func groupPrefixes(class *affixClass) []*prefixGroup {
	var groups []*prefixGroup
	byKey := map[string]*prefixGroup{}
	for i := range class.rules {
		rule := &class.rules[i]
		key := fmt.Sprint(rule.strip, rule.condition, rule.next, rule.cross, hasCapital(rule.add), rule.add == "")
		if byKey[key] == nil {
			reach := max(len(rule.condition), utf8.RuneCountInString(rule.strip))
			byKey[key] = &prefixGroup{affixRule: rule, reach: reach}
			groups = append(groups, byKey[key])
		}
		byKey[key].adds = append(byKey[key].adds, rule.add)
	}
	return groups
}

func (g *prefixGroup) fits(word string) bool {
	return strings.HasPrefix(word, g.strip) && g.condition.matchesStart(word)
}

// decidedBy reports whether the start of a word is long enough to tell if the prefix fits.
func (g *prefixGroup) decidedBy(start string) bool {
	return len(start) >= g.reach*utf8.UTFMax || utf8.RuneCountInString(start) >= g.reach
}

func hasCapital(text string) bool { return strings.ContainsFunc(text, unicode.IsUpper) }

func endsInCapital(text string) bool { return hasCapital(text[len(withoutLastLetter(text)):]) }
