package hunspell

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/wordforms"
)

// Limits on the grammar of compounds. Dutch, the largest in use, has 37 rules.
const (
	maxRuleSteps  = 2000 // in all rules together
	maxJoinStates = 2000
	maxClasses    = 2000
	maxRoleFlags  = 64 - fixedRoles
	maxSeamFlags  = 31
)

// compoundRule is a COMPOUNDRULE: a row of flags, as in a regular expression.
type compoundRule []ruleStep

type ruleStep struct {
	flag               flag
	role               roles
	optional, repeated bool
}

// roles is a set of places in compounds: six for the compound flags, and one for each flag of a COMPOUNDRULE.
type roles uint64

const (
	firstRole roles = 1 << iota
	middleRole
	lastRole
	// A COMPOUNDROOT is itself a compound, and counts as two parts. Its three roles come after those of other words.
	rootShift  = iota
	fixedRoles = 2 * rootShift
)

var rootHalves = map[roles][2]roles{
	firstRole: {firstRole, middleRole}, middleRole: {middleRole, middleRole}, lastRole: {middleRole, lastRole},
}

func (r roles) asRoot() roles {
	const plain = firstRole | middleRole | lastRole
	return r&^plain | r&plain<<rootShift
}

// partClass is the places that a word can take before another part, and as the last part.
type partClass struct{ inner, last roles }

func (s *syntax) parseCompoundRule(raw string) (compoundRule, error) {
	var rule compoundRule
	for raw != "" {
		// A run of flags ends at an operator or a bracket.
		run, rest := raw, ""
		if raw[0] == '(' {
			var closed bool
			run, rest, closed = strings.Cut(raw[1:], ")")
			if !closed {
				return nil, errors.New("the rule lacks a )")
			}
		} else if end := strings.IndexAny(raw, "(*?"); end >= 0 {
			run, rest = raw[:end], raw[end:]
		}
		flags, err := s.flagList(run)
		if err != nil {
			return nil, err
		}
		if len(flags) == 0 {
			return nil, errors.New("a flag is missing")
		}
		for _, f := range flags {
			rule = append(rule, ruleStep{flag: f})
		}
		if rest != "" && (rest[0] == '*' || rest[0] == '?') {
			rule[len(rule)-1].optional, rule[len(rule)-1].repeated = true, rest[0] == '*'
			rest = rest[1:]
		}
		raw = rest
	}
	return rule, nil
}

// grammar is all the ways to form a compound, as one nondeterministic automaton.
type grammar struct {
	steps   []ruleStep // the rules in a row, each closed by a step with no role
	starts  []int
	roleOf  map[flag]roles
	markOf  map[flag]uint32 // the flags that CHECKCOMPOUNDPATTERN asks for
	classes []partClass
}

// unchangedMark stands for the pattern 0, which asks for an entry that no affix has changed.
const unchangedMark = 1 << maxSeamFlags

func newGrammar(a *affixFile) (*grammar, error) {
	g := &grammar{roleOf: map[flag]roles{}, markOf: map[flag]uint32{}, classes: []partClass{{}}}
	middle := compoundRule{{role: middleRole, optional: true, repeated: true}}
	if a.maxParts > 0 && a.maxParts < wordforms.MaxLength {
		middle = slices.Repeat(compoundRule{{role: middleRole, optional: true}}, max(0, a.maxParts-2))
	}
	if a.maxParts != 1 {
		g.add(slices.Concat(compoundRule{{role: firstRole}}, middle, compoundRule{{role: lastRole}}))
	}
	for _, rule := range a.rules {
		g.add(rule)
	}
	for _, seam := range a.seams {
		for _, f := range []flag{seam.left, seam.right} {
			if _, known := g.markOf[f]; f != 0 && !known {
				g.markOf[f] = 1 << len(g.markOf)
			}
		}
	}
	if len(g.roleOf) > maxRoleFlags || len(g.steps) > maxRuleSteps {
		return nil, fmt.Errorf("the COMPOUNDRULE lines have more than %d different flags, or %d in all",
			maxRoleFlags, maxRuleSteps)
	}
	if len(g.markOf) > maxSeamFlags || len(a.seams) > wordforms.MaxChecks {
		return nil, fmt.Errorf("CHECKCOMPOUNDPATTERN has more than %d different flags, or %d lines",
			maxSeamFlags, wordforms.MaxChecks)
	}
	return g, nil
}

func (g *grammar) add(rule compoundRule) {
	g.starts = append(g.starts, len(g.steps))
	for _, step := range rule {
		if step.flag != 0 {
			if _, known := g.roleOf[step.flag]; !known {
				g.roleOf[step.flag] = 1 << (fixedRoles + len(g.roleOf))
			}
			step.role = g.roleOf[step.flag]
		}
		g.steps = append(g.steps, step)
	}
	g.steps = append(g.steps, ruleStep{})
}

// class returns the column of the table of joins for a part.
func (g *grammar) class(part partClass) uint16 {
	at := slices.Index(g.classes, part)
	if at < 0 {
		at = len(g.classes)
		g.classes = append(g.classes, part)
	}
	return uint16(at)
}

// skipOptional returns the steps that may come next, when the given ones may.
func (g *grammar) skipOptional(steps []int) []int {
	var reached []int
	for _, at := range steps {
		if len(reached) > 0 && at <= reached[len(reached)-1] {
			continue
		}
		for ; g.steps[at].optional; at++ {
			reached = append(reached, at)
		}
		reached = append(reached, at)
	}
	return reached
}

// advance returns the steps that may follow a part with the given roles.
func (g *grammar) advance(steps []int, part roles) []int {
	var next []int
	for _, at := range steps {
		switch step := g.steps[at]; {
		case step.role&part == 0:
		case step.repeated:
			next = append(next, at)
		default:
			next = append(next, at+1)
		}
	}
	for role, halves := range rootHalves {
		if part&role.asRoot() != 0 {
			next = append(next, g.advance(g.advance(steps, halves[0]), halves[1])...)
		}
	}
	slices.Sort(next)
	return g.skipOptional(next)
}

// table makes the automaton deterministic over the classes met so far, in the layout of wordforms.Forms.Joins.
func (g *grammar) table() ([]uint16, error) {
	isEnd := func(at int) bool { return g.steps[at].role == 0 }
	states := [][]int{nil, wordforms.FirstJoin: g.skipOptional(g.starts)}
	ids := map[string]int{"[]": 0}
	var cells []uint16
	for id := 0; id < len(states); id++ {
		if len(states) > maxJoinStates || len(g.classes) > maxClasses {
			return nil, fmt.Errorf("the compound rules need more than %d states or %d kinds of parts",
				maxJoinStates, maxClasses)
		}
		for _, class := range g.classes {
			next := slices.DeleteFunc(g.advance(states[id], class.inner), isEnd)
			key := fmt.Sprint(next)
			if _, known := ids[key]; !known {
				ids[key] = len(states)
				states = append(states, next)
			}
			cell := uint16(ids[key]) << 1
			if id != wordforms.FirstJoin && slices.ContainsFunc(g.advance(states[id], class.last), isEnd) {
				cell |= 1
			}
			cells = append(cells, cell)
		}
	}
	return cells, nil
}
