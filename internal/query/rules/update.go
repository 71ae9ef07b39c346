package rules

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/sys/atomicfile"
)

// newFile is the content that a rules file starts with.
const newFile = "# Spellrank rules, one a line: word, protect, pattern, rewrite FROM => TO, block.\nversion " +
	Version + "\n"

// Change is a set of edits to a rules file, made all together or not at all.
type Change struct {
	// Add appends rules. A rewrite of a source that has one already replaces it in place.
	Add []Rule `json:"add"`
	// Remove deletes rules by kind and text, before any are added.
	Remove []Rule `json:"remove"`
}

// Outcome is what a Change did. Rules that were already there, or already gone, are not counted.
type Outcome struct {
	Set            *Set
	Added, Removed int
}

// Update makes a change to the file at path, and returns once the change is on disk.
// It starts from the file's present content, so edits by hand are kept. A fault in the change
// or in the file is an *Error, and leaves the file alone. Calls must not overlap.
func Update(path string, change Change) (Outcome, error) {
	data, err := readFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		// A new file would hold this change alone, and drop every rule being served.
		return Outcome{}, &Error{File: path, Cause: fs.ErrNotExist}
	}
	if err != nil {
		return Outcome{}, err
	}
	if len(data) == 0 {
		data = []byte(newFile)
	}
	doc, err := parseDocument(path, data, "")
	if err != nil {
		return Outcome{}, err
	}
	removed, removeErr := doc.remove(change.Remove)
	added, addErr := doc.add(change.Add)
	if err := cmp.Or(removeErr, addErr); err != nil {
		return Outcome{}, &Error{File: path, Cause: err}
	}
	// Parsing what is about to be written proves that the next start can read it.
	content := doc.String()
	set, err := Parse(path, []byte(content))
	if err != nil || added+removed == 0 {
		return Outcome{Set: set}, err
	}
	return Outcome{set, added, removed}, atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}

func (d *document) remove(rules []Rule) (int, error) {
	unwanted := map[Rule]bool{}
	for i, rule := range rules {
		rule = rule.tidy()
		if err := rule.checkKind(); err != nil {
			return 0, fmt.Errorf("remove[%d]: %w", i, err)
		}
		unwanted[rule.identity()] = true
	}
	before := len(d.lines)
	d.lines = slices.DeleteFunc(d.lines, func(l line) bool { return unwanted[l.rule.identity()] })
	return before - len(d.lines), nil
}

func (d *document) add(rules []Rule) (int, error) {
	places := map[Rule][]int{}
	for i, l := range d.lines {
		if id := l.rule.identity(); id.Kind != "" {
			places[id] = append(places[id], i)
		}
	}
	added := 0
	for i, rule := range rules {
		rule = rule.tidy()
		if err := rule.check(); err != nil {
			return 0, fmt.Errorf("add[%d]: %w", i, err)
		}
		id := rule.identity()
		if places[id] == nil {
			places[id] = []int{len(d.lines)}
			d.lines = append(d.lines, line{})
		} else if d.lines[places[id][0]].rule.To == rule.To {
			continue
		}
		for _, at := range places[id] {
			d.lines[at].rule, d.lines[at].raw = rule, rule.String()+d.lines[at].comment
		}
		added++
	}
	return added, nil
}

func (d *document) String() string {
	var b strings.Builder
	for _, l := range d.lines {
		b.WriteString(l.raw)
		b.WriteString(d.lineEnd)
	}
	return b.String()
}
