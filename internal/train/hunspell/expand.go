package hunspell

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// maxSteps bounds the work on one dictionary, in affixes applied and classes matched. Hungarian takes 14 million.
const maxSteps = 60_000_000

// expansion gathers the forms that can follow one group of prefixes, without listing them one by one:
// a word and a suffix class give a single branch, from the word's start to the automaton of its endings.
type expansion struct {
	*compiler
	prefix   *prefixGroup
	whole    bool // the words that it is given are whole, not endings
	branches []branch
}

// allForms returns the automaton of every form.
func (c *compiler) allForms() state {
	takers := map[flag][]*entry{} // the entries that may take each prefix class
	plain := expansion{compiler: c, prefix: noPrefix, whole: true}
	var classes []*suffixClass
	var flags []flag
	for i := range c.entries {
		e := &c.entries[i]
		if strings.Contains(e.word, " ") {
			plain.addPhrase(e.word)
			continue
		}
		plain.addEntry(e, 0)
		classes, flags = c.suffixClasses(classes[:0], e.flags), append(flags[:0], e.flags...)
		for _, class := range classes {
			flags = addFlags(flags, class.prefixes...)
		}
		for _, f := range flags {
			takers[f] = append(takers[f], e)
		}
	}
	all := []branch{{"", c.automaton.union(plain.branches)}}
	spare := plain.branches
	for _, class := range c.affixes.classes {
		if !class.prefix {
			continue
		}
		for _, group := range groupPrefixes(class) {
			x := expansion{compiler: c, prefix: group, whole: true, branches: spare[:0]}
			for _, e := range takers[class.flag] {
				x.addEntry(e, class.flag)
			}
			rest := c.automaton.union(x.branches)
			for _, add := range group.adds {
				if codes, ok := c.encode(add); ok && rest != 0 {
					all = append(all, branch{codes, rest})
					c.notePrefix(codes, group.strip)
				}
			}
			spare = x.branches
		}
	}
	return c.automaton.union(all)
}

// addPhrase takes an entry of two words as a sign that they are not written as one compound.
func (x *expansion) addPhrase(phrase string) {
	if left, right, _ := strings.Cut(phrase, " "); !strings.Contains(right, " ") && !hasCapital(phrase) {
		x.addWord(left+right, reading{lower: forbiddenForm})
	}
}

// addEntry adds an entry and its suffixed forms, as they follow a prefix of the given class, or 0 for none.
func (x *expansion) addEntry(e *entry, prefixClass flag) {
	if x.exhausted() {
		return
	}
	x.classes = x.classes[:0]
	if x.prefix.cross {
		x.classes = x.suffixClasses(x.suffixClasses(x.classes, e.flags), x.prefix.next)
	}
	// Only a suffix that reaches the first letters can make a prefix fit.
	if !x.prefix.fits(e.word) && !slices.ContainsFunc(x.classes, func(class *suffixClass) bool {
		return !x.prefix.decidedBy(strings.TrimSuffix(e.word, class.match(e.word).text))
	}) {
		return
	}
	d := derivation{
		stem: x.traits(e.flags), prefixed: prefixClass != 0, prefix: x.traits(x.prefix.next).properties,
		capital:     hasCapital(x.prefix.add) || hasCapital(strings.TrimPrefix(e.word, x.prefix.strip)),
		endsCapital: endsInCapital(e.word),
	}
	if _, size := utf8.DecodeRuneInString(e.word); d.stem.properties&forbidden != 0 && hasCapital(e.word[size:]) {
		return // that OLGA is forbidden says nothing of Olga
	}
	if d.prefixed && !e.flags.has(prefixClass) {
		d.unlicensed = prefixClass
	}
	x.addWord(e.word, x.judge(d))
	for _, class := range x.classes {
		x.addSuffixed(e.word, class, d)
	}
}

func (x *expansion) judge(d derivation) reading { return d.reading(x.partRules) }

func (x *expansion) addWord(word string, r reading) {
	if r == (reading{}) || !x.prefix.fits(word) {
		return
	}
	if x.whole && word == x.prefix.strip && (!x.fullStrip || x.prefix.add == "") {
		return
	}
	x.addBranch(word, x.automaton.intern(x.readings.id(r), nil))
}

func (x *expansion) addBranch(start string, rest state) {
	if rest == 0 {
		return
	}
	if codes, ok := x.encode(start[len(x.prefix.strip):]); ok {
		x.branches = append(x.branches, branch{codes, rest})
	}
}

// addSuffixed adds the forms that a class makes of a word.
func (x *expansion) addSuffixed(word string, class *suffixClass, d derivation) {
	x.steps++
	if d.unlicensed != 0 && !class.prefixes.has(d.unlicensed) {
		return
	}
	leaf := class.match(word)
	if len(leaf.rules) == 0 || x.exhausted() {
		return
	}
	start, end := strings.TrimSuffix(word, leaf.text), leaf.text
	if !x.prefix.decidedBy(start) {
		x.applyRules(word, leaf.rules, d)
		return
	}
	if !x.prefix.fits(start) {
		return
	}
	key := endingKey{d, x.whole && start == ""}
	endings, known := leaf.built[key]
	if !known {
		inner := expansion{compiler: x.compiler, prefix: noPrefix, whole: key.whole}
		inner.applyRules(end, leaf.rules, d)
		endings = x.automaton.union(inner.branches)
		if leaf.built == nil {
			leaf.built = map[endingKey]state{}
		}
		leaf.built[key] = endings
	}
	x.addBranch(start, endings)
}

// applyRules adds the form of each rule, and those of the second suffixes that it allows.
func (x *expansion) applyRules(word string, rules []*suffixRule, before derivation) {
	for _, rule := range rules {
		x.steps++
		kept := strings.TrimSuffix(word, rule.strip)
		if before.prefixed && !rule.cross || x.whole && kept == "" && (!x.fullStrip || rule.add == "") {
			continue
		}
		form, d := kept+rule.add, before
		d.suffixes++
		d.inner, d.outer = d.outer, rule.properties
		d.changed = d.changed || form != word
		d.capital = d.capital || hasCapital(rule.add)
		d.endsCapital = endsInCapital(form)
		if rule.next.has(d.unlicensed) {
			d.unlicensed = 0
		}
		r := x.judge(d)
		if len(rule.seconds) > 0 {
			r.lemma.rank = max(r.lemma.rank, viaStem)
			for _, class := range rule.seconds {
				x.addSuffixed(form, class, d)
			}
		}
		if r.lemma.rank > 0 {
			r.lemma.second = d.suffixes == 2
			r.lemma.cut, r.lemma.restore = x.undo(rule.affixRule)
		}
		x.addWord(form, r)
	}
}

// undo returns how many codes to cut from a suffixed form, and what to put back.
func (c *compiler) undo(rule *affixRule) (cut uint8, restore string) {
	added, _ := c.encode(rule.add)
	stripped, _ := c.encode(rule.strip)
	for added != "" && stripped != "" && added[0] == stripped[0] {
		added, stripped = added[1:], stripped[1:]
	}
	return uint8(len(added)), stripped
}
