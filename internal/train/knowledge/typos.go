package knowledge

import (
	"bytes"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/embed"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/query/text"
)

// This file holds the test of whether a source's text is a typo, and what the log and the catalog bring to it.

const (
	// typoRate is the share of words in a log that are mistyped, and nameRate that of names which no other source holds.
	typoRate, nameRate = 0.04, 0.02
	// nameDiscount leans to marking a typo: the ranker can leave a marked name alone, but it trusts an unmarked typo.
	nameDiscount = 0.223
	// A typo is at most this frequent, relative to its word.
	mostTypoShare = 0.25
	// leastCatalogLead is how many times as frequent as its typo a word is in a catalog.
	leastCatalogLead = 10
	// Shorter words are near each other, and sound alike, by chance.
	shortestTypo = 5
	// noTypo is the log odds of a reading that is ruled out.
	noTypo = -channel.Impossible
)

// typoOdds returns the log odds that a text is a typo. slips is how often a source would hold it as a slip of some
// other text, asMeant how often on purpose, and repeats how often it holds it again: both names and typos recur, but a
// typo only so often as its word is frequent.
func typoOdds(slips, asMeant, repeats float64) float32 {
	const repeatCost, spread = 3, 10
	return float32(math.Log(slips/asMeant) - repeatCost*math.Log1p(repeats/(1+spread*slips)))
}

// chance returns the probability that costs so many nats.
func chance(cost float32) float64 { return math.Exp(-float64(cost)) }

// Reading is what a noise word of the log stands for: one word, or two that were run together.
type Reading struct {
	First, Second uint32 // Second is lexicon.Unknown for one word
	// Odds are the log odds of this reading against the word being a name.
	Odds float32
	// Listed says that a count file holds the word. It stays a word, and only its uses in the log are read as typos.
	Listed bool
}

// judge weighs texts as typos. dict has what is known at its stage of the building.
type judge struct {
	*Base
	dict dictionary.Dictionary
}

type scratch struct {
	tokenizer text.Tokenizer
	words     lexicon.Searcher
	phrases   phrases.Searcher
	scorer    channel.Scorer
}

// likeliest returns the reading with the best odds among the words within some edits of a word.
func (j *judge) likeliest(s *scratch, typed []byte, edits int, odds func(lexicon.Match, []byte) float32) Reading {
	best := Reading{Odds: noTypo}
	for _, match := range s.words.Near(j.dict.Lexicon, typed, edits) {
		if meant := j.dict.Lexicon.Word(match.ID); j.flags[match.ID] == 0 && !hasDigit(typed) && !hasDigit(meant) {
			if found := odds(match, meant); found > best.Odds {
				best = Reading{First: match.ID, Odds: found}
			}
		}
	}
	return best
}

func hasDigit(word []byte) bool { return slices.ContainsFunc(word, alphabet.IsDigit) }

func (j *judge) sameStem(one, other []byte) bool {
	return bytes.Equal(one[:j.dict.Pack.Stem(one)], other[:j.dict.Pack.Stem(other)])
}

func (j *judge) soundsAlike(typed, meant []byte) bool {
	pack := j.dict.Pack
	return len(typed) >= shortestTypo && bytes.Equal(pack.PhoneticKey(nil, typed), pack.PhoneticKey(nil, meant))
}

// inLog returns the likeliest reading of a log's word, as one word or as two.
func (j *judge) inLog(s *scratch, id uint32) Reading {
	// listedBoost is how much more frequent a rare word of the count files may well be in a log.
	const shortest, joinCost, byEarCost, mostCost, listedBoost = 3, 2.5, 4, 16, 3
	words, model, log, total := j.dict.Lexicon, j.dict.LM, j.Corpus.Tallies[lm.Log], j.totals[lm.Log]
	typed, count, listed := words.Word(id), log.Count(id), j.trustedShare(id)
	if len(typed) < shortest {
		return Reading{Odds: noTypo}
	}
	asMeant := nameDiscount * total * (nameRate*j.dict.Chars.Novel(typed) + listedBoost*listed +
		float64(j.dict.CompoundPrior(typed)))
	odds := func(uses float64, first, last uint32, cost float32) float32 {
		return typoOdds(uses*typoRate*chance(cost-j.contextBond(id, first, last)), asMeant, count-1)
	}
	best := j.likeliest(s, typed, 1+min(len(typed)/shortestTypo, 1), func(match lexicon.Match, meant []byte) float32 {
		stats := &model.Words[match.ID]
		uses := float64(stats.Prior()) * total
		vouched, mostOdds := j.trustedShare(match.ID) >= mostListedShare, float32(channel.Impossible)
		share := count / max(log.Count(match.ID), uses)
		// One search makes a word look commoner than many in the count files. It may be a typo of one of those, which
		// is reason not to offer it, but too little to correct it.
		if !vouched && count == 1 && listed == 0 && j.trusted(match.ID) && share > mostTypoShare {
			vouched, mostOdds = true, surelyName
		}
		if vouched {
			share = (count - 1) / (count/share + 8)
		}
		if share > mostTypoShare || !stats.Seen() || stats.Prior() <= model.Words[id].Prior() && !vouched ||
			j.sameStem(typed, meant) {
			return noTypo
		}
		cost := s.scorer.Score(j.dict.Channel, typed, meant, mostCost).Best
		if j.soundsAlike(typed, meant) { // the error model knows too little of spelling by ear
			cost = min(cost, (cost+byEarCost)/2)
		} else if match.Distance > 1 && len(typed) == shortestTypo {
			return noTypo
		}
		return min(odds(uses, match.ID, match.ID, cost), mostOdds)
	})
	for cut := 2; cut < len(typed)-1; cut++ {
		first, second := words.ID(typed[:cut]), words.ID(typed[cut:])
		if first == lexicon.Unknown || second == lexicon.Unknown || !j.trusted(first) || !j.trusted(second) ||
			j.flags[first]|j.flags[second] != 0 || model.Pair(first, second) == 0 {
			continue
		}
		uses := total * float64(model.Words[first].Prior()) *
			chance(-model.LogProbability(first, lm.Term{ID: second, Prior: model.Words[second].Prior()}))
		if found := odds(uses, first, second, joinCost); count <= uses && found > best.Odds {
			best = Reading{First: first, Second: second, Odds: found}
		}
	}
	best.Listed = listed > 0
	return best
}

// inCatalog returns the likeliest reading of a catalog's word. Its rare words are mostly names, which shoppers must be
// able to find. So one is a typo only if a word an everyday slip away is far more frequent, beside the same words.
func (j *judge) inCatalog(s *scratch, id uint32) Reading {
	const leastBond, mostCost = 1, 7 // a word with an odd letter more is a brand: `isteam`
	// From evenLength, each letter makes it a nat less likely that a name is so near a word by chance.
	const evenLength, longEnoughForTwo, mostLength = 7, 8, 9
	catalog, typed := j.Corpus.Tallies[lm.Catalog], j.dict.Lexicon.Word(id)
	asMeant := catalog.Count(id) * chance(float32(min(len(typed), mostLength)-evenLength))
	return j.likeliest(s, typed, 1+min(len(typed)/longEnoughForTwo, 1), func(match lexicon.Match, meant []byte) float32 {
		if len(typed) < shortestTypo || catalog.Count(match.ID) < leastCatalogLead*catalog.Count(id) ||
			j.sameStem(typed, meant) {
			return noTypo
		}
		bond := j.contextBond(id, match.ID, match.ID)
		cost := s.scorer.Score(j.dict.Channel, typed, meant, channel.Impossible).Best
		odds := typoOdds(catalog.Count(match.ID)*chance(cost-bond), asMeant, 0)
		if bond < leastBond || cost > mostCost {
			return min(odds, 0) // doubtful at most
		}
		return odds
	})
}

// contextBond is the evidence, in nats, that the words beside a suspect in the log belong beside
// a reading of it: some source holds the pair, or the reference vectors vouch for it.
func (j *judge) contextBond(suspect, first, last uint32) float32 {
	const mostBond, vouchedBond, vouchingCosine = 6, 1, 0.5
	model := j.dict.LM
	bond := func(left, right uint32) float32 {
		if min(left, right) < lexicon.FirstWord {
			return 0
		}
		if model.Pair(left, right) == 0 &&
			embed.Cosine(j.dict.General.Of(left), j.dict.General.Of(right)) > vouchingCosine {
			return vouchedBond
		}
		prior := model.Words[right].Prior()
		return min(model.LogProbability(left, lm.Term{ID: right, Prior: prior})-lm.Ln(prior), mostBond)
	}
	var before, after float32
	for _, left := range model.Before(suspect) {
		before += bond(left, first) / float32(math.Sqrt(float64(len(model.Before(suspect)))))
	}
	for _, pair := range model.After(suspect) {
		after += bond(last, pair.Next()) / float32(math.Sqrt(float64(len(model.After(suspect)))))
	}
	return before + after
}
