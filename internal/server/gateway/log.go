package gateway

import (
	"cmp"
	"slices"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// log tells the search log of each watched search that has a user's text.
func (x *exchange) log(searches []*search) {
	if x.config.Log == nil {
		return
	}
	var records []searchlog.Record
	for _, s := range searches {
		if !s.watched || s.count.Failed || x.kind != KnownSearch && s.count.Hits < 0 {
			continue
		}
		if ambiguous(s.texts) && x.dropLookUps(s) != nil {
			s.texts = nil
		}
		keystroke := len(s.texts) > 0 && !slices.ContainsFunc(s.texts, func(t Text) bool { return !t.Partial })
		if !keystroke && (s.result != nil || len(s.texts) > 0) {
			records = append(records, x.record(s))
		}
	}
	if records != nil {
		x.config.Log(x.incoming, "gateway", x.visit, records)
	}
}

func (x *exchange) record(s *search) (record searchlog.Record) {
	switch {
	case s.rescue != nil:
		record = wire.SearchOf(s.rescue.result)
		record.CorrectedHits = s.rescue.count.hits()
	case s.result != nil:
		record = wire.AsOffer(wire.SearchOf(s.result))
		record.CorrectedHits = nil
	default:
		model := x.modelOf(s)
		record = searchlog.Record{Query: s.texts[0].Words, Action: searchlog.Keep, Model: model.Name, ModelID: model.ID}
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

// modelOf describes the model of a search that no model was asked about.
func (x *exchange) modelOf(s *search) spellrank.ModelInfo {
	session, release := x.config.Session(x.context)
	defer release()
	for _, model := range session.Corrector.Models() {
		if s.model == "" || s.model == model.Name {
			return model
		}
	}
	return spellrank.ModelInfo{Name: s.model}
}

// hits gives nil unless the engine counted them all.
func (c Count) hits() *int {
	if c.Hits < 0 || c.Partial {
		return nil
	}
	return new(int(c.Hits))
}
