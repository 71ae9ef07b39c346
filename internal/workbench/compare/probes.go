package compare

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
	"github.com/spellrank/spellrank/models"
)

const (
	// mostProbes bounds the time that the typos take to some seconds.
	mostProbes = 100_000
	// shortestProbed keeps out the words whose typos could be of any word.
	shortestProbed = 5
	// leastGain is how many times likelier a word must have become to count as newly taught. Two trainings on the same
	// text also disagree on some close calls, and those are no fault.
	leastGain = 2
)

// catalogTypos returns typos of the words that both models' catalogs hold: each letter dropped, and each two swapped.
// No log decides what they are, so no client can hide a fault from them. The words that searchers mistype come first.
func catalogTypos(older, newer *models.Model, t *traffic.Traffic) (typos []string) {
	mistyped := map[string]int{}
	for _, entry := range t.Queries() {
		for _, e := range editsOf(entry.Value.Text, entry.Value.Correction) {
			mistyped[e.to] = 1
		}
	}
	var words []string
	counts := map[string]float64{}
	for d, id := newer.Dictionary, lexicon.FirstWord; int(id) < d.Lexicon.Public(); id++ {
		if count := d.LM.Words[id].Count(lm.Catalog); count > 0 {
			word := d.Spell(d.Lexicon.Word(id))
			words, counts[word] = append(words, word), count
		}
	}
	slices.SortStableFunc(words, func(a, b string) int {
		return cmp.Or(mistyped[b]-mistyped[a], cmp.Compare(counts[b], counts[a]))
	})
	for _, word := range words {
		letters := []rune(word)
		if len(typos) >= mostProbes || len(letters) < shortestProbed || strings.ContainsFunc(word, unicode.IsDigit) ||
			!assess.WordOf(older.Dictionary, word).In(lm.Catalog) {
			continue
		}
		for i := 1; i < len(letters); i++ {
			rest := string(letters[i+1:])
			typos = append(typos, string(letters[:i])+rest,
				string(letters[:i-1])+string(letters[i])+string(letters[i-1])+rest)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(typos)))
}

// swaps returns the changes that give up an answer which still finds something, for a newly taught word that finds
// nothing. A word that the old model knew may win a single close call fairly, so it counts only if it takes several.
func swaps(older, newer *models.Model, changes []Flip) []Flip {
	var engine decode.Engine
	finds := func(s string) bool {
		hits := engine.Hits(&decode.Request{}, newer, s)
		return hits != nil && *hits > 0
	}
	prior := func(m *models.Model, word string) float32 { return assess.WordOf(m.Dictionary, word).Prior() }
	taught, taken := map[Flip]string{}, map[string]int{}
	for _, change := range changes {
		if !finds(change.Old) || finds(change.New) {
			continue
		}
		for word := range strings.FieldsSeq(text.Plain(change.New)) {
			if !finds(word) && !slices.Contains(strings.Fields(text.Plain(change.Query)), word) &&
				prior(newer, word) > leastGain*prior(older, word) {
				taught[change] = word
				taken[word]++
			}
		}
	}
	return slices.DeleteFunc(changes, func(change Flip) bool {
		word := taught[change]
		return word == "" || taken[word] == 1 && prior(older, word) > 0
	})
}
