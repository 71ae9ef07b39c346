package refresh

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/text"
)

// KeepProtected returns the texts that a new model protects, with those of the old one that no label corrects.
// Nobody undoes the correction of a protected text again, so the evidence for it leaves the logs in time.
func KeepProtected(newer, older []string, labels []input.Pair) []string {
	corrected := map[string]bool{}
	for _, label := range labels {
		for _, edit := range text.QuickDiff(text.Plain(label.Query), text.Plain(label.Accepted[0])) {
			corrected[text.Plain(label.Query)], corrected[text.Plain(label.Query)[edit.Start:edit.End]] = true, true
		}
	}
	kept := slices.DeleteFunc(slices.Clone(older), func(name string) bool {
		name = text.Plain(name)
		return corrected[name] ||
			slices.ContainsFunc(strings.Fields(name), func(word string) bool { return corrected[word] })
	})
	return slices.Compact(slices.Sorted(slices.Values(append(kept, newer...))))
}
