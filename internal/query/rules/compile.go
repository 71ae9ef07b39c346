package rules

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/query/text"
)

// maxChain is the most rewrites that may follow from one another.
const maxChain = 16

// compile checks the rules against one another and builds their Set.
func (d *document) compile() (*Set, error) {
	c := compiler{set: &Set{isWord: map[string]bool{}}, lineOf: map[Rule]int{}, lines: d.lines}
	for i, l := range d.lines {
		if err := c.add(l.rule, i+1); err != nil {
			return nil, &Error{File: d.name, Line: i + 1, Cause: err}
		}
	}
	if len(c.patterns) > 0 {
		var err error
		c.set.pattern, err = regexp.Compile(`^(?:` + strings.Join(c.patterns, "|") + `)$`)
		if err != nil {
			return nil, &Error{File: d.name, Cause: err}
		}
	}
	// Each source leads straight to the end of its chain, and only those ends are protected.
	var direct phrases
	for _, rule := range c.set.rules {
		if rule.Kind != KindRewrite {
			continue
		}
		target, err := c.finalTarget(rule)
		if err != nil {
			return nil, &Error{File: d.name, Line: c.lineOf[rule.identity()], Cause: err}
		}
		direct.add(rule.Text, target)
		c.set.targets.add(target, "")
	}
	c.set.rewrites = direct
	return c.set, nil
}

type compiler struct {
	set          *Set
	lines        []line
	lineOf       map[Rule]int // by identity
	patterns     []string
	patternSteps int
}

func (c *compiler) add(rule Rule, number int) error {
	if rule.Kind == "" {
		return nil
	}
	id := rule.identity()
	if first, repeated := c.lineOf[id]; repeated {
		if earlier := c.lines[first-1].rule; fold(earlier.To) != fold(rule.To) {
			return fmt.Errorf("line %d already rewrites %q, to %q", first, rule.Text, earlier.To)
		}
		return nil
	}
	c.lineOf[id] = number
	c.set.rules = append(c.set.rules, rule)
	switch rule.Kind {
	case KindWord:
		c.set.words = append(c.set.words, strings.ToLower(rule.Text))
		c.set.isWord[id.Text] = true
		return c.conflict(rule, KindBlock, id.Text)
	case KindBlock:
		c.set.blocked = append(c.set.blocked, strings.ToLower(rule.Text))
		return c.conflict(rule, KindWord, id.Text)
	case KindProtect:
		c.set.addProtected(rule.Text)
		return c.conflict(rule, KindRewrite, id.Text)
	case KindRewrite:
		c.set.rewrites.add(rule.Text, rule.To)
		return c.conflict(rule, KindProtect, id.Text)
	default:
		return c.addPattern(rule.Text)
	}
}

func (c *compiler) conflict(rule Rule, kind Kind, folded string) error {
	if other, found := c.lineOf[Rule{Kind: kind, Text: folded}]; found {
		return fmt.Errorf("%q contradicts %q on line %d", rule, c.lines[other-1].rule, other)
	}
	return nil
}

func (c *compiler) addPattern(pattern string) error {
	parsed, err := parsePattern(pattern)
	if err != nil {
		return err
	}
	program, err := syntax.Compile(parsed.Simplify())
	if err != nil {
		return fmt.Errorf("pattern: %w", err)
	}
	c.patternSteps += len(program.Inst)
	if c.patternSteps > MaxPatternSteps {
		return fmt.Errorf(
			"pattern: the patterns so far compile to more than the limit of %d steps; list fixed text with protect",
			MaxPatternSteps)
	}
	// The parsed form is safe to join; the written one may end inside \Q.
	c.patterns = append(c.patterns, "(?:"+parsed.String()+")")
	return nil
}

// finalTarget rewrites a rule's target until no rule applies.
func (c *compiler) finalTarget(rule Rule) (string, error) {
	current, seen := rule.To, map[string]bool{fold(rule.Text): true}
	for range maxChain {
		if seen[fold(current)] {
			return "", fmt.Errorf("%q leads into a cycle at %q", rule, current)
		}
		seen[fold(current)] = true
		tokens := split(current)
		c.set.protectListed(current, tokens)
		edits := c.set.Rewrites(current, tokens)
		if len(edits) == 0 {
			for _, token := range tokens {
				if err := c.conflict(rule, KindBlock, fold(current[token.Start:token.End])); err != nil {
					return "", err
				}
			}
			return current, nil
		}
		current = text.Apply(current, edits)
		if utf8.RuneCountInString(current) > MaxRuleLength {
			break
		}
	}
	return "", fmt.Errorf("%q never settles: its target is rewritten again and again, or grows past %d characters", rule,
		MaxRuleLength)
}

// Merge gives the rules of own, and those of shared that are about other text. name is for errors.
func Merge(name string, own, shared *Set) (*Set, error) {
	if shared.Len() == 0 {
		return own, nil
	}
	if own.Len() == 0 {
		return shared, nil
	}
	doc, taken := document{name: name}, map[string]bool{}
	for i, rule := range slices.Concat(own.rules, shared.rules) {
		if text := rule.identity().Text; i < len(own.rules) || !taken[text] {
			doc.lines, taken[text] = append(doc.lines, line{rule: rule}), i < len(own.rules)
		}
	}
	return doc.compile()
}
