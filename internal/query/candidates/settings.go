package candidates

import (
	"fmt"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/sys/bounds"
)

// Settings hold what flags and the level of effort change. A model stores them. Margins are in nats of the noisy
// channel. Surprise is −ln of the probability of a word's best reading.
type Settings struct {
	Generators Generator `json:"generators"`
	// PerWord is the most edits of one word that reach the ranker: the width of the beam.
	PerWord int `json:"per_word" range:"1,1000"`
	// Margin is how far an edit may fall behind the best one of its word.
	Margin float32 `json:"margin" range:"0,1000"`
	// KeepMargin is how far it may fall behind leaving a known word as it is.
	KeepMargin float32 `json:"keep_margin" range:"0,1000"`
	// Surprise is how badly the cheap generators must explain a word before the costly ones run.
	Surprise float32 `json:"surprise" range:"-1000,1000"`
	// SearchWidth is the number of prefixes that the trie search follows for each typed letter.
	SearchWidth int `json:"search_width" range:"1,1000"`
	// Cascade stops at the first generator that finds anything. It is a baseline.
	Cascade bool `json:"cascade,omitempty"`
	// CreditAll credits an edit to every generator that finds it. Otherwise a search that a gate may skip gets no credit
	// for finding one again, so that to skip a search which finds nothing new changes no feature.
	CreditAll bool `json:"credit_all,omitempty"`
}

// DefaultSettings are where training starts from, and what a model gets for a setting that its file lacks.
func DefaultSettings() Settings {
	return Settings{
		Generators: AllGenerators &^ (Soundex | LetterPairs),
		KeepMargin: 4,
	}.at(usualEffort)
}

// effort is the part of Settings that trades time for recall. Training picks one to suit the typos that it sees.
type effort struct {
	perWord, searchWidth int
	margin, surprise     float32
}

var (
	usualEffort = effort{perWord: 20, margin: 10, surprise: 16, searchWidth: 40}
	efforts     = []effort{
		{perWord: 10, margin: 8, surprise: 19, searchWidth: 8},
		{perWord: 14, margin: 9, surprise: 17, searchWidth: 16},
		usualEffort,
		{perWord: 28, margin: 12, surprise: 14, searchWidth: 80},
	}
)

func (s Settings) at(e effort) Settings {
	s.PerWord, s.Margin, s.Surprise, s.SearchWidth = e.perWord, e.margin, e.surprise, e.searchWidth
	return s
}

// DefaultEffort is that of DefaultSettings, counted from 1.
const DefaultEffort = 3

// Efforts returns s at each level of effort, from the quickest to the most thorough.
func (s Settings) Efforts() []Settings {
	levels := make([]Settings, len(efforts))
	for i, e := range efforts {
		levels[i] = s.at(e)
	}
	return levels
}

// Extras returns the lexicon indexes that the generators need.
func (s Settings) Extras() lexicon.Extras {
	return lexicon.Extras{Soundex: s.Generators&Soundex != 0, LetterPairs: s.Generators&LetterPairs != 0}
}

// Validate checks settings that came from a file or a flag. Within their ranges, none can make a query panic or hang.
func (s Settings) Validate() error {
	const widest = 1000
	if s.PerWord < 1 || s.PerWord > widest || s.SearchWidth < 1 || s.SearchWidth > widest {
		// These come from flags, where the names of the header would mean nothing.
		return fmt.Errorf("the beam width and the search width must be from 1 to %d", widest)
	}
	return bounds.Check("candidates", s)
}
