package knowledge_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestEndingsThatShareFiveStemsAreSiblings(t *testing.T) {
	dict := tiny.Inflected.Dictionary(t)
	letters := dict.Pack.Alphabet
	// 8 stems have both -ка and -ком, and one more has -ка alone. Only 3 have -ра and -ром.
	for word, want := range map[string][]string{"совком": {"сов-ка 0.57"}, "совка": {"сов-ком 0.61"}, "ковром": nil} {
		var got []string
		codes := letters.Encode(word)
		for cut, sibling := range dict.Siblings(codes) {
			stem, ending := letters.Decode(codes[:cut]), letters.Decode(sibling.Ending())
			got = append(got, fmt.Sprintf("%s-%s %.2f", stem, ending, sibling.Share()))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}
