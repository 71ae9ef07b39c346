package spellrank

import "errors"

// Limits on a request. Each is refused at once, by an error that names it.
const (
	// MaxQueryLength is the longest query or given candidate, in Unicode code points.
	MaxQueryLength = 1000
	// MaxCandidates is the most candidates that can be given or asked for.
	MaxCandidates = 100
	// DefaultTop is the number of candidates returned unless Options.Top says otherwise.
	DefaultTop = 5
)

// Errors that a caller can test for with errors.Is.
var (
	ErrQueryTooLong      = errors.New("query too long")
	ErrTooManyCandidates = errors.New("too many candidates")
	ErrUnknownLanguage   = errors.New("no model for this language")
	ErrUnknownModel      = errors.New("no model of this name")
	ErrInvalidOption     = errors.New("invalid option")
	ErrClosed            = errors.New("the corrector is closed")
)

// Action says what a search engine should do with a result.
type Action string

// The three actions.
const (
	// ActionCorrect means: search for the correction.
	ActionCorrect Action = "correct"
	// ActionSuggest means: search as typed, and offer the suggestion as "did you mean".
	ActionSuggest Action = "suggest"
	// ActionKeep means: search as typed.
	ActionKeep Action = "keep"
)

// Options adjust one request. The zero value asks for the defaults.
type Options struct {
	// Candidates, when not empty, are ranked as they are, and none are generated.
	Candidates []string
	// Top is the most generated candidates to return. Zero means DefaultTop.
	Top int
	// Language picks the model of that language instead of identifying the query's. A region, as in en-US, is ignored.
	Language string
	// Model picks the model of that name. It wins over Language.
	Model string
	// Explain adds each candidate's features, and what each adds to its score.
	Explain bool
	// Partial says that the last word is still being typed, unless a space or a sign follows it.
	// If it starts a known word it is left alone, and in counting hits it stands for every word that it starts.
	Partial bool
	// RequireHits offers no text that finds nothing: not as the correction, the suggestion or a generated candidate.
	// A model without postings cannot tell, and says so in Result.Warnings.
	RequireHits bool
	// MinCount offers a word that only searchers gave from this many searches on. It can only raise the model's own
	// minimum, which training set. Labelled pairs then count as searches.
	MinCount int
	// CorrectThreshold and SuggestThreshold, from 0 to 1, replace the confidence
	// that the model asks for before it corrects or suggests.
	CorrectThreshold, SuggestThreshold *float64
}

// Result is the answer to one query. Its JSON form is the reply of /rank.
type Result struct {
	Query string `json:"query"`
	// Correction is the text to search for. Unless Action is ActionCorrect it is Query, byte for byte.
	Correction string `json:"correction"`
	Changed    bool   `json:"changed"`
	Action     Action `json:"action"`
	// Suggestion is the text to offer when Action is ActionSuggest.
	Suggestion string `json:"suggestion,omitempty"`
	// SuggestionConfidence is the calibrated probability that Suggestion is what was meant.
	SuggestionConfidence float64 `json:"suggestion_confidence,omitempty"`
	// SuggestionEdits turn Query into Suggestion. They are in order and do not overlap.
	SuggestionEdits []Edit `json:"suggestion_edits,omitempty"`
	// Confidence is the calibrated probability that the best candidate is what was meant.
	// Beside a suggestion the best candidate may be the query as typed, so show SuggestionConfidence there.
	Confidence float64 `json:"confidence"`
	// Hits counts the items of the catalog that hold all the words of Query. It is nil if the model has no postings.
	Hits     *int   `json:"hits,omitempty"`
	Language string `json:"language"`
	// Model names the model that answered, and ModelID tells its versions apart.
	Model   string `json:"model"`
	ModelID string `json:"model_id"`
	// Edits turn Query into Correction. They are in order and do not overlap.
	Edits []Edit `json:"edits"`
	// Candidates are whole queries, best first.
	Candidates []Candidate `json:"candidates"`
	// Iterations lists each text on the way to the fixed point.
	Iterations []string `json:"iterations"`
	// Converged is false when decoding met a cycle or its step limit. The query is then left as typed.
	Converged bool `json:"converged"`
	// Warnings names each option that the model could not follow, and why.
	Warnings []string `json:"warnings,omitempty"`
}

// Edit replaces one stretch of the query.
type Edit struct {
	// Start (inclusive) and End (exclusive) count Unicode code points of the query.
	Start int    `json:"start"`
	End   int    `json:"end"`
	From  string `json:"from"`
	To    string `json:"to"`
	// Kind is non-word, real-word, split, join, unit, layout, completion, transliteration, model-number or rule.
	Kind string `json:"kind"`
}

// Candidate is one reading of the whole query.
type Candidate struct {
	Text string `json:"text"`
	// Score is relative to the query as typed, which scores 0.
	Score       float64 `json:"score"`
	Probability float64 `json:"probability"`
	// Hits is for Text what Result.Hits is for the query.
	Hits *int `json:"hits,omitempty"`
	// Features is set by Options.Explain. The contributions add up to Score.
	// After the model's features come the decoder's own charges, if any, with names that start with "decoder_".
	Features []Feature `json:"features,omitempty"`
	// EditCount is set by Options.Explain. The value of each feature is a sum over this many edits.
	EditCount int `json:"edit_count,omitempty"`
	// Edits turn the query into Text.
	Edits []Edit `json:"-"`
}

// Feature is one named measure of a candidate, as a difference from the query as typed.
type Feature struct {
	Name         string  `json:"name"`
	Value        float64 `json:"value"`
	Contribution float64 `json:"contribution"`
}

// Word is one word of a query with its own alternatives, for protocols that suggest word by word.
type Word struct {
	// Start (inclusive) and End (exclusive) count Unicode code points of the query.
	Start, End int
	Text       string
	// Frequency is how often the model's sources hold the word; 0 means that it is unknown.
	Frequency int64
	// Misspelled is true when the model would correct or suggest a change to this word.
	Misspelled bool
	// Alternatives replace this word alone, best first.
	Alternatives []Alternative
}

// Alternative is another reading of one Word.
type Alternative struct {
	Text        string
	Probability float64
	Frequency   int64
}

// ModelInfo describes a loaded model.
type ModelInfo struct {
	// Name is the file's name without its folder and extension, or "starter".
	// Where models of different languages would share a name, each gets its language too: "shop-en".
	Name string `json:"name"`
	// ID is the file's checksum in hexadecimal.
	ID       string `json:"id"`
	Language string `json:"language"`
	Ranker   string `json:"ranker"`
	Words    int    `json:"words"`
	// Items counts those of its catalog. It is 0 if the model has no postings, and so cannot count hits.
	Items int `json:"items"`
	// CorrectThreshold and SuggestThreshold are the model's own.
	CorrectThreshold float64 `json:"correct_threshold"`
	SuggestThreshold float64 `json:"suggest_threshold"`
	// Recipe is the JSON in which the trainer recorded its flags. It may be empty.
	Recipe string `json:"-"`
}
