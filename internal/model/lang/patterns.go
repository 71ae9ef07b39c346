package lang

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// rule is one direction of a pattern's rule, cut into the difference and its context.
type rule struct {
	pattern                     int
	before, typed, meant, after []byte
}

// patternTable finds the few rules that can apply where two words part.
type patternTable struct {
	names   []string
	rules   int
	byMeant [256][]rule // by the first letter meant
	byTyped [256][]rule // rules for an extra letter, by that letter
}

const (
	// mostPatterns is how many a step's set of bits holds.
	mostPatterns = 64
	// mostRules bounds what they spell out, which is searched at each difference between two words.
	mostRules = 20_000
)

var patternName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// addPattern reads a named kind of spelling error, and its rules: "typed>meant" for one direction, "one=other" for
// both. What the two sides share at either end is context, which is looked for in the word meant.
// After the difference, '.' is any letter and '$' the end of the word.
func (p *Pack) addPattern(fields []string) error {
	t := &p.patterns
	if !patternName.MatchString(fields[0]) || len(fields) == 1 {
		return errors.New("want a name of small ASCII letters, digits and _, and then rules")
	}
	index := slices.Index(t.names, "pattern_"+fields[0])
	if index < 0 {
		index, t.names = len(t.names), append(t.names, "pattern_"+fields[0])
	}
	if index >= mostPatterns {
		return fmt.Errorf("more than %d patterns", mostPatterns)
	}
	for _, rule := range expandRules(fields[1:]) {
		if t.rules++; t.rules > mostRules {
			return fmt.Errorf("the patterns spell out more than %d rules", mostRules)
		}
		codes, err := p.encode(rule)
		if err != nil {
			return err
		}
		at := slices.IndexFunc(codes, func(code byte) bool { return code == '=' || code == '>' })
		if at < 0 || bytes.Equal(codes[:at], codes[at+1:]) {
			return fmt.Errorf("want two different spellings with = or > between them, not %q", rule)
		}
		if codes[at] == '=' {
			t.add(index, codes[at+1:], codes[:at])
		}
		t.add(index, codes[:at], codes[at+1:])
	}
	return nil
}

// expandRules spells out "doubled:abc", each letter once for twice, and "any:abc", each for any other.
func expandRules(fields []string) (rules []string) {
	for _, field := range fields {
		kind, members, _ := strings.Cut(field, ":")
		letters := []rune(members)
		if kind != "doubled" && kind != "any" || len(letters) > math.MaxUint8 || len(rules) > mostRules {
			rules = append(rules, field)
			continue
		}
		for i, a := range letters {
			if kind == "doubled" {
				rules = append(rules, string([]rune{a, '=', a, a}))
				continue
			}
			for _, b := range letters[:i] {
				rules = append(rules, string([]rune{a, '=', b}))
			}
		}
	}
	return rules
}

func (t *patternTable) add(pattern int, typed, meant []byte) {
	start := commonRun(typed, meant)
	typedEnd, meantEnd := len(typed), len(meant)
	for typedEnd > start && meantEnd > start && typed[typedEnd-1] == meant[meantEnd-1] {
		typedEnd--
		meantEnd--
	}
	r := rule{pattern, meant[:start], typed[start:typedEnd], meant[start:meantEnd], meant[meantEnd:]}
	if len(r.meant) > 0 {
		t.byMeant[r.meant[0]] = append(t.byMeant[r.meant[0]], r)
	} else {
		t.byTyped[r.typed[0]] = append(t.byTyped[r.typed[0]], r)
	}
}

// PatternNames returns the feature names of the language's spelling patterns.
func (p *Pack) PatternNames() []string { return slices.Clip(p.patterns.names) }

// CountPatterns adds to counts[i] the number of differences between typed and meant that pattern i
// of PatternNames explains. One difference can fit several patterns.
// Patterns past the end of counts are not counted.
//
// The words are aligned greedily, in one pass, which is enough for words a few edits apart.
func (p *Pack) CountPatterns(counts []float32, typed, meant []byte) {
	for i, j := 0, 0; ; {
		same := commonRun(typed[i:], meant[j:])
		i, j = i+same, j+same
		if i == len(typed) && j == len(meant) {
			return
		}
		best := p.patterns.bestStep(typed[i:], meant, j)
		for n := 0; best.patterns>>n != 0 && n < len(counts); n++ {
			counts[n] += float32(best.patterns >> n & 1)
		}
		i, j = i+best.typed, j+best.meant
	}
}

// step is a way past one difference.
type step struct {
	typed, meant int    // letters that it takes from each word
	patterns     uint64 // a bit for each pattern that explains it
	merit        int
}

// ruleMerit lets a step that a pattern explains beat one that realigns one letter more.
const ruleMerit = 3

// bestStep chooses how to pass the difference between typed and meant[at:].
func (t *patternTable) bestStep(typed, meant []byte, at int) step {
	rest := meant[at:]
	var best step
	var rules [2][]rule
	switch {
	case len(typed) == 0:
		best, rules[0] = newStep(typed, rest, 0, 1), t.byMeant[rest[0]]
	case len(rest) == 0:
		best, rules[0] = newStep(typed, rest, 1, 0), t.byTyped[typed[0]]
	default:
		best, rules = bestEdit(typed, rest), [2][]rule{t.byMeant[rest[0]], t.byTyped[typed[0]]}
	}
	for _, list := range rules {
		for i := range list {
			r := &list[i]
			if !r.applies(typed, meant, at) {
				continue
			}
			s := newStep(typed, rest, len(r.typed), len(r.meant))
			s.merit += ruleMerit
			if s.merit > best.merit {
				best = s
			}
			if s.typed == best.typed && s.meant == best.meant {
				best.patterns |= 1 << r.pattern
			}
		}
	}
	return best
}

// bestEdit chooses among a wrong, an extra and a missing letter, and a swap. Neither word is empty.
func bestEdit(typed, meant []byte) step {
	best := newStep(typed, meant, 1, 1)
	others := [...]step{newStep(typed, meant, 1, 0), newStep(typed, meant, 0, 1), best}
	if len(typed) > 1 && len(meant) > 1 && typed[0] == meant[1] && typed[1] == meant[0] {
		others[2] = newStep(typed, meant, 2, 2)
	}
	for _, s := range others {
		if s.merit > best.merit {
			best = s
		}
	}
	return best
}

// newStep rates a step by the letters that agree after it, less the gap in length that remains.
func newStep(typed, meant []byte, fromTyped, fromMeant int) step {
	typed, meant = typed[fromTyped:], meant[fromMeant:]
	run, gap := commonRun(typed, meant), max(len(typed)-len(meant), len(meant)-len(typed))
	if gap == 0 && run == len(typed) {
		run += ruleMerit // a step that leaves no difference beats every step that leaves one
	}
	return step{typed: fromTyped, meant: fromMeant, merit: 2 * (run - gap)}
}

func (r *rule) applies(typed, meant []byte, at int) bool {
	if commonRun(r.typed, typed) < len(r.typed) || commonRun(r.meant, meant[at:]) < len(r.meant) ||
		at < len(r.before) || commonRun(r.before, meant[at-len(r.before):]) < len(r.before) {
		return false
	}
	rest := meant[at+len(r.meant):]
	for i, code := range r.after {
		if code == '$' {
			return i == len(rest)
		}
		if i == len(rest) || code != '.' && code != rest[i] {
			return false
		}
	}
	return true
}

// commonRun returns the length of the common prefix of a and b.
func commonRun(a, b []byte) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
