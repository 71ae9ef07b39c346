package hanzi

import (
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/train/general"
)

// learnForms finds which traditional form a character has beside another, as 发 is 髮 after 頭 and 發 before 現.
// The site's own traditional text outweighs the word lists.
func (b *Base) learnForms(lists [][]general.Word) {
	const siteWeight = 1e9
	votes := map[uint64]map[rune]float64{}
	vote := func(line string, weight float64) (lead float64) {
		script := b.chars.Script(line)
		if script.Traditional <= script.Simplified {
			return -float64(script.Simplified)
		}
		symbols := b.chars.Around(line)
		for i, r := range []rune(line) {
			for side, key := range han.FormKeys(symbols, i+1) {
				if han.Is(r) && b.chars.HasForms(symbols[i+1]) && symbols[i+2-2*side] != han.Edge {
					if votes[key] == nil {
						votes[key] = map[rune]float64{}
					}
					votes[key][r] += weight
				}
			}
		}
		return float64(script.Traditional)
	}
	for _, word := range slices.Concat(lists...) {
		vote(word.Text, word.Count)
	}
	var lead float64
	for source, lines := range b.corpus.Lines {
		for _, line := range lines {
			if lm.Source(source) == lm.Log { // its text may be private
				lead += vote(line.Text, 0)
			} else {
				lead += vote(line.Text, siteWeight)
			}
		}
	}
	forms := map[uint64]uint64{}
	for key, weights := range votes {
		var most float64
		for _, form := range slices.Sorted(maps.Keys(weights)) {
			if weights[form] > most {
				forms[key], most = uint64(form), weights[form]
			}
		}
	}
	if lead > 0 {
		forms[han.TraditionalSite] = 1
	}
	b.shared.Forms = table.New(forms)
}
