package server

import (
	"cmp"
	"slices"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// rankReply is the answer of /rank to one query.
type rankReply struct {
	spellrank.Result
	// RulesChanged is set with explain. If they changed the answer, Rules names those that did.
	RulesChanged string   `json:"rules_changed,omitempty"`
	Rules        []string `json:"rules,omitempty"`
}

// What the rules can change.
const (
	changedAnswer     = "answer"
	changedCandidates = "candidates"
)

// rank answers one query. For an explanation it asks again without the rules, which covers every kind of rule alike.
func (x *exchange) rank(query string, o spellrank.Options) (rankReply, error) {
	result, err := x.session.Rank(query, o)
	if err != nil || !o.Explain || x.snapshot.WithoutRules == nil {
		return rankReply{Result: result}, err
	}
	o.Explain = false
	unruled, err := x.snapshot.WithoutRules.Rank(query, o)
	reply := rankReply{Result: result, RulesChanged: rulesChanged(&result, &unruled)}
	own, _ := x.snapshot.RulesOf(result.Model) // only a tenant has any
	typed := []rune(query)
	with := slices.Concat(result.Edits, result.SuggestionEdits)
	without := slices.Concat(unruled.Edits, unruled.SuggestionEdits)
	for _, e := range slices.Concat(with, without) {
		if slices.Contains(with, e) && slices.Contains(without, e) {
			continue
		}
		edit := text.Edit{Start: len(string(typed[:e.Start])), End: len(string(typed[:e.End])), To: e.To}
		line := cmp.Or(own.Behind(string(typed), edit), x.snapshot.Rules.Behind(string(typed), edit))
		if line != "" && !slices.Contains(reply.Rules, line) {
			reply.Rules = append(reply.Rules, line)
		}
	}
	return reply, err
}

func rulesChanged(with, without *spellrank.Result) string {
	forced := slices.ContainsFunc(with.Edits, func(e spellrank.Edit) bool { return e.Kind == rules.EditKind })
	sameText := func(a, b spellrank.Candidate) bool { return a.Text == b.Text }
	switch {
	case forced, with.Correction != without.Correction, with.Suggestion != without.Suggestion:
		return changedAnswer
	case !slices.EqualFunc(with.Candidates, without.Candidates, sameText):
		return changedCandidates
	}
	return ""
}

// featureEntry says what one name in an explanation means.
type featureEntry struct {
	Name  string `json:"name"`
	Group string `json:"group"`
	About string `json:"about"`
}

func (s *Server) answerFeatures(x *exchange) error {
	snapshot := s.live.Acquire()
	defer snapshot.Release()
	entries := []featureEntry{}
	for _, feature := range snapshot.Corrector.Features() {
		entries = append(entries, featureEntry{feature.Name, feature.Group, feature.About})
	}
	return wire.Append(x.out, map[string][]featureEntry{"features": entries})
}
