package complete

import (
	_ "embed"
	"encoding/json"
	"sync"
)

// The features of an option. A word has those up to isPassage, and a passage the first three and the rest.
const (
	reading = iota
	finds
	addsNothing

	unknownWords
	fruitlessLead
	typedLead
	isSplit
	isJoined
	slipCost
	slipped
	isNumber
	wordFit
	wordPrior
	ending
	repeated
	catalogCount
	searchCount
	stemCount
	stemFit
	bestCompany
	meanCompany
	cosine
	findsWithEnd
	sharedItems
	afterTwoWords
	followsTwoWords
	isLittle
	isOtherForm
	isPlural
	itemCount
	typedShare

	isPassage
	isUncorrected
	passageSlipCost
	passageSlipped
	matchedLetters
	matchedWords
	isEndOnly
	isCode
	addsSpace
	dropsSpace
	passageShare
	passageWeight
	endingShare
	goesOn
	addedWords
	addedOfLongTitles
	startsPart
	endsPart
	endsInLittleWord
	endsInNumber
	crosses
	isPart
	partShare
	isName
	nameShare
	nameWeight
	nameOfLongTitles
	addsBefore
	beforeOfLongTitles
	isSearched
	onlySearched
	ofLongTitles
	afterLead
	afterSpace
	rivalFit
	featureCount
)

// Features names the features, under which a model stores their weights. Counts and shares are logarithms.
var Features = [featureCount]string{
	reading:     "reading",      // P(lead | what was typed)
	finds:       "finds",        // an item of the catalog holds all the words
	addsNothing: "adds_nothing", // it is the query as typed

	unknownWords:    "unknown_words",     // how many of the lead's words no source has
	fruitlessLead:   "fruitless_lead",    // no item holds them all
	typedLead:       "typed_lead",        // they are as typed
	isSplit:         "split",             // the lead takes the first part of the unfinished word
	isJoined:        "joined",            // the lead gives it its last word
	slipCost:        "slip_cost",         // the error model's cost of the unfinished word
	slipped:         "slipped",           // that word holds a slip
	isNumber:        "number",            // it is a number, and whole as typed
	wordFit:         "word_fit",          // P(word | the word before)
	wordPrior:       "word_prior",        // P(word)
	ending:          "ending",            // P(the query ends | word)
	repeated:        "repeated",          // the lead has the word already
	catalogCount:    "catalog_count",     // the word's count there
	searchCount:     "search_count",      // the word's count in the log
	stemCount:       "stem_count",        // how often its stem was seen
	stemFit:         "stem_fit",          // how well its stem follows that of the word before
	bestCompany:     "best_company",      // how well it goes with the lead's word that suits it best
	meanCompany:     "mean_company",      // and with all of them
	cosine:          "cosine",            // of its vector and the mean of the lead's
	findsWithEnd:    "finds_with_end",    // an item holds it with as many of the lead's last words as any item has
	sharedItems:     "shared_items",      // how many do
	afterTwoWords:   "after_two_words",   // the weight of the titles that have it after the lead's last two words
	followsTwoWords: "follows_two_words", // there are some
	isLittle:        "little",            // it is a word like "of" or "with"
	isOtherForm:     "other_form",        // the catalog has it only in another form
	isPlural:        "plural",
	itemCount:       "item_count",  // how many items hold it in any form
	typedShare:      "typed_share", // how much of it was typed

	isPassage:          "passage",
	isUncorrected:      "uncorrected", // it holds the words as typed, which the corrector would change
	passageSlipCost:    "passage_slip_cost",
	passageSlipped:     "passage_slipped",
	matchedLetters:     "matched_letters",
	matchedWords:       "matched_words",
	isEndOnly:          "end_only", // it matches only the last words of the query
	isCode:             "code",     // the last of those has a digit
	addsSpace:          "adds_space",
	dropsSpace:         "drops_space",
	passageShare:       "passage_share", // of the titles that match, those that hold it
	passageWeight:      "passage_weight",
	endingShare:        "ending_share", // of these, those that end with it
	goesOn:             "goes_on",      // it has words after the last typed one
	addedWords:         "added_words",
	addedOfLongTitles:  "added_of_long_titles", // that, times the usual length of the site's titles
	startsPart:         "starts_part",          // a title starts there, or has a comma or a bracket before
	endsPart:           "ends_part",
	endsInLittleWord:   "ends_in_little_word",
	endsInNumber:       "ends_in_number", // which was not typed
	crosses:            "crosses",        // it runs on over a colon or a bracket
	isPart:             "part",           // it is all that stands between two such signs
	partShare:          "part_share",
	isName:             "name", // it is the first such part
	nameShare:          "name_share",
	nameWeight:         "name_weight",
	nameOfLongTitles:   "name_of_long_titles",
	addsBefore:         "adds_before", // it has words before the first typed one
	beforeOfLongTitles: "before_of_long_titles",
	isSearched:         "searched",      // it is a whole query of the log
	onlySearched:       "only_searched", // no title of the catalog was seen to hold it
	ofLongTitles:       "of_long_titles",
	// These set the level of all passages against that of the words.
	afterLead:  "after_lead",  // the query has a finished word
	afterSpace: "after_space", // it has no unfinished one
	rivalFit:   "rival_fit",   // the word_fit of the likeliest word
}

//go:embed weights.json
var builtInWeights []byte

// BuiltInWeights returns the weights that training stores in a model, and that serve a model without any.
// `make completion` fits them.
var BuiltInWeights = sync.OnceValue(func() (weights map[string]float32) {
	_ = json.Unmarshal(builtInWeights, &weights) // a test reads the file
	return weights
})
