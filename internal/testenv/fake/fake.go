// Package fake is a corrector for the server's tests. Its answers come from a small table,
// so that tests of the protocols do not depend on what a trained model thinks.
package fake

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Confidence is that of every change.
const Confidence = 0.9

// alternatives are best first. A word that is not in frequencies is misspelled.
var (
	alternatives = map[string][]string{
		"gardn": {"garden", "garda"}, "hoze": {"hose"}, "solr": {"solar"}, "gardenhose": {"garden hose"},
		"lamp": {"lamb", "camp"},
	}
	frequencies = map[string]int64{"garden": 5, "garda": 9, "hose": 4, "solar": 3, "lamp": 6, "lamb": 2, "camp": 7}
)

// Models is a set of fake models. The first is the default.
type Models struct {
	Names []string
	ID    string
	// BeforeRank, if set, runs at the start of each Rank.
	BeforeRank func(query string)
	// Calls counts the calls of Rank.
	Calls  atomic.Int64
	Closed atomic.Bool
}

// New makes the models "main" and "shop".
func New() *Models { return &Models{Names: []string{"main", "shop"}, ID: "00ff"} }

// Load suits live.Config.
func (m *Models) Load() (live.Models, error) { return m, nil }

// WithRules gives a corrector that obeys the rewrites and protections of set.
func (m *Models) WithRules(set *rules.Set) wire.Corrector { return corrector{m, set} }

// Close makes later calls fail.
func (m *Models) Close() error {
	m.Closed.Store(true)
	return nil
}

type corrector struct {
	models *Models
	rules  *rules.Set
}

func (c corrector) Models() []spellrank.ModelInfo {
	var infos []spellrank.ModelInfo
	for _, name := range c.models.Names {
		infos = append(infos, spellrank.ModelInfo{
			Name: name, ID: c.models.ID, Language: "en", Ranker: "linear",
			Words: len(frequencies), CorrectThreshold: 0.5, SuggestThreshold: 0.2,
		})
	}
	return infos
}

func (corrector) Features() []features.Feature {
	return slices.Concat(features.WithPatterns(nil), decode.ChargeGlossary)
}

func (c corrector) Rank(query string, o spellrank.Options) (spellrank.Result, error) {
	c.models.Calls.Add(1)
	if c.models.BeforeRank != nil {
		c.models.BeforeRank(query)
	}
	r := spellrank.Result{
		Query: query, Correction: query, Action: spellrank.ActionKeep, Confidence: Confidence, Language: "en",
		Model: c.models.Names[0], ModelID: c.models.ID, Edits: []spellrank.Edit{}, Iterations: []string{}, Converged: true,
	}
	switch {
	case c.models.Closed.Load():
		return r, spellrank.ErrClosed
	case o.Model != "" && !slices.Contains(c.models.Names, o.Model):
		return r, fmt.Errorf("%w: %s", spellrank.ErrUnknownModel, o.Model)
	case o.Model != "":
		r.Model = o.Model
	case o.Language != "" && o.Language != "en":
		return r, fmt.Errorf("%w: %s", spellrank.ErrUnknownLanguage, o.Language)
	}
	r.Candidates = c.candidates(query, o)
	switch best := r.Candidates[0]; {
	case len(best.Edits) == 0, o.SuggestThreshold != nil && *o.SuggestThreshold > Confidence:
	case o.CorrectThreshold != nil && *o.CorrectThreshold > Confidence:
		r.Action, r.Suggestion = spellrank.ActionSuggest, best.Text
		r.SuggestionConfidence, r.SuggestionEdits = Confidence, best.Edits
	default:
		r.Action, r.Changed, r.Correction, r.Edits = spellrank.ActionCorrect, true, best.Text, best.Edits
		r.Iterations = []string{best.Text}
	}
	return r, nil
}

func (c corrector) candidates(query string, o spellrank.Options) []spellrank.Candidate {
	var list []spellrank.Candidate
	for _, given := range o.Candidates {
		list = append(list, spellrank.Candidate{Text: given})
	}
	if list != nil {
		return list
	}
	for choice, probability := range []float64{Confidence, 0.07} {
		reading := c.reading(query, choice)
		if reading.Text != query && (choice == 0 || reading.Text != list[0].Text) {
			reading.Score, reading.Probability = float64(4-3*choice), probability
			list = append(list, reading)
		} else {
			break
		}
	}
	list = append(list, spellrank.Candidate{Text: query, Probability: 0.03})
	for i := range list {
		if score := list[i].Score; o.Explain && score != 0 {
			list[i].Features = []spellrank.Feature{
				{Name: "edit_distance", Value: 1, Contribution: -2},
				{Name: "language_model", Value: 3, Contribution: score + 2},
			}
		}
	}
	if o.Top > 0 {
		list = list[:min(o.Top, len(list))]
	}
	return list
}

// reading replaces each misspelled word by its alternative of that rank, or its last.
func (c corrector) reading(query string, choice int) spellrank.Candidate {
	tokens := new(text.Tokenizer).Split(query)
	c.rules.Protect(query, tokens)
	edits := c.rules.Rewrites(query, tokens)
	if edits == nil {
		for _, t := range tokens {
			word := strings.ToLower(query[t.Start:t.End])
			if options := alternatives[word]; options != nil && frequencies[word] == 0 && !t.Protected {
				to := text.Restyle(query[t.Start:t.End], options[min(choice, len(options)-1)])
				edits = append(edits, text.Edit{Start: t.Start, End: t.End, To: to, Kind: "non-word"})
			}
		}
	}
	reading := spellrank.Candidate{Text: text.Apply(query, edits)}
	for _, e := range edits {
		reading.Edits = append(reading.Edits, spellrank.Edit{
			Start: utf8.RuneCountInString(query[:e.Start]), End: utf8.RuneCountInString(query[:e.End]),
			From: query[e.Start:e.End], To: e.To, Kind: e.Kind,
		})
	}
	return reading
}

func (c corrector) Words(query string, _ spellrank.Options) ([]spellrank.Word, error) {
	var words []spellrank.Word
	for _, t := range new(text.Tokenizer).Split(query) {
		typed := query[t.Start:t.End]
		lower := strings.ToLower(typed)
		word := spellrank.Word{
			Start: utf8.RuneCountInString(query[:t.Start]), End: utf8.RuneCountInString(query[:t.End]), Text: typed,
			Frequency: frequencies[lower], Misspelled: frequencies[lower] == 0 && alternatives[lower] != nil,
		}
		for i, other := range alternatives[lower] {
			word.Alternatives = append(word.Alternatives, spellrank.Alternative{
				Text: text.Restyle(typed, other), Probability: Confidence / float64(1+8*i), Frequency: frequencies[other],
			})
		}
		words = append(words, word)
	}
	return words, nil
}
