package elastic

import (
	"path"
	"strings"

	"github.com/tidwall/gjson"
)

// maxFilterLength bounds the work that filter_path asks for at each member of a reply.
const maxFilterLength = 1000

// A filterPath is the names that are still to match. "*" in a name is any text, and "**" is any number of levels.
type filterPath []string

// filter trims a reply to the paths that spec names, less those that it names with a minus.
func filter(body, spec string) (string, error) {
	if len(spec) > maxFilterLength {
		return "", illegalArgument("[filter_path] is longer than the limit of %d bytes", maxFilterLength)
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
		body, _ = prune(gjson.Parse(body), unwanted, false)
	}
	if wanted != nil {
		body, _ = prune(gjson.Parse(body), wanted, true)
	}
	return body, nil
}

// prune keeps either the members of a value that paths match or the others, and reports whether anything is left.
func prune(value gjson.Result, paths []filterPath, keepMatches bool) (left string, remains bool) {
	if len(paths) == 0 || value.Type != gjson.JSON {
		return value.Raw, !keepMatches
	}
	var kept []string
	for name, child := range value.All() {
		rest, matched, label := paths, false, ""
		if value.IsObject() {
			rest, matched = descend(paths, name.Str)
			label = name.Raw + ":"
		}
		if matched {
			left, remains = child.Raw, keepMatches
		} else {
			left, remains = prune(child, rest, keepMatches)
		}
		if remains {
			kept = append(kept, label+left)
		}
	}
	if value.IsArray() {
		return "[" + strings.Join(kept, ",") + "]", kept != nil
	}
	return "{" + strings.Join(kept, ",") + "}", kept != nil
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
