package gateway

import (
	"cmp"
	"slices"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// log tells the search log of each watched search that has a user's text, and of what the model makes of that.
func (x *exchange) log(searches []*search) {
	if x.config.Log == nil {
		return
	}
	searches = those(searches, func(s *search) bool {
		return s.watched && !s.about.Accessory && x.ran(s) && !s.isKeystroke()
	})
	x.fallBack(x.decide(those(searches, func(s *search) bool { return s.offered == nil })))
	var records []searchlog.Record
	logged := map[topic]bool{}
	for _, s := range searches {
		if ambiguous(s.texts) && x.dropLookUps(s) != nil {
			s.texts = nil
		}
		if s.offered == nil && (len(s.texts) == 0 || s.answers == nil) {
			continue
		}
		// A page may ask for its hits and each of its facets in one request.
		if record := s.record(); !logged[topic{record.Index, record.Query}] {
			records, logged[topic{record.Index, record.Query}] = append(records, record), true
		}
	}
	if records != nil {
		x.config.Log(x.incoming, "gateway", x.visit, records)
	}
}

// isKeystroke reports whether the user was still typing. Where any last word is read as a prefix, that is taken to be
// so if the hits have only longer words that start with it.
func (s *search) isKeystroke() bool {
	if len(s.texts) == 0 || slices.ContainsFunc(s.texts, func(t Text) bool { return !t.Partial }) {
		return false
	}
	documents, words := cmp.Or(s.count.Documents.Raw, s.correctedCount.Documents.Raw), wordsOf(s.texts[0].Words)
	if documents == "" || len(words) == 0 {
		return true
	}
	whole, atStart := occurs(text.Fold(documents), text.Fold(words[len(words)-1]))
	return atStart && !whole
}

func (s *search) record() (record searchlog.Record) {
	switch {
	case s.applied:
		record = wire.SearchOf(s.correction.result)
		record.CorrectedHits = s.correctedCount.hits()
	case s.offered != nil:
		record = wire.AsOffer(wire.SearchOf(s.offered))
		record.CorrectedHits = nil
	default:
		record = wire.SearchOf(s.answers[s.texts[0].Words])
		if record.Correction != "" {
			record.Action, record.ModelAction, record.CorrectedHits = searchlog.Keep, record.Action, nil
		}
	}
	record.Index, record.Hits, record.HitsFrom = cmp.Or(s.about.Index, "_all"), nil, ""
	// Otherwise the hits are not those of the text that was spelled.
	if len(s.texts) > 0 {
		record.Hits = s.count.hits()
	}
	if record.Hits != nil || record.CorrectedHits != nil {
		record.HitsFrom = searchlog.Engine
	}
	return record
}

// hits gives nil unless the engine counted them all.
func (c Count) hits() *int {
	if c.Hits < 0 || c.Partial {
		return nil
	}
	return new(int(c.Hits))
}
