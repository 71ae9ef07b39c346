package gateway

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// correction is a search with the user's text corrected.
type correction struct {
	search Search
	// result is the first correction in it, and shown what the user is told.
	result *spellrank.Result
	shown  string
}

// decide works out the correction of each search, once. It depends on the text, its fields and the index alone, so all
// the pages, counts and aggregations of a search get the same.
func (x *exchange) decide(searches []*search) error {
	searches = those(searches, func(s *search) bool { return len(s.texts) > 0 && !s.decided })
	for _, s := range searches {
		s.decided = true
	}
	if err := x.startSpelling(searches, (*search).rank)(); err != nil {
		return err
	}
	for _, s := range searches {
		if !slices.ContainsFunc(s.texts, func(t Text) bool { return s.answers[t.Words].Changed }) {
			continue
		}
		if err := x.dropLookUps(s); err != nil {
			return err
		}
		s.doubts = slices.DeleteFunc(s.doubts, func(d doubt) bool {
			return !slices.ContainsFunc(s.texts, func(t Text) bool { return t.Words == d.text && s.answers[d.text].Changed })
		})
		if err := x.spareNewWords(s, (*search).rank); err != nil {
			return err
		}
		s.correction = s.corrected()
	}
	return nil
}

// rank asks the corrector about each of the user's texts.
func (s *search) rank(session *wire.Session) error {
	s.answers = map[string]*spellrank.Result{}
	for _, t := range s.texts {
		if s.answers[t.Words] != nil {
			continue
		}
		finished := slices.ContainsFunc(s.texts, func(other Text) bool { return other.Words == t.Words && !other.Partial })
		result, err := session.Rank(t.Words, spellrank.Options{Model: s.model, Top: 1, Partial: !finished})
		if err != nil {
			return err
		}
		s.answers[t.Words] = &result
	}
	return nil
}

// corrected makes the corrections in the user's texts, and in their echoes. It gives nil if none fits.
func (s *search) corrected() *correction {
	c, place := new(correction), -1
	var shown []string
	c.search = s.Rewrite(func(t Text) string {
		place++
		result := s.answers[t.Words]
		if result == nil || !result.Changed || !slices.ContainsFunc(s.texts, func(users Text) bool {
			return users.Words == t.Words && (users.Place == place || t.Echo)
		}) {
			return t.Original()
		}
		text, made := t.Apply(result.Edits)
		// Half of a correction is not what the corrector vouched for.
		if len(made) < len(result.Edits) || t.OneTerm && strings.Contains(result.Correction, " ") {
			return t.Original()
		}
		if !t.Echo && !slices.Contains(shown, result.Correction) {
			c.result, shown = cmp.Or(c.result, result), append(shown, result.Correction)
		}
		return text
	})
	if c.result == nil {
		return nil
	}
	c.shown = cmp.Or(c.search.About().Shown, strings.Join(shown, " "))
	return c
}

// autocorrect has the searches run corrected.
func (x *exchange) autocorrect(searches []*search) error {
	wanted := those(searches, func(s *search) bool { return !s.about.AsTyped })
	if err := x.decide(wanted); err != nil {
		return err
	}
	for _, s := range wanted {
		s.applied = s.correction != nil
	}
	return nil
}

// rescue runs searches again, corrected, once their reply has come. The searches of a request that have one text are
// rescued together or not at all: if none finds anything as typed, and one does when corrected.
//
// Autocorrect ends up here too, with no such condition, for a request that only its reply shows to be a search.
func (x *exchange) rescue(call Call, searches []*search) (err error) {
	always, stands, helps := x.config.Autocorrect, map[topic]bool{}, map[topic]bool{}
	for _, s := range searches {
		stands[s.topic] = stands[s.topic] || !always && (s.count.Some || s.count.Partial)
	}
	searches = those(searches, func(s *search) bool { return x.ran(s) && !s.about.AsTyped && !stands[s.topic] })
	if err := x.decide(searches); err != nil {
		return err
	}
	searches = those(searches, func(s *search) bool { return s.correction != nil })
	for _, s := range searches {
		if !always && !stands[s.topic] {
			if stands[s.topic], err = x.finds(s.Search, s.count); err != nil {
				return err
			}
		}
	}
	if searches = those(searches, func(s *search) bool { return !stands[s.topic] }); searches == nil {
		return nil
	}
	var seconds []Search
	for _, s := range searches {
		seconds = append(seconds, s.correction.search)
	}
	reply, err := x.Ask(call.Request(seconds, true))
	if err != nil {
		return err
	}
	counts, err := call.Split(reply, seconds)
	for i := 0; i < len(counts) && err == nil; i++ {
		if topic := searches[i].topic; !always && !helps[topic] {
			helps[topic], err = x.finds(seconds[i], counts[i])
		}
	}
	if err != nil {
		return err
	}
	for i, s := range searches {
		s.applied, s.correctedCount = (always || helps[s.topic]) && !counts[i].Failed, counts[i]
	}
	return nil
}

// ran reports whether the engine took a search as one.
func (x *exchange) ran(s *search) bool {
	return !s.count.Failed && !s.correctedCount.Failed && (x.repeatable || s.count.Hits >= 0)
}

// finds reports whether any document matches a search, and asks the engine if the reply does not tell.
func (x *exchange) finds(s Search, count Count) (bool, error) {
	if count.Some || count.None || count.Failed {
		return count.Some, nil
	}
	return s.Matches(x)
}

// those gives the searches that keep picks.
func those(searches []*search, keep func(*search) bool) (kept []*search) {
	for _, s := range searches {
		if keep(s) {
			kept = append(kept, s)
		}
	}
	return kept
}
