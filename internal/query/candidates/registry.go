package candidates

// This file is the one place where generators are registered.

// The generators. A new one goes last, here and in GeneratorNames, but before those of Chinese, which han.go runs.
const (
	EditDistance Generator = 1 << iota
	Keyboard
	Stray
	Phonetic
	Soundex
	LetterPairs
	TrieSearch
	Homophone
	Context
	Completion
	Split
	Join
	Hyphen
	Unit
	Layout
	Rewrite
	LogTypo // named "stone" in flags, files and features
	Inflection
	Accents
	WordForms
	Compound
	BrokenWord
	DoubledKey
	Phrase
	Catalog
	LatinName
	HanSound
	HanShape
	HanWord
	HanSwap
	Pinyin
)

// GeneratorNames holds the name of each generator, by bit. Flags, model files and the by_* features use them.
var GeneratorNames = [...]string{
	"edit_distance", "keyboard", "stray", "phonetic", "soundex", "letter_pairs", "trie_search", "homophone",
	"context", "completion", "split", "join", "hyphen", "unit", "layout", "rewrite", "stone", "inflection",
	"accents", "word_forms", "compound",
	"broken_word", "doubled_key",
	"phrase", "catalog", "latin_name",
	"han_sound", "han_shape", "han_word", "han_swap", "pinyin",
}

// Alphabetic counts the generators that come before those of Chinese.
const Alphabetic = len(GeneratorNames) - 5

// proposer is one search of a generator. Its value is its scratch memory, and its zero value is ready.
type proposer interface {
	// propose offers edits to b: of the open span, or, in a tier that opens none, of spans that it opens from b.slot.
	propose(b *builder)
}

// tier says when a proposer runs.
type tier int

// The tiers, in the order in which they run. In those marked * no span is open.
const (
	beforeDoubtful tier = iota // * a rare, unknown or foreign word
	withDigit                  // such a word that holds a digit
	cheap                      // such a word without one
	middle                     // the same, while it is explained badly
	costly                     // the same, while it is explained very badly

	common             // a common word that has not been seen beside both its neighbours
	unlikelyCommon     // the same, if it is unlikely where it stands
	veryUnlikelyCommon // the same, if it is very unlikely there

	phrase   // two words or more that worthOpening lets through
	wordPair // two such words
	anySlot  // * any slot, also a frozen one
	afterAll // * any slot, once all have had the other tiers

	tiers
)

// registration puts a proposer in a tier. It runs if any of the named generators is switched on.
type registration struct {
	tier  tier
	names Generator
	build func() proposer
	gate  gated
}

// always stands for the names of a proposer that cannot be switched off.
const always Generator = 0

// gated marks a search that a model may learn to skip.
type gated struct {
	// name is that of its Gate in model files.
	name string
	// cost is about its time with the scoring of what it finds, in microseconds. Only the ratios count. It is not
	// measured while training, which must give the same model each time. costPerWidth adds to it for each prefix
	// that the trie search follows.
	cost, costPerWidth float64
	// asks says that the proposer itself asks the gate, about each span that it would search.
	asks bool
}

// FarSearch names the search whose finds say how far the delete index can be thinned.
const FarSearch = "two_edits"

// ungated is for a search that takes less time than asking would.
var ungated gated

// registry lists the proposers. Within a tier they run in this order, which shapes answers: each edit found raises
// the bar for the next.
var registry = []registration{
	{beforeDoubtful, Layout, fresh[otherLayout], ungated},

	{withDigit, Rewrite, fresh[rewrites], ungated},
	{withDigit, Stray, fresh[strayDigit], ungated},
	{withDigit, Split, fresh[numberAndWord], ungated},

	{cheap, Accents, fresh[accents], ungated},
	{cheap, Accents, fresh[accentedForms], ungated},
	{cheap, Rewrite, fresh[rewrites], ungated},
	{cheap, Layout, fresh[lookalikes], ungated},
	{cheap, Keyboard | DoubledKey, fresh[repeatedKeys], ungated},
	{cheap, always, fresh[addedWords], ungated},
	{cheap, EditDistance, fresh[oneEditAway], gated{name: "one_edit", cost: 7}},
	{cheap, Phonetic, fresh[sameSound], gated{name: "same_sound", cost: 5}},
	{cheap, Homophone, fresh[homophones], ungated},
	{cheap, Unit, fresh[units], ungated},
	{cheap, Split, fresh[twoWords], gated{name: "two_words", cost: 3}},

	{middle, WordForms, fresh[nearForms], gated{name: "near_forms", cost: 40}},
	{middle, Compound, fresh[compounds], gated{name: "compounds", cost: 36}},
	{middle, EditDistance, fresh[twoEditsAway], gated{name: FarSearch, cost: 26}},
	{middle, Inflection, fresh[inflections], gated{name: "inflections", cost: 3}},
	{middle, Split, fresh[manyWords], gated{name: "many_words", cost: 6}},
	{middle, Completion, fresh[completions], gated{name: "completions", cost: 2.5}},
	{middle, Context, fresh[seenInContext], gated{name: "context", cost: 3}},

	{costly, WordForms, fresh[farForms], gated{name: "far_forms", cost: 160}},
	{costly, Split, fresh[wordsWithTypo], gated{name: "two_words_typo", cost: 24}},
	{costly, TrieSearch, fresh[narrowSearch], gated{name: "narrow_search", cost: 60, asks: true}},
	{costly, TrieSearch, fresh[trieSearch], gated{name: "trie_search", cost: 20, costPerWidth: 6}},
	{costly, Phonetic, fresh[similarSound], gated{name: "similar_sound", cost: 100}},
	{costly, Soundex, fresh[sameSoundex], ungated},
	{costly, LetterPairs, fresh[sharedLetterPairs], ungated},

	{common, Accents, fresh[accents], ungated},
	{common, Rewrite, fresh[rewrites], ungated},
	{common, Homophone, fresh[homophones], ungated},
	{unlikelyCommon, EditDistance | Split, fresh[confusions], gated{name: "confusions", cost: 3}},
	{unlikelyCommon, DoubledKey, fresh[repeatedKeys], ungated},
	{veryUnlikelyCommon, Context, fresh[seenInContext], gated{name: "common_context", cost: 5}},
	{veryUnlikelyCommon, Phonetic, fresh[sameSound], gated{name: "common_same_sound", cost: 2}},

	{phrase, Rewrite, fresh[rewrites], ungated},
	{wordPair, Join, fresh[joinedPair], gated{name: "joined_pair", cost: 3}},
	{wordPair, Hyphen, fresh[hyphens], ungated},
	{anySlot, Unit, fresh[dimensions], ungated},
	{anySlot, Join | BrokenWord | wrongKey, fresh[pieces], ungated},
	{afterAll, Phrase, fresh[nearPhrases], gated{name: "phrases", cost: 1.5, asks: true}},
	{afterAll, Catalog, fresh[nearItems], gated{name: "items", cost: 5, asks: true}},
	{afterAll, LatinName, fresh[latinNames], ungated},
}

// fresh returns a new proposer of type T.
func fresh[T any, P interface {
	*T
	proposer
}]() proposer {
	return P(new(T))
}
