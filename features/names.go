// Package features turns a query and a candidate into a vector of named features.
//
// Features are computed for each edit, as differences from the query as typed, and a
// candidate's vector is the sum over its edits. The query itself is the zero vector.
// Training and serving both go through Extractor, so they cannot drift apart.
package features

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/candidates"
)

// Feature describes one column of the vector.
type Feature struct {
	Name string
	// Group is the family that an ablation switches off together.
	Group string
	About string
}

// common lists the features of every language, in column order. A stored model names those that it uses.
var common []Feature

func define(group, name, about string) int {
	common = append(common, Feature{name, group, about})
	return len(common) - 1
}

func defineBySource(group, prefix, about string) int {
	first := len(common)
	for s := range lm.Sources {
		define(group, prefix+s.String(), about+", in the "+s.String()+" source")
	}
	return first
}

// Exactly one kind is 1 for each edit. The linear ranker has a set of weights for each.
var (
	kindSplit    = define(KindGroup, "kind_split", "the edit makes more words")
	kindJoin     = define(KindGroup, "kind_join", "the edit covers several words")
	kindLayout   = define(KindGroup, "kind_layout", "the keys are read in the other layout")
	kindEnding   = define(KindGroup, "kind_ending", "a known word gets another ending")
	kindAccents  = define(KindGroup, "kind_accents", "one word gets other accents, and nothing else")
	kindNonWord  = define(KindGroup, "kind_non_word", "one unknown word is replaced")
	kindRareWord = define(KindGroup, "kind_rare_word", "one rare word is replaced")
	kindRealWord = define(KindGroup, "kind_real_word", "one common word is replaced")
)

// The features of 2GIS, 1 to 17.
var (
	lengthChange     = define("edit", "length_change", "letters gained (2GIS 1)")
	levenshtein      = define("edit", "levenshtein", "Levenshtein distance (2GIS 2)")
	lmGain           = define("lm", "lm_gain", "log probability gained under the mixture of all sources (2GIS 3)")
	oovChange        = define("vocabulary", "oov_change", "unknown words gained (2GIS 4)")
	knownToOOV       = define("vocabulary", "known_to_oov", "known words that became unknown (2GIS 5)")
	oovToKnown       = define("vocabulary", "oov_to_known", "unknown words that became known (2GIS 6)")
	moreFrequent     = define("vocabulary", "more_frequent", "words replaced by a more frequent one (2GIS 7)")
	levenshteinOOV   = define("edit", "levenshtein_oov", "Levenshtein distance over unknown words (2GIS 8)")
	levenshteinKnown = define("edit", "levenshtein_known", "Levenshtein distance over known words (2GIS 9)")
	oneOperation     = define("edit", "one_operation", "words changed by exactly one operation (2GIS 10)")
	spacesDeleted    = define("edit", "spaces_deleted", "spaces deleted (2GIS 11)")
	spacesInserted   = define("edit", "spaces_inserted", "spaces inserted (2GIS 12)")
	oovSplit         = define("vocabulary", "oov_split", "unknown words that split into two known ones (2GIS 13)")
	keyDistance      = define("keyboard", "key_distance",
		"Levenshtein distance where a substitution costs the distance of the keys on a phone (2GIS 14)")
	keyNoDeletions = define("keyboard", "key_distance_dear_deletions",
		"keyboard distance where a deletion costs 10 (2GIS 15)")
	keyNoInsertions = define("keyboard", "key_distance_dear_insertions",
		"keyboard distance where an insertion costs 10 (2GIS 16)")
	phoneticDistance = define("phonetic", "phonetic_distance", "Levenshtein distance of the phonetic keys (2GIS 17)")
)

// The spelling of both sides.
var (
	typedLength     = define("edit", "typed_length", "letters typed")
	shortestMeant   = define("edit", "shortest_meant", "letters in the shortest new word")
	shortestTyped   = define("edit", "shortest_typed", "letters in the shortest typed word")
	damerau         = define("edit", "damerau", "edit distance where a swap is one edit")
	damerauShare    = define("edit", "damerau_share", "edit distance for each letter of the longer side")
	jaccard         = define("edit", "jaccard", "Jaccard overlap of the letter pairs")
	commonPrefix    = define("edit", "common_prefix", "letters before the first difference, up to 6")
	commonSuffix    = define("edit", "common_suffix", "letters after the last difference, up to 6")
	firstChanged    = define("edit", "first_letter_changed", "the first letter differs")
	lettersLost     = define("edit", "letters_lost", "distinct letters that only the typed side has")
	lettersGained   = define("edit", "letters_gained", "distinct letters that only the new side has")
	swaps           = define("edit", "swaps", "pairs of letters that change places")
	onlyDoubling    = define("edit", "only_doubling", "only the doubling of letters differs")
	startCut        = define("edit", "start_cut", "letters dropped from the start, if nothing else changes")
	hasDigit        = define("edit", "has_digit", "the typed side holds a digit")
	soundexDistance = define("phonetic", "soundex_distance", "places in which the Soundex codes differ")
	phoneticShare   = define("phonetic", "phonetic_share", "phonetic distance for each symbol of the longer key")
	skeleton        = define("phonetic", "consonant_distance", "Levenshtein distance without vowels and doubled letters")
	sameStem        = define("morphology", "same_stem", "only the ending differs")
	sameEnding      = define("morphology", "same_ending", "both sides have the same ending")
	typedKin        = define("kin", "typed_kin", "ln(1 + ways in which other words go on from the typed stem)")
	typedKinPrior   = define("kin", "typed_kin_prior",
		"log probability of the likeliest other word that starts with the typed stem")
	typedUnshared = define("kin", "typed_unshared",
		"typed letters after the longest start that another word shares, up to 6")
	sharedPastEdit = define("kin", "shared_past_edit", "letters of that start from the first difference on, up to 4")
	typedSpelling  = define("characters", "typed_spelling", "log probability of the typed spelling, for each letter")
	typedWorst     = define("characters", "typed_worst_letter", "log probability of the least expected typed letter")
	spellingGain   = define("characters", "spelling_gain", "log probability gained under the character model")
)

// The error model.
var (
	errorCost      = define("error_model", "error_cost", "−ln P(typed | meant), by the best alignment")
	errorCostSum   = define("error_model", "error_cost_sum", "−ln P(typed | meant), summed over all alignments")
	errorCostShare = define("error_model", "error_cost_per_letter", "the summed error cost for each typed letter")
	noisyChannel   = define("error_model", "noisy_channel", "lm_gain minus error_cost")
	channelLead    = define("rivals", "channel_lead", "lead in the noisy channel over the best rival edit, within ±10")
	channelShare   = define("rivals", "channel_share", "noisy-channel probability among the word's edits and leaving it")
	costLead       = define("rivals", "cost_lead", "how much cheaper than the cheapest rival, within ±10")
	bestChannel    = define("rivals", "best_channel", "noisy-channel score of the word's best edit")
	rewriteCount   = define("rewrites", "rewrite_count", "ln(1 + times that labellers made this change)")
	rewriteOthers  = define("rewrites", "rewrite_others", "ln(1 + times that labellers changed the typed text otherwise)")
	rewriteShare   = define("rewrites", "rewrite_share", "share of its labelled uses in which labellers made this change")
)

// The words out of context, and in it.
var (
	typedPrior  = define("vocabulary", "typed_prior", "log probability of the least probable typed word")
	meantPrior  = define("vocabulary", "meant_prior", "log probability of the least probable new word")
	priorGain   = define("vocabulary", "prior_gain", "log probability gained out of context")
	logGain     = define("sources", "log_count_gain", "gain in ln(1 + count) in the query log")
	typedNoise  = define("vocabulary", "typed_noise", "a typed word is marked as noise in the log")
	typedLists  = define("vocabulary", "typed_lists", "count files that hold the typed word")
	meantLists  = define("vocabulary", "meant_lists", "count files that hold the new word")
	typedCounts = defineBySource("sources", "typed_count_", "ln(1 + count) of the rarest typed word")
	meantCounts = defineBySource("sources", "meant_count_", "ln(1 + count) of the rarest new word")
	sourceGains = defineBySource("sources", "lm_gain_", "log probability gained")
	contextGain = define("lm", "context_gain", "lm_gain minus prior_gain")
	typedLeft   = define("lm", "typed_left", "how much the word before raises the typed word's log probability")
	typedRight  = define("lm", "typed_right", "how much the typed word raises the log probability of the word after")
	meantLeft   = define("lm", "meant_left", "how much the word before raises the new word's log probability")
	meantRight  = define("lm", "meant_right", "how much the new word raises the log probability of the word after")
	typedInner  = define("lm", "typed_inner",
		"the least that a typed word raises the next typed word's log probability")
	meantInner   = define("lm", "meant_inner", "the least that a new word raises the next new word's log probability")
	typedPairs   = define("bigrams", "typed_pairs_seen", "word pairs with a typed word that some source holds")
	meantPairs   = define("bigrams", "meant_pairs_seen", "word pairs with a new word that some source holds")
	trustedPairs = define("bigrams", "trusted_pairs_gain", "word pairs gained that a source other than the log holds")
	bigramCounts = define("bigrams", "bigram_count_gain", "gain in the summed ln(1 + count) of the word pairs")
	catalogPairs = define("bigrams", "catalog_pairs_gain", "word pairs gained that the catalog holds")
	logPairs     = define("bigrams", "log_pairs_gain", "gain in the summed ln(1 + count) of the word pairs in the log")
	unseenPairs  = define("bigrams", "meant_pairs_unseen", "word pairs with a new word that the catalog and the log lack")
	spacingOdds  = define("bigrams", "spacing_odds",
		"where only a space changes: log odds of the new spacing against the typed, in the catalog, log and reference")
	compoundGain = define("bigrams", "compound_gain",
		"neighbours with which the word would spell a known compound, gained: step ladder, stepladder")
	hyphenOdds   = define("morphology", "hyphen_odds", "log odds of the new joint between two words, hyphen or space")
	typedStem    = define("morphology", "typed_stem_count", "ln(1 + count) of the typed word's stem")
	meantStem    = define("morphology", "meant_stem_count", "ln(1 + count) of the new word's stem")
	typedStems   = define("morphology", "typed_stem_bond", "association of the typed stem with the stems beside it")
	stemsGain    = define("morphology", "stem_bond_gain", "association with the stems beside it, gained")
	typedEndings = define("morphology", "typed_ending_bond",
		"association of the typed ending with the endings beside it")
	endingsGain  = define("morphology", "ending_bond_gain", "association with the endings beside it, gained")
	governedGain = define("morphology", "government_gain",
		"association of the ending with the stems up to three words before it and one after, gained")
	agreementGain = define("morphology", "agreement_gain",
		"association of the ending with the endings up to three words before it and one after, gained")
	meantCompany = define("company", "meant_company", "strongest association of the new stem with a stem nearby")
	companyGain  = define("company", "company_gain", "summed association with the stems nearby, gained")
	spreadChange = define("vectors", "centroid_spread", "change in the centroid spread of the words nearby")
	meantCosine  = define("vectors", "meant_cosine", "cosine of the new word and the centroid of the words nearby")
	cosineGain   = define("vectors", "cosine_gain", "cosine with the centroid of the words nearby, gained")
	nextCosine   = define("vectors", "neighbour_cosine", "greatest cosine of the new word and a word beside it")
	pairCosine   = define("vectors", "typed_meant_cosine", "cosine of the typed word and the new one")
	generalGain  = define("vectors", "reference_cosine_gain", "cosine_gain in the vectors of the reference text")
)

// What Hunspell dictionaries and the parts of compounds say, and accents.
var (
	typedRefused    = define("word_forms", "typed_refused", "typed words that the Hunspell dictionaries lack")
	meantRefused    = define("word_forms", "meant_refused", "new words that the Hunspell dictionaries lack")
	typedCompounded = define("word_forms", "typed_compounded", "typed words that they allow only as compounds")
	meantCompounded = define("word_forms", "meant_compounded", "new words that they allow only as compounds")
	typedName       = define("word_forms", "typed_capitalised", "typed words that they have only with a capital")
	meantName       = define("word_forms", "meant_capitalised", "new words that they have only with a capital")
	typedCompound   = define("compounds", "typed_compound",
		"how likely the unknown typed words are as compounds, in nats")
	meantCompound = define("compounds", "meant_compound",
		"how likely the unknown new words are as compounds, in nats")
	typedLoan           = define("loanwords", "typed_loanword", "how common the typed words are as loanwords, in nats")
	meantLoan           = define("loanwords", "meant_loanword", "how common the new words are as loanwords, in nats")
	plainDistance       = define("accents", "plain_distance", "edit distance without accents")
	accentsGained       = define("accents", "accents_gained", "accents gained")
	accentsLost         = define("accents", "accents_lost", "accents lost")
	gainedBesideAccents = define("accents", "accents_gained_beside_accents", "accents gained, if the query has others")
	gainedAmongBare     = define("accents", "accents_gained_among_bare",
		"accents gained, times ln(1 + other words that surely lack some), if the query has none")
)

// The popular phrases that the words make with up to two neighbours on either side.
var (
	phraseGain      = define("phrases", "phrase_gain", "the greatest gain in ln(1 + count) of a phrase with a neighbour")
	phraseLoss      = define("phrases", "phrase_loss", "the greatest such loss")
	phraseLogGain   = define("phrases", "phrase_gain_log", "phrase_gain in the log alone")
	longPhraseGain  = define("phrases", "long_phrase_gain", "phrase_gain with two neighbours or more")
	bareGain        = define("phrases", "bare_phrase_gain", "gain in ln(1 + count) of the words with no neighbour")
	phraseWidthGain = define("phrases", "phrase_width_gain", "neighbours in the longest phrase, gained")
	typedInCatalog  = define("phrases", "typed_phrase_catalog", "ln(1 + catalog count) as typed, with a neighbour")
	typedSearches   = define("phrases", "typed_searches", "ln(1 + searches for the whole query as typed)")
	meantSearches   = define("phrases", "meant_searches", "ln(1 + searches for the whole query after the edit)")
)

// The pretrained vectors. A side stands for its longest word, and its features are 0 if that has no vector.
var (
	typedHasVector = define("pretrained", "typed_has_vector", "the typed word has a pretrained vector")
	meantHasVector = define("pretrained", "meant_has_vector", "the new word has a pretrained vector")
	topicKnown     = define("pretrained", "topic_known", "both the new word and some word nearby have one")
	typedTopic     = define("pretrained", "typed_topic", "cosine of the typed word and the centroid of the words nearby")
	meantTopic     = define("pretrained", "meant_topic", "cosine of the new word and the centroid of the words nearby")
	typedNearest   = define("pretrained", "typed_nearest", "greatest cosine of the typed word and a word nearby")
	meantNearest   = define("pretrained", "meant_nearest", "greatest cosine of the new word and a word nearby")
	typedDomain    = define("pretrained", "typed_domain", "cosine of the typed word and the site's domain")
	meantDomain    = define("pretrained", "meant_domain", "cosine of the new word and the site's domain")
	innerTopic     = define("pretrained", "inner_topic_gain", "mean cosine with the other words of its own side, gained")
	sameTopic      = define("pretrained", "same_topic", "cosine of the typed word and the new one")
)

// The items of the catalog that hold the words, singular and plural alike.
var (
	inCatalogGain = define("hits", "in_catalog_gain", "some item holds the new words, less the same of the typed ones")
	typedHits     = define("hits", "typed_hits", "ln(1 + items with the typed words and those around them, up to 32)")
	meantHits     = define("hits", "meant_hits", "ln(1 + items with the new words and those around them, up to 32)")
	hitsGained    = define("hits", "hits_gained", "1 if only the new words find an item there, −1 if only the typed do")
	queryFound    = define("hits", "query_hits_gained", "hits_gained, if the words around it are all in one item")
	hitsLift      = define("hits", "hits_lift",
		"how much more often than by chance the new words stand with those around")
	typedInItems  = define("hits", "typed_in_catalog", "some item holds the typed words")
	meantInItems  = define("hits", "meant_in_catalog", "some item holds the new words")
	aroundFound   = define("hits", "around_found", "words around the edit that some item holds together")
	aroundMissing = define("hits", "around_missing", "the other words around the edit")
	aroundHits    = define("hits", "hits_around", "ln(1 + items with the words around the edit, up to 32)")
)

// What large lists of words and names say. Of several words, each feature is that of the one that has least of it.
var (
	typedAttested    = define("attested", "typed_attested", "some list holds the typed word")
	typedCommonness  = define("attested", "typed_commonness", "how everyday a spelling dictionary holds it, from 0 to 3")
	meantCommonness  = define("attested", "meant_commonness", "the same of the new word")
	typedSpoken      = define("attested", "typed_spoken", "ln(count) of the typed word in spoken English, up to 7")
	meantSpoken      = define("attested", "meant_spoken", "the same of the new word")
	typedPersonal    = define("attested", "typed_personal_name", "the typed word names a person or a place")
	meantPersonal    = define("attested", "meant_personal_name", "the new word names a person or a place")
	typedKnownName   = define("attested", "typed_known_name", "the typed word is in a brand or another well-known name")
	meantKnownName   = define("attested", "meant_known_name", "the new word is in a brand or another well-known name")
	afterGivenName   = define("attested", "after_given_name", "the word before is a given name; less if it is a word too")
	beforeFamilyName = define("attested", "before_family_name",
		"the word after is a family name; less if it is a word too")
)

// The typed word as a regular form of a known one, its lemma. An ending's share is that of the lemmas that take it.
var (
	typedRegular          = define("forms", "typed_regular", "the greatest share of an ending that leads to a lemma")
	typedRegularInCatalog = define("forms", "typed_regular_catalog", "the same, for a lemma of the catalog")
	typedLemmas           = define("forms", "typed_lemmas", "the sum of such shares")
	typedLemmaStem        = define("forms", "typed_lemma_stem", "letters of the longest stem that it shares with one")
	typedLemmaPrior       = define("forms", "typed_lemma_prior", "how probable it is as such a form, in nats")
	otherForm             = define("forms", "other_form", "the share of the typed ending on words with the new ending")
	onlyOtherForm         = define("forms", "only_other_form", "the same, if nothing but the ending changes")
)

// The model, which is the same for all its edits.
var (
	siteCatalog   = define("site", "site_catalog", "it has a catalog")
	siteLog       = define("site", "site_log", "it has a query log")
	siteHunspell  = define("site", "site_hunspell", "it has a Hunspell dictionary")
	siteInflected = define("site", "site_inflected", "its language has many forms of a word")
	siteCompounds = define("site", "site_compounds", "its language makes compounds freely")
)

// The rest of the query.
var (
	queryWords = define("query", "query_words", "ln of the number of words")
	isFirst    = define("query", "is_first", "the edit starts the query")
	shortLead  = define("query", "short_lead",
		"letters under 8 of a word that starts the query and has others after it, as a brand does")
	isLast       = define("query", "is_last", "the edit ends the query")
	afterNumber  = define("query", "after_number", "a number stands before it")
	nextUnknown  = define("query", "neighbours_unknown", "words beside it that are unknown and have no good edit")
	othersMended = define("query", "others_mended", "share of the other words that are surely typos")
	othersScript = define("query", "others_foreign", "share of the other words that are in another script")
	neighbourLow = define("query", "neighbour_prior", "log probability of the less probable word beside it")
)

var byGenerator = func() int {
	first := len(common)
	for _, name := range candidates.GeneratorNames[:candidates.Alphabetic] {
		define("generators", "by_"+name, "the "+name+" generator proposed the edit")
	}
	return first
}()

// WithPatterns returns the features of a language that has these spelling patterns, in column order.
// The patterns come last.
func WithPatterns(patterns []string) []Feature {
	list := append([]Feature(nil), common...)
	for _, name := range patterns {
		list = append(list, Feature{name, "patterns", "differences that this spelling pattern explains"})
	}
	return list
}

// Names returns the names of features.
func Names(list []Feature) []string {
	names := make([]string, len(list))
	for i, feature := range list {
		names[i] = feature.Name
	}
	return names
}

// KindGroup is the group of the features that tell the kinds of edit apart. Every model has them.
const KindGroup = "kind"

// KindColumns returns where, among names, the features of KindGroup stand.
func KindColumns(names []string) []int {
	var columns []int
	for _, feature := range slices.Concat(common, chinese) {
		if at := slices.Index(names, feature.Name); feature.Group == KindGroup && at >= 0 {
			columns = append(columns, at)
		}
	}
	return columns
}
