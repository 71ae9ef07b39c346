package candidates

import (
	"fmt"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/sys/bounds"
)

// Settings hold every number that shapes the candidates. A model stores them, so that it answers the same whatever
// the defaults become. Scores, costs and margins are in nats of the noisy channel, and lengths in letters.
// A Cost is the most that an edit is charged, whatever the error model says; 0 leaves it to the error model.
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

	Words    WordSettings     `json:"words"`
	Tiers    TierSettings     `json:"tiers"`
	Pruning  PruningSettings  `json:"pruning"`
	LongText LongTextSettings `json:"long_text"`
	Acronyms AcronymSettings  `json:"acronyms"`

	// The settings of each generator are declared beside it.
	EditDistance EditDistanceSettings `json:"edit_distance"`
	AddedWords   AddedWordSettings    `json:"added_words"`
	Keyboard     KeyboardSettings     `json:"keyboard"`
	Signs        SignSettings         `json:"signs"`
	Stray        StraySettings        `json:"stray"`
	DoubledKey   DoubledKeySettings   `json:"doubled_key"`
	BrokenWord   BrokenWordSettings   `json:"broken_word"`
	SplitTypo    SplitTypoSettings    `json:"split_typo"`
	Phonetic     PhoneticSettings     `json:"phonetic"`
	Soundex      SoundexSettings      `json:"soundex"`
	LetterPairs  LetterPairSettings   `json:"letter_pairs"`
	TrieSearch   TrieSearchSettings   `json:"trie_search"`
	Homophone    HomophoneSettings    `json:"homophone"`
	Context      ContextSettings      `json:"context"`
	Completion   CompletionSettings   `json:"completion"`
	Split        SplitSettings        `json:"split"`
	Join         JoinSettings         `json:"join"`
	Hyphen       HyphenSettings       `json:"hyphen"`
	Unit         UnitSettings         `json:"unit"`
	Layout       LayoutSettings       `json:"layout"`
	Rewrite      RewriteSettings      `json:"rewrite"`
	Inflection   InflectionSettings   `json:"inflection"`
	Accents      AccentSettings       `json:"accents"`
	WordForms    WordFormSettings     `json:"word_forms"`
	Compound     CompoundSettings     `json:"compound"`
	Romanised    RomanisedSettings    `json:"romanised"`
	Phrase       PhraseSettings       `json:"phrase"`
}

// DefaultSettings are where training starts from, and what a model gets for a setting that its file lacks.
func DefaultSettings() Settings {
	return Settings{
		Generators: AllGenerators &^ (Soundex | LetterPairs),
		KeepMargin: 4,

		Words: WordSettings{
			RarePrior: 1e-6, RareLogCount: 2, ForeignPrior: 1e-8, ShortestBorrowed: 5, LookalikeShare: 1e-5,
		},
		Tiers: TierSettings{
			MiddleGap: 8, CostlyShortest: 5, WideSearch: 40, WideCostlyShortest: 4,
			UnlikelySurprise: 6, VeryUnlikelySurprise: 11, CorrectedScore: 2,
		},
		Pruning: PruningSettings{
			LeastFirstEditCost: 1, LeastFurtherEditCost: 2.5, RoughShare: 0.6,
			UnknownMarginScale: 2, UnknownMarginOffset: 11, NearWords: 4,
		},
		LongText: LongTextSettings{FullWidthWords: 6, DoubtfulWords: 24, PerWord: 3, Margin: 4, MiddleShortest: 7},
		Acronyms: AcronymSettings{Longest: 5, LongestStrict: 4},

		EditDistance: EditDistanceSettings{OneShortest: 2, TwoShortest: 4, OneCheapest: 1, TwoCheapest: 8},
		AddedWords:   AddedWordSettings{LettersPerEdit: 3},
		Keyboard:     KeyboardSettings{HeldKeyCost: 5, HeldKeyShortest: 3},
		Signs: SignSettings{
			StrayPenalty: 10, PunctuationPenalty: 4, Cost: 6, MostRepeats: 2, ShortestPunctuated: 3,
		},
		Stray:      StraySettings{LeastUses: 5, MostNumbered: 0.08, ShortestName: 3},
		DoubledKey: DoubledKeySettings{Cost: 5, Shortest: 4},
		BrokenWord: BrokenWordSettings{
			Shortest: 4, ShortestMistyped: 3, MostPieces: 4, Penalty: 6, Cost: 2, MistypedCost: 8,
		},
		SplitTypo: SplitTypoSettings{
			Shortest: 11, Stretches: 8, ShortestMistyped: 3, LongestMistyped: 14, LetterCost: 1.5,
			FirstSpaceCost: 4, FurtherSpaceCost: 1.5,
		},
		Phonetic: PhoneticSettings{
			Shortest: 3, Proposed: 10, SameScanned: 40, SimilarScanned: 8, LettersPerEdit: 2, EditWeight: 3,
			Cheapest: 6,
		},
		Soundex:     SoundexSettings{Scanned: 300},
		LetterPairs: LetterPairSettings{Proposed: 25},
		TrieSearch:  TrieSearchSettings{Proposed: 30, CostLimit: 50},
		Homophone:   HomophoneSettings{Cost: 6},
		Context:     ContextSettings{Shortest: 4, LettersPerEdit: 2, MostEdits: 3},
		Completion:  CompletionSettings{Shortest: 4, Proposed: 3, Scanned: 400, Cost: 7, LetterCost: 0.6},
		Split: SplitSettings{
			ShortestSharing: 3, ShortestExact: 2, ShortestMistyped: 4, LeastExactPrior: 2e-6,
			ManyShortest: 7, MostWords: 8, SpacePenalty: 2,
		},
		Join: JoinSettings{
			ShortWord: 3, ShortestMistyped: 5, ShortestPart: 3, CompoundCost: 3, LeastCompoundCount: 300,
			LongestClitic: 2, MostPieces: 8, FirstSpaceCost: 6, FurtherSpaceCost: 2,
		},
		Hyphen: HyphenSettings{LeastOdds: -1, Cost: 1},
		Unit:   UnitSettings{Shortest: 3, LettersPerEdit: 2, MostEdits: 3, DimensionCost: 1},
		Layout: LayoutSettings{
			Cost: 1, LostSignCost: 3, LookalikeCost: 2, ShortestMistyped: 5, FewestLetters: 4,
			WeakLetters: 3, WeakPrior: 1e-4,
		},
		Rewrite:    RewriteSettings{Cost: 6},
		Inflection: InflectionSettings{ShortestStem: 4, PriorShare: 0.1, LeastPrior: 1e-9},
		Accents:    AccentSettings{Proposed: 8},
		WordForms:  WordFormSettings{Proposed: 12, Scanned: 600, OneShortest: 4, TwoShortest: 7},
		Compound:   CompoundSettings{ShortestExact: 4, ShortestMistyped: 4, Proposed: 6},
		Romanised:  RomanisedSettings{Cost: 6, RankCost: 1, FewestLetters: 5, Steps: 20000},
		Phrase:     PhraseSettings{MostWords: 4, LettersPerEdit: 4, MostEdits: 3, Lead: 3},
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
