package gateway

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// wary is a corrector that notes its doubts in a search, and leaves the search's spared words alone.
type wary struct {
	wire.Corrector
	search *search
}

// barelyKnown is the frequency of a word that only the long tail of a general list has, as it has most names.
const barelyKnown = 1

// spares reports whether a word must not be changed to meant.
func (w wary) spares(query string, word spellrank.Word, meant, model string) bool {
	if !strings.ContainsFunc(word.Text, isHan) {
		return word.Frequency <= barelyKnown && w.doubts(doubt{query, word.Text, meant}, model)
	}
	// Chinese marks no words, and the model knows nearly every character. So one is judged with its neighbours, and with
	// its whole run, since an engine may cut three characters into other words than it cut the item into.
	letters := []rune(query)
	return slices.ContainsFunc([]int{1, len(letters)}, func(reach int) bool {
		start, end := word.Start, word.End
		for start > max(word.Start-reach, 0) && isHan(letters[start-1]) {
			start--
		}
		for end < min(word.End+reach, len(letters)) && isHan(letters[end]) {
			end++
		}
		return w.doubts(doubt{query, string(letters[start:end]), meant}, model)
	})
}

// doubts notes a doubt, and reports whether its word is spared.
func (w wary) doubts(d doubt, model string) bool {
	s := w.search
	if !slices.ContainsFunc(s.doubts, func(other doubt) bool { return other.text == d.text && other.word == d.word }) {
		// A typo of the catalog's own has no frequency, yet the model has seen it, and judged it.
		if alone, _ := w.Corrector.Rank(quoted(d.word), spellrank.Options{Model: model, Top: 1}); hasHits(alone.Hits) {
			return false
		}
		s.doubts = append(s.doubts, d)
	}
	return slices.Contains(s.spared, d.word)
}

// quoted has the corrector look a text's words up, and spend no time on their candidates.
func quoted(text string) string { return `"` + text + `"` }

func hasHits(hits *int) bool { return hits != nil && *hits > 0 }

func (w wary) Words(query string, o spellrank.Options) ([]spellrank.Word, error) {
	words, err := w.Corrector.Words(query, o)
	for i, word := range words {
		if word.Misspelled && w.spares(query, word, word.Alternatives[0].Text, o.Model) {
			words[i].Misspelled, words[i].Alternatives = false, nil
		}
	}
	return words, err
}

func (w wary) Rank(query string, o spellrank.Options) (spellrank.Result, error) {
	result, err := w.Corrector.Rank(query, o)
	// Most typos start some rare word, so the last word counts as unfinished only if the catalog can go on from it.
	if o.Partial && result.Hits != nil && *result.Hits == 0 && !hasHits(wire.SearchOf(&result).CorrectedHits) {
		o.Partial = false
		result, err = w.Corrector.Rank(query, o)
	}
	if err != nil || result.Action == spellrank.ActionKeep {
		return result, err
	}
	words, err := w.Corrector.Words(quoted(query), spellrank.Options{Model: result.Model, Top: 1})
	isSpared := func(edit spellrank.Edit) bool {
		return edit.Kind != rules.EditKind && slices.ContainsFunc(words, func(word spellrank.Word) bool {
			word.Start, word.End = word.Start-len(`"`), word.End-len(`"`)
			return word.Start < max(edit.End, edit.Start+1) && edit.Start < word.End &&
				w.spares(query, word, edit.To, result.Model)
		})
	}
	// The corrector decides each edit by itself, so the others stand. Its result may be shared.
	without := func(edits []spellrank.Edit) (string, []spellrank.Edit) {
		return lucene.Plain(query).Apply(slices.DeleteFunc(slices.Clone(edits), isSpared))
	}
	if result.Changed {
		result.Correction, result.Edits = without(result.Edits)
	} else {
		result.Suggestion, result.SuggestionEdits = without(result.SuggestionEdits)
	}
	if len(result.Edits)+len(result.SuggestionEdits) == 0 {
		result.Action, result.Changed, result.Suggestion = spellrank.ActionKeep, false, ""
	}
	result.Candidates = slices.DeleteFunc(slices.Clone(result.Candidates), func(c spellrank.Candidate) bool {
		return c.Score > 0 && slices.ContainsFunc(c.Edits, isSpared)
	})
	return result, err
}
