package gateway

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// RescuedHeader names the text that was searched for in place of the user's, percent-encoded. It has an item for each
// search of the request, which is empty for one that was not rescued.
const RescuedHeader = "X-Spellrank-Corrected"

// rescue is a second search, with the user's text corrected.
type rescue struct {
	search Search
	// result is the first correction in it, and shown what the user is told.
	result *spellrank.Result
	shown  string
	count  Count
}

// corrections holds, by their words, the texts of a search that the corrector is sure about.
type corrections map[string]*spellrank.Result

// rescue runs the searches that found nothing again, corrected, and keeps those that then find something.
func (x *exchange) rescue(call Call, searches []*search) error {
	empty := slices.DeleteFunc(slices.Clone(searches), func(s *search) bool {
		return len(s.texts) == 0 || !s.count.None || s.count.Failed || s.count.Partial
	})
	if !x.config.Rescue || len(empty) == 0 {
		return nil
	}
	found, err := x.correct(empty)
	if err != nil {
		return err
	}
	var seconds []Search
	rescues := map[*search]*rescue{}
	for i, s := range empty {
		if len(found[i]) == 0 {
			continue
		}
		if err := x.dropLookUps(s); err != nil {
			return err
		}
		if r := s.corrected(found[i]); r.result != nil {
			rescues[s], seconds = r, append(seconds, r.search)
		}
	}
	if seconds == nil {
		return nil
	}
	reply, err := x.Ask(call.Request(seconds))
	if err != nil {
		return err
	}
	counts, err := call.Split(reply, seconds)
	if err != nil {
		return err
	}
	for s, r := range rescues {
		if r.count = counts[slices.Index(seconds, r.search)]; r.count.Some && !r.count.Failed {
			s.rescue = r
		}
	}
	return nil
}

// correct asks the corrector about the texts of each search.
func (x *exchange) correct(searches []*search) ([]corrections, error) {
	// The work gets copies, since it may go on after its time is up.
	copied, found := make([]search, len(searches)), make([]corrections, len(searches))
	for i, s := range searches {
		copied[i] = *s
	}
	return found, x.startSpelling(func(session *wire.Session) (err error) {
		for i := 0; i < len(copied) && err == nil; i++ {
			found[i], err = copied[i].correct(session)
		}
		return err
	})()
}

func (s *search) correct(session *wire.Session) (corrections, error) {
	finished := map[string]bool{}
	for _, t := range s.texts {
		finished[t.Words] = finished[t.Words] || !t.Partial
	}
	found := corrections{}
	for words, isFinished := range finished {
		result := s.result
		if result == nil || result.Query != words || !isFinished {
			ranked, err := session.Rank(words, spellrank.Options{Model: s.model, Top: 1, Partial: !isFinished})
			if err != nil {
				return nil, err
			}
			result = &ranked
		}
		if result.Action == spellrank.ActionCorrect {
			found[words] = result
		}
	}
	return found, nil
}

// corrected makes the corrections in the user's texts, and in their echoes. The rescue has no result if none fits.
func (s *search) corrected(found corrections) *rescue {
	r, place := new(rescue), -1
	var shown []string
	r.search = s.Rewrite(func(t Text) string {
		place++
		result := found[t.Words]
		if result == nil || !slices.ContainsFunc(s.texts, func(users Text) bool {
			return users.Words == t.Words && (users.Place == place || t.Echo)
		}) {
			return t.Original()
		}
		text, made := t.Apply(result.Edits)
		if len(made) < len(result.Edits) {
			return t.Original() // half of a correction is not what the corrector vouched for
		}
		if !t.Echo && !slices.Contains(shown, result.Correction) {
			r.result, shown = cmp.Or(r.result, result), append(shown, result.Correction)
		}
		return text
	})
	r.shown = cmp.Or(r.search.About().Shown, strings.Join(shown, " "))
	return r
}
