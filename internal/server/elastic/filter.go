package elastic

import (
	"path"
	"slices"
	"strings"
)

// maxFilterLength bounds the work that filter_path asks for at each member of a reply.
const maxFilterLength = 1000

// A filterPath is the names that are still to match. "*" in a name is any text, and "**" is any number of levels.
type filterPath []string

// filter trims a reply to the paths that spec names, less those that it names with a minus.
func filter(body []byte, spec string) ([]byte, error) {
	if len(spec) > maxFilterLength {
		return nil, illegalArgument("[filter_path] is longer than the limit of %d bytes", maxFilterLength)
	}
	root, err := parseJSON(body)
	if err != nil {
		return nil, err
	}
	var wanted, unwanted []filterPath
	for item := range strings.SplitSeq(spec, ",") {
		if rest, minus := strings.CutPrefix(strings.TrimSpace(item), "-"); minus {
			unwanted = append(unwanted, strings.Split(rest, "."))
		} else if rest != "" {
			wanted = append(wanted, strings.Split(rest, "."))
		}
	}
	if unwanted != nil {
		root.prune(unwanted, false)
	}
	if wanted != nil {
		root.prune(wanted, true)
	}
	return root.appendTo(nil), nil
}

// prune keeps either the members that paths match or the others, and reports whether anything is left of n.
func (n *node) prune(paths []filterPath, keepMatches bool) bool {
	if len(paths) == 0 || !n.isObject() && !n.isArray() {
		return !keepMatches
	}
	n.children = slices.DeleteFunc(n.children, func(child *node) bool {
		if n.isArray() {
			return !child.prune(paths, keepMatches)
		}
		rest, matched := descend(paths, child.key)
		if matched {
			return !keepMatches
		}
		return !child.prune(rest, keepMatches)
	})
	return len(n.children) > 0
}

// descend gives what remains of paths below the member key, or reports that one of them ends there.
func descend(paths []filterPath, key string) (rest []filterPath, matched bool) {
	// Two remainders of one path are the same if they start at the same element.
	seen := map[*string]bool{}
	add := func(p filterPath) {
		if !seen[&p[0]] {
			seen[&p[0]] = true
			rest = append(rest, p)
		}
	}
	for _, p := range paths {
		for len(p) > 1 && p[0] == "**" {
			add(p)
			p = p[1:]
		}
		if matches, _ := path.Match(p[0], key); !matches && p[0] != key {
			continue
		}
		if len(p) == 1 {
			return nil, true
		}
		add(p[1:])
	}
	return rest, false
}
