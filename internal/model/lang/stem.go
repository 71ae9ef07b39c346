package lang

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// minStem keeps short words whole: cut further, unrelated ones would share a stem.
const minStem = 3

// endingTable is a trie of endings, read from the last letter back.
type endingTable struct {
	letters []byte         // that can come before this one
	nodes   []*endingTable // one for each of letters
	ends    bool           // an ending starts here
	cut     int            // how many of its letters leave the stem
}

// readEndings reads all the endings of a language, and those of its nouns and adjectives. Where a pack does not name
// the latter, they are all of them.
func (p *Pack) readEndings(source *Source, s *settings) error {
	for _, line := range s.declensions {
		if err := p.addEndings(&p.plurals.declensions, line); err != nil {
			return fmt.Errorf("%s: declensions: %w", source.path(SettingsFile), err)
		}
	}
	return source.eachLine(EndingsFile, func(fields []string) error {
		if err := p.addEndings(&p.endings, fields); err != nil || len(s.declensions) > 0 {
			return err
		}
		return p.addEndings(&p.plurals.declensions, fields)
	})
}

// addEndings reads a line of endings. Groups that a + parts are joined in every way, and - is the empty ending.
// Letters before a | must be there, but stay in the stem: "x|es" cuts "boxes" to "box", and "ss|" keeps "glass" whole.
func (p *Pack) addEndings(to *endingTable, fields []string) error {
	endings := []string{""}
	for group := range strings.SplitSeq(strings.Join(fields, " "), "+") {
		var longer []string
		for _, head := range endings {
			for tail := range strings.FieldsSeq(group) {
				if err := p.expand(len(head) + len(tail)); err != nil {
					return err
				}
				longer = append(longer, head+strings.TrimPrefix(tail, "-"))
			}
		}
		endings = longer
	}
	for _, ending := range endings {
		codes, err := p.encode(ending)
		if err != nil {
			return err
		}
		to.add(codes)
	}
	return nil
}

func (t *endingTable) add(ending []byte) {
	for _, code := range slices.Backward(ending) {
		if code == '|' {
			continue
		}
		if t.before(code) == nil {
			t.letters, t.nodes = append(t.letters, code), append(t.nodes, new(endingTable))
		}
		t = t.before(code)
	}
	t.ends, t.cut = true, len(ending)-bytes.LastIndexByte(ending, '|')-1
}

func (t *endingTable) before(code byte) *endingTable {
	if i := slices.Index(t.letters, code); i >= 0 {
		return t.nodes[i]
	}
	return nil
}

// Stem returns the length of word without its inflectional ending. The longest ending that
// leaves 3 letters or more is cut; with none, the result is len(word).
func (p *Pack) Stem(word []byte) int { return p.endings.stem(word) }

func (t *endingTable) stem(word []byte) int {
	stem, node := len(word), t
	for i := len(word) - 1; i >= 0; i-- {
		node = node.before(word[i])
		if node == nil {
			break
		}
		if node.ends && len(word)-node.cut >= minStem {
			stem = len(word) - node.cut
		}
	}
	return stem
}
