package mine

import (
	"fmt"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

// Tally counts mined pairs by what they say.
type Tally struct {
	Corrections int `json:"corrections"`
	Correct     int `json:"correct"`
	Undone      int `json:"undone"`
}

// Count tallies mined pairs.
func Count(pairs []input.Pair) (t Tally) {
	for _, pair := range pairs {
		switch {
		case pair.Query != pair.Accepted[0]:
			t.Corrections++
		case corpus.IsUndone(pair):
			t.Undone++
		default:
			t.Correct++
		}
	}
	return t
}

func (t Tally) String() string {
	return fmt.Sprintf("%d corrections, %d queries that are right as typed, and %d texts whose correction was undone",
		t.Corrections, t.Correct, t.Undone)
}
