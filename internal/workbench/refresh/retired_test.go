package refresh

import (
	"slices"
	"testing"
)

func TestRetiredFlagsAreDroppedWithAWarning(t *testing.T) {
	before := retiredFlags
	t.Cleanup(func() { retiredFlags = before })
	retiredFlags = map[string]string{"old": "it is fitted now", "skip=gone": "it was merged", "unused": "never given"}
	r := Recipe{Flags: map[string][]string{"lang": {"en"}, "old": {"1", "2"}, "skip": {"gone", "split"}}}
	want := []string{
		"--old is dropped from the recipe: it is fitted now", "--skip=gone is dropped from the recipe: it was merged",
	}
	if got := r.DropRetired(); !slices.Equal(got, want) || len(r.Flags) != 2 ||
		!slices.Equal(r.Args(), []string{"--lang=en", "--skip=split"}) {
		t.Errorf("got %q and %q", got, r.Flags)
	}
}
