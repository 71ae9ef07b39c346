package gateway

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// usersTexts picks the texts of a search that the user may have typed. The others are the application's own conditions,
// which no correction may loosen.
func usersTexts(s *search) (texts []Text) {
	typed, place := wordsOf(s.about.Typed), 0
	s.Rewrite(func(t Text) string {
		t.Place, place = place, place+1
		if t.Echo || wire.CheckText("", t.Words) != nil {
			return t.Original()
		}
		words := wordsOf(t.Words)
		t.Free = t.Free || slices.Equal(words, typed)
		if len(typed) == 0 || !slices.ContainsFunc(words, func(w string) bool { return !slices.Contains(typed, w) }) {
			texts = append(texts, t)
		}
		return t.Original()
	})
	free := map[string]bool{}
	for _, t := range texts {
		if t.Free {
			free[t.Words] = true
		}
	}
	return slices.DeleteFunc(texts, func(t Text) bool { return len(free) > 0 && !free[t.Words] })
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return unicode.In(r, unicode.Space, unicode.P) })
}

// ambiguous reports whether there are different texts, and nothing tells which of them is the user's.
func ambiguous(texts []Text) bool {
	return !slices.ContainsFunc(texts, func(t Text) bool { return t.Free }) &&
		slices.ContainsFunc(texts, func(t Text) bool { return t.Words != texts[0].Words })
}

// dropLookUps asks the engine which of a search's texts look up exact values, and keeps the others if it is then plain
// which is the user's.
func (x *exchange) dropLookUps(s *search) error {
	areFullText, err := s.AreFullText(x, s.texts)
	if errors.Is(err, ErrRefused) || errors.Is(err, ErrNotUnderstood) {
		x.warn("a search was left alone", "the engine did not tell the types of its fields")
	}
	if err != nil {
		return err
	}
	var kept []Text
	for i, t := range s.texts {
		if areFullText[i] {
			kept = append(kept, t)
		}
	}
	if s.texts = kept; ambiguous(kept) {
		s.texts = nil
	}
	return nil
}
