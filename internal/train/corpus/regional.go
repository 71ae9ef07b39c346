package corpus

import (
	"github.com/golangci/misspell"

	"github.com/spellrank/spellrank/internal/letters"
)

// addRegional gives an English count file the American spelling of each British word that it has, and
// the reverse. Word lists are made for one side of the ocean, and the other's spelling is no typo.
func (r *reader) addRegional(l *list) {
	// A spelling gets a share of the other's count where the file holds it hardly at all.
	const share, lopsided = 0.5, 0.02
	if r.pack.Code != "en" {
		return
	}
	for _, spellings := range [][]string{misspell.DictAmerican, misspell.DictBritish} {
		for i := 0; i+1 < len(spellings); i += 2 {
			if count := l.words[r.ids[spellings[i]]]; count > 0 {
				if other := r.id(letters.Encode(spellings[i+1])); l.words[other] < count*lopsided {
					l.addWord(other, count*share)
				}
			}
		}
	}
}
