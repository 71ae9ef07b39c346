package wire

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// Quote writes text as a JSON string.
func Quote(text string) string {
	var out bytes.Buffer
	_ = Append(&out, text) // a string always encodes
	return strings.TrimSuffix(out.String(), "\n")
}

// IsObject reports whether a client's text is a JSON object. Unlike gjson's check, this one has a limit on depth.
func IsObject(text string) bool { return json.Valid([]byte(text)) && gjson.Parse(text).IsObject() }

// Extend adds members, written as they stand between braces, to the end of a JSON object.
func Extend(object, members string) string {
	before := strings.TrimRight(object[:strings.LastIndexByte(object, '}')], " \t\r\n")
	if !strings.HasSuffix(before, "{") {
		members = "," + members
	}
	return before + members + object[len(before):]
}

// Without takes the members that drop picks out of an object in one pass, where sjson would take one for each.
func Without(object gjson.Result, drop func(name string) bool) string {
	kept, dropped := []string{}, false
	for name, value := range object.All() {
		if drop(name.Str) {
			dropped = true
		} else {
			kept = append(kept, name.Raw+":"+value.Raw)
		}
	}
	if !dropped {
		return object.Raw
	}
	return "{" + strings.Join(kept, ",") + "}"
}

// Replacement puts other JSON in the place of a value of a document.
type Replacement struct {
	Old gjson.Result
	New string
}

// Replace makes replacements, which must not overlap, in one pass. Every other byte stays as it was.
func Replace(document string, replacements []Replacement) string {
	slices.SortFunc(replacements, func(a, b Replacement) int { return cmp.Compare(a.Old.Index, b.Old.Index) })
	parts, at := []string{}, 0
	for _, r := range replacements {
		parts, at = append(parts, document[at:r.Old.Index], r.New), r.Old.Index+len(r.Old.Raw)
	}
	return strings.Join(append(parts, document[at:]), "")
}
